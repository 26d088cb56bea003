import math

import numpy as np
import pytest
from scipy import signal, stats

from estimators.diagnostics.autocorrelation import (
    autocorrelation,
    autocovariances,
    autoregressive_sum,
    initial_sequence_sum,
    oscillates,
    von_neumann,
)
from estimators.results import NotApplicable


def autoregression(rng, count, *coefficients):
    return 5 + signal.lfilter([1], [1, *(-c for c in coefficients)], rng.normal(0, 3, count))


def lagged_products(values):
    centred = values - values.mean()
    return np.correlate(centred, centred, "full")[len(values) - 1 :] / len(values)


def test_autocovariances_are_sums_of_lagged_products(rng):
    values = rng.normal(3, 2, 37)
    assert autocovariances(values) == pytest.approx(lagged_products(values))


def test_geyers_sum_by_hand():
    # The pairs 8, 0.5, 2, −1, 3 become 8, 0.5, 0.5, 0, 0, and 2·9 − 5 = 13.
    assert initial_sequence_sum(np.array([5, 3, 1, -0.5, 1, 1, 0, -1, 2, 1, 9])) == 13
    assert initial_sequence_sum(np.array([5, 3, 1, 1, 0.5, 0.5])) == 2 * (8 + 2 + 1) - 5


@pytest.mark.parametrize(
    ("lag", "depth", "expected"),
    [(4, 3.01, True), (4, 2.99, False), (13, 3.01, True), (14, 9, False)],
)
def test_a_lobe_is_three_of_bartletts_errors_deep_and_near_the_cut(lag, depth, expected):
    correlations = np.zeros(401)
    correlations[:4] = 1, 0.7, 0.4, 0.2
    correlations[lag] = -depth * math.sqrt((1 + 2 * (0.49 + 0.16 + 0.04)) / 401)
    assert oscillates(7 * correlations) is expected


def test_correlations_that_stay_positive_have_no_lobe():
    assert not oscillates(np.resize([1, -0.9], 100))


def burg(values):
    """Each order's errors are filtered afresh from the values."""
    n, centred = len(values), values - values.mean()
    polynomial, noise = [1.0], values.var()
    fits = {n * math.log(noise): noise}
    for order in range(1, min(20, n // 10) + 1):
        forward = np.convolve(centred, [*polynomial, 0], "valid")
        backward = np.convolve(centred, [0, *polynomial[::-1]], "valid")
        k = 2 * (forward @ backward) / (forward @ forward + backward @ backward)
        polynomial = np.array([*polynomial, 0]) - k * np.array([0, *polynomial[::-1]])
        noise *= 1 - k * k
        fits[n * math.log(noise) + order * math.log(n)] = noise / sum(polynomial) ** 2
    return fits[min(fits)]


@pytest.mark.parametrize("coefficients", [(), (0.3,), (1.2, -0.6), (0, 0, 0, 0.8), (0.1, 0.2)])
def test_the_autoregressive_sum_is_burgs_at_the_order_of_least_bic(rng, coefficients):
    for count in (39, 40, 100, 300):
        values = autoregression(rng, count, *coefficients)
        assert autoregressive_sum(values) == pytest.approx(burg(values))
        assert autoregressive_sum(values / 100) == pytest.approx(burg(values) / 100**2)


def test_an_exact_alternation_keeps_the_fit_of_order_zero():
    assert autoregressive_sum(np.resize([2.0, -2], 40)) == 4


@pytest.mark.parametrize("count", [3, 30])
def test_von_neumanns_test_is_its_definition(rng, count):
    values = autoregression(rng, count, 0.3) / 100
    steps = sum((values[i] - values[i - 1]) ** 2 for i in range(1, count))
    z = (1 - steps / (2 * count * values.var())) / math.sqrt((count - 2) / (count**2 - 1))
    one, two = von_neumann(values), von_neumann(values, 0.1, two_sided=True)
    assert (one.statistic, one.p_value, one.level) == pytest.approx((z, stats.norm.sf(z), 0.05))
    assert (two.p_value, two.level) == pytest.approx((2 * stats.norm.sf(abs(z)), 0.1))
    assert (one.threshold, two.threshold) == pytest.approx((1.645, 1.645), abs=0.001)


def test_constant_values_show_no_dependence():
    assert von_neumann(np.ones(5)).statistic == 0


@pytest.mark.parametrize(
    ("count", "size", "coefficients", "total"),
    [
        (203, 1, (0.6,), "geyer"),
        (4200, 3, (0.8,), "geyer"),
        (400, 1, (1.7, -0.9), "burg"),
        (4200, 3, (1.9, -0.95), "burg"),
        (8000, 4, (1.0, -0.7), "least"),
    ],
)
def test_the_integrated_time_is_the_long_run_variance_over_the_variance(
    rng, count, size, coefficients, total
):
    values = autoregression(rng, count, *coefficients) / 100
    means = values.reshape(-1, size).mean(axis=1)
    covariances = lagged_products(means)
    sums = {"geyer": initial_sequence_sum(covariances), "burg": burg(means)}
    time = size * sums.get(total, min(sums.values())) / values.var()
    found = autocorrelation(values)
    assert (found.batch_size, found.variance) == (size, pytest.approx(values.var()))
    assert (found.integrated_time, found.effective_sample_size) == pytest.approx(
        (time, count / time)
    )
    np.testing.assert_allclose(found.function, covariances[: len(means) // 4 + 1] / means.var())
    assert found.von_neumann == von_neumann(values, two_sided=True)


@pytest.mark.parametrize("count", [4, 90, 4096])
def test_the_time_of_an_alternating_series_has_a_floor(count):
    found = autocorrelation(np.resize([1.0, -1], count))
    assert found.integrated_time == pytest.approx(1 / math.log10(count + 10))


@pytest.mark.parametrize(
    ("function", "values", "obstacle"),
    [
        (von_neumann, [1, 2], "too-few"),
        (autocorrelation, [1, 2, 4], "too-few"),
        (autocorrelation, [1] * 9, "no-variation"),
    ],
)
def test_short_or_constant_series_are_refused(function, values, obstacle):
    with pytest.raises(NotApplicable, match=obstacle):
        function(np.array(values, float))
