"""Why a text scored as it did, worked out by running the model itself."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit

from revenge_ml.corpus.document import Document
from revenge_ml.learn.detector import Detector
from revenge_ml.learn.shapley import shapley_values
from revenge_ml.themes.baselines import Tfidf
from revenge_ml.themes.batch import Batch

_WORDS_A_SCORE = 4
_TERMS = 15


@dataclass(frozen=True)
class Measure:
    """One feature's value, and the percentage of training controls that lie below it."""

    name: str
    value: float
    percentile: float


@dataclass(frozen=True)
class Part:
    """A dimension or a term: how far it moved the log-odds, and the text's words behind it."""

    name: str
    push: float
    measures: tuple[Measure, ...] = ()
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class Explanation:
    """``start`` and the pushes of all parts add up to ``log_odds``."""

    document: Document
    start: float
    log_odds: float
    parts: list[Part]
    start_is: str

    @property
    def score(self) -> float:
        return float(expit(self.log_odds))


def explain(detector: Detector, batch: Batch) -> Explanation:
    """Explain a batch of one usable document."""
    matrix, rule = detector.matrix(batch), detector.rule
    if isinstance(matrix, np.ndarray):
        start, parts = detector.controls[50:51], _dimensions(detector, batch, matrix[0])
        start_is = "the median training control"
    else:
        start, parts = csr_array(matrix.shape), _terms(detector, batch, matrix)
        start_is = "a text with no known term"
    odds = float(rule.log_odds(start)[0]), float(rule.log_odds(matrix)[0])
    return Explanation(batch.documents[0], *odds, parts, start_is)


def _dimensions(detector: Detector, batch: Batch, values: np.ndarray) -> list[Part]:
    names, median = detector.features.names, detector.controls[50]
    owners = [name.removesuffix("_avg").removesuffix("_max") for name in names]
    dimensions = list(dict.fromkeys(owners))
    owner = np.array([dimensions.index(name) for name in owners])
    pushes = shapley_values(
        lambda present: detector.rule.log_odds(np.where(present[:, owner], values, median)),
        len(dimensions),
    )
    evidence = detector.features.evidence(batch, detector.state)
    parts = []
    for number, dimension in enumerate(dimensions):
        columns = np.flatnonzero(owner == number)
        measures = [
            Measure(names[at], values[at], _percentile(values[at], detector.controls[:, at]))
            for at in columns
        ]
        words = [word for at in columns for word, _ in evidence.get(names[at], [])[:_WORDS_A_SCORE]]
        parts.append(Part(dimension, pushes[number], tuple(measures), tuple(dict.fromkeys(words))))
    return sorted(parts, key=lambda part: -part.push)


def _percentile(value: float, percentiles: np.ndarray) -> float:
    """Ties count half: many texts hold a list word, and so share a maximum of 1."""
    below, up_to = np.searchsorted(percentiles, [value - 1e-6, value + 1e-6])
    return float(np.clip((below + up_to - 1) / 2, 0, 100))


def _terms(detector: Detector, batch: Batch, row: csr_array) -> list[Part]:
    rule, features = detector.rule, detector.features
    assert isinstance(features, Tfidf)
    columns, weights = row.indices, row.data
    if rule.scaler is None:  # logistic regression, on every term
        pushes = rule.calibration.slope * rule.classifier.estimator.coef_[0, columns] * weights
    else:
        used = np.isin(columns, rule.scaler.columns)
        columns, weights = columns[used], weights[used]
        places = (weights, columns, np.arange(len(columns) + 1))
        spread = csr_array(places, shape=(len(columns), row.shape[1]))
        pushes = shapley_values(
            lambda present: rule.log_odds(csr_array(present.astype(float)) @ spread), len(columns)
        )
    terms = features.spelled(batch.documents[0].text, detector.state)
    order = np.argsort(-np.abs(pushes), kind="stable")
    parts = [
        Part(terms[columns[at]], pushes[at], (), (terms[columns[at]],)) for at in order[:_TERMS]
    ]
    parts.sort(key=lambda part: -part.push)
    if len(rest := order[_TERMS:]):
        parts.append(Part(f"{len(rest):,} other terms", pushes[rest].sum()))
    return parts


def explain_highest(
    detector: Detector, documents: Iterable[Document], count: int, workers: int
) -> tuple[list[Explanation], list[tuple[Document, float]]]:
    """Explanations of the ``count`` highest scores, and the rest, ranked, without their texts."""
    listed: list[tuple[Document, float]] = []

    def candidates() -> Iterator[tuple[float, Document]]:
        for document, score in detector.score(documents, workers=workers):
            listed.append((replace(document, text=""), score))
            if document.status == "ok":
                yield score, document

    highest = [one for _, one in heapq.nlargest(count, candidates(), key=lambda pair: pair[0])]
    explained = [
        explain(detector, batch.take([row]))
        for batch in detector.batches(highest)
        for row in batch.usable
    ]
    listed.sort(key=lambda pair: -np.nan_to_num(pair[1], nan=-1))
    return explained, listed[len(explained) :]
