import math
from dataclasses import astuple
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy import signal, special, stats

from estimators.diagnostics.memory import slowest_memory
from estimators.diagnostics.relaxation import leftover_bias
from estimators.diagnostics.transient import initial_transient
from estimators.results import NotApplicable


def between_runs(rows):
    def score(start, size):
        gaps = rows[:, start : start + size].mean(axis=1) - rows[:, start + size :].mean(axis=1)
        t = gaps.mean() / math.sqrt(gaps.var(ddof=1) / len(rows))
        return math.copysign(special.ndtri(special.stdtr(len(rows) - 1, -abs(t))), t)

    return score


def late_in_run(series):
    late = series[len(series) // 2 :] - series[len(series) // 2 :].mean()
    long_run = slowest_memory(late).variance * len(late)

    @cache
    def head_variance(size, high):
        windows = np.convolve(late, np.ones(size) / size, "valid")
        usual = np.mean(windows**2) if 16 * size <= len(late) else min(long_run / size, late.var())
        if 2 * size > len(late):
            return usual
        extreme = windows.max() if high else windows.min()
        return max(usual, extreme**2 / (2 * math.log(4 * len(late) / size)))

    def score(start, size):
        head, rest = series[start : start + size], series[start + size :]
        gap = head.mean() - rest.mean()
        return gap / math.sqrt(head_variance(size, gap > 0) + long_run / len(rest))

    return score


def scanned(rows):
    """The search, one head at a time."""
    series, half = rows.mean(axis=0), rows.shape[1] // 2
    score = between_runs(rows) if len(rows) >= 8 else late_in_run(series)
    heads = sorted({round(half ** (step / 23)) for step in range(24)})
    length = max(heads, key=lambda size: abs(score(0, size)))
    first = score(0, length)
    side = math.copysign(1, first)
    while length < half:
        support = {}
        for size in (size for size in heads if length + size <= half):
            z = score(length, size)
            support[size] = abs(z) if z * side > 0 and size <= 2 * length else abs(z) / 2
        if max(support.values()) < 2.2:
            break
        length += max(support, key=support.get)
    late = series[half:]
    return abs(first), length, side, side * (series[0] - late.mean()) / late.std()


@pytest.mark.parametrize(("runs", "count"), [(1, 16), (1, 64), (1, 191), (7, 90), (8, 41)])
def test_the_scan_finds_what_trying_each_head_finds(rng, runs, count):
    for height, time, wild in product([0, 0.4, -1], [2, 12], [0, 2]):
        rows = 5 + signal.lfilter([0.1], [1, -0.5], rng.exponential(size=(runs, count)))
        rows += height * np.exp(-np.arange(count) / time)
        rows[:, 0] += wild
        assert astuple(initial_transient(rows))[:4] == pytest.approx(scanned(rows))


def test_the_late_skewness_is_that_of_the_second_half(rng):
    rows = rng.exponential(size=(2, 41))
    assert initial_transient(rows).late_skewness == pytest.approx(stats.skew(rows.mean(0)[20:]))


@pytest.mark.parametrize("runs", [1, 8])
def test_a_start_without_noise_is_found_exactly(runs):
    rows = np.tile(np.repeat([0.0, 1e-3], [5, 35]), (runs, 1))
    found = initial_transient(rows)
    assert (found.direction, found.size) == (-1, pytest.approx(1e14))  # the spread's floor
    assert found.evidence > 10
    assert found.length == 5
    assert initial_transient(np.ones((runs, 40))).evidence == 0


def test_fifteen_points_are_too_few_to_scan():
    with pytest.raises(NotApplicable):
        initial_transient(np.arange(15.0)[None, :])


@pytest.mark.parametrize("height", [3, -3])
def test_the_leftover_bias_is_that_of_the_best_exponential(rng, height):
    times = np.arange(50) / 50
    series = 7 + height * np.exp(-times / 0.2) + rng.normal(0, 0.3, 50)
    fits = []
    for time in np.geomspace(0.01, 2, 40):
        decay = np.exp(-times / time)
        (slope, _), residual, *_ = np.polyfit(decay, series, 1, full=True)
        fits.append((residual[0], slope * decay[10:].mean()))
    assert leftover_bias(series, 10) == pytest.approx(min(fits)[1])
