"""Overlapping batch means (Meketon and Schmeiser 1984)."""

import numpy as np

from estimators.batching import condense, window_means
from estimators.methods.batch_means import BATCHES
from estimators.results import Array, Estimate, require


def overlapping_batch_means(values: Array, *, batches: int = BATCHES) -> Estimate:
    """Var(X̄) = Σ(X̄ⱼ(m) − X̄)²/((n/m − 1)(n − m + 1)) (23), on 1.5(n/m − 1) degrees of freedom.

    In a long run the windows advance by a sub-batch at a time, which loses nothing (Welch 1987).
    """
    means, unit = condense(values)
    size = max(1, len(means) // batches)
    require(len(means) >= 2 * size)
    deviations = window_means(means, size) - means.mean()
    return Estimate(
        float(values.mean()),
        float(np.mean(deviations**2)) / (len(means) / size - 1),
        (1.5 if size > 1 else 1) * (len(means) // size - 1),  # batches of one do not overlap
        {"batch_size": size * unit, "step": unit},
    )
