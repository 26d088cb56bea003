import numpy as np
import pytest
from scipy import stats

from estimators import Interval
from estimators.quantiles import inverted_interval, order_statistic_interval, quantile
from estimators.results import NotApplicable


def test_a_quantile_is_one_of_the_values():
    assert [quantile(np.array([4.0, 1, 3, 2]), p) for p in (0.25, 0.26, 0.5, 0.9)] == [1, 2, 2, 4]


def test_woodruffs_interval_by_hand():
    # The odds 1/4 of the share may be 1/9 or 3/7, so 4/9 or 12/7 of themselves. The quantile's
    # odds 4 become 16/9 and 48/7, which are the shares 0.64 and 0.8727.
    values, share = np.arange(1.0, 1000), Interval(0.1, 0.3)
    assert inverted_interval(values, 0.8, 0.2, share) == Interval(640, 872)
    # Twice as wide: 4·(4/9)² and 4·(12/7)², the shares 0.4414 and 0.9216.
    assert inverted_interval(values, 0.8, 0.2, share, widening=2) == Interval(441, 921)
    # With weights k, the share up to k is k(k + 1)/(999·1000).
    assert inverted_interval(values, 0.8, 0.2, share, values) == Interval(800, 934)


def test_a_share_stays_half_a_value_away_from_zero_and_one():
    # The odds are held at 1/199 and 199, and to the power 1/4 give the shares 0.2103 and 0.7897.
    found = inverted_interval(np.arange(1.0, 101), 0.5, 0.5, Interval(-1, 2), widening=0.25)
    assert found == Interval(22, 79)


@pytest.mark.parametrize(("count", "probability"), [(6, 0.5), (36, 0.9), (36, 0.1), (200, 0.75)])
def test_order_statistics_agree_with_scipy(rng, count, probability):
    values = rng.normal(size=count)
    found = order_statistic_interval(values, probability, 0.95)
    expected = stats.quantile_test(values, p=probability).confidence_interval(0.95)
    assert (found.low, found.high) == tuple(expected)


@pytest.mark.parametrize("probability", [0.1, 0.9])
def test_too_few_values_bound_no_quantile(probability):
    with pytest.raises(NotApplicable):  # 0.9³⁵ is just over 0.025
        order_statistic_interval(np.arange(35.0), probability, 0.95)
