"""A user's DataFrame as the input of a workflow, and the way back to its ids and index."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from revenge_ml import corpus
from revenge_ml.api.calls import wrong_type
from revenge_ml.api.quoted import QUOTED_AT, quoted_spans
from revenge_ml.corpus import InputTexts
from revenge_ml.errors import UserError
from revenge_ml.formats import HeldTable, cell_text, holding
from revenge_ml.labels import id_key
from revenge_ml.settings import ReadOptions

_NOTES = ("status", "reason", QUOTED_AT)
_ROW = re.compile(r" row (\d+)")


class Place(NamedTuple):
    """The position of a document's first row, and whether the document is that row and no more."""

    row: int
    is_the_row: bool


@dataclass(frozen=True)
class Table:
    """A DataFrame, and the path under which the workflows read it."""

    frame: pd.DataFrame
    path: Path

    def texts(self, options: ReadOptions) -> InputTexts:
        """Return the reading of a table from ``texts_table``, which has no column to choose."""
        reading = corpus.read(self.path, options)
        reading.has_texts = False  # so it gives no advice on choosing one
        return reading

    def places(self, options: ReadOptions) -> dict[str, Place]:
        """Return where each document lies, by the id that reading gives it."""
        drafts = corpus.read(self.path, options).with_cells(())
        found = {
            id_key(draft.id): (int(_ROW.findall(draft.source)[0]) - 1, len(draft.texts) == 1)
            for draft, _ in drafts
        }
        rows = pd.Series([row for row, _ in found.values()])
        return {
            id: Place(row, is_single and not is_shared)
            for (id, (row, is_single)), is_shared in zip(
                found.items(), rows.duplicated(keep=False), strict=True
            )
        }

    def column_of(self, role: str, options: ReadOptions) -> str | None:
        """Return the name of the column that reading takes for the id, or the author, if any."""
        reading = corpus.read(self.path, options)
        next(reading.with_cells(()))
        return reading.files[0].columns.get(role)

    def ids(self, options: ReadOptions) -> list[Any]:
        """Return the user's id for each row: that in the column of ids, or else the index."""
        column = self.column_of("id", options)
        return list(self.frame[column] if column else self.frame.index)

    def restored(self, results: Sequence[pd.DataFrame], options: ReadOptions) -> list[pd.DataFrame]:
        """Return the results, whose column ``id`` names documents, with the user's ids and index.

        If the documents are not the rows, as when authors were merged, their ids are the index.
        """
        named = {id_key(id) for result in results for id in result["id"]}
        places = self.places(options)
        if not named <= places.keys():  # the labels were of the other unit
            other = options.model_copy(update={"merge_authors": not options.merge_authors})
            places = self.places(other)
        if not all(place.is_the_row for place in places.values()):
            return [result.set_axis(list(result["id"])) for result in results]
        ids, restored = self.ids(options), []
        for result in results:
            rows = [places[id_key(id)].row for id in result["id"]]
            result = result.assign(id=[ids[row] for row in rows])
            restored.append(result.set_axis(self.frame.index[rows]))
        return restored


@contextmanager
def as_input(table: object, name: str = "DataFrame") -> Iterator[Table]:
    """Yield the DataFrame as an input, which is held in memory for the length of the block."""
    if not isinstance(table, pd.DataFrame):
        raise wrong_type("table", table, "Give a DataFrame. For a file, read(path) makes one.")
    if table.empty:
        raise UserError(f"The {name} is empty. Check how its rows were chosen.")
    frame = with_named_columns(table)
    cells = {column: cells_of(frame[column]) for column in frame}
    with holding(name, HeldTable(list(cells), list(cells.values()), _noted_by_read(cells))) as path:
        yield Table(frame, path)


def with_named_columns(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table with a string as each column's name. A named index is a column too."""
    names = [cell_of(name).strip() for name in table.columns]
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise UserError(f"The table has several columns named '{repeated[0]}'. Rename or drop one.")
    frame = table.set_axis(names, axis="columns")
    for level, name in enumerate(table.index.names):
        if name is not None and cell_of(name) not in frame:
            frame[cell_of(name)] = table.index.get_level_values(level)
    return frame


def texts_table(texts: Iterable[object]) -> pd.DataFrame:
    """Return a table of ``id`` and ``text`` with the user's index, and what ``read`` has noted."""
    strings = corpus.texts_from(texts)
    if isinstance(texts, pd.Series | pd.DataFrame):
        index = texts.index
    else:
        index = pd.RangeIndex(len(strings))
    table = pd.Series(strings, index, object).to_frame("text")
    table.insert(0, "id", list(index))
    if isinstance(texts, pd.DataFrame) and texts.shape[1] > 1:
        for name in ("id", *_NOTES):
            if list(texts.columns).count(name) == 1:
                table[name] = texts[name].array
    return table


def cells_of(values: "pd.Series[Any] | Sequence[Any]") -> list[str]:
    """Return the values as a file would hold them. A missing one is empty."""
    return [cell_of(value) for value in values]


def cell_of(value: object) -> str:
    """Return a value as a file would hold it.

    >>> cell_of(7.0), cell_of(pd.NA), cell_of(("forum", 3))
    ('7', '', 'forum.3')
    """
    if isinstance(value, tuple):
        return ".".join(filter(None, map(cell_of, value)))
    if not pd.api.types.is_scalar(value):
        return cell_text(value) if isinstance(value, list) else str(value)
    return "" if pd.isna(value) else cell_text(value)


def _noted_by_read(cells: dict[str, list[str]]) -> dict[int, dict[str, Any]]:
    """Return, by position, why ``read`` gave no text for a row, or where it quotes someone."""
    noted: dict[int, dict[str, Any]] = {}
    columns = (cells.get(name, repeat("")) for name in _NOTES)
    rows = zip(cells.get("text", ()), *columns, strict=False)
    for row, (text, status, reason, quoted_at) in enumerate(rows):
        # A reason opens with its status, which tells these columns from any of the user's own.
        if not text and status != "empty" and reason.startswith(f"{status.replace('_', ' ')}:"):
            noted[row] = {"status": status, "reason": reason}
        elif text and quoted_at:
            noted[row] = {"quoted": quoted_spans(quoted_at, text)}
    return noted
