"""Levels: a state that holds from each time stamp until the next."""

import numpy as np

from estimators.results import Array


def time_integral(values: Array, times: Array) -> float:
    """∫x(t)dt from the first stamp to the last. The last value has no known duration."""
    return float(np.einsum("i,i", values[:-1], np.diff(times)))


def time_averages(values: Array, times: Array, width: float) -> Array:
    """The average of the level over each whole slice of time; repeated stamps weigh nothing."""
    lasting = np.append(times[1:] > times[:-1], True)
    if not lasting.all():
        values, times = values[lasting], times[lasting]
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


def integrals_to(values: Array, times: Array, edges: Array) -> Array:
    """∫x(t)dt from the first stamp to each edge. Outside the stamps nothing is added."""
    areas = np.concatenate(([0.0], np.cumsum(values[:-1] * np.diff(times))))
    found: Array = np.interp(edges, times, areas)
    return found


def number_present(
    entering: Array, leaving: Array, start: float, end: float
) -> tuple[Array, Array]:
    """The times of each change, from `start` to `end`, and how many are present from then on."""
    entering, leaving = np.sort(entering), np.sort(leaving)
    moments = np.unique(np.concatenate(([start, end], entering, leaving)))
    times = moments[(moments >= start) & (moments <= end)]
    counts = np.searchsorted(entering, times, "right") - np.searchsorted(leaving, times, "right")
    return times, counts.astype(np.float64)


def event_rate(events: Array, start: float, end: float, width: float) -> tuple[Array, Array]:
    """Events for each unit of time, as a level that holds through slices of about that width."""
    edges = np.linspace(start, end, max(1, round((end - start) / width)) + 1)
    rates = np.histogram(events, edges)[0] / (edges[1] - edges[0])
    return edges, np.append(rates, rates[-1])
