"""How strongly each value depends on those before it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from estimators import Significance
from estimators.batching import condense, variance
from estimators.results import Array, Obstacle, require

_LOBE_EVIDENCE = 3  # standard errors
_MOST_ORDER = 20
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


def oscillates(covariances: Array) -> bool:
    """Whether a negative lobe follows the cut-off, beyond what Bartlett's variance explains."""
    correlations = covariances / covariances[0]
    pairs = correlations[: len(correlations) // 2 * 2].reshape(-1, 2).sum(axis=1)
    cut = 2 * int(np.argmax(pairs <= 0))
    lobe = correlations[cut : 3 * cut + 2]
    error = (
        math.sqrt((2 * float(correlations[:cut] @ correlations[:cut]) - 1) / len(correlations))
        if cut
        else 1.0
    )
    return bool(lobe.min() < -_LOBE_EVIDENCE * error)


def autoregressive_sum(values: Array) -> float:
    """R(0) + 2ΣR(k) as σ²/(Σcⱼ)², from Burg's fit of the order with the least n·ln σ² + q·ln n."""
    n = len(values)
    ahead = behind = values - values.mean()
    coefficients, noise = np.ones(1), float(ahead @ ahead) / n
    fits = [(n * math.log(noise), noise)]
    for order in range(1, min(_MOST_ORDER, n // 10) + 1):
        ahead, behind = ahead[1:], behind[:-1]
        reflection = -2 * float(ahead @ behind) / (float(ahead @ ahead + behind @ behind) or 1.0)
        ahead, behind = ahead + reflection * behind, behind + reflection * ahead
        padded = np.append(coefficients, 0.0)
        coefficients, noise = padded + reflection * padded[::-1], noise * (1 - reflection**2)
        if noise <= 0 or coefficients.sum() <= 0:  # an exact cycle
            break
        fits.append((n * math.log(noise) + order * math.log(n), noise / coefficients.sum() ** 2))
    return float(min(fits)[1])


def von_neumann_scores(rows: Array) -> Array:
    """C = 1 − Σ(xᵢ − xᵢ₋₁)²/(2Σ(xᵢ − x̄)²), of variance (n − 2)/(n² − 1) under independence.

    Alexopoulos and Kim (2002), 4.5. These are C in standard deviations, along the last axis.
    """
    n = rows.shape[-1]
    require(n >= 3)
    deviations, steps = rows - rows.sum(axis=-1, keepdims=True) / n, rows[..., 1:] - rows[..., :-1]
    spread = np.vecdot(deviations, deviations)
    ratio = (spread > 0) * (1 - np.vecdot(steps, steps) / (2 * spread + (spread == 0)))
    scores: Array = ratio * math.sqrt((n * n - 1) / (n - 2))
    return scores


def von_neumann(values: Array, level: float = 0.05, *, two_sided: bool = False) -> Significance:
    z = float(von_neumann_scores(values))
    p_value = 2 * special.ndtr(-abs(z)) if two_sided else special.ndtr(-z)
    threshold = -special.ndtri(level / 2 if two_sided else level)
    return Significance(z, float(threshold), float(p_value), level)


def autocorrelation(values: Array) -> Autocorrelation:
    """Integrated time τ = 1 + 2Σρ(k), and the effective sample size n/τ.

    Geyer's cut-off would drop the negative lobes of oscillating output, so that is summed through
    a fitted autoregression instead.
    """
    require(len(values) >= 4)
    spread = variance(values)
    require(spread > 0, Obstacle.NO_VARIATION)
    means, size = condense(values)
    covariances = autocovariances(means)
    total = initial_sequence_sum(covariances)
    # Batching can hide the lobes, and still leave the cut-off too early.
    fine = autocovariances(values[-len(means) :]) if size > 1 else covariances
    if covariances[0] > 0 and (oscillates(covariances) or (fine[0] > 0 and oscillates(fine))):
        total = min(total, autoregressive_sum(means))
    # An alternating series can sum to zero or less; τ is held at 1/log₁₀ n (Vehtari et al. 2021).
    time = max(size * total / spread, 1 / math.log10(len(values) + 10))
    function = covariances[: len(means) // 4 + 1] / (covariances[0] or 1.0)
    return Autocorrelation(
        tuple(function.tolist()),
        size,
        spread,
        time,
        len(values) / time,
        von_neumann(values[-_LAG_ONE_WINDOW:], two_sided=True),
    )
