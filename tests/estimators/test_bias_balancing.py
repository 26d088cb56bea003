import numpy as np
import pytest
from scipy import stats

from estimators import bias_balancing as balancing
from tests.conftest import sample
from tests.estimators import by_hand


def test_koksalans_weights():
    weights = [balancing.wabr_weight(alpha, 1) for alpha in (0.9, 0.95, 0.99)]
    assert weights == pytest.approx([20, 40, 200])


def test_the_weight_balances_the_expected_paths_exactly():
    def expected_mean(start):
        return np.mean([8 + (start - 8) * 0.9**step for step in range(1, 21)])

    first, weight = expected_mean(3), balancing.wabr_weight(0.9, 20)
    opposite = balancing.companion_start(np.array(3.0), np.array(first), np.array(weight))
    assert (first + expected_mean(opposite)) / 2 == pytest.approx(8)


def test_least_squares_is_the_slope_of_each_value_on_the_last():
    x = sample("ar1", 40)
    assert balancing.least_squares_correlation(x) == pytest.approx(
        stats.linregress(x[:-1], x[1:]).slope
    )
    decay = 8 - 8 * 0.9 ** np.arange(20)
    assert balancing.least_squares_correlation(decay) == pytest.approx(0.9)


def test_the_jackknife_is_twice_the_whole_less_the_mean_of_the_halves():
    x = sample("ar1", 41, phi=0.5, start=10).tolist()
    whole, first, second = (
        np.divide(*by_hand.biased_covariances(part, 1)[::-1]) for part in (x, x[:20], x[20:])
    )
    found = balancing.jackknifed_correlation(np.array(x))
    assert found == pytest.approx(2 * whole - (first + second) / 2)


@pytest.mark.parametrize("estimate", balancing.CORRELATION_ESTIMATORS.values())
def test_an_estimate_is_held_where_the_weight_has_a_meaning(estimate):
    growing = np.arange(40.0) ** 1.1
    assert (estimate(growing), estimate(growing, 0.5)) == (0.99, 0.5)
    assert (estimate(np.resize([1.0, -1], 40)), estimate(np.ones(40))) == (0, 0)


def test_returns_to_the_floor():
    assert balancing.floor_share(np.array([0.0, 1, 0, 2, 0])) == 0.4
    assert balancing.floor_share(np.arange(5.0)) == 0


def test_the_leftover_is_gamma_squared_times_the_first_gap():
    firsts = np.array([[1.0, 3, 4], [3, 5, 8]])
    alpha = 1 - np.mean([4, 1, 4, 9]) / (2 * np.mean([25, 9, 4, 9, 1, 4]))
    gamma = np.mean([alpha, alpha**2, alpha**3])
    assert balancing.leftover_bias(firsts, 6) == pytest.approx(gamma**2 * 4)
    assert balancing.leftover_bias(np.array([[1.0, -1, 1, -1]]), 0) == 0
    assert balancing.leftover_bias(np.ones((2, 5)), 3) == pytest.approx(2)
