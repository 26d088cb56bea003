"""Overlapping batch means (Meketon and Schmeiser 1984)."""

import numpy as np

from estimators.batching import batch_means, batch_plan, condensed_size, window_means
from estimators.methods.batch_means import BATCHES
from estimators.results import Array, Estimate, Obstacle, require


def overlapping_batch_means(
    values: Array,
    *,
    batches: int | None = None,
    batch_size: int | None = None,
    step: int | None = 1,
) -> Estimate:
    """Var(X̄) = Σ(X̄ⱼ(m) − X̄)²/((n/m − 1)(n − m + 1)) (23), on 1.5(⌊n/m⌋ − 1) degrees of freedom.

    m is the `batch_size`, or ⌊n/`batches`⌋. The windows advance by `step` values, a sub-batch,
    which loses little (Welch 1987); None takes the step that condenses a long run.
    """
    require(len(values) >= 2)
    step = step or int(condensed_size(len(values)))
    require((batch_size or step) % step == 0, Obstacle.SETTINGS_CLASH)
    means = batch_means(values, step)
    usual = max(2, min(BATCHES, len(means) // 2))
    _, size = batch_plan(len(means), batches, batch_size and batch_size // step, usual)
    require(len(means) >= 2 * size, Obstacle.SETTINGS_TOO_LARGE)
    deviations = window_means(means, size) - means.mean()
    return Estimate(
        float(values.mean()),
        float(np.mean(deviations**2)) / (len(means) / size - 1),
        (1.5 if size > 1 else 1) * (len(means) // size - 1),  # batches of one do not overlap
        {"batch_size": size * step, "step": step},
    )
