"""95% intervals that need no resampling, and so keep their width where there are few texts."""

from collections.abc import Mapping

import numpy as np
from scipy.stats import norm

Interval = tuple[float, float]
_Z = norm.ppf(0.975)


def effective_size(units: np.ndarray) -> float:
    """Kish's: how many independent rows these are worth, if the rows of a unit all agree.

    >>> effective_size(np.array([1, 1, 2, 2])), effective_size(np.array([1, 1, 1, 2]))
    (2.0, 1.6)
    """
    sizes = np.unique(units, return_counts=True)[1]
    return float(sizes.sum() ** 2 / (sizes**2).sum()) if len(sizes) else 0.0


def size_beside_controls(units: np.ndarray, among: np.ndarray, labels: np.ndarray) -> float:
    """The effective size of these rows, for a figure that false alarms lower.

    A much copied control could have been among them, even if none happens to be.
    """
    copies = max(1, (~labels).sum() / max(effective_size(units[~labels]), 1))
    return float(min(effective_size(units[among]), among.sum() / copies))


def wilson(share: float, size: float) -> Interval:
    """SciPy's takes whole counts only, and an effective size is none."""
    if not size:
        return 0.0, 1.0
    middle = (share * size + _Z**2 / 2) / (size + _Z**2)
    half = _Z * np.sqrt(share * (1 - share) * size + _Z**2 / 4) / (size + _Z**2)
    return float(np.clip(middle - half, 0, share)), float(np.clip(middle + half, share, 1))


def small_sample_intervals(
    metrics: Mapping[str, float], labels: np.ndarray, flags: np.ndarray, units: np.ndarray
) -> dict[str, Interval]:
    positives, controls = effective_size(units[labels]), effective_size(units[~labels])
    f1 = _f1(labels, flags, size_beside_controls(units, labels | flags, labels))
    control_f1 = _f1(~labels, ~flags, effective_size(units[~labels | ~flags]))
    return {
        "auc": _auc(metrics["auc"], positives, controls),
        "average_precision": wilson(
            metrics["average_precision"], size_beside_controls(units, labels, labels)
        ),
        "f1": f1,
        "f1_macro": ((f1[0] + control_f1[0]) / 2, (f1[1] + control_f1[1]) / 2),
    }


def _f1(labels: np.ndarray, flags: np.ndarray, size: float) -> Interval:
    """F1 is 2J / (1 + J), where J is the share of hits among the texts that are either."""
    low, high = wilson((labels & flags).sum() / max((labels | flags).sum(), 1), size)
    return 2 * low / (1 + low), 2 * high / (1 + high)


def _auc(found: float, positives: float, controls: float) -> Interval:
    """Newcombe's score interval: every AUC whose own standard error reaches the one found."""
    auc, more = np.linspace(0, 1, 2001), (positives + controls) / 2 - 1
    variance = auc * (1 - auc) * (1 + more * ((1 - auc) / (2 - auc) + auc / (1 + auc)))
    reached = auc[np.abs(auc - found) <= _Z * np.sqrt(variance / max(positives * controls, 1))]
    return float(reached.min(initial=found)), float(reached.max(initial=found))
