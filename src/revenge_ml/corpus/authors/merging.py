"""Rows -> documents, one for each author, in memory that does not grow with the corpus."""

import marshal
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from itertools import chain, groupby
from operator import itemgetter
from sqlite3 import Connection
from typing import Any

from revenge_ml.corpus.authors.drafts import Draft, author_of, encodable
from revenge_ml.corpus.authors.ids import with_unique_ids
from revenge_ml.corpus.authors.scratch import scratch_database
from revenge_ml.corpus.document import Document
from revenge_ml.corpus.text.own_words import Cleaning
from revenge_ml.errors import UserError
from revenge_ml.formats.records import Row, some
from revenge_ml.settings import ReadOptions
from revenge_ml.workers import may_start_workers, start_pool

_CHARACTERS_FOR_WORKERS, _CHARACTERS_A_TASK, _MOST_WORKERS = 50_000_000, 1_000_000, 2
_TABLES = (
    "authors (author, status, place, PRIMARY KEY (author, status)) WITHOUT ROWID",
    "rows (place, number, row, PRIMARY KEY (place, number))",
)

Rows = Iterable[tuple[str, Row, int | None]]
"""Each row with its id and its label."""


def to_drafts(rows: Rows, options: ReadOptions) -> Iterator[Draft]:
    """Return the drafts in the order of their first rows.

    They stream until the first author to merge. Any later row may be that author's, so from there
    on rows wait for the end, in a temporary file as large as their text.
    """
    checked = _with_one_label_each(rows) if options.merge_authors else rows
    cleaning = Cleaning.of(options)
    for draft, first_label, later in _groups(checked, options):
        draft.cleaning = cleaning
        draft.add(draft.first, first_label)
        for row, label in later:
            draft.add(row, label)
        yield draft


def to_documents(rows: Rows, options: ReadOptions, workers: int = 1) -> Iterator[Document]:
    """Return the cleaned drafts. Workers help once much text is found to be waiting."""
    waiting_characters = 0

    def counted() -> Rows:
        nonlocal waiting_characters
        for id, row, label in rows:
            waiting_characters += len(row.text)
            yield id, row, label

    drafts = to_drafts(counted(), options)
    for draft in drafts:
        if workers > 1 and waiting_characters > _CHARACTERS_FOR_WORKERS and may_start_workers():
            rest = chain([draft], drafts)
            yield from _finish_in_workers(rest, options.min_words, min(workers, _MOST_WORKERS))
            return
        waiting_characters -= draft.characters
        yield draft.finish(options.min_words)


def to_cells(
    rows: Iterable[tuple[str, Row, list[str]]], options: ReadOptions
) -> Iterator[tuple[str, list[str]]]:
    """Return each document's id with the cells of its rows, "mixed" where those differ."""

    def drafts() -> Iterator[Draft]:
        bare = ((id, row._replace(text="", fields=None), cells) for id, row, cells in rows)
        for draft, cells, later in _groups(bare, options):
            for _, others in later:
                cells = [a if a == b else "mixed" for a, b in zip(cells, others, strict=True)]
            draft.texts = cells
            yield draft

    return ((draft.id, draft.texts) for draft in with_unique_ids(drafts(), warn=False))


def _groups(
    rows: Iterable[tuple[str, Row, Any]], options: ReadOptions
) -> Iterator[tuple[Draft, Any, Iterable[tuple[Row, Any]]]]:
    """Return each document's empty draft, what came with its first row, and its later rows."""
    waiting = False
    with scratch_database(*_TABLES) as database:
        for number, (id, row, extra) in enumerate(rows):
            author = author_of(row.author) if options.merge_authors else None
            waiting = waiting or author is not None
            if not waiting:
                yield Draft(encodable(id), row, author_of(row.author)), extra, ()
                continue
            place = number
            if author is not None:
                known = _place(database, author, row.status)
                if known is None:
                    entry = (author, row.status, number)
                    database.execute("INSERT INTO authors VALUES (?, ?, ?)", entry)
                else:
                    place = known
            packed = marshal.dumps((encodable(id), tuple(row), extra))
            database.execute("INSERT INTO rows VALUES (?, ?, ?)", (place, number, packed))
        ordered = database.execute("SELECT place, row FROM rows ORDER BY place, number")
        for _, group in groupby(ordered, itemgetter(0)):
            stored = (marshal.loads(packed) for _, packed in group)
            id, values, extra = next(stored)
            first = Row(*values)
            draft = Draft(id, first, author_of(first.author))
            if draft.author is not None:
                # Rows set aside are accounted for next to the author's document, not under its id.
                aside = draft.status != "ok" and _place(database, draft.author, "ok") is not None
                draft.id = f"{draft.author}#{draft.status}" if aside else draft.author
            yield draft, extra, ((Row(*values), extra) for _, values, extra in stored)


def _place(database: Connection, author: str, status: str) -> int | None:
    """Return the number of the author's first row with this status."""
    query = "SELECT place FROM authors WHERE author = ? AND status = ?"
    found = database.execute(query, (author, status)).fetchone()
    return found[0] if found else None


def _with_one_label_each(rows: Rows) -> Rows:
    """Return the rows, and after the last refuse authors who have both labels."""
    table = "labels (author, status, label, source, UNIQUE (author, status, label))"
    with scratch_database(table) as database:
        for id, row, label in rows:
            author = author_of(row.author)
            if label is not None and author is not None:
                entry = (author, row.status, label, encodable(row.where))
                database.execute("INSERT OR IGNORE INTO labels VALUES (?, ?, ?, ?)", entry)
            yield id, row, label
        both = database.execute(
            "SELECT author, a.source, b.source FROM labels a JOIN labels b USING (author, status) "
            "WHERE a.rowid < b.rowid ORDER BY a.rowid"
        )
        clashes = [f"{author[:80]} ({first} and {second})" for author, first, second in both]
    if clashes:
        raise UserError(
            f"An author is on both sides: {some(clashes)}. Give each author one label, or remove "
            "their rows from one side."
        )


def _finish_in_workers(drafts: Iterable[Draft], min_words: int, workers: int) -> Iterator[Document]:
    """Return the documents. Once a corpus is tagged, cleaning is most of the cost of reading it."""
    pool, running = start_pool(workers), deque[Future[list[Document]]]()
    try:
        for task in _tasks(drafts):
            running.append(pool.submit(_finish, task, min_words))
            if len(running) >= 4 * workers:
                yield from running.popleft().result()
        while running:
            yield from running.popleft().result()
    except BrokenExecutor as error:
        raise UserError(
            "A reading process was killed, most likely for lack of memory. Use one worker."
        ) from error
    finally:
        pool.shutdown(wait=True, kill_workers=True)


def _tasks(drafts: Iterable[Draft]) -> Iterator[list[Draft]]:
    task, characters = [], 0
    for draft in drafts:
        task.append(draft)
        characters += draft.characters
        if characters >= _CHARACTERS_A_TASK:
            yield task
            task, characters = [], 0
    if task:
        yield task


def _finish(drafts: list[Draft], min_words: int) -> list[Document]:
    return [draft.finish(min_words) for draft in drafts]
