"""Whether a few extreme values carry the mean."""

import math
from dataclasses import dataclass

import numpy as np

from estimators.results import Array

_FEWEST_EXCESSES = 8


@dataclass(frozen=True)
class Tails:
    shape: float  # 1/index of a power tail: no variance from 0.5, no mean from 1
    largest_share: float  # of the sum of squared deviations, in the single largest one


def tails(series: Array) -> Tails:
    """Fit a generalised Pareto law to the min(n/5, 3√n) extremes (Vehtari et al. 2024)."""
    ordered = np.sort(series - series.mean())
    if -ordered[0] > ordered[-1]:
        ordered = -ordered[::-1]
    total = float(ordered @ ordered)
    count = int(min(len(series) / 5, 3 * math.sqrt(len(series))))
    excesses = ordered[len(series) - count :] - ordered[-count - 1]
    excesses = excesses[excesses > ordered[-1] * 1e-9]
    return Tails(
        _pareto_shape(excesses) if len(excesses) >= _FEWEST_EXCESSES else 0.0,
        float(ordered[-1]) ** 2 / total if total else 0.0,
    )


def _pareto_shape(excesses: Array) -> float:
    """Zhang and Stephens (2009): average θ = −ξ/σ over a grid by its profile likelihood."""
    n = len(excesses)
    points = 30 + int(math.sqrt(n))
    quartile = excesses[int(n / 4 + 0.5) - 1]
    steps = 1 - np.sqrt(points / (np.arange(1, points + 1) - 0.5))
    thetas = 1 / excesses[-1] + steps / (3 * quartile)
    thetas = thetas[thetas != 0]
    shapes = np.log1p(-thetas[:, None] * excesses).mean(axis=1)
    likelihood = n * (np.log(-thetas / shapes) - shapes - 1)
    weights = np.exp(likelihood - likelihood.max())
    return float(np.log1p(-(weights @ thetas) / weights.sum() * excesses).mean())
