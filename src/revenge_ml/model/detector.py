"""A fitted model that takes raw text."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import expit

from revenge_ml import corpus
from revenge_ml.corpus import Cleaning, Document, count_words
from revenge_ml.features import (
    AnyFeatures,
    Arrays,
    Batch,
    Matrix,
    Resources,
    build_features,
    reads_any_language,
    tag_batches,
)
from revenge_ml.model.classifiers.rule import Rule
from revenge_ml.model.trained_on import TrainedOn, UnitAndLengthCheck
from revenge_ml.settings import FeatureSettings
from revenge_ml.tagging import Tagger

if TYPE_CHECKING:
    import pandas as pd

log = logging.getLogger(__name__)

_BATCH_WORDS = 500_000


@dataclass(frozen=True, eq=False)
class Detector:
    """Everything between a raw text and its score.

    ``learned`` is the features' state as it is stored.
    ``controls`` holds the percentiles 0 to 100 of each named feature among the training
    controls. ``held_out`` holds the run's out-of-fold ``score`` and ``label``, from which a user
    can choose another threshold. The earliest models have no ``trained_on``. There is a
    ``tagger`` only if the features need one.
    """

    feature_settings: FeatureSettings
    resources: Resources
    min_words: int
    cut_words: int | None
    tagger: Tagger | None
    learned: Arrays
    rule: Rule
    controls: np.ndarray
    held_out: Arrays
    on_sample: bool
    trained_on: TrainedOn | None = None
    cleaning: Cleaning = field(default_factory=Cleaning)

    @property
    def default_min_words(self) -> int:
        """The fewest words that it scores, unless the user gives another number.

        A text far shorter than any that it learned from is left out, whatever training allowed.
        """
        return max(self.min_words, self.trained_on.fewest_words if self.trained_on else 0)

    @cached_property
    def features(self) -> AnyFeatures:
        return build_features(self.feature_settings, self.resources)

    @cached_property
    def multilingual(self) -> bool:
        """Whether it scores texts in other languages than English."""
        return reads_any_language(self.feature_settings)

    @cached_property
    def _warned(self) -> set[str]:
        return set()

    @cached_property
    def state(self) -> object:
        return self.features.restored(self.learned)

    def batches(
        self, documents: Iterable[Document], *, workers: int = 1, cache: bool = True
    ) -> Iterator[Batch]:
        """The documents, cut, tagged and checked as in training, a bounded amount at a time."""
        for batch in tag_batches(
            documents,
            self.tagger,
            batch_words=_BATCH_WORDS,
            cut_words=self.cut_words,
            workers=workers,
            cache=cache,
            any_language=self.multilingual,
        ):
            yield batch.checked(self.resources.vectors, self.resources.drop_keyword)

    def matrix(self, batch: Batch) -> Matrix:
        return self.features.transform(self.features.encode(batch), self.state)

    def score(
        self, documents: Iterable[Document], *, workers: int = 1, cache: bool = True
    ) -> Iterator[tuple[Document, float]]:
        """Every document with its score, in order. The score is NaN unless the status is ok."""
        for batch in self.batches(documents, workers=workers, cache=cache):
            yield from zip(batch.documents, expit(self.log_odds(batch)).tolist(), strict=True)

    def log_odds(self, batch: Batch) -> np.ndarray:
        odds = np.full(len(batch.documents), np.nan)
        if usable := batch.usable:
            odds[usable] = self.rule.log_odds(self.matrix(batch.take(usable)))
        return odds

    def log_odds_of_parts(self, texts: Iterable[str], workers: int = 1) -> Iterator[float]:
        """For pieces of documents that were found usable. They are many, so they are not cached."""
        parts = (Document("", text, count_words(text)) for text in texts)
        for batch in self.batches(parts, workers=workers, cache=False):
            yield from self.log_odds(batch).tolist()

    def predict(self, texts: Iterable[object]) -> "pd.DataFrame":
        """``score``, ``flagged`` and ``status`` for each raw text. Nothing is written to disk."""
        import pandas as pd

        documents = corpus.documents_from(texts, self.default_min_words, self.cleaning)
        scored = list(self.score(documents, cache=False))
        length_check = UnitAndLengthCheck(self.trained_on)
        for document, _ in scored:
            length_check.add(document)
        for code, message in length_check.warnings():
            if code not in self._warned:  # a server would repeat it for every request
                self._warned.add(code)
                log.warning("[%s] %s", code, message)
        scores = np.array([score for _, score in scored])
        return pd.DataFrame(
            {
                "score": scores,
                "flagged": (scores >= self.rule.threshold).astype(np.int64),
                "status": [document.status for document, _ in scored],
            },
            index=texts.index if isinstance(texts, pd.Series | pd.DataFrame) else None,
        )
