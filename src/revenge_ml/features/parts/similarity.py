"""Cosine similarity between words and word lists."""

from collections.abc import Sequence

import numpy as np

from revenge_ml.lexicons import Lexicon, list_rows
from revenge_ml.vectors import Vectors

_BLOCK_CELLS = 4_000_000


class Similarities:
    """Each word's mean and largest cosine to each list, computed once, when first asked for.

    The mean over all pairs is the mean of the words' means, and likewise the maximum, so these
    two numbers a word are all that scoring needs.
    """

    def __init__(self, vectors: Vectors, lexicons: Sequence[Lexicon]) -> None:
        self._vectors = vectors
        self._lists = [vectors.unit(rows) for rows in list_rows(lexicons, vectors)]
        self._known = np.zeros(len(vectors), dtype=bool)
        # The system hands over zeroed pages only as they are touched.
        self._table = np.zeros((len(vectors), len(lexicons), 2), dtype=np.float32)

    def prepare(self, rows: np.ndarray) -> None:
        """Compute many words at once, which is far quicker than one document at a time."""
        new = np.unique(rows[~self._known[rows]])
        step = max(1, _BLOCK_CELLS // max(1, *map(len, self._lists)))
        for start in range(0, len(new), step):
            block = new[start : start + step]
            words = self._vectors.unit(block)
            for index, members in enumerate(self._lists):
                if len(members):
                    cosines = words @ members.T
                    self._table[block, index, 0] = cosines.mean(axis=1)
                    self._table[block, index, 1] = cosines.max(axis=1)
            self._known[block] = True

    def __getitem__(self, rows: np.ndarray) -> np.ndarray:
        """For prepared words, an array of words x lists x (mean, largest)."""
        return self._table[rows]
