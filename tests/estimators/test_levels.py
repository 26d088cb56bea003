"""With whole times, a level can be written out tick by tick and simply summed."""

import numpy as np
import pytest

from estimators import levels, ratios


@pytest.fixture
def level(rng):
    durations = np.append(rng.integers(0, 6, 40), 3)
    values, times = rng.integers(1, 5, 42) * 0.3, 7.0 + np.append(0, np.cumsum(durations))
    return values, times, np.repeat(values[:-1], durations)


@pytest.mark.parametrize("width", [1, 2, 7])
def test_time_averages_are_the_means_of_the_ticks(level, width):
    values, times, ticks = level
    slices = ticks[: len(ticks) // width * width].reshape(-1, width)
    assert levels.time_averages(values, times, width) == pytest.approx(slices.mean(axis=1))


def test_a_slice_without_a_change_has_its_value_exactly():
    values, times = np.array([0.7, 0.1, 9, 0.1, 1e6, 0.3, 5]), np.array([0, 1, 4, 4, 9, 10, 11.0])
    assert levels.time_averages(values, times, 3)[1] == 0.1


def test_a_change_within_the_last_slice_counts():
    found = levels.time_averages(np.array([1.0, 2, 9]), np.array([0.0, 3, 4]), 2)
    assert found == pytest.approx([1, 1.5])


def test_rounding_does_not_lose_the_last_slice():
    found = levels.time_averages(np.array([1.0, 2, 3]), np.array([0, 0.15, 0.3]), 0.1)
    assert found == pytest.approx([1, 1.5, 2])


def test_integrals_are_the_sums_of_the_ticks(level):
    values, times, ticks = level
    expected = [0, ticks[:13].sum(), ticks[:50].sum(), ticks.sum()]
    assert levels.integrals_to(values, times, np.array([0, 20, 57, 999])) == pytest.approx(expected)
    assert levels.time_integral(values, times) == pytest.approx(ticks.sum())


def test_the_number_present_is_counted_at_each_change(rng):
    entering = rng.integers(0, 30, 15) * 1.0
    leaving = entering + rng.integers(0, 9, 15)
    times, counts = levels.number_present(entering, leaving, 4.5, 25.5)
    assert times.tolist() == sorted({4.5, 25.5, *(t for t in [*entering, *leaving] if 4 < t < 26)})
    assert counts.tolist() == [sum((entering <= t) & (t < leaving)) for t in times]


def test_event_rates_by_hand():
    events = np.array([0, 2.5, 3, 3.5, 5, 6.5, 7, 9])
    edges, rates = levels.event_rate(events, 2, 8, 2.2)  # three slices of 2
    assert (edges.tolist(), rates.tolist()) == ([2, 4, 6, 8], [1.5, 0.5, 1, 1])
    edges, rates = levels.event_rate(events, 2, 8, 100)
    assert (edges.tolist(), rates.tolist()) == ([2, 8], [1, 1])


def test_totals_of_a_level_are_areas_and_durations(level):
    values, times, ticks = level
    areas, durations = ratios.totals_between(values, times, np.array([0, 20, 999.0]), level=True)
    assert areas == pytest.approx([ticks[:13].sum(), ticks[13:].sum()])
    assert durations.tolist() == [13, len(ticks) - 13]


def test_totals_of_observations_are_sums_and_counts():
    values, times = np.array([1.0, 2, 4, 8, 16]), np.arange(5.0)
    sums, counts = ratios.totals_between(values, times, np.array([0, 2, 2.5, 9]), level=False)
    assert (sums.tolist(), counts.tolist()) == ([3, 4, 24], [2, 1, 2])


def test_a_linearised_ratio_has_the_mean_and_variance_of_the_delta_method(rng):
    weights = rng.uniform(1, 5, 12)
    totals = rng.normal(3 * weights)
    gradient = np.array([1 / weights.mean(), -totals.mean() / weights.mean() ** 2])
    found = ratios.of_totals(totals, weights)
    assert found.mean() == pytest.approx(totals.sum() / weights.sum())
    assert found - found.mean() == pytest.approx(gradient @ np.array([totals, weights]))
