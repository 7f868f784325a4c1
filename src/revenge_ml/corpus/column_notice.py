"""Say which column is being read, and warn if it seems to be the wrong one."""

import logging
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from revenge_ml.corpus.text.scripts import has_unspaced_script
from revenge_ml.formats.records import FileReport, Row, some
from revenge_ml.settings import option_hint

log = logging.getLogger(__name__)

_CELLS_TO_JUDGE, _START_OF_A_CELL = 200, 300
_FEWEST_SHORT_CELLS, _LEAST_PROSE = 5, 0.2
# The points of a rating scale can be whole sentences, but there are few of them.
_FEWEST_RATINGS, _POINTS_OF_A_SCALE, _LONGEST_POINT = 30, 7, 32
_WORD = re.compile(r"(?<!\S)[^\w\s]*[^\W\d_][^\d\s_/@]*(?!\S)")


def looks_like_prose(cells: Sequence[str]) -> bool:
    """Return False if these cells are ids, numbers, dates, addresses, names or ratings.

    >>> looks_like_prose(["He lied.", "ok", "", "so did she"]), looks_like_prose(["2024-03-04"])
    (True, False)
    """
    filled = [cell for cell in cells if cell.strip()]
    is_scale = len(filled) >= _FEWEST_RATINGS and len(set(filled)) <= _POINTS_OF_A_SCALE
    if is_scale and max(map(len, filled)) <= _LONGEST_POINT:
        return False
    if len(filled) < _FEWEST_SHORT_CELLS:
        return not filled or any(map(_WORD.search, filled)) or any(map(_is_prose, filled))
    return sum(map(_is_prose, filled)) >= _LEAST_PROSE * len(filled)


def _is_prose(cell: str) -> bool:
    words = len(_WORD.findall(cell))
    is_sentence = words > 0 and cell.rstrip().endswith((".", "!", "?"))
    return words >= 3 or is_sentence or has_unspaced_script(cell)


class ColumnNotice:
    """Watches the first rows of an input. ``whole_rows`` reads them again, with every column."""

    def __init__(
        self, name: str, questions: Sequence[str], whole_rows: Callable[[], Iterable[Row]]
    ) -> None:
        self._name, self._questions, self._whole_rows = name, questions, whole_rows
        self._cells: dict[str, list[str]] = {}

    def see(self, row: Row, question: str, report: FileReport) -> None:
        """Name the column at its first row, and judge it once there are enough."""
        column = "" if report.has_turns else question or report.columns.get("text", "")
        if column not in self._cells:
            self._cells[column] = []
            log.info("Reading %s.", self._what(column, question, report))
        cells = self._cells[column]
        if column and row.status == "ok" and row.text and len(cells) < _CELLS_TO_JUDGE:
            cells.append(row.text[:_START_OF_A_CELL])
            if len(cells) == _CELLS_TO_JUDGE:
                self._judge(column)

    def finish(self) -> None:
        """Judge the columns that had few cells."""
        for column, cells in self._cells.items():
            if len(cells) < _CELLS_TO_JUDGE:
                self._judge(column)

    def _what(self, column: str, question: str, report: FileReport) -> str:
        if question:
            columns = ", ".join(map(_quoted, self._questions))
            return f"the columns {columns} of {self._name}, a row for each answer"
        if column:
            return f"the column {_quoted(column)} of {self._name}"
        if report.has_turns:
            return f"the turns of speech in {self._name}"
        return f"whole texts from {self._name}"

    def _judge(self, column: str) -> None:
        if looks_like_prose(self._cells[column]):
            return
        better = self._columns_of_prose()
        log.warning(
            "The cells of the column %s do not look like prose%s. If it is the wrong one, choose "
            "with %s.",
            _quoted(column),
            f", but those of {some(better, 3)} do" if better else "",
            option_hint("text_column"),
        )

    def _columns_of_prose(self) -> list[str]:
        cells: dict[str, list[str]] = {}
        for row in islice(self._whole_rows(), _CELLS_TO_JUDGE):
            for name, cell in (row.fields or {}).items():
                cells.setdefault(name, []).append(cell[:_START_OF_A_CELL])
        if self._questions:
            cells.pop("question", None)
        longest = sorted(cells, key=lambda name: -sum(map(len, cells[name])))
        return [
            _quoted(name)
            for name in longest
            if any(map(_is_prose, cells[name])) and looks_like_prose(cells[name])
        ]


def _quoted(column: str) -> str:
    return "'" + " ".join(column.split()) + "'"
