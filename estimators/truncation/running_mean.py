"""R4, the settled running mean."""

import numpy as np

from estimators.results import Array, Truncation, require
from estimators.truncation.search import (
    earliest,
    first_true,
    running_means,
    window_extremes,
)


def running_mean(values: Array, *, window: int = 30, tolerance: float = 0.01) -> Truncation:
    """The first n₀ with |X̄(n₀ + k) − X̄(i)| < δ·|X̄(n₀ + k)| for all n₀ < i ≤ n₀ + k (70)."""
    require(len(values) >= window)

    def find(head: Array) -> int | None:
        means = running_means(head)
        lowest, highest = window_extremes(means, window)
        last = means[window - 1 :]
        return first_true(np.maximum(highest - last, last - lowest) < tolerance * np.abs(last))

    return Truncation(earliest(values, find), {"window": window, "tolerance": tolerance})
