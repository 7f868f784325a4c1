"""What a trained detector and the label-free scanner have in common."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from revenge_ml.corpus import Document


class Scorer(Protocol):
    def score(
        self, documents: Iterable[Document], *, workers: int = 1, cache: bool = True
    ) -> Iterator[tuple[Document, float]]:
        """Every document with its score from 0 to 1, in order. NaN unless the status is ok."""
