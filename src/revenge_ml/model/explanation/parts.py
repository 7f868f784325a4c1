"""Why a text scored as it did, worked out by running the model itself."""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import Literal

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit

from revenge_ml.corpus import Document
from revenge_ml.features import Batch, Matrix
from revenge_ml.model.classifiers.margins import linear_weights
from revenge_ml.model.classifiers.rule import Rule
from revenge_ml.model.detector import Detector
from revenge_ml.model.explanation.function_words import only_function_words
from revenge_ml.model.explanation.passage_effects import Passage, driving_passages
from revenge_ml.model.explanation.shapley import shapley_values

_WORDS_A_SCORE = 4
_TERMS = 10
_Terms = dict[str, tuple[tuple[str, ...], np.ndarray]]


@dataclass(frozen=True)
class Measure:
    """One feature's value, and the percentage of training controls that lie below it."""

    name: str
    value: float
    percentile: float


@dataclass(frozen=True)
class Part:
    """How far something moved the log-odds, and the text's words behind it.

    A ``theme`` is any feature that is not a term. The last two kinds are sums of several parts.
    """

    name: str
    push: float
    measures: tuple[Measure, ...] = ()
    words: tuple[str, ...] = ()
    kind: Literal["theme", "term", "function words", "rest"] = "theme"


@dataclass(frozen=True)
class Explanation:
    """Why a document got its score.

    ``start`` and the pushes of all parts add up to ``log_odds``.
    """

    document: Document
    start: float
    log_odds: float
    parts: list[Part]
    passages: list[Passage]

    @property
    def score(self) -> float:
        return float(expit(self.log_odds))


def explain(detector: Detector, batch: Batch) -> Explanation:
    """Explain a batch of one usable document, starting from the median training control."""
    features, rule, row = detector.features, detector.rule, detector.matrix(batch)
    (values,), median = features.named_columns(row), detector.controls[50]
    owners = [
        name.removesuffix("_avg").removesuffix("_max") for name in features.names[: len(values)]
    ]
    dimensions = {name: np.flatnonzero(np.array(owners) == name) for name in owners}
    owner = features.owners(row.shape[1])
    blocks = {name: np.flatnonzero(owner == features.names.index(name)) for name in features.widths}
    start, terms = np.zeros((1, row.shape[1])), _Terms()
    start[0, : len(values)] = median
    if not isinstance(row, np.ndarray):
        start, used = csr_array(start), row.indices[row.indices >= features.first_term]
        used = used[np.isin(used, rule.scaler.columns)] if rule.scaler else used
        terms = _terms(detector, batch, used)
    players = [*dimensions.values(), *blocks.values(), *(columns for _, columns in terms.values())]
    pushes, of_number = _with_few_terms(rule, start, row, players)
    of_dimensions, of_blocks, of_terms = np.split(pushes, np.cumsum([len(dimensions), len(blocks)]))
    parts = _dimension_parts(detector, batch, values, dimensions, of_dimensions)
    parts += [Part(name, push) for name, push in zip(blocks, of_blocks, strict=True)]
    parts += _term_parts(terms, of_terms, of_number)
    odds = float(rule.log_odds(start)[0]), float(rule.log_odds(row)[0])
    passages = driving_passages(detector, batch.documents[0], odds[1])
    return Explanation(batch.documents[0], *odds, parts, passages)


def _with_few_terms(
    rule: Rule, start: Matrix, row: Matrix, players: list[np.ndarray]
) -> tuple[np.ndarray, float]:
    """Return each player's push, and that of the number of terms, which belongs to no one term."""
    if not rule.few_terms:
        return _pushes(rule, start, row, players), 0.0
    damped, (shift,) = rule.few_terms.allow_for(row)
    of_number = rule.calibration.slope * (shift - rule.few_terms.shift)
    return _pushes(replace(rule, few_terms=None), start, damped, players), of_number


def _pushes(rule: Rule, start: Matrix, row: Matrix, players: list[np.ndarray]) -> np.ndarray:
    """The Shapley value, in log-odds, of moving each player's columns from ``start`` to ``row``."""
    if not players:
        return np.empty(0)
    change = csr_array(row - start).toarray()[0]
    columns, ends = np.concatenate(players), np.cumsum([0, *map(len, players)])
    moves = csr_array((change[columns], columns, ends), shape=(len(players), len(change)))
    if rule.scaler is None:  # logistic regression on thousands of terms: no need to sample orders
        return np.asarray(rule.calibration.slope * (moves @ linear_weights(rule.classifier)))
    return shapley_values(
        lambda present: rule.log_odds(
            start[np.zeros(len(present), int)] + csr_array(present.astype(float)) @ moves
        ),
        len(players),
    )


def _dimension_parts(
    detector: Detector,
    batch: Batch,
    values: np.ndarray,
    dimensions: dict[str, np.ndarray],
    pushes: np.ndarray,
) -> list[Part]:
    features, parts = detector.features, []
    names, evidence = features.names, features.evidence(batch, detector.state)
    shown = features.unscaled(values, detector.state)
    for (dimension, columns), push in zip(dimensions.items(), pushes, strict=True):
        measures = [
            Measure(names[at], shown[at], _percentile(values[at], detector.controls[:, at]))
            for at in columns
        ]
        words = []
        for at in columns:
            found = (word for word, _ in evidence.get(names[at], []))
            words += list(filterfalse(only_function_words, found))[:_WORDS_A_SCORE]
        parts.append(Part(dimension, push, tuple(measures), tuple(dict.fromkeys(words))))
    return sorted(parts, key=lambda part: -part.push)


def _percentile(value: float, percentiles: np.ndarray) -> float:
    """Ties count half: many texts hold a list word, and so share a maximum of 1."""
    below, up_to = np.searchsorted(percentiles, [value - 1e-6, value + 1e-6])
    return float(np.clip((below + up_to - 1) / 2, 0, 100))


def _terms(detector: Detector, batch: Batch, columns: np.ndarray) -> _Terms:
    """By label, a term's forms in the text and its columns. It may be weighted in two ways."""
    spelled = detector.features.spelled(batch.documents[0].text, detector.state)
    terms: _Terms = {}
    first = detector.features.first_term
    for column in columns.tolist():
        label, forms = spelled[column - first]
        earlier = terms[label][1] if label in terms else np.arange(0)
        terms[label] = tuple(forms), np.append(earlier, column)
    return terms


def _term_parts(terms: _Terms, pushes: np.ndarray, of_number: float) -> list[Part]:
    """Return the strongest terms, all function words as one part, and the other terms as one."""
    telling, of_function_words = [], []
    for (label, (forms, _)), push in zip(terms.items(), pushes, strict=True):
        if all(map(only_function_words, forms)):
            of_function_words.append(push)
        else:
            telling.append(Part(label, push, words=forms, kind="term"))
    telling.sort(key=lambda part: -abs(part.push))
    parts, rest = sorted(telling[:_TERMS], key=lambda part: -part.push), telling[_TERMS:]
    if of_function_words:
        parts.append(Part("function words", sum(of_function_words), kind="function words"))
    if rest:
        push = sum(part.push for part in rest) + of_number
        parts.append(Part(f"{len(rest):,} other terms", push, kind="rest"))
    elif of_number:
        parts.append(Part("number of terms", of_number, kind="rest"))
    return parts


def explain_highest(
    detector: Detector, documents: Iterable[Document], count: int, workers: int
) -> tuple[list[Explanation], list[tuple[Document, float]]]:
    """Return explanations of the ``count`` highest scores, and the other documents.

    Those are ranked, and come without the words of their texts and quotations.
    """
    listed: list[tuple[Document, float]] = []

    def candidates() -> Iterator[tuple[float, Document]]:
        for document, score in detector.score(documents, workers=workers):
            emptied = tuple(quotation._replace(text="") for quotation in document.quotations)
            listed.append((replace(document, text="", quotations=emptied), score))
            if document.status == "ok":
                yield score, document

    highest = [
        document for _, document in heapq.nlargest(count, candidates(), key=lambda pair: pair[0])
    ]
    explained = [
        explain(detector, batch.take([row]))
        for batch in detector.batches(highest)
        for row in batch.usable
    ]
    listed.sort(key=lambda pair: -np.nan_to_num(pair[1], nan=-1))
    return explained, listed[len(explained) :]
