"""The argument ``labels``: a file, a column's name, a Series or a DataFrame."""

import logging
import os
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from revenge_ml.api.tables import Table, as_input, cells_of, with_named_columns
from revenge_ml.errors import UserError
from revenge_ml.labels import holds_verdicts
from revenge_ml.settings import ReadOptions

log = logging.getLogger(__name__)

Labels: TypeAlias = str | Path | pd.Series | pd.DataFrame | None

# These tell that a ranking chose the texts, or that a language model labelled them.
_ORIGINS = ("chosen", "judge")


class LabelFile(NamedTuple):
    """Where the labels are read, and the reading options that they need."""

    path: Path | None
    options: dict[str, object]


@contextmanager
def as_label_file(labels: Labels, table: Table, options: ReadOptions) -> Iterator[LabelFile]:
    """Yield the labels as the file that a command would be given."""
    if isinstance(labels, str) and labels in table.frame:
        origins = [name for name in _ORIGINS if name in table.frame and name != labels]
        frame = table.frame.rename_axis([None] * table.frame.index.nlevels)
        labels = frame[origins].assign(**{_label_column(options): frame[labels].array})
    if labels is None:
        yield LabelFile(None, {})
    elif isinstance(labels, str | Path):
        yield LabelFile(_checked_file(Path(labels).expanduser(), table, options), {})
    else:
        frame, needed = _with_ids(labels, table, options)
        with as_input(frame, "labels") as held:
            yield LabelFile(held.path, needed)


def _label_column(options: ReadOptions) -> str:
    return options.label_column or "label"


def _checked_file(path: Path, table: Table, options: ReadOptions) -> Path:
    if not os.path.exists(path):  # noqa: PTH110 (pathlib raises for a name that is too long)
        raise UserError(
            f"labels is '{str(path)[:80]}', which is no column of the table and no file. Check "
            f"it; a path is taken from {Path.cwd()}."
        )
    if path.is_file() and not holds_verdicts(path) and not table.column_of("id", options):
        raise UserError(
            f"The labels in {path} find their texts by id, and the table has no column of ids. "
            "Name one with id_column, or give the labels as a Series with the table's index."
        )
    return path


def _with_ids(
    labels: pd.Series | pd.DataFrame, table: Table, options: ReadOptions
) -> tuple[pd.DataFrame, dict[str, object]]:
    """Return the labels with the ids that reading gives their texts, and the options they need."""
    if isinstance(labels, pd.Series):
        labels = labels.to_frame(_label_column(options))
    if labels.empty:
        raise UserError("labels is empty. Give some labels, or leave that argument out.")
    frame, id_column = with_named_columns(labels), table.column_of("id", options)
    key = next((name for name in (id_column, "id") if name and name in frame), None)
    new_key = options.id_column or "id"
    is_aligned = labels.index.equals(table.frame.index)
    if key and id_column and not (is_aligned and key in labels.index.names):
        return frame.reset_index(drop=True).rename(columns={key: new_key}), {}
    if options.merge_authors and "merge_authors" in options.model_fields_set:
        raise UserError(
            "Labels that go by the index are of single rows. Leave out merge_authors, or give a "
            "DataFrame with the columns id and label, in which each id names an author."
        )
    if is_aligned and (not key or key in labels.index.names):
        rows = list(range(len(frame)))
    else:
        rows = _rows_by_index(cells_of(frame[key] if key else list(labels.index)), table)
        if not key and rows == list(range(len(rows))) and len(rows) < len(table.frame):
            log.warning(
                "By their index, the labels are for the table's first %d rows. If that index was "
                "reset, they are on the wrong texts: keep the table's index, or give them ids.",
                len(rows),
            )
    ids = defaultdict(list)
    for id, place in table.places(options.model_copy(update={"merge_authors": False})).items():
        ids[place.row].append(id)
    frame = frame.reset_index(drop=True).drop(columns=[key] if key else [])
    frame[new_key] = [ids[row] for row in rows]
    has_authors = table.column_of("author", options)
    return frame.explode(new_key), {"merge_authors": False} if has_authors else {}


def _rows_by_index(keys: list[str], table: Table) -> list[int]:
    """Return the position of the one row that has each of these values in the table's index."""
    rows = defaultdict(list)
    for row, key in enumerate(cells_of(list(table.frame.index))):
        rows[key].append(row)
    if lost := sum(key not in rows for key in keys):
        raise UserError(
            f"{lost:,} of the {len(keys):,} labels are for no row in the table's index. Give "
            "the labels that index, or give both the table and the labels a column id."
        )
    if any(len(rows[key]) > 1 for key in keys):
        raise UserError(
            "The table's index repeats some values, so it does not say which row a label is for. "
            "Call reset_index(drop=True) before you draw the sample, or put the labels in a column."
        )
    return [rows[key][0] for key in keys]
