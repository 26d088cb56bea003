"""Heidelberger and Welch's (1981) spectral method, as in Pawlikowski's appendix B."""

import math
from functools import lru_cache

import numpy as np
from scipy import fft

from estimators.batching import CONDENSED_LENGTH, batch_means, condensed_size
from estimators.results import Array, Estimate, Obstacle, require

POINTS, DEGREE = 25, 2  # appendix B's n_ap and δ
# The mean and variance of the logarithm of an average of two exponential ordinates.
_LOG_BIAS = 0.270
_LOG_VARIANCE = 0.645
# The entries that differ from the formula, in their third decimal.
_TABLED = {(25, 2): 0.882, (25, 3): 0.784, (50, 3): 0.895}


@lru_cache
def _intercept_weights(points: int, degree: int) -> Array:
    frequencies = (4 * np.arange(1, points + 1) - 1) / (4 * points)
    weights: Array = np.linalg.pinv(np.vander(frequencies, degree + 1, increasing=True))[0]
    return weights


def spectral_constants(points: int, degree: int) -> tuple[float, int]:
    """C₁ = exp(−s/2) and the degrees of freedom 2/(exp(s) − 1), with s = 0.645·[(XᵀX)⁻¹]₀₀.

    They are rounded as in Heidelberger and Welch's table, whose own C₁ is used where it has one.
    """
    s = _LOG_VARIANCE * float(np.sum(_intercept_weights(points, degree) ** 2))
    correction = _TABLED.get((points, degree), round(math.exp(-s / 2), 3))
    require(correction > 0, Obstacle.SETTINGS_CLASH)
    return correction, max(1, round(2 / math.expm1(s)))


def spectral(
    values: Array, *, points: int | None = None, degree: int = DEGREE, batch_size: int | None = 1
) -> Estimate:
    """Fit a polynomial to the log of the pairwise-averaged periodogram, and read it at zero.

    The frequencies are (4j − 1)/(2n), and Var(X̄) = C₁·exp(a₀)/n (B4, B5). There are 25 `points`,
    or n/4 if that is less. Batch means may stand in for the values (49); a `batch_size` of None
    takes the one that condenses a long run.
    """
    most = max(CONDENSED_LENGTH, 8 * (points or 0))
    size = batch_size or int(condensed_size(len(values), most=most))
    means = batch_means(values, size)
    require(4 * (points or 0) <= len(means), Obstacle.SETTINGS_TOO_LARGE)
    require((points or POINTS) > degree, Obstacle.SETTINGS_CLASH)
    points = points or min(POINTS, len(means) // 4)
    require(points > degree)
    periodogram = np.abs(fft.rfft(means - means.mean())[1 : 2 * points + 1]) ** 2 / len(means)
    averaged = periodogram.reshape(-1, 2).mean(axis=1)
    require(averaged.min() > 0, Obstacle.NO_VARIATION)
    intercept = float(_intercept_weights(points, degree) @ (np.log(averaged) + _LOG_BIAS))
    correction, degrees_of_freedom = spectral_constants(points, degree)
    return Estimate(
        float((means if batch_size else values).mean()),
        correction * math.exp(intercept) / len(means),
        degrees_of_freedom,
        {"points": points, "degree": degree, "batch_size": size},
    )
