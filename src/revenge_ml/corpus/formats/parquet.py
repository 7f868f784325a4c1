"""Parquet."""

from collections.abc import Iterator
from itertools import repeat

import pyarrow as pa
import pyarrow.parquet as pq

from revenge_ml.corpus.columns import ROLES, ColumnFinder
from revenge_ml.corpus.limits import ExpansionBudget
from revenge_ml.corpus.records import Row, Source
from revenge_ml.corpus.tables import cell_text
from revenge_ml.errors import UserError

__all__ = ["read_parquet"]

_BATCH_ROWS = 256


def read_parquet(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """The rows of a Parquet file. Only the chosen columns are decoded."""
    try:
        yield from _rows(pq.ParquetFile(source.stream), source, finder)
    except (pa.ArrowException, OSError, UnicodeError):
        raise UserError(
            f"{source.name} is damaged or is not a Parquet file. Export or copy it again."
        ) from None


def _rows(table: pq.ParquetFile, source: Source, finder: ColumnFinder) -> Iterator[Row]:
    names = table.schema_arrow.names
    chosen = {role: names[i] for role, i in finder.choose(names, source).items()}
    finder.require(chosen, names, source)
    groups = map(table.metadata.row_group, range(table.num_row_groups))
    ExpansionBudget(source.name, source.size).spend(sum(g.total_byte_size for g in groups))
    number = 0
    wanted = sorted(set(chosen.values()))
    for batch in table.iter_batches(_BATCH_ROWS, columns=wanted, use_threads=False):
        columns = [
            map(cell_text, batch[chosen[role]].to_pylist())
            if role in chosen
            else repeat("", len(batch))
            for role in ROLES
        ]
        for cells in zip(*columns, strict=True):
            number += 1
            yield Row(f"{source.name} row {number}", *cells)
