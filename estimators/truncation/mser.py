"""White's (1997) marginal standard error rule."""

import numpy as np

from estimators.batching import batch_means
from estimators.results import Array, Obstacle, Truncation, require


def mser(values: Array, *, batch_size: int = 5) -> Truncation:
    """The d that minimises Σᵢ>d(Yᵢ − Ȳ_d)²/(k − d)² over k batch means, within the first half."""
    means = batch_means(values, batch_size)
    require(len(means) >= 4)
    half = len(means) // 2
    backwards = means[::-1] - means[half:].mean()
    kept = np.arange(1.0, len(means) + 1)
    squares = np.cumsum(backwards**2) - np.cumsum(backwards) ** 2 / kept
    best = int(np.argmin((squares / kept**2)[::-1][: half + 1]))
    require(best < half, Obstacle.NO_END)
    return Truncation(best * batch_size, {"batch_size": batch_size})
