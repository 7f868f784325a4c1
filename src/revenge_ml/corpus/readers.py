"""A file -> its rows, by the reader that its suffix calls for."""

from collections.abc import Iterator
from contextlib import closing
from pkgutil import resolve_name

from revenge_ml.corpus.columns import ColumnFinder, looks_like_name
from revenge_ml.corpus.decoding import read_lines
from revenge_ml.corpus.limits import MAX_DOCUMENT_CHARS, TooLongError
from revenge_ml.corpus.records import Row, Source
from revenge_ml.errors import UserError

__all__ = ["FILE_SUFFIXES", "read_rows"]

# By name, so that a format's library is imported only when such a file turns up.
_TABLES = {
    ".csv": "formats.delimited:read_delimited",
    ".tsv": "formats.delimited:read_delimited",
    ".xlsx": "formats.office:read_xlsx",
    ".json": "formats.json_records:read_json",
    ".jsonl": "formats.json_records:read_json",
    ".ndjson": "formats.json_records:read_json",
    ".parquet": "formats.parquet:read_parquet",
    ".xml": "formats.blogs:read_blog",
}
_TEXTS = {
    ".txt": "decoding:read_text",
    ".md": "formats.pages:markdown_text",
    ".html": "formats.pages:html_text",
    ".htm": "formats.pages:html_text",
    ".docx": "formats.office:docx_text",
    ".pdf": "formats.pdf:pdf_text",
}
FILE_SUFFIXES = (*_TABLES, *_TEXTS)


def read_rows(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """The rows of a table, or the one row of a file that is a single text.

    A bad table is an error, since many documents hang on it. A bad single text is a skipped row.
    """
    suffix = ".tsv" if source.suffix == ".txt" and _is_table(source, finder) else source.suffix
    if finder.labels == "required" and (suffix in _TEXTS or suffix == ".xml"):
        raise UserError(
            f"{source.name} has no place for labels. Use a table with a label column, or give "
            "the two sides separately as dataset.positives and dataset.controls."
        )
    if suffix in _TEXTS:
        yield _single_text(source, finder.options.encoding)
    else:
        source.report.format = suffix.lstrip(".")
        yield from resolve_name(f"{__package__}.{_TABLES[suffix]}")(source, finder)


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
    is_header = finder.options.text_column or all(map(looks_like_name, names))
    return len(names) > 1 and bool(is_header) and finder.has_text(names)


def _single_text(source: Source, encoding: str | None) -> Row:
    row = Row(source.name, id=source.stem)
    try:
        # No encoding takes more than four bytes a character, so this need not be read.
        if source.suffix in (".txt", ".md") and source.size > 4 * MAX_DOCUMENT_CHARS:
            raise TooLongError(f"more than the limit of {MAX_DOCUMENT_CHARS:,} characters")
        text = resolve_name(f"{__package__}.{_TEXTS[source.suffix]}")(source, encoding)
    except TooLongError as error:
        return row._replace(status="too_long", reason=f"too long: {error}")
    except UserError as error:
        return row._replace(status="unreadable", reason=f"unreadable: {error}")
    if source.suffix == ".pdf" and not text.strip():
        return row._replace(status="no_text", reason="no text: probably a scan, which needs OCR")
    return row._replace(text=text)
