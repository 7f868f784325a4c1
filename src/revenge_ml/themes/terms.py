"""tf-idf of words and word pairs."""

import re
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from sklearn.feature_extraction import FeatureHasher
from sklearn.preprocessing import normalize

from revenge_ml.themes.batch import Batch
from revenge_ml.themes.keyword import without_keyword
from revenge_ml.themes.top_words import State

TERMS = "terms"
_MOST_TERMS = 100_000
_WORD = re.compile(r"\w\w+")  # scikit-learn's default


def plain_words(text: str, drop_keyword: bool) -> list[str]:
    return _WORD.findall((without_keyword(text) if drop_keyword else text).lower())


class Tfidf:
    """Sublinear tf-idf, each row at length one, of the terms that two training texts share.

    Terms are hashed, so that a stored model holds no phrase of its training texts.
    """

    def __init__(self, words: Callable[[str], list[str]], stem: Callable[[str], str] = str) -> None:
        self.names = [TERMS]
        self._words, self._stem = words, stem
        self._hasher = FeatureHasher(2**22, input_type="string", alternate_sign=False, dtype="f")

    def encode(self, batch: Batch) -> csr_array:
        stems = (list(map(self._stem, self._words(one.text))) for one in batch.documents)
        counts = csr_array(self._hasher.transform(map(_terms, stems)))
        counts.data = 1 + np.log(counts.data)
        return counts

    def fit(self, encoded: csr_array, labels: np.ndarray | None = None) -> State:
        df = np.bincount(encoded.indices, minlength=encoded.shape[1])
        shared = np.flatnonzero(df >= min(2, df.max()))
        terms = np.sort(shared[np.argsort(-df[shared], kind="stable")[:_MOST_TERMS]])
        return {"terms": terms, "term_idf": np.log((1 + encoded.shape[0]) / (1 + df[terms])) + 1}

    def transform(self, encoded: csr_array, state: State) -> csr_array:
        weights = encoded[:, state["terms"]].astype(np.float64)
        weights.data *= state["term_idf"][weights.indices]
        return normalize(weights, copy=False)

    def evidence(self, batch: Batch, state: State) -> dict[str, list[tuple[str, float]]]:
        return {}

    def spelled(self, text: str, state: State) -> dict[int, list[str]]:
        """The spellings in this text behind each column. The model itself knows only hashes."""
        words = self._words(text)
        pairs = dict(zip(_terms(words), _terms(list(map(self._stem, words))), strict=True))
        hashes = self._hasher.transform([term] for term in [*pairs.values(), ""]).indices[:-1]
        columns = np.searchsorted(state["terms"], hashes).clip(max=len(state["terms"]) - 1)
        found: dict[int, list[str]] = {}
        for spelling, column, hashed in zip(pairs, columns.tolist(), hashes, strict=True):
            if state["terms"][column] == hashed:
                found.setdefault(column, []).append(spelling)
        return found


def _terms(words: list[str]) -> list[str]:
    return [*words, *map(" ".join, pairwise(words))]
