"""Signs that a column was drawn evenly from a range, and that another follows from it."""

import math

import numpy as np
from scipy import special

from estimators.results import Array, Indices


def evenness(values: Array) -> float:
    """The log of how much likelier the values are under a uniform law than under a normal or a
    lognormal one; or the same for their logarithms, if that is more.

    For n values of range r and variance s², that is n·(½·ln(2πe·s²) − ln r).
    """
    values = values / (float(np.abs(values).max()) or 1)
    if not np.ptp(values):
        return 0.0
    scales = [(values, 0.0)]
    if values.min() > 0:
        scales.append((np.log(values), float(np.log(values).mean())))
    uniform = max(-math.log(np.ptp(own)) - change for own, change in scales)
    normal = max(-math.log(2 * math.pi * math.e * own.var()) / 2 - change for own, change in scales)
    ordered = (np.sort(own - own.min()) / np.ptp(own) for own, _ in scales)
    gap = min(np.abs(own - np.linspace(0, 1, len(own))).max() for own in ordered)
    fits = special.kolmogorov(gap * math.sqrt(len(values))) > 0.001  # as two clumps would not
    return len(values) * (uniform - normal) if fits else 0.0


def _ranks(values: Array) -> Indices:
    """Down each column, from zero."""
    return np.argsort(np.argsort(values, axis=0), axis=0)


def rank_correlation(first: Array, second: Array) -> float:
    """Spearman's: the correlation of their ranks. Ties are not averaged."""
    return float(np.corrcoef(_ranks(first), _ranks(second))[0, 1])


def dependence(inputs: Array, output: Array) -> float:
    """The p-value of the F test for a parabola in each column of `inputs`, all taken as ranks."""
    x, y = (_ranks(own) / len(own) for own in (inputs, output))
    model = np.column_stack([np.ones(len(y)), x, x * x])
    left = float(np.sum((y - model @ np.linalg.lstsq(model, y)[0]) ** 2))
    used, free = model.shape[1] - 1, len(y) - model.shape[1]
    gained = len(y) * float(y.var()) - left
    return float(special.fdtrc(used, free, gained / used / max(left / free, 1e-300)))
