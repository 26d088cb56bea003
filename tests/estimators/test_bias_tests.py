import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics.bias_tests import schruben_maximum, schruben_singh_tierney
from estimators.results import NotApplicable


def partial_sums(count):
    """Row k holds the weights that Sₖ = k(Ȳₙ − Ȳₖ) gives to the values."""
    return np.array([[k / count - (i < k) for i in range(count)] for k in range(1, count + 1)])


@pytest.mark.parametrize("count", [3, 25])
@pytest.mark.parametrize("time", [None, 4])
def test_the_weighted_sum_is_divided_by_its_exact_deviation(rng, count, time):
    values, k = rng.normal(size=count), np.arange(1, count + 1)
    weights = (np.exp(-k / time) if time else 1 - k / count) @ partial_sums(count)
    t = weights @ values / math.sqrt(0.6 * weights @ weights)

    def found(**options):
        return astuple(schruben_singh_tierney(values, 0.6, 7, relaxation_time=time, **options))

    limit = stats.t.ppf(0.975, 7)
    assert found() == pytest.approx((abs(t), limit, 2 * stats.t.sf(abs(t), 7), 0.05))
    assert found(bias="negative", level=0.025) == pytest.approx((t, limit, stats.t.sf(t, 7), 0.025))
    assert found(bias="positive", level=0.025) == pytest.approx(
        (-t, limit, stats.t.cdf(t, 7), 0.025)
    )


@pytest.mark.parametrize("slope", [-0.1, 0, 0.1])
def test_the_maximum_is_held_against_f_on_each_side(rng, slope):
    values = rng.normal(size=25) / 4 + slope * np.arange(25)
    sums, sides = (partial_sums(25) @ values)[:-1].tolist(), {}
    for bias, peak in [("negative", max(0, *sums)), ("positive", min(0, *sums))]:
        t = (sums.index(peak) + 1) / 25 if peak else 0.5
        f = sides[bias] = peak**2 / (3 * 25 * 0.6 * t * (1 - t))
        assert astuple(schruben_maximum(values, 0.6, 7, bias=bias, level=0.1)) == pytest.approx(
            (f, stats.f.ppf(0.9, 3, 7), stats.f.sf(f, 3, 7), 0.1)
        )
    f = max(sides.values())
    assert astuple(schruben_maximum(values, 0.6, 7)) == pytest.approx(
        (f, stats.f.ppf(0.975, 3, 7), min(1, 2 * stats.f.sf(f, 3, 7)), 0.05)
    )


@pytest.mark.parametrize(("count", "variance", "obstacle"), [(2, 1, "too-few"), (9, 0, "no-var")])
def test_a_bias_test_needs_three_values_and_a_variance(count, variance, obstacle):
    with pytest.raises(NotApplicable, match=obstacle):
        schruben_maximum(np.arange(count) * 1.0, variance, 5)


def test_the_maximum_may_lie_just_before_the_end():
    # S₃ = 3·(1 − 0) at t = 3/4, and 3²/(3·4·(3/4)·(1/4)) = 4.
    assert schruben_maximum(np.array([0.0, 0, 0, 4]), 1, 10).statistic == pytest.approx(4)
