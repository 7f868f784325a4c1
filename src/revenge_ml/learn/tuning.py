"""From one training set to a decision rule, with an Optuna study on its inner folds."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import optuna
from scipy.special import expit

from revenge_ml.learn.calibration import Calibration
from revenge_ml.learn.classifiers import DEFAULTS, TUNED, Classifier, Range, fit_classifier
from revenge_ml.learn.preparation import Scaler, fit_scaler, resample, scaled
from revenge_ml.learn.thresholds import best_threshold
from revenge_ml.settings import Settings
from revenge_ml.themes.features import Matrix

Values = dict[str, Any]


@dataclass(frozen=True)
class Split:
    """Unscaled features, made with what was learned from the training rows alone."""

    train: Matrix
    train_labels: np.ndarray
    test: Matrix
    test_labels: np.ndarray


@dataclass(frozen=True)
class Rule:
    """From unscaled features to a probability. Scores at or above ``threshold`` are flagged."""

    scaler: Scaler | None
    classifier: Classifier
    calibration: Calibration
    threshold: float

    def log_odds(self, features: Matrix) -> np.ndarray:
        return self.calibration.log_odds(self.classifier.margin(scaled(features, self.scaler)))

    def score(self, features: Matrix) -> np.ndarray:
        return np.asarray(expit(self.log_odds(features)))


@dataclass(frozen=True)
class Tuned:
    rule: Rule
    values: Values
    trials: list[Values]


def fit_rule(
    features: Matrix, labels: np.ndarray, inner: Sequence[Split], settings: Settings, seed: int
) -> Tuned:
    """Choose values on the inner splits, then fit on all the rows. No test row comes in here."""
    model = settings.model.name
    scaler, features, labels = _prepare(features, labels, settings, seed)
    ratio = float((labels == 0).sum() / (labels == 1).sum())
    fixed = settings.model.model_dump(exclude={"name"}, exclude_none=True)
    splits = [_prepared(split, settings, seed) for split in inner]
    truth = np.concatenate([split.test_labels for split in splits])
    trials: list[Values] = []
    if settings.tune.name == "optuna":
        values, margins, trials = _search(splits, truth, fixed, ratio, settings, seed)
        cut, _ = best_threshold(margins, truth)
    else:
        values = {"class_weight": ratio} | fixed
        margins = np.concatenate([_margins(model, values, split, seed) for split in splits])
        cut = 0.0
    calibration = Calibration.fit(margins, truth)
    classifier = fit_classifier(model, values, features, labels, seed)
    rule = Rule(scaler, classifier, calibration, calibration.probability(cut))
    chosen = {"threshold": rule.threshold, "features": features.shape[1]}
    return Tuned(rule, DEFAULTS[model] | values | chosen, trials)


def _prepare(
    features: Matrix, labels: np.ndarray, settings: Settings, seed: int
) -> tuple[Scaler | None, Matrix, np.ndarray]:
    scaler = fit_scaler(features, labels, settings)
    return scaler, *resample(settings.resample.name, scaled(features, scaler), labels, seed)


def _prepared(split: Split, settings: Settings, seed: int) -> Split:
    scaler, train, labels = _prepare(split.train, split.train_labels, settings, seed)
    return Split(train, labels, scaled(split.test, scaler), split.test_labels)


def _margins(model: str, values: Values, split: Split, seed: int) -> np.ndarray:
    return fit_classifier(model, values, split.train, split.train_labels, seed).margin(split.test)


def _search(
    splits: Sequence[Split],
    truth: np.ndarray,
    fixed: Values,
    ratio: float,
    settings: Settings,
    seed: int,
) -> tuple[Values, np.ndarray, list[Values]]:
    """The best trial's values and inner margins, and a record of every trial."""
    model = settings.model.name
    weights = Range(min(1.0, ratio) / 2, max(1.0, ratio) * 2, log=True)
    ranges = {"class_weight": weights} | TUNED[model]
    free = {key: span for key, span in ranges.items() if key not in fixed}
    finished: dict[int, np.ndarray] = {}

    def objective(trial: optuna.Trial) -> float:
        values = fixed | {key: _suggest(trial, key, span) for key, span in free.items()}
        margins = np.empty(0)
        for step, split in enumerate(splits):
            margins = np.append(margins, _margins(model, values, split, seed))
            cut, value = best_threshold(margins, truth[: len(margins)])
            trial.report(value, step)
            if len(margins) < len(truth) and trial.should_prune():
                raise optuna.TrialPruned
        trial.set_user_attr("threshold", Calibration.fit(margins, truth).probability(cut))
        finished[trial.number] = margins
        return value

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(
        direction="maximize",
        sampler=optuna.samplers.TPESampler(seed=seed, n_startup_trials=6),
        pruner=optuna.pruners.PercentilePruner(33, n_startup_trials=3),
    )
    if "class_weight" in free:
        study.enqueue_trial({"class_weight": ratio})
    study.optimize(objective, n_trials=settings.tune.trials if free else 1)
    trials = [
        {"trial": trial.number, "state": trial.state.name.lower(), "f1_macro": trial.value}
        | {"threshold": trial.user_attrs.get("threshold")}
        | trial.params
        for trial in study.trials
    ]
    return fixed | study.best_params, finished[study.best_trial.number], trials


def _suggest(trial: optuna.Trial, key: str, span: Range) -> float:
    if isinstance(span.low, int) and isinstance(span.high, int):
        return trial.suggest_int(key, span.low, span.high, log=span.log)
    return trial.suggest_float(key, span.low, span.high, log=span.log)
