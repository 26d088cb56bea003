import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from estimators.diagnostics import ending
from estimators.diagnostics.transient import initial_transient
from estimators.results import NotApplicable


@pytest.mark.parametrize(("level", "side"), [(10, -1), (0.5, 1), (-10, 1), (-0.5, -1)])
def test_an_ending_is_a_warm_up_read_backwards(rng, level, side):
    rows = rng.normal(level, 0.01, (2, 101))
    rows[:, -9:] += side * np.linspace(0.2, 0.4, 9)
    start, series = initial_transient(rows[:, :39:-1]), rows.mean(axis=0)  # the last 61
    found, usual = ending.final_transient(rows), series[40:-9].mean()
    assert (found.evidence, found.length) == (pytest.approx(start.evidence), 9)
    assert found.towards_zero == (level * side < 0)
    assert found.deepening == pytest.approx(
        (series[-3:].mean() - usual) / (series[-9:].mean() - usual)
    )


def test_a_run_of_zeros_has_no_ending():
    found = ending.final_transient(np.zeros((1, 40)))
    assert (found.evidence, found.towards_zero, found.deepening) == (0, False, 0)


@pytest.mark.parametrize("tolerance", [0.01, 0.05, 0.15, 9])
def test_censoring_is_its_definition(rng, tolerance):
    arrivals = [np.sort(rng.uniform(3, end, 60)) for end in (20, 23, 30)]
    stays = [rng.exponential(0.7, 60) for _ in arrivals]
    every, duration = np.concatenate(stays), np.ptp(arrivals[1])
    ends = np.sort(np.add(arrivals, stays))
    before_last = sum(end > run[-1] - every.mean() for run in ends for end in run[:-1])

    def bias(c):
        covariance = np.cov(every, np.maximum(every - c, 0), ddof=0)[0, 1]
        return covariance / (duration - c) / (every.std() / math.sqrt(180))

    span = min(c for c in every if bias(c) <= tolerance)
    assert astuple(ending.censoring(stays, arrivals, tolerance)) == pytest.approx(
        (before_last / every.mean() / (180 / duration), bias(0), span)
    )


def test_no_more_than_half_a_run_is_dropped():
    stays = np.array([9.0, 0, 1, 2, 1])
    assert ending.censoring([stays], [np.linspace(0, 10, 5)], 1e-6).span == 5


@pytest.mark.parametrize("stays", [[-1, 2, 3], [2, 2, 2], [9, 10, 11]])
def test_values_that_cannot_be_stays_are_refused(stays):
    with pytest.raises(NotApplicable):
        ending.censoring([np.array(stays, float)], [np.array([0.0, 5, 10])], 0.1)


def test_raggedness_by_hand():
    # The last arrivals are at 10 + 2k, and the first entities leave last, at 21 + 6k.
    arrivals = [np.array([1.0 + k, 7, 10 + 2 * k]) for k in range(5)]
    stays = [np.array([20.0 + 5 * k, 1, 1]) for k in range(5)]
    assert ending.raggedness(stays, arrivals) == pytest.approx(3)
    assert ending.raggedness(stays[:4], arrivals[:4]) == 0
    assert ending.raggedness(stays, [arrivals[0]] * 5) == 0


def likeliest_tail(excess, room):
    """The generalised Pareto law that best explains excesses seen with the chance room − y."""
    nodes, weights = np.polynomial.legendre.leggauss(60)
    shapes, scales = np.meshgrid(np.arange(-11, 28, 2) / 40, np.geomspace(0.4, 3, 80))
    shapes, scales = shapes.reshape(-1, 1), scales.reshape(-1, 1) * excess.mean()
    totals = stats.genpareto.cdf((nodes + 1) * room / 2, shapes, 0, scales) @ weights * room / 2
    logs = stats.genpareto.logpdf(excess, shapes, 0, scales).mean(axis=1) - np.log(totals)
    best = logs.argmax()
    return shapes[best, 0], scales[best, 0], totals[best]


@pytest.mark.parametrize(("count", "shape"), [(101, -0.2), (300, 0.3), (200, 0.1)])
def test_the_remaining_bias_integrates_the_weighted_body_and_the_fitted_tail(rng, count, shape):
    stays = stats.genpareto.rvs(shape, size=count, random_state=rng)
    duration, margin = 1.3 * stays.max(), 0.3 * stays.max()
    threshold = np.quantile(stays, 0.9)
    body, excess = stays[stays <= threshold], stays[stays > threshold] - threshold
    xi, sigma, total = likeliest_tail(excess, duration - threshold)
    step = (duration - threshold) / 4000
    tail = threshold + step * (np.arange(4000) + 0.5)
    weights, mass = 1 / (duration - body), len(excess) / total
    mean = (weights @ body + mass * (threshold + sigma / (1 - xi))) / (weights.sum() + mass)
    values = np.append(body, tail)
    weights = np.append(weights, mass * step * stats.genpareto.pdf(tail, xi, threshold, sigma))
    logged = weights * np.minimum(1, (duration - values) / (duration - margin))
    assert ending.remaining_bias(stays, duration, margin) == pytest.approx(
        mean - logged @ values / logged.sum(), rel=0.002
    )


@pytest.mark.parametrize(
    ("count", "duration", "margin"), [(90, 999, 1), (101, 90, 1), (101, 200, 200)]
)
def test_a_tail_needs_ten_stays_and_room_in_the_run(count, duration, margin):
    with pytest.raises(NotApplicable):
        ending.remaining_bias(np.arange(count) * 1.0, duration, margin)
