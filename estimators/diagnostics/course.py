"""The course of an output over whole runs: whether it rests, settles, or rises and falls."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimators.results import Array

_SLICES = 12
_LATE = 4  # the last quarter shows where a run has got to
_EARLY = 5  # and the first fifth after a start, whether it began at its level


@dataclass(frozen=True)
class Rest:
    share: float  # of the run, spent at its final value without a break
    spells: float  # that, in mean earlier spells at any value
    before: float  # the share of the earlier values that equal the final one


def rest(values: Array) -> Rest:
    changes = np.flatnonzero(values[1:] != values[:-1])
    if not len(changes):
        return Rest(1.0, 0.0, 1.0)
    moving = int(changes[-1]) + 1
    spell = len(values) - moving
    before = float(np.mean(values[:moving] == values[-1]))
    return Rest(spell / len(values), spell * len(changes) / moving, before)


def late_noise(values: Array) -> float:
    """The last quarter's standard deviation s, as s/(s + d), where d is how far its mean has come
    from the first value. It is near 0 for a smooth move to another level."""
    late = values[-max(1, len(values) // _LATE) :]
    noise, move = float(late.std()), abs(float(late.mean() - values[0]))
    return noise / (noise + move) if noise + move else 1.0


@dataclass(frozen=True)
class Hump:
    fall: float  # the lesser of the rise to the peak and the fall from it, over a run's range
    directness: float  # the rise and the fall together, over all the way that the curve goes


def hump(runs: Sequence[Array]) -> Hump:
    """Of the runs' mean curve: the first value, then means over slices of each until it rests."""
    curve, reach = np.zeros(_SLICES + 1), 0.0
    for run in runs:
        changes = np.flatnonzero(run[1:] != run[:-1])
        moving = run[: changes[-1] + 2] if len(changes) else run[:1]
        areas = np.append(0.0, np.cumsum(moving))
        edges = np.linspace(0, len(moving), _SLICES + 1)
        own = np.append(run[0], np.diff(np.interp(edges, range(len(areas)), areas)) / edges[1])
        curve, reach = curve + own, reach + float(np.ptp(own))
    rise, fall = curve.max() - curve[0], curve.max() - curve[-1]
    if min(rise, fall) <= 0:
        return Hump(0.0, 0.0)
    way = np.abs(np.diff(curve)).sum()
    return Hump(float(min(rise, fall) / reach), float((rise + fall) / way))


@dataclass(frozen=True)
class Onset:
    place: int  # of the first value that is not zero
    zeros: float  # their share from then on
    jump: float  # the mean of the first fifth from then on, over that of all of it


def onset(values: Array) -> Onset:
    place = int(np.argmax(values != 0))
    later = np.abs(values[place:])
    first = later[: max(1, len(later) // _EARLY)]
    return Onset(place, float(np.mean(later == 0)), float(first.mean() / (later.mean() or 1)))
