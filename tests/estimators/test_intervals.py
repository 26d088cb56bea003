import math

import pytest
from scipy import optimize, stats

from estimators import Interval, Significance
from estimators.intervals import arms, bend, t_interval, wilson_interval
from estimators.results import Estimate, NotApplicable, Obstacle, require


def test_goldsmans_five_replications():
    found = t_interval(Estimate(4.28, 0.487 / 5, 4), 0.95)
    assert (found.low, found.high) == pytest.approx((3.41, 5.15), abs=0.005)


@pytest.mark.parametrize(("skewness", "most", "beta"), [(0.3, 1, 0.05), (0.3, 0.05, None)])
def test_the_long_arm_undoes_the_cubic_that_removes_skewness(skewness, most, beta):
    t = stats.t.ppf(0.95, 12)
    beta = beta or most / t
    # The inverse of Willink's G is Hall's cubic.
    long = -optimize.brentq(
        lambda x: x + 2 * beta * x**2 + 4 / 3 * beta**2 * x**3 + beta + t, -9, 0
    )
    assert arms(0.9, 12, skewness, most) == pytest.approx((t, long))
    assert arms(0.9, 12, -skewness, most) == pytest.approx((long, t))
    assert arms(0.9, 12, 0) == pytest.approx((t, t))


def test_the_bend_stops_where_the_cube_root_is_zero():
    t = stats.t.ppf(0.975, 9)
    beta = optimize.brentq(lambda b: 1 - 6 * b * (t + b), 0, 1)
    assert bend(50, t) == pytest.approx(beta)
    assert arms(0.95, 9, 50) == pytest.approx((t, 1 / (2 * beta)))


@pytest.mark.parametrize("successes", [0, 7, 20])
def test_wilsons_interval_agrees_with_scipy(successes):
    test = stats.binomtest(successes, 20)
    usual, other = wilson_interval(successes, 20), wilson_interval(successes, 20, 0.8)
    assert (usual.low, usual.high) == pytest.approx(test.proportion_ci(0.95, "wilson"))
    assert (other.low, other.high) == pytest.approx(test.proportion_ci(0.8, "wilson"))


def test_an_interval_holds_its_ends_and_its_width_cannot_overflow():
    assert [x in Interval(1, 2) for x in (0.9, 1, 2, 2.1, math.nan)] == [0, 1, 1, 0, 0]
    assert Interval(-1e308, 1e308).half_width == 1e308


def test_a_p_value_at_the_level_does_not_reject():
    assert [Significance(0, 0, p, 0.05).rejected for p in (0.049, 0.05)] == [True, False]


def test_a_refusal_names_its_obstacle():
    with pytest.raises(NotApplicable, match="no-cycle") as refusal:
        require(False, Obstacle.NO_CYCLE)
    assert refusal.value.obstacle is Obstacle.NO_CYCLE
