"""The slowest memory in a run, from its lowest cosine frequencies.

The cosine coefficients c₁..c_K of a stationary series are nearly independent and normal, with
the spectrum as their variance, and √n times the mean is the coefficient at frequency zero
(Müller 2007). The spectrum is modelled as noise plus one relaxing component,

    S(k) = A·(1 + R/(1 + (k/κ)²)),

and (R, κ) is averaged over a grid by its likelihood instead of being fitted. So a slow component
that the data can neither show nor exclude still widens the interval, which no single fit does.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from scipy import fft, special

from estimators.intervals import t_multiplier
from estimators.results import Array, Obstacle, require

FEWEST_POINTS = 8
MOST_FREQUENCIES = 128
# Prior weights, set on the accuracy benchmark: a flat spectrum, and one that rises or peaks.
_FLAT_PRIOR = 0.3
_RISING_PRIOR = 0.1
# A slow component with less than this share of the variance loses prior weight, as the square.
# Without that, every long run would be widened for components too faint to see.
_PLAUSIBLE_SHARE = 0.1
_SLOWEST_PEAK = 20  # ten cycles in the run; slower peaks would explain drift away
_CAUTIOUS_QUANTILE = 0.16
_FEWEST_DEGREES = 3
_NEWTON_STEPS = 60


@dataclass(frozen=True)
class Memory:
    variance: float  # of the mean of the series
    degrees_of_freedom: float
    spans: float  # run length over the slow component's integrated time; a cautious estimate
    likely_spans: float  # the median estimate of the same
    seen_share: float  # of the variance, in the slow swings that these data show


def cosine_coefficients(series: Array) -> Array:
    """Orthonormal DCT-II along the last axis, without the mean."""
    centred = series - series.sum(axis=-1, keepdims=True) / series.shape[-1]
    coefficients: Array = fft.dct(centred, norm="ortho", axis=-1, overwrite_x=True)[..., 1:]
    return coefficients


@dataclass(frozen=True)
class LowSpectrum:
    """The mean square of each low cosine coefficient, over `runs` runs of `length` points."""

    power: Array
    runs: int
    length: int
    variance: float  # of a point, within its run


def low_spectrum(series: Array) -> LowSpectrum:
    """`series` is one condensed run, or a row for each of several independent runs."""
    rows = np.atleast_2d(series)
    runs, length = rows.shape
    require(length >= FEWEST_POINTS)
    count = min(MOST_FREQUENCIES, max(length // 3, min(length - 1, 24)))
    coefficients = cosine_coefficients(rows)
    power = np.einsum("ij,ij->j", coefficients, coefficients) / runs
    require(power[:count].max() > 0, Obstacle.NO_VARIATION)
    return LowSpectrum(power[:count], runs, length, float(power.sum()) / length)  # by Parseval


def slowest_memory(
    series: Array | LowSpectrum,
    confidence: float | None = None,
    raw_variance: float | None = None,
    *,
    as_seen: bool = False,
) -> Memory:
    """With a `confidence`, Student's interval from the result is the mixture's own at that level.

    `raw_variance` is that of the values before they were condensed. With `as_seen`, a candidate's
    prior weight goes by the share that it shows in these data, Σcₖ²(1 − A/S(k)), if that is less
    than the share that it claims.
    """
    spectrum = series if isinstance(series, LowSpectrum) else low_spectrum(series)
    power, runs, length = spectrum.power, spectrum.runs, spectrum.length
    count = len(power)
    grid = _grid(count)
    scale = grid.inverse_shapes @ power / count
    total = length * (raw_variance or spectrum.variance)
    shares, has_slow = scale * grid.slow_power / total, np.isfinite(grid.slow_power)
    seen = (power.sum() - scale * count) / total
    if as_seen:
        shares = np.where(has_slow, np.minimum(shares, seen), shares)
    log_prior = grid.log_prior + 2 * np.log(np.minimum(1.0, shares / _PLAUSIBLE_SHARE))
    log_weights = log_prior - runs * (grid.log_determinants + count * np.log(scale)) / 2
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()

    log_variances = np.log(scale * grid.at_zero / (length * runs))
    centre = float(weights @ log_variances)
    spread = float(weights @ (log_variances - centre) ** 2)
    spans, likely_spans = np.interp([_CAUTIOUS_QUANTILE, 0.5], np.cumsum(weights), grid.spans)
    variance, freedom = math.exp(centre), 2 / (spread + 2 / (count * runs))  # Var(log χ²ᵥ) ≈ 2/ν
    if confidence is not None:
        # Rare, very slow candidates can drag ν under 1, where t is far beyond the mixture's reach.
        freedom = max(freedom, _FEWEST_DEGREES)
        arm = _mixture_arm(weights, np.exp((log_variances - centre) / 2), confidence)
        variance *= (arm * t_multiplier(confidence, count * runs)) ** 2
        variance /= t_multiplier(confidence, freedom) ** 2
    seen_share = float(weights[has_slow] @ seen[has_slow]) / (float(weights[has_slow].sum()) or 1)
    return Memory(variance, freedom, float(spans), float(likely_spans), seen_share)


def _mixture_arm(weights: Array, errors: Array, confidence: float) -> float:
    """The e for which ±z·e holds this share of Σw·N(0, error²), by Newton's method from below."""
    counted = weights > weights.max() * 1e-6
    weights, errors = weights[counted] / weights[counted].sum(), errors[counted]
    z = float(special.ndtri((1 + confidence) / 2))
    arm = z * float(errors.min())
    for _ in range(_NEWTON_STEPS):
        scores = arm / errors
        short = (1 + confidence) / 2 - float(weights @ special.ndtr(scores))
        step = short * math.sqrt(2 * math.pi) / float(weights @ (np.exp(-(scores**2) / 2) / errors))
        arm += step
        if step < 1e-12 * arm:
            break
    return arm / z


@dataclass(frozen=True)
class _Grid:
    """Candidate spectra, slowest first."""

    inverse_shapes: Array
    log_determinants: Array
    log_prior: Array
    slow_power: Array  # summed over all frequencies; infinite where there is no slow component
    at_zero: Array
    spans: Array


@lru_cache(maxsize=MOST_FREQUENCIES)
def _grid(count: int) -> _Grid:
    k = np.arange(1.0, count + 1)
    heights = np.geomspace(1, 1e5, 12)
    corner = np.repeat(np.geomspace(0.5, 3 * count, 36), len(heights))
    height = np.resize(heights, len(corner))
    rises = _without_slow_component(k)
    shapes = np.vstack([1 + height[:, None] / (1 + (k / corner[:, None]) ** 2), rises])
    relaxations = np.pi * corner  # run length over relaxation time
    finite_run = 1 + np.expm1(-relaxations) / relaxations
    prior = np.concatenate(
        [
            np.full(len(corner), (1 - _FLAT_PRIOR - _RISING_PRIOR) / len(corner)),
            [_FLAT_PRIOR],
            np.full(len(rises) - 1, _RISING_PRIOR / (len(rises) - 1)),
        ]
    )
    return _Grid(
        inverse_shapes=1 / shapes,
        log_determinants=np.log(shapes).sum(axis=1),
        log_prior=np.log(prior),
        slow_power=np.concatenate([height * relaxations / 2, np.full(len(rises), np.inf)]),
        at_zero=np.concatenate([1 + height * finite_run, np.ones(len(rises))]),
        spans=np.concatenate([relaxations / 2, np.full(len(rises), relaxations[-1] / 2)]),
    )


def _without_slow_component(k: Array) -> Array:
    """A flat spectrum, then some that rise or have a resonance, as an inventory's does."""
    rising = [1 + rise * (k / k[-1]) ** 2 for rise in (0, *np.geomspace(1, 300, 20))]
    peaks = []
    for centre in np.geomspace(max(_SLOWEST_PEAK, k[-1] / 8), max(_SLOWEST_PEAK, k[-1]), 10):
        for damping, height in product((0.15, 0.5), (5, 50, 500)):
            band = (damping * k / centre) ** 2
            peaks.append(1 + height * band / ((1 - (k / centre) ** 2) ** 2 + band))
    return np.array([*rising, *peaks])
