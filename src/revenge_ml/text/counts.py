"""Texts to counts of their content words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from revenge_ml.text.cache import Cache
from revenge_ml.text.tagger import CONTENT_POS, Tagger

__all__ = ["WordCounts", "count_words"]


@dataclass(frozen=True, eq=False)
class WordCounts:
    """One document's content words, as ``word<TAB>lemma<TAB>POS``, in order of first use."""

    entries: list[str]
    counts: NDArray[np.uint32]


def count_words(
    texts: Iterable[str],
    tagger: Tagger,
    *,
    workers: int = 1,
    cache: bool = True,
    total_words: int | None = None,
) -> Iterator[WordCounts]:
    """Count each text's content words, in input order."""
    store = Cache(tagger.fingerprint) if cache else None
    for text in texts:
        packed = store.read(store.key(text)) if store else None
        if packed is None:
            (tokens,) = tagger.tag([text])
            counter = Counter("\t".join(t[:3]) for t in tokens if t.pos in CONTENT_POS)
            numbers = np.array([len(counter), *counter.values()], dtype="<u4")
            packed = numbers.tobytes() + "\n".join(counter).encode()
            if store:
                store.write(store.key(text), packed)
        size = int.from_bytes(packed[:4], "little")
        entries = packed[4 + 4 * size :].decode().split("\n") if size else []
        yield WordCounts(entries, np.frombuffer(packed, "<u4", size, 4).astype(np.uint32))
