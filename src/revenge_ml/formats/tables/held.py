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
    """The cells of each column. ``known`` has fields of a ``Row`` by the row's position."""

    names: Sequence[str]
    columns: Sequence[Sequence[str]]
    known: Mapping[int, Mapping[str, Any]]


class _Held(BytesIO):
    known: Mapping[int, Mapping[str, Any]]


_held: dict[Path, tuple[bytes, Mapping[int, Mapping[str, Any]]]] = {}


@contextmanager
def holding(name: str, table: HeldTable) -> Iterator[Path]:
    """Yield the path that stands for the table in this process, for as long as the block lasts."""
    entry = (_as_parquet(table), table.known)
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
    content, known = _held[path]
    stream, report = _Held(content), FileReport(path.name, "DataFrame")
    stream.known = known
    return Source(stream, len(content), path.name, ".parquet", report, is_alone=True)


def _as_parquet(table: HeldTable) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    # Arrow refuses half of a surrogate pair, which a cut emoji leaves.
    columns = [
        pa.array([cell.encode(errors="replace") for cell in cells], pa.large_string())
        for cells in table.columns
    ]
    content = BytesIO()
    # Unpacked, so that the limit on how far a file may expand never refuses it.
    pq.write_table(
        pa.table(columns, list(table.names)), content, compression="none", use_dictionary=False
    )
    return content.getvalue()


def _read_held(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    known = cast(_Held, source.stream).known
    for position, row in enumerate(read_parquet(source, finder)):
        yield row._replace(**known[position]) if position in known else row


FORMATS = [
    Format(
        (".parquet",),
        _read_held,
        has_labels=True,
        recognises=lambda source, finder: isinstance(source.stream, _Held),
    )
]
