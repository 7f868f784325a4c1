"""Two-sample tests of every column at once. In logs, because a large corpus overflows a float."""

import numpy as np
import pandas as pd
from scipy import special, stats

from revenge_ml.evaluation.intervals import effective_size
from revenge_ml.training import Groups, log_bayes_factor


def log_p_values(t: np.ndarray, df: np.ndarray | float) -> np.ndarray:
    """The natural log of the two-sided p, also where p itself is too small for a float."""
    t, df = np.broadcast_arrays(np.abs(t), df)
    with np.errstate(divide="ignore"):
        log_p = np.log(2 * stats.t.sf(t, df))
    far = np.isfinite(t) & (log_p < -600)
    # p is the incomplete beta function I_x(df / 2, 1 / 2). Its series in -df / t^2 is an
    # asymptotic one whose terms shrink by t^2 each, and t is above 34 here.
    half, odds = df[far] / 2, df[far] / t[far] ** 2
    steps = np.arange(10)[:, None]
    series = np.cumprod(-odds * (0.5 + steps) / (half + 1 + steps), axis=0).sum(axis=0)
    log_p[far] = (
        -half * np.log1p(1 / odds)
        + np.log1p(odds) / 2
        - np.log(half)
        - special.betaln(half, 0.5)
        + np.log1p(series)
    )
    return log_p


def log_vovk_sellke(log_p: np.ndarray) -> np.ndarray:
    """The natural log of 1 / (-e p ln p): the highest odds against the null that p can give.

    >>> np.exp(log_vovk_sellke(np.log([0.05, 0.5]))).round(3)
    array([2.456, 1.   ])
    """
    surprise = np.maximum(-log_p, 1)
    return surprise - 1 - np.log(np.where(np.isinf(surprise), 1, surprise))


def log_holm(log_p: np.ndarray) -> np.ndarray:
    """Holm's correction, which holds however the tests depend on each other.

    >>> np.exp(log_holm(np.log([0.04, 0.01, 0.03]))).round(2)
    array([0.06, 0.03, 0.06])
    """
    order = np.argsort(log_p)
    corrected = np.empty_like(log_p)
    corrected[order] = np.maximum.accumulate(log_p[order] + np.log(np.arange(len(order), 0, -1)))
    return np.minimum(corrected, 0)


def compare_groups(
    features: np.ndarray, labels: np.ndarray, units: np.ndarray | None = None
) -> pd.DataFrame:
    """A row of statistics for each column. Each group needs two rows.

    In the interval of d, rows of one of the ``units`` count once. The tests count every row.
    """
    groups = Groups(features, labels)
    (positives, controls), d = groups.sizes, groups.cohen_d
    df = positives + controls - 2
    units = np.arange(len(labels)) if units is None else units
    sizes = np.array([effective_size(units[labels == label]) for label in (1, 0)])
    margin = stats.norm.ppf(0.975) * np.sqrt(
        (1 / sizes).sum() + d**2 / (2 * max(sizes.sum() - 2, 1))
    )
    margin[np.isinf(d)] = 0
    welch_t, welch_df = groups.welch
    log_p = log_p_values(groups.student_t, df)
    return pd.DataFrame(
        {
            "n_positives": positives,
            "mean_positives": groups.means[0],
            "sd_positives": np.sqrt(groups.variances[0]),
            "n_controls": controls,
            "mean_controls": groups.means[1],
            "sd_controls": np.sqrt(groups.variances[1]),
            "cohen_d": d,
            "d_low": d - margin,
            "d_high": d + margin,
            "student_t": groups.student_t,
            "student_df": df,
            "log10_student_p": log_p / np.log(10),
            "log10_bf10": log_bayes_factor(groups.student_t, positives, controls) / np.log(10),
            "log10_vovk_sellke": log_vovk_sellke(log_p) / np.log(10),
            "welch_t": welch_t,
            "welch_df": welch_df,
            "log10_welch_p": log_p_values(welch_t, welch_df) / np.log(10),
        }
    )
