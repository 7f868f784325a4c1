"""Cut a corpus into shards that are named by their content."""

import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from revenge_ml.corpus import Cleaning, Draft
from revenge_ml.fingerprints import fingerprint

# About 100,000 words: two seconds of work, which is little to lose and to wait for at the end.
SHARD_CHARACTERS = 550_000
_CHARACTERS_A_DOCUMENT = 100  # so that a run of empty texts fills a shard too
_Also = Callable[[Draft], tuple[str, ...]]


@dataclass(frozen=True)
class Shard:
    """``content`` goes to a worker, ``key`` identifies it, and ``rows`` measures progress."""

    key: str
    rows: int
    content: Any


def cut_shards(drafts: Iterable[Draft], also: _Also = lambda draft: ()) -> Iterator[Shard]:
    """Consecutive documents, between a half and twice ``SHARD_CHARACTERS`` where they allow it.

    Where a shard ends depends on the ids, not on a running count alone. So after an insertion
    the cuts soon fall where they did before, and the later shards need not be done again.
    ``also`` gives what decides a result, beside the id, the status and the text.
    """
    held: list[Draft] = []
    size, half = 0, SHARD_CHARACTERS / 2
    for draft in drafts:
        held.append(draft)
        weight = draft.characters + _CHARACTERS_A_DOCUMENT
        size += weight
        chosen = zlib.crc32(draft.id.encode()) / 2**32 < weight / half
        if size >= 4 * half or (size >= half and chosen):
            yield _shard(held, also)
            held, size = [], 0
    if held:
        yield _shard(held, also)


def _shard(drafts: list[Draft], also: _Also) -> Shard:
    parts = [
        part for draft in drafts for part in (draft.id, draft.status, draft.raw_text, *also(draft))
    ]
    # Under the earliest cleaning, a key is what it was in a folder that an earlier release began.
    if (cleaning := drafts[0].cleaning) != Cleaning():
        parts += [repr(tuple(cleaning)), *(repr(draft.quoted) for draft in drafts)]
    return Shard(fingerprint(parts), sum(len(draft.texts) for draft in drafts), drafts)


def count_rows(path: Path) -> int | None:
    """The rows of Parquet input, from its footers. Other formats would have to be read twice."""
    files = path.rglob("*.parquet") if path.is_dir() else [path]
    try:
        return sum(pq.read_metadata(file).num_rows for file in files) or None
    except (pa.ArrowException, OSError):
        return None
