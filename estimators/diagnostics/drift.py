"""Drift that never ends, as distinct from a warm-up that does."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.batching import batch_means
from estimators.diagnostics.memory import FEWEST_POINTS, cosine_coefficients, slowest_memory
from estimators.results import Array, NotApplicable, require

_SLOWEST, _REFERENCE = 3, 21
_TREND_BATCHES = 16


@dataclass(frozen=True)
class Drift:
    energy_ratio: float  # three lowest cosine frequencies over the next 21; F(3, 21) when steady
    trend: float  # Kendall's τ of 16 batch means against time: ±1 when they only rise or fall
    persistence: float  # the change over the second half as a share of that over the first
    step: float  # the largest shift of level, in standard errors of what it leaves unexplained
    step_position: float  # as a share of the run


def drift(series: Array) -> Drift:
    require(len(series) >= FEWEST_POINTS)
    power = cosine_coefficients(series)[: _SLOWEST + _REFERENCE] ** 2
    reference = max(power[_SLOWEST:].mean(), power.max() * 1e-12) or 1.0
    means = batch_means(series, max(1.0, len(series) / _TREND_BATCHES))
    later_less_earlier = np.triu(np.sign(means[None, :] - means[:, None]))
    middle = float(means[len(means) // 2 - 1] + means[len(means) // 2]) / 2
    early, late = middle - float(means[0]), float(means[-1]) - middle
    return Drift(
        float(power[:_SLOWEST].mean() / reference),
        float(later_less_earlier.sum()) / math.comb(len(means), 2),
        late / early if early else 1.0,
        *_largest_step(series),
    )


def _largest_step(series: Array) -> tuple[float, float]:
    n = len(series)
    before = np.arange(1, n)
    scores = np.abs(np.cumsum(series - series.mean())[:-1]) / np.sqrt(before * (n - before) / n)
    at = int(np.argmax(scores)) + 1
    residuals = np.concatenate([part - part.mean() for part in (series[:at], series[at:])])
    try:
        spread = math.sqrt(slowest_memory(residuals).variance * n)
    except NotApplicable:
        spread = 0.0
    return float(scores[at - 1]) / (max(spread, float(scores[at - 1]) * 1e-6) or 1.0), at / n


def drift_between_runs(rows: Array) -> float:
    """The linear trend that independent runs share, as a normal score of Student's t."""
    runs, count = rows.shape
    require(runs >= 2 and count >= 2)
    slopes = (rows - rows.mean()) @ (np.arange(count) - (count - 1) / 2)
    error = max(float(slopes.std(ddof=1)), abs(float(slopes.mean())) * 1e-12) or 1.0
    tail = special.stdtr(runs - 1, -abs(slopes.mean()) * math.sqrt(runs) / error)
    return -float(special.ndtri(max(tail, 1e-300)))
