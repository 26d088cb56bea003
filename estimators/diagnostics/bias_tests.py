"""Tests for initialization bias, from the partial sums Sₖ = k(Ȳₙ − Ȳₖ).

Each takes σ² = n·Var(mean) and its degrees of freedom, best estimated from late in the run.
"""

import math
from typing import Literal

import numpy as np
from scipy import special

from estimators import Significance
from estimators.intervals import t_quantile
from estimators.results import Array, Obstacle, require

Bias = Literal["negative", "positive", "either"]


def _partial_sums(values: Array, long_run_variance: float) -> Array:
    require(len(values) >= 3)
    require(long_run_variance > 0, Obstacle.NO_VARIATION)
    sums: Array = np.cumsum(values.mean() - values) / math.sqrt(long_run_variance)
    return sums


def schruben_singh_tierney(
    values: Array,
    long_run_variance: float,
    degrees_of_freedom: float,
    *,
    bias: Bias = "either",
    relaxation_time: float | None = None,
    transient: Array | None = None,
    level: float = 0.05,
) -> Significance:
    """T = Σcₖ·Sₖ over its standard deviation, a t statistic (Schruben, Singh, Tierney 1983).

    The weights cₖ = 1 − k/n are best against a quadratic transient, and the variance of T is then
    about n³σ²/45. Given a relaxation time τ, cₖ = exp(−k/τ) is best against an exponential one.
    Against any `transient` aₖ, cₖ = aₖ − aₖ₊₁ is. The exact variance is used for all:
    σ²Σ(aᵢ − ā)², with aᵢ = Σₖ≥ᵢ cₖ.
    """
    sums = _partial_sums(values, long_run_variance)
    k = np.arange(1, len(values) + 1)
    weights = 1 - k / len(k) if relaxation_time is None else np.exp(-(k - 1) / relaxation_time)
    weights = weights if transient is None else -np.diff(transient, append=0)
    statistic = float(weights @ sums / math.sqrt(len(k) * np.cumsum(weights[::-1]).var()))
    statistic = {"negative": statistic, "positive": -statistic, "either": abs(statistic)}[bias]
    sides = 2 if bias == "either" else 1
    return Significance(
        statistic,
        t_quantile(1 - level / sides, degrees_of_freedom),
        sides * float(special.stdtr(degrees_of_freedom, -statistic)),
        level,
    )


def schruben_maximum(
    values: Array,
    long_run_variance: float,
    degrees_of_freedom: float,
    *,
    bias: Bias = "either",
    level: float = 0.05,
) -> Significance:
    """With Sₖ largest at k = tn, S²/(3nσ²t(1 − t)) is F(3, ν) (Schruben 1982)."""
    sums = _partial_sums(values, long_run_variance)[:-1]
    signs = {"negative": [1], "positive": [-1], "either": [1, -1]}[bias]
    statistic = 0.0
    for sign in signs:
        peak = int(np.argmax(sign * sums))
        t = (peak + 1) / len(values)
        height = max(0.0, float(sign * sums[peak]))
        statistic = max(statistic, height**2 / (3 * len(values) * t * (1 - t)))
    return Significance(
        statistic,
        float(special.fdtri(3, degrees_of_freedom, 1 - level / len(signs))),
        min(1.0, len(signs) * float(special.fdtrc(3, degrees_of_freedom, statistic))),
        level,
    )
