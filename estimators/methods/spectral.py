"""Heidelberger and Welch's (1981) spectral method, as in Pawlikowski's appendix B."""

import math
from functools import lru_cache

import numpy as np
from scipy import fft

from estimators.batching import condense
from estimators.results import Array, Estimate, Obstacle, require

# The mean and variance of the logarithm of an average of two exponential ordinates.
_LOG_BIAS = 0.270
_LOG_VARIANCE = 0.645


@lru_cache
def _intercept_weights(points: int, degree: int) -> Array:
    frequencies = (4 * np.arange(1, points + 1) - 1) / (4 * points)
    weights: Array = np.linalg.pinv(np.vander(frequencies, degree + 1, increasing=True))[0]
    return weights


def spectral_constants(points: int, degree: int) -> tuple[float, float]:
    """C₁ = exp(−s/2) and the degrees of freedom 2/(exp(s) − 1), with s = 0.645·[(XᵀX)⁻¹]₀₀."""
    s = _LOG_VARIANCE * float(np.sum(_intercept_weights(points, degree) ** 2))
    return math.exp(-s / 2), 2 / math.expm1(s)


def spectral(values: Array, *, points: int = 25, degree: int = 2) -> Estimate:
    """Fit a polynomial to the log of the pairwise-averaged periodogram, and read it at zero.

    The frequencies are (4j − 1)/(2n), and Var(X̄) = C₁·exp(a₀)/n (B4, B5).
    """
    means, size = condense(values)
    points = min(points, len(means) // 4)
    require(points >= degree + 3)
    periodogram = np.abs(fft.rfft(means - means.mean())[1 : 2 * points + 1]) ** 2 / len(means)
    averaged = periodogram.reshape(-1, 2).mean(axis=1)
    require(averaged.min() > 0, Obstacle.NO_VARIATION)
    intercept = float(_intercept_weights(points, degree) @ (np.log(averaged) + _LOG_BIAS))
    correction, degrees_of_freedom = spectral_constants(points, degree)
    return Estimate(
        float(values.mean()),
        correction * math.exp(intercept) / len(means),
        degrees_of_freedom,
        {"points": points, "degree": degree, "batch_size": size},
    )
