"""Select, scale and resample: what happens to training rows before a classifier sees them."""

import warnings

import numpy as np
from imblearn.over_sampling import SMOTE, RandomOverSampler
from imblearn.under_sampling import RandomUnderSampler
from sklearn.feature_selection import f_classif
from sklearn.preprocessing import MinMaxScaler

from revenge_ml.features import Matrix
from revenge_ml.model import Scaler, dense
from revenge_ml.settings import Settings
from revenge_ml.training.bayes_factors import log_bayes_factors

# Only logistic regression copes with 100,000 sparse terms; the others get those with the largest F.
DENSE_TERMS = 200


def fit_scaler(features: Matrix, labels: np.ndarray, settings: Settings) -> Scaler | None:
    """None where the rows go to the classifier as they are."""
    if isinstance(features, np.ndarray):
        columns = _selected(features, labels, settings.features.min_bayes_factor)
    elif settings.model.name == "logistic":
        return None
    else:
        with warnings.catch_warnings(action="ignore"):  # of terms that never vary
            strength = np.nan_to_num(f_classif(features, labels)[0])
        columns = np.sort(np.argsort(-strength, kind="stable")[:DENSE_TERMS])
    fitted = MinMaxScaler().fit(dense(features[:, columns]))
    return Scaler(columns, fitted.scale_, fitted.min_)


def _selected(features: np.ndarray, labels: np.ndarray, least: float | None) -> np.ndarray:
    """The columns whose Bayes factor reaches ``least``, or else the one that comes nearest."""
    if least is None:
        return np.arange(features.shape[1])
    evidence = np.nan_to_num(log_bayes_factors(features, labels), nan=-np.inf)
    return np.flatnonzero(evidence >= min(np.log(least), evidence.max()))


def resample(
    name: str, features: Matrix, labels: np.ndarray, seed: int
) -> tuple[Matrix, np.ndarray]:
    """Bring the two classes of a training set to the same size."""
    if name == "none":
        return features, labels
    if name == "smote":
        neighbours = min(5, int(np.bincount(labels).min()) - 1)
        sampler = SMOTE(k_neighbors=neighbours, random_state=seed)
    elif name == "undersample":
        sampler = RandomUnderSampler(random_state=seed)
    else:
        sampler = RandomOverSampler(random_state=seed)
    features, labels = sampler.fit_resample(features, labels)
    return features, labels
