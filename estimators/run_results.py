"""One number for a whole run, and the range in which one more such number will fall."""

import math

import numpy as np

from estimators import Interval
from estimators.diagnostics.normality import skewness
from estimators.intervals import t_multiplier
from estimators.levels import time_integral
from estimators.quantiles import quantile
from estimators.results import Array

_SKEWNESS_ALLOWANCE = 2  # a few results show about half of their law's skewness


def run_result(name: str, values: Array, times: Array, *, level: bool) -> float:
    """`name` is one below, or a percentile such as "90%".

    A `level` weighs each value by how long it lasted, and its total is ∫x(t)dt. Of equal maxima,
    the first gives the time.
    """
    weights = np.diff(times, append=times[-1]) if level and times[-1] > times[0] else None
    match name:
        case "mean":
            return float(np.average(values, weights=weights))
        case "final":
            return float(values[-1])
        case "total":
            return time_integral(values, times) if level else float(values.sum())
        case "max":
            return float(values.max())
        case "min":
            return float(values.min())
        case "time-of-max":
            return float(times[values.argmax()])
        case "end-time":
            return float(times[-1])
        case "sd":
            return standard_deviation(values, weights)
    return quantile(values, float(name.removesuffix("%")) / 100, weights)


def standard_deviation(values: Array, weights: Array | None = None) -> float:
    """With the divisor n − 1, or else the sum of the weights."""
    scale = float(np.abs(values).max()) or 1.0
    scaled = values / scale
    if weights is None:
        squares = (scaled - scaled.sum() / len(values)) ** 2
        return math.sqrt(squares.sum() / max(1, len(values) - 1)) * scale
    squares = (scaled - np.average(scaled, weights=weights)) ** 2
    return math.sqrt(np.average(squares, weights=weights)) * scale


def prediction_interval(results: Array, confidence: float) -> Interval:
    """Holds one more of these independent results.

    Of n + 1, the last is equally likely to have any rank, so the k-th least and greatest of n miss
    it with the chance 2k/(n + 1), whatever their law (Wilks 1941). With too few for k = 1, it is
    x̄ ± t·s·√(1 + 1/n), widened to their range. Cornish and Fisher's term γ(t² − 1)/6 then lengthens
    the arm on the side of their skewness γ.
    """
    ordered, count = np.sort(results), len(results)
    if rank := math.floor((count + 1) * (1 - confidence) / 2 + 1e-9):
        return Interval(float(ordered[rank - 1]), float(ordered[-rank]))
    mean, deviation = float((ordered / count).sum()), standard_deviation(ordered)
    t = t_multiplier(confidence, count - 1)
    lopsided = (
        _SKEWNESS_ALLOWANCE * skewness(ordered / deviation) if count > 2 and deviation else 0.0
    )
    arm, further = t * math.sqrt(1 + 1 / count), lopsided * max(0.0, t * t - 1) / 6
    low, high = (
        mean + (min(further, 0) - arm) * deviation,
        mean + (max(further, 0) + arm) * deviation,
    )
    return Interval(min(low, float(ordered[0])), max(high, float(ordered[-1])))
