import math

import numpy as np
import pytest
from scipy import optimize, stats

from estimators import Interval, differences


def test_independent_systems_get_welchs_interval(rng):
    a, b = rng.normal(3, 1, 6), rng.normal(1, 2, 11)
    found = differences.welch_differences(
        np.array([a.mean(), b.mean()]), np.array([stats.sem(a), stats.sem(b)]), np.array([5.0, 10])
    )
    expected = stats.ttest_ind(a, b, equal_var=False)
    assert found.degrees_of_freedom[[0, 1], [1, 0]] == pytest.approx([expected.df] * 2)
    for statements, confidence in [(0, 0.9), (1, 0.9), (4, 0.975)]:
        mean, arm = found.means[0, 1], found.half_widths(0.9, statements)[0, 1]
        assert (mean - arm, mean + arm) == pytest.approx(expected.confidence_interval(confidence))


def test_constant_systems_differ_by_an_exact_amount():
    found = differences.welch_differences(np.array([1.0, 4]), np.zeros(2), np.array([5.0, 5]))
    assert not found.half_widths(0.95, 1).any()
    assert not differences.paired_differences(np.zeros((2, 3))).errors.any()
    assert not differences.own_errors(np.zeros((2, 3))).any()


@pytest.mark.parametrize("unit", [1, 1e200])
def test_paired_systems_get_the_paired_interval_in_any_unit(rng, unit):
    rows = rng.normal(size=(3, 7)) + rng.normal(size=7)
    found, expected = differences.paired_differences(rows * unit), stats.ttest_rel(*rows[1:])
    mean, arm = found.means[1, 2] / unit, found.half_widths(0.95, 1)[1, 2] / unit
    assert (mean - arm, mean + arm) == pytest.approx(expected.confidence_interval())
    assert found.degrees_of_freedom.tolist() == [[6] * 3] * 3
    assert differences.own_errors(rows * unit) / unit == pytest.approx(stats.sem(rows, axis=1))


def test_gaps_to_the_best_by_hand():
    # The second is behind by exactly the half-width, so it stays. The third is 5 ∓ 2 behind the
    # first and 3 ∓ 2 behind the second. The first is at most −2 + 2 behind the second.
    means = np.array([10.0, 8, 5])
    subset, gaps = differences.behind_the_best(means[:, None] - means, np.full((3, 3), 2.0))
    assert subset == [True, True, False]
    assert gaps == [Interval(0, 0), Interval(0, 4), Interval(1, 7)]


def test_the_skewness_of_a_difference_comes_from_third_cumulants():
    # A gamma variable of shape a and scale s has variance a·s² and third cumulant 2a·s³.
    errors, skewnesses = np.array([2 * 3.0, 3 * 0.5]), np.array([2 / 2, 2 / 3])
    expected = (2 * 4 * 3**3 - 2 * 9 * 0.5**3) / (4 * 3**2 + 9 * 0.5**2) ** 1.5
    assert differences.difference_skewness(errors, skewnesses) == pytest.approx(expected)
    assert differences.difference_skewness(np.zeros(2), skewnesses) == 0


def test_a_variable_less_its_triple_is_skewed_the_other_way():
    errors, skewnesses = np.array([2.0, 6]), np.array([0.7, 0.7])
    assert differences.paired_skewness(errors, skewnesses, 4) == pytest.approx(-0.7)
    assert differences.paired_skewness(errors, skewnesses, 0) == 0


@pytest.mark.parametrize("base", [10, -10])
def test_fiellers_ends_are_where_the_t_statistic_reaches_its_limit(base):
    covariance = np.array([[2.25, 0.4], [0.4, 0.64]])  # of the other mean and the base

    def error(r):
        weights = np.array([1, -1 - r * np.sign(base)])
        return math.sqrt(weights @ covariance @ weights)

    def end(t):
        return optimize.brentq(lambda r: (3 - r * abs(base)) / error(r) - t, -5, 5)

    found = differences.relative_interval(3, base, (1.5, 0.8, error(0)), (2.2, 3.1))
    assert (found.low, found.high) == pytest.approx((end(2.2), end(-3.1)))


def test_there_is_no_relative_interval_if_the_base_may_be_zero():
    assert differences.relative_interval(1, 6, (1, 2, 1.5), (2, 3)) is None
    assert differences.relative_interval(1, 6.1, (1, 2, 1.5), (2, 3)) is not None


def test_correlations_are_joined_by_stouffers_method(rng):
    pairs = [rng.normal(5, 2, (2, count)) for count in (3, 8, 20, 9)]
    tests = [stats.pearsonr(*rows, alternative="greater") for rows in pairs]
    joined = stats.combine_pvalues([test.pvalue for test in tests], method="stouffer")
    expected = (np.mean([test.statistic for test in tests]), joined.statistic)
    useless = [np.array([[1.0, 2], [3, 5]]), np.array([[1.0, 2, 4], [3, 3, 3]])]
    assert differences.correlation_score([*useless, *pairs]) == pytest.approx(expected)
    assert differences.correlation_score([p * 1e200 for p in pairs]) == pytest.approx(expected)
    assert differences.correlation_score(useless) == (0, 0)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_perfect_correlation_has_a_finite_score(sign):
    found = differences.correlation_score([np.arange(200.0) * np.array([[1], [sign]])])
    assert found == pytest.approx((sign, sign * stats.norm.isf(1e-300)))
