import numpy as np
import pytest
from scipy import stats

from estimators import Interval
from estimators.diagnostics.transient import approaches_from_one_side
from estimators.intervals import chance_within, t_quantile
from estimators.results import NORMAL_FREEDOM, Estimate


def test_the_chance_within_an_interval_is_students():
    law = stats.t(5, loc=10, scale=2)
    found = chance_within(Interval(7, 11), Estimate(10, 4, 5))
    assert found == pytest.approx(law.cdf(11) - law.cdf(7))
    assert [chance_within(Interval(7, 11), Estimate(mean, 0, 5)) for mean in (10, 12)] == [1, 0]


def test_normal_freedom_gives_z():
    assert t_quantile(0.975, NORMAL_FREEDOM) == stats.norm.ppf(0.975)


def test_an_estimate_in_other_units():
    assert Estimate(3, 4, 5).scaled(10).noting(runs=2) == Estimate(30, 400, 5, {"runs": 2})


def test_an_approach_from_one_side():
    rising, overshooting = np.array([0.0, 1, 2, 3, 3]), np.array([0.0, 1, 4, 3, 3])
    found = [approaches_from_one_side(s, 3) for s in (rising, -rising, overshooting, np.ones(5))]
    assert found == [True, True, False, False]
    assert not approaches_from_one_side(rising, 2)
