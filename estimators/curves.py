"""Curves over whole runs: their parts, and where two of them differ."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from estimators.effort import roundest
from estimators.results import Array

_PARTS = 24  # about as many as a day has hours
_FEWEST_PARTS = 19
_STRETCHES = 90  # of an average, which is then smooth enough to judge a warm-up on
_EDGE = 1e-9  # of a tick


def held(values: Array, times: Array, end: float, tick: float | None) -> tuple[Array, Array]:
    """A run that goes on at its final value until `end`: at each tick, or else as a level."""
    if end <= times[-1]:
        return values, times
    if tick is None:
        more = np.array([end])
    else:
        more = times[-1] + tick * np.arange(1, math.floor((end - times[-1]) / tick + _EDGE) + 1)
    return np.append(values, np.full(len(more), values[-1])), np.append(times, more)


def tick_edges(first: float, last: float, tick: float, width: float) -> Array:
    """Parts of whole ticks, `width` wide if that gives enough. The first tick and the last are
    parts by themselves."""
    ticks = width / tick
    if abs(ticks - round(ticks)) > _EDGE * ticks or width * _FEWEST_PARTS > last - first:
        least = max(1.0, (last - first) / tick / _PARTS)
        width = math.ceil(roundest(least, 2 * least)) * tick if least > 1 else tick
    start = math.floor((first + tick) / width + _EDGE) + 1
    inner = np.arange(start, math.ceil(last / width - _EDGE)) * width
    second = [first + tick] if last - first > 1.5 * tick else []
    return np.concatenate([[first], second, inner, [last, last + tick]])


def gaps(one: Array, other: Array, miss: float, *, paired: bool) -> Array:
    """For each column, 1 or -1 where `one` has the greater or the lesser mean beyond chance.

    Each row is a run, with NaN where it has no value. It is Welch's or the paired t test at the
    two-sided level `miss`. Values that do not vary give no test: their sign then counts if
    that many equal runs would be as rare, which is 2·2⁻ⁿ at most.
    """
    scale = float(np.nanmax(np.abs(np.concatenate([one, other])))) or 1.0
    signs = np.zeros(one.shape[1])
    for part in range(one.shape[1]):
        a, b = one[:, part] / scale, other[:, part] / scale
        samples = [own[np.isfinite(own)] for own in ([a - b] if paired else [a, -b])]
        if (fewest := min(map(len, samples))) < 2:
            continue
        gap = sum(own.mean() for own in samples)
        errors = np.array([own.var(ddof=1) / len(own) for own in samples])
        if (variance := errors.sum()) > _EDGE**2:
            freedom = variance**2 / np.sum(errors**2 / [len(own) - 1 for own in samples])
            chance = 2 * special.stdtr(freedom, -abs(gap) / math.sqrt(variance))
        else:
            chance = 2 * 0.5 ** (fewest * len(samples)) if abs(gap) > _EDGE else 1.0
        signs[part] = np.sign(gap) * (chance < miss)
    return signs


def run_average(
    runs: Sequence[Array], axes: Sequence[Array], last: float, *, levels: bool
) -> tuple[Array, Array]:
    """The middles of equal stretches of the axis up to `last`, and the runs' mean in each.

    `levels` hold until the next point, and are weighted by that. A stretch that under half of the
    runs reach is left out.
    """
    first = min(float(axis[0]) for axis in axes)
    inside = int(np.median([np.count_nonzero(axis <= last) for axis in axes]))
    count = max(1, min(_STRETCHES, inside))
    edges = np.linspace(first, last, count + 1)
    totals, present = np.zeros(count), np.zeros(count)
    for run, axis in zip(runs, axes, strict=True) if last > first else ():
        if levels:
            areas = np.append(0.0, np.cumsum(run[:-1] * np.diff(axis)))
            sums = np.diff(np.interp(edges, axis, areas))
            weights = np.diff(np.clip(edges, axis[0], axis[-1]))
        else:
            within = axis <= last
            places = np.clip(np.searchsorted(edges, axis[within], "right") - 1, 0, count - 1)
            sums = np.bincount(places, run[within], count).astype(float)
            weights = np.bincount(places, minlength=count).astype(float)
        totals += np.divide(sums, weights, out=np.zeros(count), where=weights > 0)
        present += weights > 0
    known = 2 * present >= len(runs)
    return (edges[:-1] / 2 + edges[1:] / 2)[known], totals[known] / present[known]
