"""Merge authors as ``merging`` does, in memory that does not grow with the corpus."""

import marshal
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from sqlite3 import Connection

from revenge_ml.corpus.merging import Draft, author_of, encodable
from revenge_ml.corpus.records import Row
from revenge_ml.corpus.scratch import scratch_database
from revenge_ml.settings import ReadOptions

_TABLES = (
    "authors (author, status, place, PRIMARY KEY (author, status)) WITHOUT ROWID",
    "rows (place, number, row, PRIMARY KEY (place, number))",
)


def to_drafts(rows: Iterable[tuple[str, Row, int | None]], options: ReadOptions) -> Iterator[Draft]:
    """Unlabelled drafts in the order of their first rows.

    From the first author to merge, rows wait in a temporary file as large as their text.
    """
    waiting = False
    with scratch_database(*_TABLES) as database:
        for number, (id, row, _) in enumerate(rows):
            author = author_of(row.author) if options.merge_authors else None
            waiting = waiting or author is not None
            if not waiting:
                yield _draft(encodable(id), [row])
                continue
            place = number
            if author is not None:
                entry = (author, row.status, number)
                database.execute("INSERT OR IGNORE INTO authors VALUES (?, ?, ?)", entry)
                (place,) = _place(database, author, row.status)
            packed = marshal.dumps((encodable(id), *row))
            database.execute("INSERT INTO rows VALUES (?, ?, ?)", (place, number, packed))
        ordered = database.execute("SELECT place, row FROM rows ORDER BY place, number")
        for _, group in groupby(ordered, itemgetter(0)):
            stored = [marshal.loads(packed) for _, packed in group]
            draft = _draft(stored[0][0], [Row(*cells[1:]) for cells in stored])
            if draft.author is not None:
                aside = draft.status != "ok" and _place(database, draft.author, "ok")
                draft.id = f"{draft.author}#{draft.status}" if aside else draft.author
            yield draft


def _place(database: Connection, author: str, status: str) -> tuple[int, ...]:
    query = "SELECT place FROM authors WHERE author = ? AND status = ?"
    return database.execute(query, (author, status)).fetchone() or ()


def _draft(id: str, rows: list[Row]) -> Draft:
    draft = Draft(id, rows[0], author_of(rows[0].author))
    for row in rows:
        draft.add(row, None)
    return draft
