"""From a study to its results: validate, then refit on all the data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from revenge_ml.evaluation.metrics import length_scores, summarise
from revenge_ml.evaluation.predictions import Predictions
from revenge_ml.evaluation.swap_check import check_swaps, identity_metrics
from revenge_ml.model import Detector, Rule
from revenge_ml.training import (
    Fold,
    Study,
    Tuned,
    derive_seed,
    fit_folds,
    importance,
    outer_folds,
    predictions,
    shuffled_labels,
)

FINAL = "final"


@dataclass(frozen=True)
class Results:
    """``tuned`` has an entry for each fold and one, ``FINAL``, for the model of all the data."""

    metrics: dict[str, float]
    predictions: Predictions
    length_scores: np.ndarray
    importance: pd.DataFrame
    tuned: dict[int | str, Tuned]
    detector: Detector
    swaps: pd.DataFrame


def evaluate(study: Study) -> Results:
    settings, labels = study.settings, study.labels
    folds = outer_folds(labels, study.groups, settings.cv, settings.seed)
    everything: Fold = (np.arange(len(labels)), np.arange(0))
    *fitted, final = fit_folds(study, labels, [*folds, everything])
    predicted = predictions([document.id for document in study.documents], labels, folds, fitted)
    count = len(folds) // settings.cv.repeats
    protocol = f"{count}-fold cross-validation" if settings.cv.name == "kfold" else "a holdout set"
    pooled = Predictions(predicted, study.groups[predicted.index], protocol)
    metrics = summarise(pooled, settings.seed)

    by_length = length_scores(np.array([one.words for one in study.documents]), labels, folds)
    baseline = summarise(pooled._replace(rows=predicted.assign(score=by_length)), settings.seed)
    for name in ("auc", "auc_low", "auc_high", "average_precision"):
        metrics[f"length_{name}"] = baseline[name]
    if settings.cv.permutations:
        metrics["permutation_p"] = _permutation_p(study, metrics["auc"])
    metrics |= {"documents": len(labels), "positives": int(labels.sum())}

    detector = _detector(study, final.tuned.rule, predicted)
    swaps = check_swaps(detector, study.documents, settings.identity_check, settings.seed)
    metrics |= identity_metrics(swaps)
    tuned: dict[int | str, Tuned] = {fold: fit.tuned for fold, fit in enumerate(fitted)}
    important = importance(detector.features.names, predicted, fitted)
    return Results(
        metrics, pooled, by_length, important, tuned | {FINAL: final.tuned}, detector, swaps
    )


def _permutation_p(study: Study, auc: float) -> float:
    """How often the whole procedure, tuning included, reaches this AUC on shuffled labels."""
    settings, rounds, as_good = study.settings, study.settings.cv.permutations, 0
    for number in range(rounds):
        labels = shuffled_labels(study.labels, study.groups, derive_seed(settings.seed, 3, number))
        folds = outer_folds(labels, study.groups, settings.cv, settings.seed)
        fitted = fit_folds(study, labels, folds, f"Permutation {number + 1} of {rounds}")
        truth = np.concatenate([labels[test] for _, test in folds])
        as_good += roc_auc_score(truth, np.concatenate([fit.scores for fit in fitted])) >= auc
    return float((as_good + 1) / (rounds + 1))


def _detector(study: Study, rule: Rule, predicted: pd.DataFrame) -> Detector:
    settings = study.settings
    encoding = study.encoding(np.arange(len(study.labels)))
    state = encoding.features.fit(encoding.encoded, study.labels)
    controls = encoding.features.transform(
        encoding.encoded[np.flatnonzero(study.labels == 0)], state
    )
    named = encoding.features.named_columns(controls)
    return Detector(
        feature_settings=settings.features,
        resources=encoding.resources,
        min_words=settings.dataset.min_words,
        cut_words=settings.dataset.cut_words,
        tagger=study.tagger,
        learned=encoding.features.stored(state),
        rule=rule,
        controls=np.percentile(named, range(101), axis=0) if named.size else np.empty((101, 0)),
        held_out={name: predicted[name].to_numpy() for name in ("score", "label")},
        on_sample=settings.uses_sample,
    )
