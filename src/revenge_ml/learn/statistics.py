"""Two-sample tests of every column at once. In logs, because a large corpus overflows a float."""

import numpy as np
import pandas as pd
from scipy import special, stats

PRIOR_SCALE = 0.707  # JASP's default

# In log g the Bayes factor's integrand is one smooth hump about a unit wide, near the log of the
# squared effect size, so the trapezoid rule on a fixed grid is exact to rounding.
_STEP = 0.25
_LOG_G = np.arange(-6, 110, _STEP)[:, None]


def log_bayes_factors(features: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The natural log of BF10, for each column, that the rows labelled 1 differ from the rest.

    A constant column counts as t = 0, and one that differs between the groups alone gets infinity.
    """
    groups = _Groups(features, labels)
    return log_bayes_factor(groups.student_t, *groups.sizes)


def log_bayes_factor(t: np.ndarray, positives: int, controls: int) -> np.ndarray:
    """The two-sided JZS Bayes factor of Student's t (Rouder et al. 2009), as a natural log.

    >>> np.exp(log_bayes_factor(np.array([3.5]), 20, 20)).round(2)
    array([26.74])
    """
    df, size = positives + controls - 2, positives * controls / (positives + controls)
    infinite = np.isinf(t)
    ratio = np.where(infinite, 0, t) ** 2 / max(df, 1)
    spread = 1 + size * PRIOR_SCALE**2 * np.exp(_LOG_G)
    likelihood = (df + 1) / 2 * (np.log1p(ratio) - np.log1p(ratio / spread)) - np.log(spread) / 2
    prior = -(np.log(2 * np.pi) + _LOG_G + np.exp(-_LOG_G)) / 2
    return np.where(infinite, np.inf, special.logsumexp(likelihood + prior, axis=0) + np.log(_STEP))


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


def compare_groups(features: np.ndarray, labels: np.ndarray) -> pd.DataFrame:
    """A row of statistics for each column. Each group needs two rows."""
    groups = _Groups(features, labels)
    (positives, controls), d = groups.sizes, groups.cohen_d
    df = positives + controls - 2
    margin = stats.norm.ppf(0.975) * np.sqrt(1 / positives + 1 / controls + d**2 / (2 * df))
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


class _Groups:
    """The moments of the positives and of the controls, in that order."""

    def __init__(self, features: np.ndarray, labels: np.ndarray) -> None:
        values = np.asarray(features, dtype=np.float64)
        parts = values[labels == 1], values[labels != 1]
        self.sizes = len(parts[0]), len(parts[1])
        # Measured from its first row, a constant is exactly zero. Otherwise the rounding of its
        # mean would be divided by the rounding of its variance.
        self.means = [part[0] + (part - part[0]).mean(axis=0) for part in parts]
        squares = [((part - m) ** 2).sum(axis=0) for part, m in zip(parts, self.means, strict=True)]
        self.variances = [one / max(n - 1, 1) for one, n in zip(squares, self.sizes, strict=True)]
        self.cohen_d = self._difference_over((squares[0] + squares[1]) / max(len(values) - 2, 1))
        self.student_t = self.cohen_d / np.sqrt(1 / self.sizes[0] + 1 / self.sizes[1])

    @property
    def welch(self) -> tuple[np.ndarray, np.ndarray]:
        """Welch's t and its degrees of freedom."""
        (n, m), (first, second) = self.sizes, self.variances
        error = first / n + second / m
        share = np.divide(first / n, error, out=np.full_like(error, 0.5), where=error > 0)
        return self._difference_over(error), 1 / (share**2 / (n - 1) + (1 - share) ** 2 / (m - 1))

    def _difference_over(self, variance: np.ndarray) -> np.ndarray:
        difference = self.means[0] - self.means[1]
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(difference == 0, 0, difference / np.sqrt(variance))
