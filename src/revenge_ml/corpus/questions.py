"""Several text columns: a row for each answer, with the question beside it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import zip_longest

from revenge_ml.corpus.authors.drafts import author_of
from revenge_ml.corpus.authors.ids import Named
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.registry import read_rows
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.settings import ReadOptions

QUESTION = "question"
"""The column that says which text column an answer came from."""
_WORDS_IN_AN_ID = 3


@lru_cache(maxsize=8)
def id_endings(questions: tuple[str, ...]) -> dict[str, str]:
    """Return what follows a row's id in that of its answer to each question.

    It comes from the name and not the position, so labels fit in whatever order columns are named.

    >>> list(id_endings(("Q5", "What happened, and why?", "What happened, and when?")).values())
    ['#Q5', '#What_happened_and_why', '#What_happened_and_when']
    """
    words = {question: re.findall(r"\w+", question) or [question] for question in questions}
    endings = {}
    for question, own in words.items():
        others = [theirs for other, theirs in words.items() if other != question]
        length = _WORDS_IN_AN_ID
        while length < len(own) and any(theirs[:length] == own[:length] for theirs in others):
            length += 1
        endings[question] = "#" + (question if own in others else "_".join(own[:length]))
    return endings


def answers_in(copies: Sequence[Source], finder: ColumnFinder) -> Iterator[tuple[int, str, Row]]:
    """Yield the number, the question and the row of each answer, one respondent after another.

    ``copies`` is one file, opened once for each question, so that each column is read just as it
    would be alone. A file without columns is read once, and its question is empty.
    """
    questions, reports = finder.options.questions, [copy.report for copy in copies]
    if isinstance(finder.kept, tuple):
        finder = replace(finder, kept=(*finder.kept, QUESTION))
    readers = []
    for copy, question in zip(copies, questions, strict=True):
        options = finder.options.model_copy(update={"text_column": question})
        readers.append(read_rows(copy, replace(finder, options=options)))
    columns: list[str | None] = []
    for number, rows in enumerate(zip_longest(*readers), 1):
        columns = [report.columns.get("text") for report in reports]
        for at, row in enumerate(rows):
            if row is None or columns[at] in columns[:at]:
                continue
            question = questions[at] if len(set(columns)) > 1 else ""
            if row.fields is not None:
                # A survey's column goes by its wording only in the reading that asks for that.
                is_same_row = rows[0] is not None and rows[0].where == row.where
                row = row._replace(fields=_with_question(rows[0] if is_same_row else row, question))
            yield number, question, row
    if any(columns):
        reports[0].columns["text"] = " + ".join(dict.fromkeys(filter(None, columns)))
    for report in reports[1:]:
        for warning in report.warnings:
            reports[0].warn(warning)


def _with_question(row: Row, question: str) -> dict[str, str]:
    fields = {QUESTION: question}
    for name, cell in (row.fields or {}).items():
        fields[f"input_{name}" if name.lower() == QUESTION else name] = cell
    return fields


def as_answer(id: str, row: Row, question: str, options: ReadOptions) -> tuple[str, Row]:
    """Return the id and the row, marked so that answers to two questions are never merged."""
    ending, author = id_endings(options.questions)[question], author_of(row.author)
    return id + ending, row._replace(author=author + ending if author else "")


def with_respondents(items: Iterable[Named], options: ReadOptions) -> Iterator[Named]:
    """Yield the items with their authors unmarked. An answer that has none gets its row's id.

    One person's answers then stay in one fold, and count as one cluster in an interval.
    """
    endings = id_endings(options.questions).values()
    for item in items:
        marked = item.author or item.id
        ending = next(filter(marked.endswith, endings), None)
        yield replace(item, author=marked.removesuffix(ending)) if ending else item
