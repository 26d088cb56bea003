import math

import numpy as np
import pytest
from scipy import signal, stats

from estimators.batching import thinned
from estimators.diagnostics.autocorrelation import autocorrelation, autocovariances, von_neumann
from estimators.diagnostics.bias_tests import schruben_maximum, schruben_singh_tierney
from estimators.diagnostics.cycle import dominant_cycle
from estimators.diagnostics.drift import drift
from estimators.diagnostics.ending import remaining_bias
from estimators.diagnostics.memory import slowest_memory
from estimators.diagnostics.normality import normality
from estimators.diagnostics.regeneration import regeneration
from estimators.diagnostics.tails import tails
from estimators.diagnostics.transient import initial_transient
from estimators.levels import time_averages, time_integral
from estimators.quantiles import order_statistic_interval, quantile
from tests.conftest import sample


def test_autocovariances_and_von_neumann_by_hand():
    values = np.array([1.0, 2, 3, 4])
    assert autocovariances(values) == pytest.approx([1.25, 0.3125, -0.375, -0.5625])
    assert von_neumann(values).statistic == pytest.approx(0.7 * math.sqrt(15 / 2))


def test_autocorrelation_of_ar1():
    found = autocorrelation(sample("ar1", 500_000, start=10))
    assert found.integrated_time == pytest.approx(19, rel=0.15)
    assert found.effective_sample_size == pytest.approx(500_000 / 19, rel=0.15)
    assert found.von_neumann.rejected


@pytest.mark.parametrize(
    ("period", "length"), [(24, 3000), (7.3, 2000), (24, 10**6), (5000, 400_000)]
)
def test_a_cycle_is_found(period, length):
    found = dominant_cycle(sample("cyclic", length, period=period))
    assert found.period == pytest.approx(period, rel=0.003)


def test_the_fundamental_is_found_under_a_stronger_harmonic(rng):
    phase = 2 * np.pi * np.arange(6000) / 60
    assert (
        dominant_cycle(np.sin(phase) + 3 * np.sin(2 * phase) + rng.normal(size=6000)).period == 60
    )


@pytest.mark.parametrize("model", ["ar2", "mm1", "random-walk", "independent"])
def test_no_cycle_is_invented(model):
    assert (
        sum(dominant_cycle(sample(model, 20_000, seed)).period is not None for seed in range(40))
        == 0
    )


def test_the_second_opinion_sees_a_slow_component_under_noise():
    found = [slowest_memory(sample("hidden-drift", 2000, seed, phi=0.9)) for seed in range(100)]
    assert np.median([f.variance for f in found]) * 2000 == pytest.approx(
        0.75 + 0.25 * 19, rel=0.15
    )
    assert np.median([f.likely_spans for f in found]) == pytest.approx(2000 / 19, rel=0.3)


def test_normality_agrees_with_scipy(rng):
    values = rng.exponential(size=200)
    found = normality(values)
    assert found.skewness == pytest.approx(stats.skew(values))
    assert found.shapiro_wilk.statistic == pytest.approx(stats.shapiro(values).statistic)
    assert found.shapiro_wilk.rejected


@pytest.mark.parametrize("index", [1.0, 2.0])
def test_tail_shape_is_one_over_the_pareto_index(rng, index):
    assert tails(rng.pareto(index, 100_000)).shape == pytest.approx(1 / index, abs=0.12)


def test_an_empty_queue_regenerates_but_a_zero_wait_with_many_servers_does_not():
    single = regeneration(sample("mm1", 100_000, load=0.7))
    assert (single.state, single.frequency) == (0, pytest.approx(0.3, abs=0.01))
    assert single.independence_p_value > 0.01
    assert regeneration(sample("mms", 100_000, load=0.7, servers=5)).independence_p_value < 1e-6


def test_the_weighted_statistic_is_schrubens_formula(rng):
    y = rng.normal(size=2000) + np.linspace(0, 0.3, 2000)
    k = np.arange(1, 2001)
    printed = math.sqrt(45) / 2000**1.5 * np.sum((1 - k / 2000) * k * (y.mean() - y.cumsum() / k))
    assert schruben_singh_tierney(y, 1, 50, bias="negative").statistic == pytest.approx(
        printed, rel=0.002
    )
    assert schruben_singh_tierney(y, 1, 50, bias="negative").rejected
    assert not schruben_singh_tierney(y, 1, 50, bias="positive").rejected


def test_the_maximum_statistic_by_hand():
    found = schruben_maximum(np.array([0.0, 0, 2, 2]), 1, 10, bias="negative")
    assert found.statistic == pytest.approx(4 / (3 * 4 * 0.25))
    assert found.threshold == pytest.approx(stats.f.ppf(0.95, 3, 10))


@pytest.mark.parametrize(
    ("test", "options"),
    [
        (schruben_singh_tierney, {}),
        (schruben_singh_tierney, {"relaxation_time": 100}),
        (schruben_maximum, {"bias": "negative"}),
    ],
)
def test_bias_tests_hold_their_level(rng, test, options):
    rejected = [test(rng.normal(size=1000), 1, 1e6, **options).rejected for _ in range(1500)]
    assert np.mean(rejected) == pytest.approx(0.05, abs=0.017)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_transient_has_its_length_direction_and_size(rng, sign):
    values = rng.normal(size=2000) + sign * 10 * (np.arange(2000) < 200)
    found = initial_transient(values[None, :])
    assert 200 <= found.length <= 260
    assert (found.direction, found.size) == (sign, pytest.approx(10, abs=3))


def test_drift_tells_a_line_from_a_step_from_noise(rng):
    noise = rng.normal(size=1600)
    line, step = drift(noise + np.arange(1600) / 100), drift(noise + 2 * (np.arange(1600) >= 1200))
    assert (line.trend, line.persistence) == (1, pytest.approx(1, abs=0.1))
    assert (step.step, step.step_position) == (
        pytest.approx(2 * 300**0.5, rel=0.25),
        pytest.approx(0.75, abs=0.01),
    )
    assert drift(noise).energy_ratio < 4


def test_levels_by_hand():
    values, times = np.array([1.0, 99, 3, 0, 7]), np.array([0.0, 1, 1, 3, 4])
    assert time_integral(values, times) == 7
    assert time_averages(values, times, 2) == pytest.approx([2, 1.5])


def test_quantiles_by_hand():
    assert quantile(np.array([1.0, 2, 3]), 0.5, np.array([1.0, 1, 5])) == 3
    interval = order_statistic_interval(np.arange(1.0, 101), 0.5, 0.95)
    assert (interval.low, interval.high) == (40, 61)  # the textbook ranks for a median of 100


def test_thinning_does_not_lock_onto_a_cycle():
    assert thinned(np.resize([0.0, 1.0], 8192), 4096).mean() == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    ("first", "second", "length"), [(1.9, -0.95, 2000), (0.75, -0.5, 2000), (1.9, -0.95, 50_000)]
)
def test_the_integrated_time_of_oscillating_output(rng, first, second, length):
    """τ = (1 + b)((1 − b)² − a²)/((1 − b)(1 − a − b)²) for coefficients a and b."""
    variance = (1 - second) / ((1 + second) * ((1 - second) ** 2 - first**2))
    truth = 1 / (1 - first - second) ** 2 / variance
    runs = signal.lfilter([1], [1, -first, -second], rng.normal(size=(20, length + 500)))[:, 500:]
    times = [autocorrelation(run).integrated_time for run in runs]
    assert np.median(times) == pytest.approx(truth, rel=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("stay", [stats.expon(scale=20), stats.lomax(4, scale=60)])
@pytest.mark.parametrize("margin", [10, 50])
def test_remaining_bias_of_stays_against_their_distribution(rng, stay, margin):
    def chance(x):
        return np.clip((150 - x) / (150 - margin), 0, 1)

    logged_mean = stay.expect(lambda x: x * chance(x), ub=150) / stay.expect(chance, ub=150)
    samples = stay.rvs((12, 20_000), random_state=rng)
    logs = [stays[rng.uniform(0, 150, len(stays)) + stays < 150] for stays in samples]
    bias = np.mean([remaining_bias(stays, 150, margin) for stays in logs])
    assert bias == pytest.approx(stay.mean() - logged_mean, rel=0.2)
