"""The texts that a share is about: every row of an input, with its group, author and date."""

import logging
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from revenge_ml.corpus import QUESTION, Document, Draft, InputTexts, read
from revenge_ml.errors import UserError
from revenge_ml.fingerprints import fingerprint
from revenge_ml.formats.limits import MAX_DOCUMENT_CHARS
from revenge_ml.labels import text_fingerprint

log = logging.getLogger(__name__)

MISSING = "(none)"
_MOST_GROUPS, _LONGEST_NAME, _FEW_AUTHORS = 50, 100, 20
_NO_SCORE = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "."})


@dataclass(frozen=True)
class Population:
    """The rows of an input. Copies of a text are rows of their own, and share one distinct text.

    ``ids``, ``text_of``, ``group_of`` and ``dates`` go by row. ``keys``, ``authors``, ``blank`` and
    ``given_scores`` go by distinct text. A blank has nothing to read, and its key is empty.
    """

    reading: InputTexts
    has_texts: bool
    ids: list[str]
    text_of: np.ndarray
    group_of: np.ndarray
    dates: list[str]
    groups: pd.DataFrame
    keys: list[str]
    authors: np.ndarray
    blank: np.ndarray
    given_scores: np.ndarray
    filtered: int

    @cached_property
    def copies(self) -> np.ndarray:
        return np.bincount(self.text_of).astype(float)

    @cached_property
    def first_rows(self) -> np.ndarray:
        return np.unique(self.text_of, return_index=True)[1]

    @cached_property
    def text_groups(self) -> np.ndarray:
        """The group of each distinct text's first row."""
        return self.group_of[self.first_rows]

    @cached_property
    def place_of(self) -> dict[str, int]:
        return {key: place for place, key in enumerate(self.keys) if key}

    @cached_property
    def fingerprint(self) -> str:
        """The same for the same distinct texts, whatever their order, ids and other columns."""
        return fingerprint(sorted(filter(None, self.keys)))

    @cached_property
    def author_count(self) -> int:
        """How many wrote the readable texts. A text with no author counts as one."""
        return len(np.unique(self.authors[~self.blank]))

    @property
    def has_few_authors(self) -> bool:
        """Whether so few wrote several texts each that those say little of other writers."""
        return self.author_count < min(_FEW_AUTHORS, int((~self.blank).sum()))

    def documents(self, min_words: int, places: np.ndarray) -> Iterator[Document]:
        """Return the distinct texts at these ascending places, read afresh and cleaned."""
        wanted = set(self.first_rows[places].tolist())
        drafts = (draft for draft, _ in self.reading.with_cells(()) if draft.status != "filtered")
        for row, draft in enumerate(drafts):
            if row in wanted:
                yield draft.finish(min_words)


def is_blank(draft: Draft) -> bool:
    """Return whether there is nothing that a coder could be shown."""
    unreadable = draft.status != "ok" or draft.characters > MAX_DOCUMENT_CHARS
    return unreadable or not draft.raw_text.strip()


def read_population(
    reading: InputTexts, by: Sequence[str], score_column: str | None, needs_texts: bool = False
) -> Population:
    """Return every row but those that a filter on gender or age leaves out. No text is kept."""
    if score_column and reading.options.merge_authors:
        raise UserError(
            "A column of scores is for single rows. Leave out --merge-authors or --score-column."
        )
    has_texts = needs_texts or not score_column or _has_texts(reading)
    if not has_texts:
        # The readers want a text. Here the score stands in for it.
        options = reading.options.model_copy(update={"text_column": score_column})
        reading = read(reading.path, options)
        reading.has_texts = False
        try:
            next(reading.quiet_rows(), None)
        except UserError as error:
            cause = str(error).partition(" Name the text column")[0]
            raise UserError(f"{cause} Check --score-column.") from None
    if score_column and reading.options.questions:
        raise UserError(
            "A row has one cell of scores, and several answers. Leave out --score-column, or give "
            "the table that scan wrote, with --by question and no --text-column."
        )
    if score_column:
        log.info("The scores are in the column '%s'.", score_column)
    rows = _Rows(by, score_column, has_texts)
    for draft, cells in reading.with_cells((*by, *filter(None, [score_column])), warn=True):
        rows.add(draft, cells)
    if not any(rows.keys) and (has_texts or not rows.ids):
        raise UserError(f"{reading.path} has no text. See what was read with: revenge-ml inspect")
    if score_column and np.isnan(rows.scores).all():
        raise UserError(f"The column '{score_column}' holds no score. Name one that does.")
    names = sorted(rows.groups, key=_natural_order)
    ranks = np.array([names.index(name) for name in rows.groups])
    return Population(
        reading,
        has_texts,
        rows.ids,
        np.array(rows.text_of),
        ranks[np.array(rows.group_of)],
        rows.dates,
        pd.DataFrame(names, columns=list(by)),
        rows.keys,
        pd.factorize(np.array(rows.authors))[0],
        np.array([has_texts and not key for key in rows.keys]),
        np.array(rows.scores),
        rows.filtered,
    )


def _has_texts(reading: InputTexts) -> bool:
    try:
        next(reading.quiet_rows(), None)
    except UserError:
        if reading.options.text_column:
            raise
        return False
    return True


def _natural_order(name: tuple[str, ...]) -> list[tuple[bool, float, str]]:
    """Return a key that puts 2 before 10, and a missing value last."""
    return [
        (value == MISSING, float(value) if value.isdecimal() else np.inf, value.casefold())
        for value in name
    ]


@dataclass
class _Rows:
    """What ``read_population`` has gathered so far."""

    by: Sequence[str]
    score_column: str | None
    has_texts: bool
    filtered: int = 0
    ids: list[str] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    text_of: "array[int]" = field(default_factory=lambda: array("q"))
    group_of: "array[int]" = field(default_factory=lambda: array("q"))
    authors: "array[int]" = field(default_factory=lambda: array("q"))
    scores: "array[float]" = field(default_factory=lambda: array("d"))
    groups: dict[tuple[str, ...], int] = field(default_factory=dict)
    _places: dict[str, int] = field(default_factory=dict)
    _author_numbers: dict[str, int] = field(default_factory=dict)

    def add(self, draft: Draft, cells: list[str]) -> None:
        if draft.status == "filtered":
            self.filtered += 1
            return
        self.ids.append(draft.id)
        self.dates.append(draft.first.date.strip())
        name = tuple(cell or MISSING for cell in cells[: len(self.by)])
        if name not in self.groups:
            self._check_group(name, draft)
        self.group_of.append(self.groups.setdefault(name, len(self.groups)))
        key = text_fingerprint(draft.raw_text) if self.has_texts and not is_blank(draft) else ""
        place = self._places.setdefault(key, len(self.keys)) if key else len(self.keys)
        self.text_of.append(place)
        if place < len(self.keys):
            return
        self.keys.append(key)
        # A text with no author is the only one of its own.
        self.authors.append(
            self._author_numbers.setdefault(draft.author, place) if draft.author else place
        )
        self.scores.append(self._score(cells[-1], draft) if self.score_column else np.nan)

    def _check_group(self, name: tuple[str, ...], draft: Draft) -> None:
        columns = ",".join(self.by)
        is_text = self.has_texts and draft.raw_text.strip() in name
        values = [value for column, value in zip(self.by, name, strict=True) if column != QUESTION]
        if is_text or any(len(value) > _LONGEST_NAME for value in values):
            raise UserError(
                f"--by {columns} holds texts, which must not go into a result. Name a column of "
                "groups, such as a forum or a country."
            )
        if len(self.groups) == _MOST_GROUPS:
            raise UserError(
                f"--by {columns} makes more than {_MOST_GROUPS} groups, too many for a sample to "
                "cover. Merge the small ones in a new column. For dates, use prevalence --over."
            )

    def _score(self, cell: str, draft: Draft) -> float:
        if cell.lower() in _NO_SCORE:
            return np.nan
        try:
            score = float(cell.replace(",", ".").removeprefix("'"))
        except ValueError:
            score = np.inf
        if np.isinf(score):
            raise UserError(
                f"{draft.source} has no number in the column '{self.score_column}'. Give "
                "--score-column a column of scores, in which a missing one is an empty cell."
            )
        return score
