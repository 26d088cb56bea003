"""A ratio of means, as the mean of one series."""

import numpy as np

from estimators.levels import integrals_to
from estimators.results import Array


def linearised(numerators: Array, denominators: Array, ratio: float, base: float) -> Array:
    """z = R + (a − R·b)/b̄, where R is the ratio of the means and b̄ the `base`.

    Its mean is R, and to first order the mean's variance is the ratio's, whatever the correlation
    (the delta method).
    """
    return ratio + (numerators - ratio * denominators) / base


def of_totals(totals: Array, weights: Array) -> Array:
    """A value for each part, whose plain mean is Σtotals/Σweights."""
    return linearised(totals, weights, float(totals.sum() / weights.sum()), float(weights.mean()))


def totals_between(
    values: Array, times: Array, edges: Array, *, level: bool
) -> tuple[Array, Array]:
    """From each edge to the next: the values' sum and count, or a level's area and duration."""
    if level:
        durations = np.diff(np.clip(edges, times[0], times[-1]))
        return np.diff(integrals_to(values, times, edges)), durations
    places = np.searchsorted(times, edges)
    return np.diff(np.append(0.0, np.cumsum(values))[places]), np.diff(places).astype(np.float64)
