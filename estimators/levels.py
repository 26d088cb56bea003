"""Levels: a state that holds from each time stamp until the next."""

import numpy as np

from estimators.results import Array


def time_integral(values: Array, times: Array) -> float:
    """∫x(t)dt from the first stamp to the last. The last value has no known duration."""
    return float(np.einsum("i,i", values[:-1], np.diff(times)))


def time_averages(values: Array, times: Array, width: float) -> Array:
    """The average of the level over each whole slice of time; repeated stamps weigh nothing."""
    elapsed = times - times[0]
    count = int(elapsed[-1] / width + 1e-6)
    edges = np.minimum(np.arange(count + 1) * width, elapsed[-1])
    holder = np.searchsorted(elapsed, edges, side="right") - 1
    centre = values[len(values) // 2]
    areas = np.concatenate(([0.0], np.cumsum((values[:-1] - centre) * np.diff(elapsed))))
    integrals = areas[holder] + (values[holder] - centre) * (edges - elapsed[holder])
    # A slice without a change gets its value exactly, so that returns to a state stay visible.
    changes = np.concatenate(([0], np.cumsum(values[1:] != values[:-1])))[holder]
    averages: Array = centre + np.diff(integrals) / width
    return np.where(np.diff(changes) == 0, values[holder[:-1]], averages)
