"""R9, Gordon's rule."""

import numpy as np

from estimators.batching import variance
from estimators.results import Array, Obstacle, Truncation, require
from estimators.truncation.search import within_half

_SHORTEST = 8


def variance_slope(values: Array, *, tolerance: float = 0.15) -> Truncation:
    """The n₀ from which log σ[X̄(n)] against log n keeps a slope of −0.5 ± `tolerance`.

    σ[X̄(n)] is s(n)/√n (4), and the slope is taken over each doubling of n up to the run's end.
    """
    require(len(values) >= 4 * _SHORTEST)
    lengths = len(values) >> np.arange(int(np.log2(len(values) / _SHORTEST)), -1, -1)
    errors = np.sqrt([variance(values[:n]) / (n - 1) for n in lengths])
    require(errors[-1] > 0, Obstacle.NO_VARIATION)
    slopes = np.diff(np.log(np.maximum(errors, errors[-1] * 1e-30))) / np.diff(np.log(lengths))
    astray = np.flatnonzero(np.abs(slopes + 0.5) > tolerance)
    point = lengths[astray[-1] + 1 if len(astray) else 0]
    return within_half(int(point), values, {"tolerance": tolerance})
