"""Pawlikowski's search for a batch size whose means are uncorrelated (3.2)."""

import math

import numpy as np
from scipy import special

from estimators.batching import batch_means
from estimators.results import Array, NotApplicable, Obstacle, require

# His m₀, k_b0, L and β.
REFERENCE_SIZE = 50
TESTED_BATCHES = 100
LAGS = 10
LEVEL = 0.1


def accepted_size(reference: Array, batches: int, lags: int, level: float) -> int:
    """Procedure DetermineBatchSize: how many `reference` means make one uncorrelated batch.

    For s = 1, 2, ... the first `batches` batches of s means are tested. Two passes in a row
    accept s.
    """
    require(len(reference) >= 2 * batches)
    passed_before = False
    for size in range(1, len(reference) // batches + 1):
        passed = is_uncorrelated(batch_means(reference[: size * batches], size), lags, level)
        if passed and passed_before:
            return size
        passed_before = passed
    raise NotApplicable(Obstacle.STILL_CORRELATED)


def jackknifed_correlations(means: Array, lags: int) -> Array:
    """2r̂(k) − (r̂′(k) + r̂″(k))/2 for k = 1..lags, from the whole and its two halves (79)."""

    def ordinary(part: Array) -> Array:
        centred = part - part.mean()
        products = [centred[k:] @ centred[:-k] / (len(part) - k) for k in range(1, lags + 1)]
        found: Array = np.array(products) / (float(centred.var()) or 1.0)
        return found

    half = len(means) // 2
    require(lags < half, Obstacle.SETTINGS_TOO_LARGE)
    return 2 * ordinary(means) - (ordinary(means[:half]) + ordinary(means[half:])) / 2


def is_uncorrelated(means: Array, lags: int, level: float) -> bool:
    """Procedure TestCorrelation: each of L lags is within z·√(1/k), at level β/L.

    Bartlett's variance adds the squares of earlier lags, which the procedure has by then set
    to zero unless the test has already failed.
    """
    bound = -special.ndtri(level / lags / 2) / math.sqrt(len(means))
    return bool(np.all(np.abs(jackknifed_correlations(means, lags)) < bound))
