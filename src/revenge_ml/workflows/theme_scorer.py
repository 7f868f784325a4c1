"""Theme scores from raw text: a scikit-learn transformer, and a one-call table."""

import logging
from collections.abc import Iterable
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from revenge_ml.corpus import documents_from, texts_from
from revenge_ml.errors import UserError
from revenge_ml.features import CHOICES, Batch, ThemeScores, tag_documents
from revenge_ml.lexicons import load_lexicons
from revenge_ml.tagging import Tagger
from revenge_ml.vectors import named_vectors

log = logging.getLogger(__name__)

_CHOICES = {"features": CHOICES, "keyword": ("keep", "drop")}
_TYPES: dict[str, Any] = {
    **dict.fromkeys(("top_k", "min_words", "workers"), Real),
    "vectors": str | PathLike,
    **dict.fromkeys(("lexicons", "tagger"), str | PathLike | None),
}


class ThemeScorer(TransformerMixin, BaseEstimator):
    """A transformer from texts to the unscaled theme scores of Neuman et al. (arXiv 2205.01731).

    ``fit`` learns the IDF, so inside a ``Pipeline`` it sees training texts only. A text that
    cannot be scored gives a row of NaN and a logged warning, never a low score.

    Parameters
    ----------
    features : "both", "avg", "max" or "paper"
    keyword : "keep", or "drop" to remove revenge, avenge, vengeance and their forms
    vectors : "glove", "google_news", or the path of a vector file
    lexicons : a file or folder of word lists; None for the eleven that ship
    top_k : how many of a text's heaviest words are compared with the lists
    min_words : shorter texts are not scored. The paper uses 100.
    tagger : a spaCy package or path; None for ``en_core_web_sm``
    workers : processes for tagging

    Returns
    -------
    From ``transform``, an array with a row for each text and a column for each score.

    Examples
    --------
    >>> texts = ["He mocked me, so I plotted to get even.", "We planted beans in the garden."]
    >>> scorer = ThemeScorer(features="avg").set_output(transform="pandas")
    >>> int(scorer.fit_transform(texts)["humiliate_verb_avg"].idxmax())
    0
    """

    def __init__(
        self,
        *,
        features: str = "both",
        keyword: str = "keep",
        vectors: str | Path = "glove",
        lexicons: str | Path | None = None,
        top_k: int = 100,
        min_words: int = 1,
        tagger: str | None = None,
        workers: int = 1,
    ) -> None:
        self.features = features
        self.keyword = keyword
        self.vectors = vectors
        self.lexicons = lexicons
        self.top_k = top_k
        self.min_words = min_words
        self.tagger = tagger
        self.workers = workers

    def fit(self, X: Iterable[str], y: object = None) -> Self:
        self.fit_transform(X)
        return self

    def fit_transform(self, X: Iterable[str], y: object = None, **_: object) -> np.ndarray:
        texts = texts_from(X)  # a wrong type should not wait for the vectors
        scores = self._scores()
        batch = self._tag(texts, scores)
        if not batch.usable:
            raise UserError(
                "None of the texts can be scored. Give English texts, or lower min_words."
            )
        self.state_ = scores.stored(scores.fit(scores.encode(batch.take(batch.usable))))
        self.lexicons_ = scores.lexicons
        self.fingerprint_ = scores.vectors.fingerprint
        self.names_ = scores.names
        return self._transform(batch, scores)

    def transform(self, X: Iterable[str]) -> np.ndarray:
        check_is_fitted(self)
        scores = self._scores(fitted=True)
        if scores.vectors.fingerprint != self.fingerprint_:
            raise UserError("The vectors have changed since fit. Restore them, or fit again.")
        return self._transform(self._tag(X, scores), scores)

    def get_feature_names_out(self, input_features: object = None) -> np.ndarray:
        check_is_fitted(self)
        return np.array(self.names_, dtype=object)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.string, tags.input_tags.two_d_array = True, False
        return tags

    def _scores(self, fitted: bool = False) -> ThemeScores:
        # Built anew each time, so that a pickled or cloned scorer does not copy the vectors.
        for name, valid in _CHOICES.items():
            if getattr(self, name) not in valid:
                raise UserError(f"{name} must be one of: {', '.join(valid)}.")
        for name, kind in _TYPES.items():
            if not isinstance(value := getattr(self, name), kind):
                raise UserError(
                    f"{name} cannot be of the type {type(value).__name__}. See help(ThemeScorer)."
                )
        if self.top_k < 1 or self.workers < 1:
            raise UserError("top_k and workers must be 1 or more.")
        path = Path(self.lexicons).expanduser() if self.lexicons else None
        lexicons = self.lexicons_ if fitted else load_lexicons(path)
        return ThemeScores(
            named_vectors(self.vectors, lexicons),
            lexicons,
            choice=self.features,
            top_k=self.top_k,
            drop_keyword=self.keyword == "drop",
        )

    def _tag(self, texts: Iterable[str | None], scores: ThemeScores) -> Batch:
        documents = documents_from(texts, self.min_words)
        batch = tag_documents(documents, Tagger(self.tagger), workers=self.workers)
        return batch.checked(scores.vectors, scores.drop_keyword)

    def _transform(self, batch: Batch, scores: ThemeScores) -> np.ndarray:
        if skipped := batch.skipped:
            log.warning(
                "%d of the texts cannot be scored and give NaN. The first is number %s: %s.",
                len(skipped),
                skipped[0].id,
                skipped[0].reason,
            )
        values = scores.transform(scores.encode(batch), scores.restored(self.state_))
        values[np.setdiff1d(np.arange(len(values)), batch.usable)] = np.nan
        return values


def score_themes(texts: Iterable[str], **options: Any) -> pd.DataFrame:
    """Return a row of unscaled theme scores for each text, with the IDF taken from these texts.

    Parameters
    ----------
    texts : a list or a Series of texts, or a DataFrame with the column ``text``
    **options : those of ``ThemeScorer``, such as ``keyword="drop"``

    Returns
    -------
    A DataFrame with your index and a column for each score. A text that cannot be scored has NaN.

    Examples
    --------
    >>> score_themes(["I swore to make him pay.", "The soup needs more salt."]).shape
    (2, 22)
    """
    if unknown := options.keys() - (valid := ThemeScorer().get_params().keys()):
        raise UserError(f"There is no option '{min(unknown)}'. Choose from: {', '.join(valid)}.")
    scorer = ThemeScorer(**options)
    values = scorer.fit_transform(texts)
    index = texts.index if isinstance(texts, pd.Series | pd.DataFrame) else None
    return pd.DataFrame(values, index=index, columns=scorer.names_)
