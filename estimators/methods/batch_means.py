"""Nonoverlapping batch means, with three ways to choose the batch size."""

import math
from typing import Literal

import numpy as np
from scipy import special

from estimators.batching import batch_means
from estimators.results import Array, Estimate, NotApplicable, Obstacle, Settings, require

BATCHES = 30  # Schmeiser (1982): more than 30 batches gain little
# Pawlikowski 3.2: m₀, k_b0, L and β.
REFERENCE_SIZE = 50
TESTED_BATCHES = 100
_TESTED_LAGS = 10
_TEST_LEVEL = 0.1


def from_batches(values: Array, size: float, settings: Settings | None = None) -> Estimate:
    """Var(X̄) = m·s²/n, with s² the variance of the means of batches of m values.

    This is (19) when the batches fill the run. Values left over still count towards the mean.
    """
    means = batch_means(values, size)
    require(len(means) >= 2)
    return Estimate(
        float(values.mean()),
        float(means.var(ddof=1)) * size / len(values),
        len(means) - 1,
        {"batch_size": size, "batches": len(means), **(settings or {})},
    )


def nonoverlapping_batch_means(
    values: Array,
    *,
    sizing: Literal["fixed", "square-root", "search"] = "fixed",
    batches: int = BATCHES,
    period: float = 1,
) -> Estimate:
    """A fixed number of batches, √n of them, or the size that the jackknifed search accepts.

    Batches are a whole number of `period`s long, so that a cycle cancels within each.
    """
    size = len(values) / batches
    if sizing == "square-root":
        size = math.sqrt(len(values))
    elif sizing == "search":
        size = search_batch_size(batch_means(values, REFERENCE_SIZE)) * REFERENCE_SIZE
    return from_batches(values, period * max(1, int(size / period)), {"sizing": sizing})


def search_batch_size(reference: Array) -> int:
    """Procedure DetermineBatchSize: how many reference means make one uncorrelated batch.

    For s = 1, 2, ... the first 100 batches of s means are tested; two passes in a row accept s.
    """
    require(len(reference) >= 2 * TESTED_BATCHES)
    sums = np.concatenate(([0.0], np.cumsum(reference - reference.mean())))
    passed_before = False
    for size in range(1, len(reference) // TESTED_BATCHES + 1):
        passed = is_uncorrelated(np.diff(sums[: size * TESTED_BATCHES + 1 : size]))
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
    return 2 * ordinary(means) - (ordinary(means[:half]) + ordinary(means[half:])) / 2


def is_uncorrelated(means: Array) -> bool:
    """Procedure TestCorrelation: every lag is within z·√(1/k) at level β/L.

    Bartlett's variance adds the squares of earlier lags, which the procedure has by then set
    to zero unless the test has already failed.
    """
    bound = -special.ndtri(_TEST_LEVEL / _TESTED_LAGS / 2) / math.sqrt(len(means))
    return bool(np.all(np.abs(jackknifed_correlations(means, _TESTED_LAGS)) < bound))
