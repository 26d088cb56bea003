"""Curves over whole runs: their parts, and where two of them differ."""

import math

import numpy as np
from scipy import special

from estimators.effort import roundest
from estimators.results import Array

_PARTS = 24  # about as many as a day has hours
_FEWEST_PARTS = 19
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
