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


def schedule(values: Array, times: Array) -> tuple[Array, Array]:
    """When a level changed that was only seen at these times, and its value from each change on.

    The gap that holds a change is split as the mean gaps of the spells on either side are. For
    Poisson sightings those are its two parts' means, so the spells' lengths are unbiased.
    """
    seen = np.isfinite(values) & np.isfinite(times)
    order = np.argsort(times[seen], kind="stable")
    values, times = values[seen][order], times[seen][order]
    firsts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))[: len(values)]
    if len(firsts) < 2:
        return np.zeros(0), values[:1]
    ends = np.append(times[firsts[1:]], times[-1])
    gaps = (ends - times[firsts]) / np.diff(firsts, append=len(values)) + 1e-300
    before, after = times[firsts[1:] - 1], times[firsts[1:]]
    return before + (after - before) * gaps[:-1] / (gaps[:-1] + gaps[1:]), values[firsts]


def irregularity(found: tuple[Array, Array]) -> tuple[float, float]:
    """Of a `schedule`: its changes, then how far spells at one value differ in length."""
    changes, levels = found
    spells, during = np.diff(changes), levels[1:-1]
    alike = (spells[during == level] for level in np.unique(during))
    spread = sum(float(np.abs(lengths - np.median(lengths)).sum()) for lengths in alike)
    return len(changes) if len(levels) else np.inf, spread
