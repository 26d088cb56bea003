"""R5, Fishman's crossings of the mean."""

import numpy as np

from estimators.results import Array, Indices, Truncation, require
from estimators.truncation.search import earliest, first_true, running_means

CROSSINGS = 25  # what Gafarian and others recommend for M/M/1 queues
_DIRECT_COUNT = 1 << 16  # pairs of mean and step that are cheaper to count than to halve again


def crossings(values: Array, *, count: int = CROSSINGS) -> Truncation:
    """The first n₀ at which x₁..xₙ₀ has crossed its own mean X̄(n₀) `count` times."""
    require(len(values) > count)
    return Truncation(earliest(values, lambda head: _find(head, count)), {"count": count})


def _find(values: Array, count: int) -> int | None:
    """The mean moves with n₀, so recounting for each would be quadratic.

    Instead halve the range of n₀, keeping only the steps that straddle some mean in the range.
    """
    values = values - values[-1]
    means = running_means(values)
    low, high = np.minimum(values[:-1], values[1:]), np.maximum(values[:-1], values[1:])

    def search(start: int, stop: int, steps: Indices) -> int | None:
        levels = means[start:stop]
        steps = steps[
            (steps < stop - 1) & (low[steps] < levels.max()) & (high[steps] > levels.min())
        ]
        if len(steps) < count:
            return None
        if len(levels) == 1 or len(levels) * len(steps) <= _DIRECT_COUNT:
            crossed = (low[steps] < levels[:, None]) & (levels[:, None] < high[steps])
            crossed &= steps < np.arange(start, stop)[:, None]
            hit = first_true(crossed.sum(axis=1) >= count)
            return None if hit is None else start + hit + 1
        middle = (start + stop) // 2
        return search(start, middle, steps) or search(middle, stop, steps)

    return search(0, len(values), np.arange(len(values) - 1))
