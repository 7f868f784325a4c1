"""Give every document an id of its own."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from revenge_ml.corpus.authors.drafts import Draft
from revenge_ml.corpus.authors.scratch import scratch_database
from revenge_ml.corpus.document import Document
from revenge_ml.formats.records import Tally
from revenge_ml.settings import option_hint

logger = logging.getLogger(__name__)

Named = TypeVar("Named", Document, Draft)


def with_unique_ids(items: Iterable[Named], *, warn: bool = True) -> Iterator[Named]:
    """The second use of an id gets ``#2``, and so on."""
    repeated = Tally()
    with scratch_database("ids (id TEXT PRIMARY KEY, uses INTEGER) WITHOUT ROWID") as seen:
        for item in items:
            id = item.id
            while not seen.execute("INSERT OR IGNORE INTO ids VALUES (?, 1)", [id]).rowcount:
                seen.execute("UPDATE ids SET uses = uses + 1 WHERE id = ?", [item.id])
                (uses,) = seen.execute("SELECT uses FROM ids WHERE id = ?", [item.id]).fetchone()
                id = f"{item.id}#{uses}"
            if id != item.id:
                repeated.add(item.source)
            yield item if id == item.id else replace(item, id=id)
    if warn and repeated.count:
        logger.warning(
            "An id is used again in %s; repeats get #2, #3 and so on. If the ids stand for "
            "authors, say so with %s.",
            repeated,
            option_hint("author_column"),
        )
