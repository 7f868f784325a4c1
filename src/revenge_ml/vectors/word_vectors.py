"""Word vectors: which word has one, and what identifies the set."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from gensim.models import KeyedVectors

from revenge_ml.fingerprints import fingerprint

MISSING = -1


@dataclass(frozen=True, eq=False)
class Vectors:
    """gensim ``KeyedVectors`` with the rules for looking a word up.

    Vectors trained on a user's texts are ``hashed``: they are keyed by a hash of each word, so
    that a stored model does not list the vocabulary of those texts.
    """

    keyed: KeyedVectors
    fingerprint: str
    hashed: bool = False

    @classmethod
    def from_arrays(
        cls, words: list[str], matrix: np.ndarray, known_as: str | None = None, hashed: bool = False
    ) -> Self:
        """Wrap a matrix without copying it, so that a memory map stays one."""
        keyed = KeyedVectors(matrix.shape[1])
        keyed.vectors = matrix
        keyed.index_to_key = words
        keyed.key_to_index = dict(zip(words, range(len(words)), strict=True))
        content = np.ascontiguousarray(matrix, dtype="<f4").data
        return cls(keyed, known_as or fingerprint(["\n".join(words), content]), hashed)

    def __len__(self) -> int:
        return len(self.keyed)

    @cached_property
    def cased(self) -> bool:
        """Whether case tells words apart. A stray token such as UNK does not make it so."""
        common = [word for word in self.keyed.index_to_key[:50_000] if word.isalpha()]
        return sum(word != word.lower() for word in common) > len(common) // 1000

    def row(self, word: str) -> int:
        """The word's row in the matrix, or ``MISSING``."""
        if self.hashed:
            word = fingerprint([word.lower()])
        elif not self.cased:
            word = word.lower()
        row: int = self.keyed.key_to_index.get(word, MISSING)
        return row

    def row_of_token(self, word: str, lemma: str) -> int:
        """The word if the vectors have it, else its lemma."""
        row = self.row(word)
        return self.row(lemma) if row == MISSING else row

    def unit(self, rows: np.ndarray) -> np.ndarray:
        """Those rows at length one. A zero vector stays zero and so resembles nothing."""
        matrix = np.asarray(self.keyed.vectors[rows], dtype=np.float64)
        norms = np.linalg.norm(matrix, axis=1, keepdims=True)
        return matrix / np.where(norms > 0, norms, 1)
