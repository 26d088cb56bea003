"""Nonoverlapping batch means, with several ways to choose the batch size."""

import math
from typing import Literal

from estimators.batching import batch_means, batch_plan
from estimators.methods import batch_search as search
from estimators.results import Array, Estimate, Obstacle, require

BATCHES = 30  # Schmeiser (1982): more than 30 batches gain little
Leftover = Literal["dropped", "counted"]


def from_batches(
    values: Array, size: float, count: int | None = None, leftover: Leftover = "counted"
) -> Estimate:
    """The mean (17) and s²/k (19) of the first k batch means; by default, of all whole ones.

    If the values left over are counted, the mean is of all n, and its variance is m·s²/n.
    """
    means = batch_means(values, size)[:count]
    require(len(means) >= 2)
    spread, settings = float(means.var(ddof=1)), {"batch_size": size, "batches": len(means)}
    if leftover == "dropped":
        return Estimate(float(means.mean()), spread / len(means), len(means) - 1, settings)
    return Estimate(float(values.mean()), spread * size / len(values), len(means) - 1, settings)


def nonoverlapping_batch_means(
    values: Array,
    *,
    sizing: Literal["fixed", "at-least", "square-root", "search"] = "fixed",
    batches: int | None = None,
    batch_size: int | None = None,
    period: float = 1,
    leftover: Leftover = "dropped",
    reference_size: int = search.REFERENCE_SIZE,
    tested_batches: int = search.TESTED_BATCHES,
    lags: int = search.LAGS,
    correlation_level: float = search.LEVEL,
) -> Estimate:
    """k batches of m = ⌊n/k⌋ values, or of the `batch_size` given; 30 of them if neither is.

    "at-least" takes that size, and as many batches as fit. "square-root" has m = ⌊√n⌋, and "search"
    the size that procedure DetermineBatchSize accepts. A batch is a whole number of `period`s long,
    so that a cycle cancels within it.
    """
    require(batches != 1, Obstacle.SETTINGS_CLASH)
    count: int | None = None
    if sizing == "square-root":
        size = math.sqrt(len(values))
    elif sizing == "search":
        reference = batch_means(values, reference_size)
        size = reference_size * search.accepted_size(
            reference, tested_batches, lags, correlation_level
        )
    elif sizing == "at-least":
        size = len(values) / (batches or BATCHES)
    elif period == 1:
        count, size = batch_plan(len(values), batches, batch_size, min(BATCHES, len(values)))
    else:
        count, size = batches, len(values) / (batches or BATCHES)
        require(batches is None or size >= period, Obstacle.SETTINGS_TOO_LARGE)
    whole = period * max(1, int(size / period))
    return from_batches(values, whole, count, leftover).noting(sizing=sizing)
