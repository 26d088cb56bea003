"""Tails, skewness and normality."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import special, stats

from estimators.diagnostics.normality import normality, skewness, skewness_of_mean
from estimators.diagnostics.shapiro_wilk import shapiro_wilk
from estimators.diagnostics.tails import Tails, tails
from estimators.results import NotApplicable


def zhang_and_stephens(excesses):
    n, m = len(excesses), 30 + math.isqrt(len(excesses))
    quartile = excesses[math.floor(n / 4 + 0.5) - 1]
    thetas, likelihoods = [], []
    for j in range(1, m + 1):
        theta = 1 / max(excesses) + (1 - math.sqrt(m / (j - 0.5))) / (3 * quartile)
        shape = np.log(1 - theta * excesses).mean()
        thetas.append(theta)
        likelihoods.append(stats.genpareto.logpdf(excesses, shape, 0, -shape / theta).sum())
    return np.log(1 - special.softmax(likelihoods) @ thetas * excesses).mean()


@pytest.mark.parametrize(("count", "extremes"), [(40, 8), (52, 10), (400, 60)])
def test_the_tail_shape_is_zhang_and_stephens_estimate_on_the_longer_side(rng, count, extremes):
    values = np.sort(rng.pareto(2, count)) * 30
    shape = zhang_and_stephens(values[-extremes:] - values[-extremes - 1])
    share = (values[-1] - values.mean()) ** 2 / (count * values.var())
    for series in (rng.permutation(values), -values, values * 1e-12):
        assert astuple(tails(series)) == pytest.approx((shape, share))


def test_too_few_distinct_extremes_have_no_shape(rng):
    assert tails(rng.pareto(1, 39)).shape == 0
    assert tails(np.append(np.zeros(93), np.arange(1, 8) ** 3)).shape == 0
    assert tails(np.ones(50)) == Tails(0, 0)


@pytest.mark.parametrize("count", [3, 50])
def test_shapiro_and_wilk_agree_with_scipy_in_any_unit(rng, count):
    values = rng.gamma(5, size=count)
    w, p = stats.shapiro(values)
    assert astuple(normality(values).shapiro_wilk) == pytest.approx((w, 0.01, p, 0.01))
    assert astuple(normality(values * 1e-30, 0.2).shapiro_wilk) == pytest.approx((w, 0.2, p, 0.2))


@pytest.mark.parametrize(("values", "obstacle"), [([1, 2], "too-few"), ([2] * 9, "no-variation")])
def test_normality_needs_three_values_that_vary(values, obstacle):
    with pytest.raises(NotApplicable, match=obstacle):
        normality(np.array(values, float))


def test_constant_values_are_not_skewed():
    assert skewness(np.ones(5)) == 0


@pytest.mark.parametrize(("batches", "size"), [(8, 6), (99, 1)])
def test_the_skewness_of_a_mean_falls_as_the_root_of_its_batches(rng, batches, size):
    series = rng.exponential(size=50)
    windows = [series[start : start + size].mean() for start in range(51 - size)]
    assert skewness_of_mean(series, batches) == pytest.approx(
        stats.skew(windows) * math.sqrt(size / 50)
    )


@pytest.mark.parametrize("law", ["normal", "exponential", "poisson"])
def test_shapiro_wilk_on_each_side_of_roystons_cases(rng, law):
    for count in (3, 4, 5, 6, 11, 12, 13, 100, 500):
        values = np.append(getattr(rng, law)(size=count - 1), 2.5)
        assert shapiro_wilk(values) == pytest.approx(tuple(stats.shapiro(values)), abs=1e-5)
