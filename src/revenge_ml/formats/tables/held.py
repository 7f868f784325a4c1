"""A table in memory under a path of its own, so that it is read as a file is and never saved."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple, cast

from revenge_ml.formats.records import FileReport, Row, Source
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.parquet import read_parquet


class HeldTable(NamedTuple):
    """The cells of each column.

    ``known`` has fields of a ``Row`` by its position. They are about the column named "text".
    """

    names: Sequence[str]
    columns: Sequence[Sequence[str]]
    known: Mapping[int, Mapping[str, Any]]


class _Entry(NamedTuple):
    """``unescaped`` has the cells that Parquet cannot hold as they are, by what it holds."""

    parquet: bytes
    known: Mapping[int, Mapping[str, Any]]
    unescaped: Mapping[str, str]


class _Stream(BytesIO):
    def __init__(self, entry: _Entry) -> None:
        super().__init__(entry.parquet)
        self.entry = entry


_held: dict[Path, _Entry] = {}


@contextmanager
def holding(name: str, table: HeldTable) -> Iterator[Path]:
    """Yield the path that stands for the table in this process, for as long as the block lasts."""
    entry = _entry_of(table)
    # Another thread may hold a table of the same name.
    paths = (Path(f"{name} {number}" if number > 1 else name) for number in count(1))
    path = next(path for path in paths if _held.setdefault(path, entry) is entry)
    try:
        yield path
    finally:
        del _held[path]


def is_held(path: Path) -> bool:
    """Return whether the path stands for a table in memory."""
    return path in _held


def held_source(path: Path) -> Source:
    """Return the table at this path as an open file."""
    entry, report = _held[path], FileReport(path.name, "DataFrame")
    return Source(_Stream(entry), len(entry.parquet), path.name, ".parquet", report, is_alone=True)


def _entry_of(table: HeldTable) -> _Entry:
    import pyarrow as pa
    import pyarrow.parquet as pq

    unescaped = {}

    def storable(cell: str) -> str:
        """Arrow refuses half of a surrogate pair, which a cut emoji leaves."""
        escaped = cell.encode(errors="backslashreplace").decode()
        if escaped != cell:
            unescaped[escaped] = cell
        return escaped

    columns = [pa.array(map(storable, cells), pa.large_string()) for cells in table.columns]
    content = BytesIO()
    # Unpacked, so that the limit on how far a file may expand never refuses it.
    pq.write_table(
        pa.table(columns, list(table.names)), content, compression="none", use_dictionary=False
    )
    return _Entry(content.getvalue(), table.known, unescaped)


def _read_held(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    entry = cast(_Stream, source.stream).entry
    for position, row in enumerate(read_parquet(source, finder)):
        known = entry.known.get(position, {}) if source.report.columns["text"] == "text" else {}
        yield row._replace(text=entry.unescaped.get(row.text, row.text), **known)


FORMATS = [
    Format(
        (".parquet",),
        _read_held,
        has_labels=True,
        recognises=lambda source, finder: isinstance(source.stream, _Stream),
    )
]
