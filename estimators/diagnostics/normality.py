"""How far values, batch means and the overall mean are from normal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from estimators import Significance
from estimators.batching import thinned, window_means
from estimators.diagnostics.shapiro_wilk import shapiro_wilk
from estimators.results import Array, Obstacle, require

MOST_SHAPIRO_VALUES = 500  # more would reject departures too small to matter to a mean
_MOST_MOMENT_VALUES = 1 << 16


@dataclass(frozen=True)
class Normality:
    skewness: float
    shapiro_wilk: Significance


def skewness(values: Array) -> float:
    return float(skewnesses(values))


def skewnesses(rows: Array) -> Array:
    """m₃/m₂^1.5 along the last axis, or zero for constant values."""
    sample = thinned(rows, _MOST_MOMENT_VALUES)
    count = sample.shape[-1]
    deviations = sample - sample.sum(axis=-1, keepdims=True) / count
    squares = deviations * deviations
    spread = squares.sum(axis=-1) / count
    spread += spread == 0
    found: Array = np.vecdot(squares, deviations) / count / spread / np.sqrt(spread)
    return found


def normality(values: Array, level: float = 0.01) -> Normality:
    """Skewness and the Shapiro-Wilk test, whose threshold applies to its p-value."""
    sample = thinned(values, MOST_SHAPIRO_VALUES)
    require(len(sample) >= 3)
    require(np.ptp(sample) > 0, Obstacle.NO_VARIATION)
    statistic, p_value = shapiro_wilk(sample)
    return Normality(skewness(values), Significance(statistic, level, p_value, level))


def skewness_of_mean(series: Array, batches: int) -> float:
    """Skewness of overlapping batch means over √batches, as for a mean of independent terms."""
    size = max(1, len(series) // batches)
    return skewness(window_means(series, size)) / math.sqrt(len(series) / size)


def skewness_error(count: int) -> float:
    """Of normal values' skewness: √(6(n − 2)/((n + 1)(n + 3)))."""
    return math.sqrt(6 * (count - 2) / ((count + 1) * (count + 3)))


def skewness_of_law(shown: float, count: int) -> tuple[float, float]:
    """From the skewness that so many values show, with its standard error if the law is normal.

    n values of a gamma law show about n/(n + 13) of its skewness.
    """
    share = count / (count + 13)
    return shown / share, skewness_error(count) / share


def shared_skewness(samples: Sequence[Array]) -> tuple[float, float]:
    """That of the law behind several samples, which are weighted by their inverse variances."""
    total = weights = 0.0
    for count, alike in groupby(sorted(samples, key=len), key=len):
        rows = np.array(list(alike))
        shown = float(skewnesses(rows / np.abs(rows).max(axis=1, keepdims=True)).sum())
        found, error = skewness_of_law(shown, count)
        total, weights = total + found / error**2, weights + len(rows) / error**2
    return total / weights, weights**-0.5
