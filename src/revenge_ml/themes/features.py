"""What a feature set is, and which one a setting names."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from revenge_ml.settings import FeatureSettings
from revenge_ml.themes.baselines import Length, Tfidf
from revenge_ml.themes.batch import Batch
from revenge_ml.themes.ddr import Ddr
from revenge_ml.themes.dictionary_counts import DictionaryCounts
from revenge_ml.themes.lexicon import Lexicon
from revenge_ml.themes.scores import ThemeScores
from revenge_ml.themes.top_words import State
from revenge_ml.themes.vectors import Vectors

Matrix: TypeAlias = np.ndarray | csr_array


class FeatureSet(Protocol):
    """Turns documents into numbers in three steps, of which only ``fit`` learns.

    ``encode`` treats each document alone, so it runs once for all folds; its result has a row
    for each document. ``names`` names the columns of a dense result, or a sparse one as a whole.
    """

    names: list[str]

    def encode(self, batch: Batch) -> Any: ...

    def fit(self, encoded: Any, labels: np.ndarray | None = None) -> State: ...

    def transform(self, encoded: Any, state: State) -> Matrix: ...

    def evidence(self, batch: Batch, state: State) -> dict[str, list[tuple[str, float]]]:
        """For a batch of one, the words or passages behind each feature, the weightiest first."""
        ...


def feature_set(
    settings: FeatureSettings, drop_keyword: bool, vectors: Vectors, lexicons: Sequence[Lexicon]
) -> FeatureSet:
    if settings.name == "length":
        return Length()
    if settings.name == "tfidf":
        return Tfidf(drop_keyword)
    if settings.name == "ddr":
        return Ddr(vectors, lexicons, drop_keyword)
    if settings.name == "counts":
        return DictionaryCounts(lexicons, drop_keyword)
    return ThemeScores(
        vectors,
        lexicons,
        choice=settings.name,
        omit=settings.omit,
        top_k=settings.top_k,
        drop_keyword=drop_keyword,
    )
