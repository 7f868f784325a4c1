"""What the page of ``scan`` needs to know of the whole file: counts, and which texts lead."""

import heapq
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from revenge_ml.corpus import Document
from revenge_ml.scanning import Scanned, to_scores

HIGH, BINS = 0.5, 10
_LONE_PASSAGES, _LISTED = 20, 200


class Leaders:
    """The ``size`` texts with the highest values, by their places in the file."""

    def __init__(self, size: int) -> None:
        self.size, self._heap = size, list[tuple[float, int]]()

    def offer(self, value: float, place: int) -> None:
        push = heapq.heappush if len(self._heap) < self.size else heapq.heappushpop
        push(self._heap, (value, -place))

    def places(self) -> list[int]:
        """Return the highest first, and of equals the earlier."""
        return [-place for _, place in sorted(self._heap, reverse=True)]


@dataclass
class ThemeOverview:
    """``counts`` has the number of texts in each tenth of the scale."""

    texts: Leaders
    passages: Leaders
    counts: list[int] = field(default_factory=lambda: [0] * BINS)

    @property
    def high(self) -> int:
        return sum(self.counts[int(HIGH * BINS) :])

    def lone(self) -> list[int]:
        """Return the texts that do not lead, but have the strongest passages."""
        leading = set(self.texts.places())
        return [place for place in self.passages.places() if place not in leading][:_LONE_PASSAGES]


@dataclass
class Overview:
    """``unscored`` has only the first few such texts, without their words."""

    themes: list[ThemeOverview]
    statuses: Counter[str] = field(default_factory=Counter)
    unscored: list[Document] = field(default_factory=list)
    with_quotation: int = 0
    judged: int = 0


def overview_of(results: Iterable[Scanned], tops: list[int]) -> Overview:
    """Return the overview, with as many leading texts for each theme as ``tops`` says."""
    themes = [ThemeOverview(Leaders(top), Leaders(top + _LONE_PASSAGES)) for top in tops]
    overview = Overview(themes)
    for place, scanned in enumerate(results):
        document = scanned.document
        overview.statuses[document.status] += 1
        overview.with_quotation += bool(document.quotations)
        overview.judged += scanned.judged
        if document.status not in ("ok", "passed_over") and len(overview.unscored) < _LISTED:
            overview.unscored.append(replace(document, text="", quotations=()))
        if scanned.spans:
            _count(scanned, place, themes)
    return overview


def _count(scanned: Scanned, place: int, themes: list[ThemeOverview]) -> None:
    scores, peaks = scanned.scores, to_scores(scanned.of_passages.max(axis=0))
    for column, theme in enumerate(themes):
        if np.isnan(scores[column]):  # a definition alone, in a text that the judge did not read
            continue
        theme.counts[min(int(scores[column] * BINS), BINS - 1)] += 1
        theme.texts.offer(float(scanned.evidence[column]), place)
        if len(scanned.spans) > 1 and peaks[column] >= HIGH:
            theme.passages.offer(float(peaks[column]), place)
