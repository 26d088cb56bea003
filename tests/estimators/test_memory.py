import math
from dataclasses import astuple
from itertools import product

import numpy as np
import pytest
from scipy import optimize, signal, special, stats

from estimators.diagnostics import memory
from estimators.results import NotApplicable


def cosines(series):
    n = len(series)
    angles = np.pi * np.outer(np.arange(1, n), np.arange(n) + 0.5) / n
    return math.sqrt(2 / n) * np.cos(angles) @ series


def candidates(count):
    """Each spectrum's prior weight, shape, and the height and corner of its slow component."""
    k = np.arange(1, count + 1)
    for corner, height in product(np.geomspace(0.5, 3 * count, 36), np.geomspace(1, 1e5, 12)):
        yield 0.6 / 432, 1 + height * corner**2 / (corner**2 + k**2), height, corner
    yield 0.3, np.ones(count), 0, 3 * count
    for rise in np.geomspace(1, 300, 20):
        yield 0.1 / 80, 1 + rise * k**2 / count**2, 0, 3 * count
    centres = np.geomspace(20, max(20, count), 10)
    for centre, damping, height in product(centres, (0.15, 0.5), (5, 50, 500)):
        resonance = 1 / (1 + ((centre / k - k / centre) / damping) ** 2)
        yield 0.1 / 80, 1 + height * resonance, 0, 3 * count


def averaged(rows, count, confidence=None, raw_variance=None, as_seen=False):
    """The module's model, one candidate at a time."""
    runs, n = rows.shape
    squares = np.array([cosines(row)[:count] for row in rows]) ** 2
    total, table = n * (raw_variance or np.mean([row.var() for row in rows])), []
    for prior, shape, height, corner in candidates(count):
        noise, spans = (squares / shape).sum() / squares.size, math.pi * corner / 2
        likelihood = -(np.log(noise * shape) + squares / (noise * shape)).sum() / 2
        seen, claimed = (squares * (1 - 1 / shape)).sum() / runs / total, noise * height * spans
        share = min(claimed / total, seen if as_seen else math.inf) if height else 1
        # The variance of a finite mean, where correlations fall exponentially.
        slow = height * (1 - (1 - math.exp(-2 * spans)) / (2 * spans))
        weight = likelihood + math.log(prior * min(1, share / 0.1) ** 2)
        table.append((weight, noise * (1 + slow) / (n * runs), spans, seen, height))
    logs, variances, spans, seen, heights = np.array(table).T
    weights = special.softmax(logs)
    variance = stats.gmean(variances, weights=weights)
    freedom = 2 / (weights @ np.log(variances / variance) ** 2 + 2 / squares.size)
    if confidence:
        level, freedom = (1 + confidence) / 2, max(freedom, 3)
        arm = optimize.brentq(lambda x: weights @ special.ndtr(x / variances**0.5) - level, 0, 1e3)
        arm *= stats.t.ppf(level, squares.size) / stats.norm.ppf(level)
        variance = (arm / stats.t.ppf(level, freedom)) ** 2
    quantiles = np.interp([0.16, 0.5], weights.cumsum(), spans)
    return variance, freedom, *quantiles, np.average(seen, weights=weights * (heights > 0))


def test_cosine_coefficients_are_projections_on_cosines(rng):
    rows = rng.normal(4, 1, (2, 11))
    assert memory.cosine_coefficients(rows) == pytest.approx(np.array([*map(cosines, rows)]))


@pytest.mark.parametrize(
    ("shape", "count", "feedback", "options"),
    [
        ((1, 8), 7, [0], {}),
        ((1, 40), 24, [-0.7], {"confidence": 0.9}),
        ((3, 100), 33, [-0.5], {"confidence": 0.99, "raw_variance": 0.4}),
        ((2, 60), 24, [0], {"as_seen": True}),
        ((1, 400), 128, [-1.5, 0.8], {}),
    ],
)
def test_the_second_opinion_averages_spectra_by_their_likelihood(
    rng, shape, count, feedback, options
):
    memory._grid.cache_clear()
    rows = 3 + signal.lfilter([0.1], [1, *feedback], rng.normal(size=shape))
    found = memory.slowest_memory(rows, **options)
    assert astuple(found) == pytest.approx(averaged(rows, count, **options), rel=2e-4)


def test_a_mixture_of_one_error_has_that_error():
    assert memory._mixture_arm(np.array([0.2, 0.3]), np.full(2, 3.0), 0.9) == pytest.approx(3)


@pytest.mark.parametrize(("values", "obstacle"), [(range(7), "too-few"), ([2] * 9, "no-variation")])
def test_short_or_constant_series_have_no_second_opinion(values, obstacle):
    with pytest.raises(NotApplicable, match=obstacle):
        memory.slowest_memory(np.array(values, float))
