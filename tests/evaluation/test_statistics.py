import numpy as np
import pytest
from scipy import integrate, special, stats

from revenge_ml.evaluation.statistics import compare_groups, log_p_values, log_vovk_sellke
from revenge_ml.training.bayes_factors import log_bayes_factor, log_bayes_factors

LABELS = np.repeat([1, 0], [12, 40])


@pytest.fixture
def features():
    noise = np.random.default_rng(0).normal(size=(52, 3))
    return noise * (1 + LABELS[:, None]) + LABELS[:, None] * [0, 2, -1]


@pytest.mark.parametrize(("t", "n", "m", "expected"), [(2, 83, 4829, 0.8284), (3.5, 20, 20, 26.74)])
def test_bayes_factor_agrees_with_pingouin(t, n, m, expected):
    assert np.exp(log_bayes_factor(np.array([t]), n, m)) == pytest.approx(expected, rel=2e-4)


@pytest.mark.parametrize(("t", "n", "m"), [(0, 11, 4829), (-2.5, 2, 3), (6, 17, 17), (4, 83, 60)])
def test_bayes_factor_is_the_noncentral_t_averaged_over_a_cauchy_prior(t, n, m):
    df, root = n + m - 2, np.sqrt(n * m / (n + m))

    def joint(shift):
        return stats.nct.pdf(t, df, shift) * stats.cauchy.pdf(shift, scale=0.707 * root)

    marginal, _ = integrate.fixed_quad(joint, t - 14, t + 14, n=300)
    expected = np.log(marginal) - stats.t.logpdf(t, df)
    assert log_bayes_factor(np.array([t]), n, m) == pytest.approx(expected, abs=1e-6)


def test_bayes_factor_goes_beyond_the_largest_float():
    # With this much data the likelihood of d is nearly a point, which Laplace's method uses.
    t, df, size = 45, 4910, 83 * 4829 / 4912
    prior = stats.cauchy.logpdf(t / np.sqrt(size), scale=0.707)
    expected = prior - np.log(size) / 2 - stats.t.logpdf(t, df)
    assert expected > np.log(np.finfo(float).max)
    assert log_bayes_factor(np.array([t]), 83, 4829) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("t", "df"), [(2, 10), (37, 1e6), (45, 4910), (300, 400), (60, 1e7)])
def test_log_p_is_the_integral_of_the_tail_even_where_p_underflows(t, df):
    peak = stats.t.logpdf(t, df)
    tail, _ = integrate.quad(lambda x: np.exp(stats.t.logpdf(t + x, df) - peak), 0, np.inf)
    assert log_p_values(np.array([-t]), df) == pytest.approx(peak + np.log(2 * tail), abs=1e-5)


def test_vovk_sellke_is_one_from_p_of_one_over_e():
    ratios = np.exp(log_vovk_sellke(np.log([0.05, 0.005, 1 / np.e, 0.9, 1])))
    assert ratios == pytest.approx([2.456, 13.887, 1, 1, 1], abs=1e-3)


@pytest.mark.parametrize("test", ["student", "welch"])
def test_t_tests_agree_with_scipy(features, test):
    table = compare_groups(features, LABELS)
    expected = stats.ttest_ind(features[:12], features[12:], equal_var=test == "student")
    assert list(table[f"{test}_t"]) == pytest.approx(expected.statistic)
    assert list(table[f"{test}_df"]) == pytest.approx(expected.df)
    assert list(special.exp10(table[f"log10_{test}_p"])) == pytest.approx(expected.pvalue)


def test_effect_size_of_a_worked_example():
    row = compare_groups(np.array([[4], [6], [8], [1], [3], [5]]), np.repeat([1, 0], 3)).iloc[0]
    assert (row.mean_positives, row.mean_controls, row.sd_controls, row.cohen_d) == (6, 3, 2, 1.5)
    # 1.96 x sqrt(1/3 + 1/3 + 1.5^2 / 8)
    assert (row.d_low, row.d_high) == pytest.approx((1.5 - 1.908, 1.5 + 1.908), abs=1e-3)


def test_each_column_gets_the_bayes_factor_of_its_own_t(features):
    t = stats.ttest_ind(features[:12], features[12:]).statistic
    assert log_bayes_factors(features, LABELS) == pytest.approx(log_bayes_factor(t, 12, 40))


@pytest.mark.filterwarnings("error")
def test_a_constant_is_no_evidence_and_a_perfect_split_is_infinite_evidence():
    features = np.column_stack([np.full(52, 0.1), 0.7 - 0.3 * LABELS])
    constant, split = log_bayes_factors(features, LABELS)
    assert (constant, split) == pytest.approx((log_bayes_factor(np.zeros(1), 12, 40)[0], np.inf))
    table = compare_groups(features, LABELS)
    assert list(table.cohen_d) == list(table.log10_welch_p) == [0, -np.inf]
    assert not table.isna().any(axis=None)
