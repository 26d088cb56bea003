"""The Shapiro-Wilk test, with the weights and p-values of Royston (1992), for 3 to 5,000 values.

scipy.stats has it, but takes longer to import than a report takes to make.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from estimators.results import Array

# Royston's polynomials, constant term first. These correct the two outermost weights, in 1/√n.
_OUTER_WEIGHTS = (
    (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
    (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
)
_FEWEST_FOR_BOTH = 6
_MOST_FEW = 11  # values; up to here the polynomials are in n, and beyond in ln n
_FEW_BOUND = (-2.273, 0.459)
_FEW_MEAN = (0.5440, -0.39978, 0.025054, -6.714e-4)
_FEW_LOG_SPREAD = (1.3822, -0.77857, 0.062767, -0.0020322)
_MANY_MEAN = (-1.5861, -0.31082, -0.083751, 0.0038915)
_MANY_LOG_SPREAD = (-0.4803, -0.082676, 0.0030302)


def shapiro_wilk(values: Array) -> tuple[float, float]:
    """W = (Σaᵢx₍ᵢ₎)²/Σ(xᵢ − x̄)², and its p-value. The values must not all be equal."""
    ordered = np.sort(values - values.mean()) / np.ptp(values)
    ordered -= ordered.mean()
    w = min(1.0, float(_weights(len(values)) @ ordered) ** 2 / float(ordered @ ordered))
    return w, _p_value(w, len(values))


@lru_cache
def _weights(n: int) -> Array:
    """Blom's normal scores, scaled to length one once the outermost are corrected."""
    if n == 3:
        return np.array([-math.sqrt(0.5), 0.0, math.sqrt(0.5)])
    scores: Array = special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    corrections = _OUTER_WEIGHTS if n >= _FEWEST_FOR_BOTH else _OUTER_WEIGHTS[:1]
    count = len(corrections)
    outer = scores[::-1][:count] / np.linalg.norm(scores)
    outer += [polyval(n**-0.5, terms) for terms in corrections]
    inner = scores[count:-count]
    inner = inner * math.sqrt((1 - 2 * outer @ outer) / (inner @ inner))
    return np.concatenate([-outer, inner, outer[::-1]])


def _p_value(w: float, n: int) -> float:
    """Exact for three values. For more, a transform of ln(1 − W) is close to normal."""
    if n == 3:
        return max(0.0, 1 - 6 / math.pi * math.acos(math.sqrt(w)))
    if w == 1:
        return 1.0
    y = math.log1p(-w)
    if n > _MOST_FEW:
        mean, log_spread = polyval(math.log(n), _MANY_MEAN), polyval(math.log(n), _MANY_LOG_SPREAD)
    else:
        if (room := float(polyval(n, _FEW_BOUND)) - y) <= 0:
            return 0.0
        y, mean, log_spread = -math.log(room), polyval(n, _FEW_MEAN), polyval(n, _FEW_LOG_SPREAD)
    return float(special.ndtr((mean - y) / math.exp(log_spread)))
