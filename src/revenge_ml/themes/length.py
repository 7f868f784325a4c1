"""The baseline that every run is held against."""

import numpy as np

from revenge_ml.themes.batch import Batch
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
