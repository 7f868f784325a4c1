"""From a study to its results: validate, then refit on all the data."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from revenge_ml.corpus import Cleaning, Document
from revenge_ml.evaluation.metrics import length_scores, summarise
from revenge_ml.evaluation.predictions import Predictions
from revenge_ml.evaluation.swap_check import check_swaps, identity_metrics
from revenge_ml.features import tag_documents
from revenge_ml.model import Detector, Rule, TrainedOn
from revenge_ml.settings import worker_count
from revenge_ml.training import (
    Fold,
    Study,
    Tuned,
    derive_seed,
    fit_folds,
    importance,
    predictions,
    shuffled_labels,
)

FINAL = "final"


@dataclass(frozen=True)
class Measured:
    """What a run and the evaluation of a stored model have in common."""

    metrics: dict[str, float]
    predictions: Predictions
    length_scores: np.ndarray
    swaps: pd.DataFrame


@dataclass(frozen=True)
class Results(Measured):
    """All that a run found: its figures, the importance of features, and the final detector.

    ``tuned`` has an entry for each fold and one, ``FINAL``, for the model of all the data.
    """

    importance: pd.DataFrame
    tuned: dict[int | str, Tuned]
    detector: Detector


def evaluate(study: Study) -> Results:
    """Return the study's validated figures, with a detector fitted to all of its documents."""
    settings, labels = study.settings, study.labels
    folds = study.folds(labels)
    everything: Fold = (np.arange(len(labels)), np.arange(0))
    *fitted, final = fit_folds(study, labels, [*folds, everything])
    predicted = predictions([document.id for document in study.documents], labels, folds, fitted)
    count = len(folds) // settings.cv.repeats
    protocol = {
        "kfold": f"{count}-fold cross-validation",
        "holdout": "a holdout set",
        "groups": f"{count} folds that hold out whole values of '{settings.cv.column}'",
    }[settings.cv.name]
    pooled = Predictions(predicted, study.groups[predicted.index], protocol)
    by_length = length_scores(
        np.array([document.words for document in study.documents]), labels, folds
    )
    # Vectors that are trained in each fold would all have to be trained again.
    used = slice(1 if study.trains_vectors else count)
    swaps = _swaps(study, folds[used], [fit.tuned.rule for fit in fitted[used]])
    metrics = all_metrics(pooled, by_length, swaps, settings.seed)
    if settings.cv.permutations:
        metrics["permutation_p"] = _permutation_p(study, metrics["auc"])
    metrics |= {"documents": len(labels), "positives": int(labels.sum())}

    detector = _detector(study, final.tuned.rule, predicted)
    tuned: dict[int | str, Tuned] = {fold: fit.tuned for fold, fit in enumerate(fitted)}
    important = importance(detector.features.names, predicted, fitted)
    return Results(
        metrics, pooled, by_length, swaps, important, tuned | {FINAL: final.tuned}, detector
    )


def all_metrics(
    pooled: Predictions, by_length: np.ndarray, swaps: pd.DataFrame, seed: int
) -> dict[str, float]:
    metrics = summarise(pooled, seed)
    baseline = summarise(pooled._replace(rows=pooled.rows.assign(score=by_length)), seed)
    for name in ("auc", "auc_low", "auc_high", "average_precision"):
        metrics[f"length_{name}"] = baseline[name]
    return metrics | identity_metrics(swaps)


def _swaps(study: Study, folds: list[Fold], rules: list[Rule]) -> pd.DataFrame:
    """Each text's versions are scored by the model of the fold that held that text out."""
    settings, drop_keyword = study.settings, study.settings.drops_keyword

    def rescore(versions: list[Document], rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        encoding = study.encoding(folds[0][0])
        features, workers = encoding.features, worker_count(settings.workers)
        # Starting processes would take longer than tagging so few texts.
        batch = tag_documents(versions, study.tagger, cache=False)
        batch = replace(batch, workers=workers).checked(encoding.resources.vectors, drop_keyword)
        usable = np.array(batch.usable, int)
        scores, flags = np.full(len(rows), np.nan), np.zeros(len(rows), bool)
        encoded = features.encode(batch.take(batch.usable)) if len(usable) else None
        for (train, test), rule in zip(folds, rules, strict=True):
            if encoded is not None and len(own := np.flatnonzero(np.isin(rows[usable], test))):
                state = features.fit(
                    encoding.encoded[train], study.labels[train], study.groups[train]
                )
                scores[usable[own]] = rule.score(features.transform(encoded[own], state))
                flags[usable[own]] = scores[usable[own]] >= rule.threshold
        return scores, flags

    tested = np.concatenate([test for _, test in folds])
    return check_swaps(rescore, study.documents, tested, settings.identity_check, settings.seed)


def _permutation_p(study: Study, auc: float) -> float:
    """How often the whole procedure, tuning included, reaches this AUC on shuffled labels."""
    settings, rounds, as_good = study.settings, study.settings.cv.permutations, 0
    for number in range(rounds):
        labels = shuffled_labels(study.labels, study.groups, derive_seed(settings.seed, 3, number))
        folds = study.folds(labels)
        fitted = fit_folds(study, labels, folds, f"Permutation {number + 1} of {rounds}")
        truth = np.concatenate([labels[test] for _, test in folds])
        as_good += roc_auc_score(truth, np.concatenate([fit.scores for fit in fitted])) >= auc
    return float((as_good + 1) / (rounds + 1))


def _detector(study: Study, rule: Rule, predicted: pd.DataFrame) -> Detector:
    settings = study.settings
    encoding = study.encoding(np.arange(len(study.labels)))
    state = encoding.features.fit(encoding.encoded, study.labels, study.groups)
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
        trained_on=TrainedOn.of(study.documents),
        cleaning=Cleaning.of(settings.dataset),
    )
