"""How far values, batch means and the overall mean are from normal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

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
    """m₃/m₂^1.5, or zero for constant values."""
    sample = thinned(values, _MOST_MOMENT_VALUES)
    deviations = sample - sample.mean()
    squares = deviations * deviations
    spread = float(squares.sum()) / len(sample)
    third = float(squares @ deviations) / len(sample)
    return third / spread / math.sqrt(spread) if spread else 0.0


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


def shared_skewness(samples: Sequence[Array]) -> tuple[float, float]:
    """The skewness of the law behind several samples, and its standard error if that is normal.

    n values of a gamma law show about n/(n + 13) of its skewness, so each sample's is divided by
    that. They are weighted by their inverse variances.
    """
    shown = np.array([len(own) / (len(own) + 13) for own in samples])
    errors = np.array([skewness_error(len(own)) for own in samples]) / shown
    found = np.array([skewness(own / np.abs(own).max()) for own in samples]) / shown
    return float(np.average(found, weights=errors**-2)), float(np.sum(errors**-2) ** -0.5)
