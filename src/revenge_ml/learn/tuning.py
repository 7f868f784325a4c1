"""From one training set to a decision rule, chosen on its inner folds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from revenge_ml.learn.calibration import Calibration
from revenge_ml.learn.classifiers import DEFAULTS, Classifier, fit_classifier
from revenge_ml.learn.preparation import Scaler, fit_scaler, resample, scaled
from revenge_ml.learn.search import Split, Values, inner_margins, search
from revenge_ml.learn.thresholds import best_threshold
from revenge_ml.settings import Settings
from revenge_ml.themes.features import Matrix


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
    resumed: int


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
    trials, resumed = list[Values](), 0
    if settings.tune.name == "optuna":
        values, margins, trials, resumed = search(splits, fixed, ratio, settings, seed)
        cut, _ = best_threshold(margins, truth)
    else:
        values = {"class_weight": ratio} | fixed
        margins = inner_margins(model, values, splits, seed)
        cut = 0.0
    calibration = Calibration.fit(margins, truth)
    classifier = fit_classifier(model, values, features, labels, seed)
    rule = Rule(scaler, classifier, calibration, calibration.probability(cut))
    chosen = {"threshold": rule.threshold, "features": features.shape[1]}
    return Tuned(rule, DEFAULTS[model] | values | chosen, trials, resumed)


def _prepare(
    features: Matrix, labels: np.ndarray, settings: Settings, seed: int
) -> tuple[Scaler | None, Matrix, np.ndarray]:
    scaler = fit_scaler(features, labels, settings)
    return scaler, *resample(settings.resample.name, scaled(features, scaler), labels, seed)


def _prepared(split: Split, settings: Settings, seed: int) -> Split:
    scaler, train, labels = _prepare(split.train, split.train_labels, settings, seed)
    return Split(train, labels, scaled(split.test, scaler), split.test_labels)
