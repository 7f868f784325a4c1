"""The figures of a finished scorer on labelled texts that it has not seen."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from revenge_ml.corpus import QUESTION, Document, count_statuses, duplicate_groups, require_scored
from revenge_ml.errors import UserError
from revenge_ml.evaluation.metrics import RATES, length_scores, summarise
from revenge_ml.evaluation.predictions import Predictions
from revenge_ml.evaluation.results import Measured, all_metrics
from revenge_ml.evaluation.swap_check import check_swaps
from revenge_ml.model import Detector, Scorer, TrainedOn
from revenge_ml.training import smaller_class, stratified_folds

SEEN = "seen_in_training"
_FEWEST, _MOST_VALUES, _LONGEST_VALUE = 2, 200, 100
_ENDS = ("", "_low", "_high")


@dataclass(frozen=True)
class Tested(Measured):
    """A scorer's figures on labelled texts, with the documents that were scored and skipped."""

    documents: list[Document]
    skipped: list[Document]


def without_seen(documents: Sequence[Document], trained_on: TrainedOn | None) -> list[Document]:
    """Return the documents, with those that the model was trained on marked as such."""
    reason = "the model was trained on this text, or on much of it"
    return [
        replace(document, status=SEEN, reason=reason)
        if trained_on and document.status == "ok" and trained_on.has_seen(document)
        else document
        for document in documents
    ]


def predict(
    scorer: Scorer | Detector, threshold: float, documents: Sequence[Document], workers: int
) -> tuple[Predictions, list[Document], list[Document]]:
    """Return the predictions, the documents that they are of, and those that got no score."""
    scored = list(scorer.score(documents, workers=workers))
    usable = [(document, score) for document, score in scored if document.status == "ok"]
    rows = pd.DataFrame(
        [
            (document.id, document.label, 0, score, int(score >= threshold))
            for document, score in usable
        ],
        columns=["id", "label", "fold", "score", "predicted"],
    )
    kept = [document for document, _ in usable]
    predictions = Predictions(rows, np.array(duplicate_groups(kept), int), "new texts")
    return predictions, kept, [document for document, _ in scored if document.status != "ok"]


def measure_scorer(
    scorer: Scorer, threshold: float, documents: Sequence[Document], swaps: int, workers: int
) -> Tested:
    """Return the scorer's figures on labelled documents, with a length baseline and swap check."""
    pooled, kept, skipped = predict(scorer, threshold, documents, workers)
    labels = pooled.rows.label.to_numpy(int)
    statuses = Counter(document.status for document in skipped)
    if not (kept or statuses[SEEN]):
        require_scored(statuses)
    if not kept or smaller_class(labels, pooled.groups) < _FEWEST:
        raise UserError(
            f"That leaves {labels.sum()} positives and {len(labels) - labels.sum()} controls, and "
            f"each class needs {_FEWEST} distinct texts. Duplicates, and the texts of one author, "
            f"count as one. Left out: {count_statuses(skipped) or 'none'}. Give more labelled "
            "texts that are new to it."
        )
    folds, by_length = stratified_folds(labels, pooled.groups, 10, 0), np.empty(len(labels))
    words = np.array([document.words for document in kept])
    by_length[np.concatenate([test for _, test in folds])] = length_scores(words, labels, folds)

    def rescore(versions: list[Document], rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scores = np.array(
            [score for _, score in scorer.score(versions, workers=workers, cache=False)]
        )
        return scores, scores >= threshold

    swapped = check_swaps(rescore, kept, np.arange(len(kept)), swaps, 0)
    metrics = all_metrics(pooled, by_length, swapped, 0) | {
        "documents": len(labels),
        "positives": int(labels.sum()),
        SEEN: sum(document.status == SEEN for document in skipped),
        "mean_score": float(pooled.rows.score.mean()),
        "brier": float(((pooled.rows.score - labels) ** 2).mean()),
    }
    return Tested(metrics, pooled, by_length, swapped, kept, skipped)


def check_values(column: str, values: Sequence[str], documents: Sequence[Document]) -> None:
    """Raise unless the column's values are a few categories.

    They go into MLflow, which must hold no text.
    """
    same = (value == document.text for value, document in zip(values, documents, strict=True))
    is_long = column != QUESTION and any(len(value) > _LONGEST_VALUE for value in values)
    if any(same) or is_long:
        raise UserError(f"The column '{column}' holds texts. Give --by one of short categories.")
    if (count := len(set(values))) > _MOST_VALUES:
        raise UserError(
            f"The column '{column}' has {count:,} values, and --by takes {_MOST_VALUES} at most. "
            "Add a coarser column, such as the year for a date."
        )


def figures_by(predictions: Predictions, values: Sequence[str]) -> pd.DataFrame:
    """Return a row of figures for each value.

    A figure that needs a class which the value lacks is empty.
    """
    rows = []
    for value in sorted(set(values)):
        own = np.array(values) == value
        part = Predictions(predictions.rows[own], predictions.groups[own])
        metrics, positives = summarise(part, 0), int(part.rows.label.sum())
        counts = {"positives": positives, "controls": int(own.sum()) - positives}
        names = [*RATES] if all(counts.values()) else ["recall"] * bool(positives)
        names += ["false_positive_rate"] * bool(counts["controls"])
        shown = {name + end: metrics[name + end] for name in names for end in _ENDS}
        rows.append({"value": value, **counts, "mean_score": part.rows.score.mean(), **shown})
    figures = [name + end for name in (*RATES, "false_positive_rate") for end in _ENDS]
    return pd.DataFrame(rows, columns=["value", "positives", "controls", "mean_score", *figures])
