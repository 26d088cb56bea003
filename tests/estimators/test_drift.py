import math

import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics.drift import drift, drift_between_runs
from estimators.diagnostics.memory import cosine_coefficients, slowest_memory
from estimators.results import NotApplicable


@pytest.mark.parametrize(("count", "size"), [(8, 1), (15, 1), (48, 3)])
def test_each_measure_of_drift_is_its_definition(rng, count, size):
    series = (rng.normal(size=count) + np.arange(count) / 15) / 100
    found, power = drift(series), cosine_coefficients(series) ** 2
    assert found.energy_ratio == pytest.approx(power[:3].mean() / power[3:24].mean())

    means = series.reshape(-1, size).mean(axis=1)
    assert found.trend == pytest.approx(stats.kendalltau(range(len(means)), means).statistic)
    middle = (means[len(means) // 2 - 1] + means[len(means) // 2]) / 2
    assert found.persistence == pytest.approx((means[-1] - middle) / (middle - means[0]))

    def shift(k):
        return abs(series[:k].mean() - series[k:].mean()) / math.sqrt(1 / k + 1 / (count - k))

    at = max(range(1, count), key=shift)
    fitted = np.repeat([series[:at].mean(), series[at:].mean()], [at, count - at])
    error = math.sqrt(count * slowest_memory(series - fitted).variance)
    assert (found.step, found.step_position) == pytest.approx((shift(at) / error, at / count))


def test_series_without_noise_have_finite_measures():
    flat, step = drift(np.ones(32)), drift(np.repeat([0.0, 4], [8, 24]))
    assert (flat.energy_ratio, flat.trend, flat.persistence, flat.step) == (0, 0, 1, 0)
    assert (step.step, step.step_position) == pytest.approx((1e6, 0.25))
    wave = 5 * np.cos(np.pi * (np.arange(32) + 0.5) / 32)
    assert drift(wave).energy_ratio == pytest.approx(1e12 / 3)


@pytest.mark.parametrize(("runs", "count"), [(2, 2), (6, 15)])
def test_a_shared_trend_is_a_t_test_of_the_runs_slopes(rng, runs, count):
    rows = (rng.normal(size=(runs, count)) - np.arange(count) / 10) / 1000
    slopes = np.polyfit(np.arange(count), rows.T, 1)[0]
    expected = stats.norm.isf(stats.ttest_1samp(slopes, 0).pvalue / 2)
    assert drift_between_runs(rows) == pytest.approx(expected)


def test_identical_runs_have_a_finite_trend():
    assert drift_between_runs(np.ones((3, 5))) == 0
    line = np.arange(5.0)
    assert drift_between_runs(np.tile(line, (4, 1))) == pytest.approx(
        stats.norm.isf(stats.t.sf(2e12, 3))
    )
    assert drift_between_runs(np.tile(line, (99, 1))) == pytest.approx(stats.norm.isf(1e-300))


@pytest.mark.parametrize(
    ("function", "shape"), [(drift, 7), (drift_between_runs, (1, 9)), (drift_between_runs, (9, 1))]
)
def test_drift_needs_enough_values(rng, function, shape):
    with pytest.raises(NotApplicable):
        function(rng.normal(size=shape))
