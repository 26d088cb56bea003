"""How strongly each value depends on those before it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from estimators.batching import condense, variance
from estimators.results import Array, Obstacle, Significance, require

_LAG_ONE_WINDOW = 1 << 16  # finds a lag-one correlation of 0.01, too small to move an interval


@dataclass(frozen=True)
class Autocorrelation:
    function: tuple[float, ...]  # of batch means, at lags 0, batch_size, 2·batch_size, ...
    batch_size: int
    variance: float  # of one value
    integrated_time: float
    effective_sample_size: float
    von_neumann: Significance


def autocovariances(values: Array) -> Array:
    """R(k) = Σ(xᵢ − x̄)(xᵢ₊ₖ − x̄)/n for every lag, by Fourier transform."""
    length = fft.next_fast_len(2 * len(values), real=True)
    power = np.abs(fft.rfft(values - values.mean(), length)) ** 2
    lags: Array = fft.irfft(power, length)[: len(values)] / len(values)
    return lags


def initial_sequence_sum(covariances: Array) -> float:
    """R(0) + 2ΣR(k), cut off by Geyer's (1992) initial monotone sequence.

    Summed over every lag as (39) is printed, sample autocovariances cancel to zero.
    """
    pairs = covariances[: len(covariances) // 2 * 2].reshape(-1, 2).sum(axis=1)
    positive = np.maximum(np.minimum.accumulate(pairs), 0.0)
    return float(2 * positive.sum() - covariances[0])


def von_neumann(values: Array, level: float = 0.05, *, two_sided: bool = False) -> Significance:
    """C = 1 − Σ(xᵢ − xᵢ₋₁)²/(2Σ(xᵢ − x̄)²), of variance (n − 2)/(n² − 1) under independence.

    Alexopoulos and Kim (2002), 4.5. The statistic is C in standard deviations.
    """
    n = len(values)
    require(n >= 3)
    spread = n * variance(values)
    ratio = 1 - float(np.sum(np.diff(values) ** 2)) / (2 * spread) if spread > 0 else 0.0
    z = ratio * math.sqrt((n * n - 1) / (n - 2))
    p_value = 2 * special.ndtr(-abs(z)) if two_sided else special.ndtr(-z)
    threshold = -special.ndtri(level / 2 if two_sided else level)
    return Significance(z, float(threshold), float(p_value), level)


def autocorrelation(values: Array) -> Autocorrelation:
    """Integrated time τ = 1 + 2Σρ(k), and the effective sample size n/τ."""
    require(len(values) >= 4)
    spread = variance(values)
    require(spread > 0, Obstacle.NO_VARIATION)
    means, size = condense(values)
    covariances = autocovariances(means)
    # An alternating series can sum to zero or less; τ is held at 1/log₁₀ n (Vehtari et al. 2021).
    time = max(size * initial_sequence_sum(covariances) / spread, 1 / math.log10(len(values) + 10))
    function = covariances[: len(means) // 4 + 1] / (covariances[0] or 1.0)
    return Autocorrelation(
        tuple(function.tolist()),
        size,
        spread,
        time,
        len(values) / time,
        von_neumann(values[-_LAG_ONE_WINDOW:], two_sided=True),
    )
