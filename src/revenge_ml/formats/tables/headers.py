"""Whether a row of a table names its columns, judged by the rows around it."""

import re
from collections.abc import Sequence

from revenge_ml.formats.tables.columns import ColumnFinder, Names, looks_like_name, prose_first

Rows = Sequence[Sequence[str]]

_DIGITS = re.compile(r"\d+")
_WORD = re.compile(r"[^\W\d]{3,}")
_NAME_OF_A_CODE = re.compile(
    r"(?<![a-z])(?:id|number|code|date|time|timestamp|age|duration)(?![a-z])", re.IGNORECASE
)
_LONGEST_CODE, _WORDS_OF_A_SENTENCE, _LONGEST_QUESTION = 40, 6, 300


def find_header(rows: Rows, finder: ColumnFinder) -> int | None:
    """Return the index of the first row that names a text column and is not a row of data."""
    candidates = [at for at, cells in enumerate(rows) if finder.has_text(cells)]
    # A title such as "Comment" also matches, but stands alone in its row.
    candidates.sort(key=lambda at: filled(rows[at]) == 1)
    for at in candidates:
        if not _is_data(rows, at, finder):
            return at
    return None


def likeliest_header(rows: Rows) -> int:
    """Return the index of the row to list in a refusal. The column of an index has no name."""
    widest = max(map(filled, rows))
    for at, cells in enumerate(rows):
        if filled(cells) == widest or (
            filled(cells) == widest - 1 > 0 and len(cells) >= widest > 2
        ):
            return at
    return 0


def listed_names(header: Sequence[str], below: Rows, *, is_certain: bool = False) -> Sequence[str]:
    """Return the header for a refusal. Long cells are quoted only if they cannot be data."""
    coded = coded_columns(below)
    above_codes = [cell_at(header, at) for at in coded]
    is_named = any(map(names_a_code, above_codes)) and not any(map(is_code, above_codes))
    if not (is_certain or is_named or all(map(looks_like_name, header))):
        return header
    words = {}
    for at, name in enumerate(header):
        if name.strip() and len(name) <= _LONGEST_QUESTION:
            words[name.strip()] = max((_words(cell_at(row, at)) for row in below), default=0)
    return prose_first(words) if words else Names()


def coded_columns(rows: Rows) -> list[int]:
    """Return the columns that hold an id, a number or a date in each of these rows."""
    rows = [row for row in rows if filled(row) > 1]  # A note below the table has one cell.
    width = min(map(len, rows), default=0)
    return [at for at in range(width) if all(is_code(row[at]) for row in rows)]


def is_code(cell: str) -> bool:
    """Return whether a cell is an id, a number or a date."""
    is_short = len(cell) <= _LONGEST_CODE and len(_WORD.findall(cell)) < 2
    return bool(_DIGITS.search(cell[:_LONGEST_CODE])) and (is_short or len(cell.split()) == 1)


def names_a_code(cell: str) -> bool:
    """Return whether a cell is the like of "Timestamp" or "Participant number"."""
    return len(cell) <= _LONGEST_CODE and bool(_NAME_OF_A_CODE.search(cell))


def cell_at(cells: Sequence[str], at: int) -> str:
    """Return a cell without the spaces around it, and nothing past the row's end."""
    return cells[at].strip() if at < len(cells) else ""


def filled(cells: Sequence[str]) -> int:
    """Return how many cells are not blank."""
    return sum(1 for cell in cells if cell.strip())


def _is_data(rows: Rows, at: int, finder: ColumnFinder) -> bool:
    """Return whether a row only happens to hold a word such as "post" or "comment"."""
    cells = rows[at]
    below = [row for row in rows[at + 1 :] if filled(row) and row != cells]
    named = [column for column, cell in enumerate(cells) if finder.has_text([cell])]
    alike = _columns_alike(cells, below)
    # The header of an index's column is blank, so one name fewer is a full row too.
    full_rows = [
        row
        for row in rows[:at]
        if filled(row) > 1 and len(row) >= filled(cells) and filled(row) >= filled(cells) - 1
    ]
    if not full_rows and _is_lone_answer(rows, at, finder):
        return True
    if not full_rows:
        return len(alike) > 1 and any(column in alike for column in named)
    if alike or filled(cells) < max(map(filled, below), default=0) - 1:
        return True
    if finder.text_column:
        return False
    if any(_is_number(cell) or _words(cell) >= _WORDS_OF_A_SENTENCE for cell in cells):
        is_prose_below = any(
            _words(cell_at(row, column)) >= _WORDS_OF_A_SENTENCE
            for row in below
            for column in named
        )
        is_like_above = any(filled(row) >= filled(cells) for row in full_rows)
        return is_like_above or not is_prose_below
    # Under two rows of names, as in "Exported by, Robin", the texts show which is the header.
    longest = max((_words(cell) for row in below for cell in row), default=0)
    in_named = max((_words(cell_at(row, column)) for row in below for column in named), default=0)
    return in_named < 3 < longest


def _is_lone_answer(rows: Rows, at: int, finder: ColumnFinder) -> bool:
    """Return whether this word stands among the sentences of a table that has one named column."""
    if at < 2 or finder.text_column or any(filled(row) != 1 for row in rows[: at + 1]):
        return False
    name, *answers, word = (cell_at(row, 0) for row in rows[: at + 1])
    has_sentence = any(_words(answer) >= _WORDS_OF_A_SENTENCE for answer in answers)
    return looks_like_name(name) and has_sentence and word.lower() != "text"


def _columns_alike(cells: Sequence[str], below: Rows) -> set[int]:
    """Return the columns in which a later row has the same cell, but for its digits."""
    alike = set()
    for column, cell in enumerate(cells):
        if 0 < len(cell.strip()) <= _LONGEST_CODE:
            shape = _DIGITS.sub("0", cell.strip())
            later = (cell_at(row, column)[: _LONGEST_CODE + 1] for row in below)
            if any(_DIGITS.sub("0", other) == shape for other in later):
                alike.add(column)
    return alike


def _is_number(cell: str) -> bool:
    return cell.strip()[:1].isdigit() and is_code(cell)


def _words(cell: str) -> int:
    return len(cell[:1000].split())
