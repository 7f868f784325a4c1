"""Write rows in the format that the file's suffix names. Any other suffix, and ``-``, is CSV."""

import json
import logging
import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from fnmatch import fnmatchcase
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from revenge_ml.output import whole_file, write_csv, write_rows
from revenge_ml.spool import Spool

log = logging.getLogger(__name__)

Rows = Iterable[Iterable[object]]

ABOUT_SHEET = "About the columns"
"""The last sheet of a workbook of ours. A reader passes over it."""
_CAUTION = "A score or a label describes a text, not a person. Read the text before you act on it."

_NOT_WRITTEN = (".json", ".xls", ".ods", ".sav", ".dta", ".gz", ".zip", ".feather", ".rds")
_ROWS_A_GROUP = 20_000
_SHEET_ROWS, _CELL_CHARACTERS = 1_048_575, 32_767
_ROWS_MEASURED = 100
_NUMBER_WIDTH, _MOST_WIDTH, _MEANING_WIDTH = 9, 60, 100  # characters
_LINE_HEIGHT = 15  # points
# What XML cannot hold, and what Excel would take for its own escape of such a character.
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class Meanings(NamedTuple):
    """What each column means, by its name or a pattern such as ``*_avg``, and each status."""

    columns: Mapping[str, str]
    statuses: Mapping[str, str]

    def adding(self, columns: Mapping[str, str]) -> "Meanings":
        """Return these meanings and those of more columns, which win."""
        return self._replace(columns={**self.columns, **columns})

    def of(self, column: str) -> str:
        """Return the meaning given for this name, or else for the first pattern that fits."""
        fitting = (text for name, text in self.columns.items() if fnmatchcase(column, name))
        return self.columns.get(column) or next(fitting, "")


def write_by_suffix(
    path: Path, header: Sequence[str], rows: Rows, meanings: Meanings | None = None
) -> None:
    """Write the rows in flat memory. None and NaN are missing. A workbook shows ``meanings``."""
    plain = ([_plain(value) for value in row] for row in rows)
    match path.suffix.lower():
        case ".parquet":
            _parquet(path, header, plain)
        case ".xlsx":
            _workbook(path, header, plain, meanings or Meanings({}, {}))
        case ".jsonl" | ".ndjson":
            _json_lines(path, header, plain)
        case ".tsv":
            with whole_file(path) as file:
                write_rows(file, chain([header], plain), "\t")
        case suffix:
            if suffix in _NOT_WRITTEN:
                log.warning("%s holds CSV. For another format use .xlsx, .parquet or .jsonl.", path)
            write_csv(path, header, plain)


def _plain(value: Any) -> object:
    """NumPy's numbers as Python's."""
    return value.item() if hasattr(value, "item") else value


def _or_none(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _json_lines(path: Path, header: Sequence[str], rows: Rows) -> None:
    with whole_file(path) as file:
        for row in rows:
            record = dict(zip(header, map(_or_none, row), strict=True))
            file.write(json.dumps(record, ensure_ascii=False) + "\n")


def _parquet(path: Path, header: Sequence[str], rows: Iterator[list[object]]) -> None:
    """A column's type is known only after its last row, so the rows wait on disk."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    kinds = [set[type]() for _ in header]
    with whole_file(path, "wb") as file, closing(Spool[list[tuple[object, ...]]]()) as waiting:
        while columns := list(zip(*islice(rows, _ROWS_A_GROUP), strict=True)):
            for seen, column in zip(kinds, columns, strict=True):
                seen.update(type(value) for value in column if value is not None)
            waiting.keep(columns)
        schema = pa.schema(zip(header, map(_arrow_type, kinds), strict=True))
        with pq.ParquetWriter(file, schema) as writer:
            for columns in waiting:
                typed = zip(columns, schema.types, strict=True)
                arrays = [pa.array(column, kind, from_pandas=True) for column, kind in typed]
                writer.write_table(pa.table(arrays, schema=schema))


def _arrow_type(kinds: set[type]) -> str:
    return "string" if str in kinds or not kinds else "float64" if float in kinds else "int64"


def _workbook(
    path: Path, header: Sequence[str], rows: Iterator[list[object]], meanings: Meanings
) -> None:
    from openpyxl import Workbook

    book, cut = Workbook(write_only=True), 0
    with whole_file(path, "wb") as file:
        first = list(islice(rows, 1))
        while first or not book.worksheets:
            cut += _add_rows(book, header, chain(first, islice(rows, _SHEET_ROWS - 1)))
            first = list(islice(rows, 1))
        sheets = len(book.worksheets)
        _add_meanings(book, header, meanings)
        book.save(file)
    if sheets > 1:
        log.warning("The rows of %s run over %d sheets.", path, sheets)
    if cut:
        log.warning(
            "Excel's limit is %s characters a cell, so %d in %s are cut short. Use .parquet, "
            ".jsonl or .csv to have them whole.",
            *(f"{_CELL_CHARACTERS:,}", cut, path),
        )


def _add_rows(book: Any, header: Sequence[str], rows: Iterator[list[object]]) -> int:
    """Return how many cells were cut short, after adding a sheet of these rows."""
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet()
    sheet.freeze_panes = "A2"
    # Widths are written before any row, so the first rows decide them.
    top = list(islice(rows, _ROWS_MEASURED))
    for number, (name, *values) in enumerate(zip(header, *top, strict=True), 1):
        sheet.column_dimensions[get_column_letter(number)].width = _width(name, values)
    sheet.append([_cell(sheet, name, bold=True) for name in header])
    last_row, cut = 1, 0
    for row in chain(top, rows):
        sheet.append([_cell(sheet, value) for value in row])
        last_row += 1
        cut += sum(len(_escaped(value)) > _CELL_CHARACTERS for value in row if type(value) is str)
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{last_row}"
    return cut


def _width(name: object, values: Iterable[object]) -> int:
    """Return a column's width in characters, with room beside its name for the filter's button."""
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    return min(max(len(str(name)) + 4, longest, _NUMBER_WIDTH) + 2, _MOST_WIDTH)


def _add_meanings(book: Any, header: Sequence[str], meanings: Meanings) -> None:
    sheet = book.create_sheet(ABOUT_SHEET)
    widths = _width("", [*header, *meanings.statuses]), _MEANING_WIDTH
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = widths
    headings = [(_CAUTION, ""), ("column", "meaning"), ("status", "meaning")]
    rows = [headings[0], ("", ""), headings[1], *((name, meanings.of(name)) for name in header)]
    if meanings.statuses:
        rows += [("", ""), headings[2], *meanings.statuses.items()]
    for number, row in enumerate(rows, 1):
        if row in headings:
            sheet.append([_cell(sheet, text or None, bold=True) for text in row])
            continue
        # Not every spreadsheet fits a row's height to wrapped text.
        lines = max(
            len(textwrap.wrap(text, width)) for text, width in zip(row, widths, strict=True)
        )
        sheet.row_dimensions[number].height = _LINE_HEIGHT * max(lines, 1)
        sheet.append([_cell(sheet, text or None, wrap=True) for text in row])


def _cell(sheet: Any, value: object, *, bold: bool = False, wrap: bool = False) -> object:
    if not isinstance(value, str):
        return _or_none(value)
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font

    cell = WriteOnlyCell(sheet, _escaped(value)[:_CELL_CHARACTERS])
    cell.data_type = "s"  # never a formula
    if bold:
        cell.font = Font(name="Calibri", size=11, bold=True)
    if wrap or "\n" in value:  # or LibreOffice shows the last line
        cell.alignment = Alignment(wrap_text=wrap, vertical="top")
    return cell


def _escaped(text: str) -> str:
    return _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
