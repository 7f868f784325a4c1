"""What a feature set is, and which one a setting names."""

from collections.abc import Sequence
from functools import partial
from typing import Any, Protocol, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from revenge_ml.settings import FeatureSettings
from revenge_ml.themes.batch import Batch
from revenge_ml.themes.ddr import Ddr
from revenge_ml.themes.dictionary_counts import DictionaryCounts
from revenge_ml.themes.length import Length
from revenge_ml.themes.lexicon import Lexicon
from revenge_ml.themes.scores import ThemeScores
from revenge_ml.themes.story.best import Best
from revenge_ml.themes.terms import TERMS, Tfidf, plain_words
from revenge_ml.themes.top_words import State
from revenge_ml.themes.vectors import Vectors

Matrix: TypeAlias = np.ndarray | csr_array


class FeatureSet(Protocol):
    """Turns documents into numbers in three steps, of which only ``fit`` learns.

    ``encode`` treats each document alone, so it runs once for all folds; its result has a row
    for each document. ``names`` names the columns. In a sparse result, a last name ``TERMS``
    stands for all the remaining ones.
    """

    names: list[str]

    def encode(self, batch: Batch) -> Any: ...

    def fit(self, encoded: Any, labels: np.ndarray | None = None) -> State: ...

    def transform(self, encoded: Any, state: State) -> Matrix: ...

    def evidence(self, batch: Batch, state: State) -> dict[str, list[tuple[str, float]]]:
        """For a batch of one, the words or passages behind each feature, the weightiest first."""
        ...


def named_columns(features: FeatureSet, matrix: Matrix) -> np.ndarray:
    """The columns that have a name of their own."""
    if isinstance(matrix, np.ndarray):
        return matrix
    return matrix[:, : len(features.names) - (features.names[-1] == TERMS)].toarray()


def feature_set(
    settings: FeatureSettings,
    drop_keyword: bool,
    vectors: Vectors,
    lexicons: Sequence[Lexicon],
    story: Sequence[Lexicon],
) -> FeatureSet:
    if settings.name == "length":
        return Length()
    if settings.name == "tfidf":
        return Tfidf(partial(plain_words, drop_keyword=drop_keyword))
    if settings.name == "best":
        return Best(settings, drop_keyword, vectors, lexicons, story)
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
