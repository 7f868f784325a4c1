"""Score a document by its strongest stretch. docs/models.md gives the method."""

import math
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
from scipy.special import expit

from revenge_ml.corpus import Document, even_passages
from revenge_ml.model.detector import Detector

Span = tuple[int, int]

# In passages of about 45 words: an anecdote, a usual story and a long one.
_WIDTHS = (4, 8, 16)
_WORDS_A_PASSAGE = 45


def stretches(text: str, least_words: int, most_words: int | None) -> list[Span]:
    """Runs of whole passages, each overlapping the next by half, in the order of the text.

    The limits are those on the texts that the model was trained on.
    """
    spans, found = even_passages(text), set()
    scale = max(1, least_words / _WORDS_A_PASSAGE / _WIDTHS[0])
    most = max(1, most_words // _WORDS_A_PASSAGE) if most_words else math.inf
    for width in {int(min(math.ceil(usual * scale), most)) for usual in _WIDTHS}:
        if (last := len(spans) - width) > 0:
            firsts = [*range(0, last, max(1, width // 2)), last]
            found |= {(spans[at][0], spans[at + width - 1][1]) for at in firsts}
    return sorted(found)


def allowing_for_length(log_odds: np.ndarray, lengths: np.ndarray, whole: int) -> np.ndarray:
    """Each stretch's odds are divided by how many of its length the text has room for.

    So a text that offers ten times as many chances must show odds ten times as high.

    >>> np.exp(allowing_for_length(np.log([8, 8]), np.array([100, 1000]), 1000)).round(2).tolist()
    [0.8, 8.0]
    """
    return np.asarray(log_odds - np.log(whole / lengths))


def peaks(
    detector: Detector, documents: Iterable[Document], workers: int = 1
) -> Iterator[tuple[Document, float, Span | None]]:
    """Every document, its score, and the stretch that gave it. The whole text is a stretch too."""
    uncut: deque[Document] = deque()

    def remembered() -> Iterator[Document]:
        for document in documents:
            uncut.append(document)
            yield document

    for batch in detector.batches(remembered(), workers=workers):
        texts = [uncut.popleft().text for _ in batch.documents]
        wholes = detector.log_odds(batch)
        spans = {
            row: stretches(texts[row], detector.min_words, detector.cut_words)
            for row in batch.usable
        }
        parts = (texts[row][start:end] for row in spans for start, end in spans[row])
        of_parts = detector.log_odds_of_parts(parts, workers)
        for row, document in enumerate(batch.documents):
            if row not in spans:
                yield document, math.nan, None
                continue
            every = [(0, len(document.text)), *spans[row]]
            odds = np.array([wholes[row], *islice(of_parts, len(spans[row]))])
            odds = allowing_for_length(odds, np.diff(every).ravel(), len(texts[row]))
            best = int(np.nanargmax(odds))
            yield replace(document, text=texts[row]), float(expit(odds[best])), every[best]
