"""Feature sets that know nothing of revenge, to hold the theme scores against."""

import numpy as np
from scipy.sparse import csr_array
from sklearn.feature_extraction import FeatureHasher
from sklearn.feature_extraction.text import HashingVectorizer
from sklearn.preprocessing import normalize

from revenge_ml.themes.batch import Batch
from revenge_ml.themes.keyword import without_keyword
from revenge_ml.themes.top_words import State


class Length:
    """The logarithm of the number of words."""

    def __init__(self) -> None:
        self.names = ["log_words"]

    def encode(self, batch: Batch) -> np.ndarray:
        return np.log1p([document.words for document in batch.documents]).reshape(-1, 1)

    def fit(self, encoded: np.ndarray, labels: np.ndarray | None = None) -> State:
        return {}

    def transform(self, encoded: np.ndarray, state: State) -> np.ndarray:
        return encoded

    def evidence(self, batch: Batch, state: State) -> dict[str, list[tuple[str, float]]]:
        return {}


class Tfidf:
    """Sublinear tf-idf of words and word pairs, each row at length one.

    Terms are hashed, so that a stored model holds no phrase of its training texts.
    """

    MAX_TERMS = 100_000

    def __init__(self, drop_keyword: bool) -> None:
        self.names = ["terms"]
        self.drop_keyword = drop_keyword
        self.hasher = HashingVectorizer(
            ngram_range=(1, 2), n_features=2**22, alternate_sign=False, norm=None, dtype=np.float32
        )

    def encode(self, batch: Batch) -> csr_array:
        counts = self.hasher.transform(self._text(document.text) for document in batch.documents)
        counts.data = 1 + np.log(counts.data)
        return csr_array(counts)

    def fit(self, encoded: csr_array, labels: np.ndarray | None = None) -> State:
        df = np.bincount(encoded.indices, minlength=encoded.shape[1])
        shared = np.flatnonzero(df >= min(2, df.max()))
        terms = np.sort(shared[np.argsort(-df[shared], kind="stable")[: self.MAX_TERMS]])
        return {"terms": terms, "idf": np.log((1 + encoded.shape[0]) / (1 + df[terms])) + 1}

    def transform(self, encoded: csr_array, state: State) -> csr_array:
        weights = encoded[:, state["terms"]].astype(np.float64)
        weights.data *= state["idf"][weights.indices]
        return normalize(weights, copy=False)

    def spelled(self, text: str, state: State) -> dict[int, str]:
        """The term of this text behind each column. The model itself knows only hashes."""
        terms = sorted(set(self.hasher.build_analyzer()(self._text(text))))
        hashes = FeatureHasher(self.hasher.n_features, input_type="string").transform(
            [term] for term in terms
        )
        columns = np.searchsorted(state["terms"], hashes.indices).clip(max=len(state["terms"]) - 1)
        known = state["terms"][columns] == hashes.indices
        return {int(columns[at]): terms[at] for at in np.flatnonzero(known)}

    def evidence(self, batch: Batch, state: State) -> dict[str, list[tuple[str, float]]]:
        return {}

    def _text(self, text: str) -> str:
        return without_keyword(text) if self.drop_keyword else text
