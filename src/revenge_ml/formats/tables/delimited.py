"""CSV and TSV."""

import csv
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from typing import Any

from revenge_ml.errors import UserError
from revenge_ml.formats.decoding import read_lines
from revenge_ml.formats.limits import MAX_LINE_CHARS
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder, looks_like_name
from revenge_ml.formats.tables.grids import HEADER_SEARCH_ROWS, grid_rows
from revenge_ml.formats.tables.headers import find_header
from revenge_ml.settings import option_hint

_DELIMITERS = ",;\t|"
# Splits nothing: in a table of one column, a comma belongs to the text.
_NO_DELIMITER = "\x1f"


def read_delimited(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """The rows of a delimited text file."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARS))
    source.report.format = source.report.format.replace("txt", "tsv")
    encoding = finder.options.encoding
    delimiter = _given(finder.options.delimiter) or detect_delimiter(source, finder)
    source.report.delimiter = None if delimiter == _NO_DELIMITER else delimiter
    dialect: dict[str, Any] = {"delimiter": delimiter, "strict": True}
    if delimiter in ("\t", _NO_DELIMITER) and _is_unquoted(source, encoding, dialect):
        dialect["quoting"] = csv.QUOTE_NONE
    return grid_rows(split_cells(source, encoding, dialect), source, finder)


def _given(delimiter: str | None) -> str | None:
    if delimiter in ("tab", "\\t"):
        return "\t"
    if delimiter and (len(delimiter) > 1 or delimiter in '"\r\n'):
        raise UserError(
            f"{delimiter!r} cannot be a delimiter. Give one character, or 'tab', to "
            f"{option_hint('delimiter', 'tab')}."
        )
    return delimiter


def detect_delimiter(source: Source, finder: ColumnFinder) -> str:
    """Return the delimiter under which a header appears. Commas in prose mislead csv.Sniffer."""
    with closing(read_lines(source, finder.options.encoding)) as lines:
        # Headings are short, and this keeps long texts from being parsed once a delimiter.
        top = [line[:100_000] for line in islice(lines, HEADER_SEARCH_ROWS)]
    headers = []
    for delimiter in _DELIMITERS:
        rows = list(csv.reader(top, delimiter=delimiter, skipinitialspace=True))
        if (start := find_header(rows, finder)) is not None:
            headers.append((len(rows[start]) == 1, start, -len(rows[start]), delimiter))
    if not headers:
        # The file will be refused; the likeliest split makes that message the most useful.
        return max(_DELIMITERS, key=lambda delimiter: sum(delimiter in line for line in top[:3]))
    one_column, *_, delimiter = min(headers)
    return _NO_DELIMITER if one_column else delimiter


def _is_unquoted(source: Source, encoding: str | None, dialect: dict[str, Any]) -> bool:
    """Whether quotation marks are plain text, as in TSV that a script wrote."""
    with suppress(csv.Error):
        for _ in csv.reader(read_lines(source, encoding), **dialect):
            pass
        return False
    # Only if every line is then a whole row: otherwise the file is quoted, and damaged.
    lines = filter(str.strip, read_lines(source, encoding))
    return len({line.count(dialect["delimiter"]) for line in lines}) == 1


def split_cells(
    source: Source, encoding: str | None, dialect: dict[str, Any]
) -> Iterator[list[str]]:
    """Yield the cells of each row of a delimited file."""
    reader = csv.reader(read_lines(source, encoding), skipinitialspace=True, **dialect)
    line = 1
    try:
        for cells in reader:
            yield cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = (
            f"a cell of more than {MAX_LINE_CHARS:,} characters, which is the limit"
            if "field limit" in str(error)
            else "a quotation mark that is not closed where its cell ends"
        )
        raise UserError(
            f"{source.name}: the row that starts on line {line} has {cause}. Check that the file "
            'is whole, and that a quotation mark inside a quoted cell is doubled ("").'
        ) from None


def _is_table(source: Source, finder: ColumnFinder) -> bool:
    """Excel saves tab-separated tables as .txt."""
    try:
        with closing(read_lines(source, finder.options.encoding)) as lines:
            first = next(lines, "")[:10_000]
    except UserError:
        return False
    delimiter = finder.options.delimiter or ""
    cells = first.split(delimiter if len(delimiter) == 1 else "\t")
    names = [cell.strip().strip('"') for cell in cells if cell.strip()]
    is_header = finder.text_column or all(map(looks_like_name, names))
    return len(names) > 1 and bool(is_header) and finder.has_text(names)


FORMATS = [
    Format((".csv", ".tsv"), read_delimited, has_labels=True),
    Format((".txt",), read_delimited, has_labels=True, recognises=_is_table),
]
