"""The baseline that every run is held against."""

import numpy as np

from revenge_ml.features.batch import Batch
from revenge_ml.features.contract import FixedFeatures
from revenge_ml.features.registry import FeatureSet


class Length(FixedFeatures):
    """The logarithm of the number of words."""

    def __init__(self) -> None:
        self.names = ["log_words"]

    def encode(self, batch: Batch) -> np.ndarray:
        return np.log1p([document.words for document in batch.documents]).reshape(-1, 1)


FEATURE_SETS = [FeatureSet("length", lambda settings, given: Length())]
