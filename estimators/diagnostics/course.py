"""The course of an output over whole runs: whether it rests, settles, or rises and falls."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimators.diagnostics.unlike_runs import final_spell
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
    spell = final_spell(values)
    if not (moving := len(values) - spell):
        return Rest(1.0, 0.0, 1.0)
    changes = np.count_nonzero(values[1:] != values[:-1])
    before = np.count_nonzero(values[:moving] == values[-1]) / moving
    return Rest(spell / len(values), float(spell * changes / moving), float(before))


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
        own = np.append(run[0], _slice_means(run[: len(run) - final_spell(run) + 1]))
        curve, reach = curve + own, reach + float(np.ptp(own))
    rise, fall = curve.max() - curve[0], curve.max() - curve[-1]
    if min(rise, fall) <= 0:
        return Hump(0.0, 0.0)
    way = np.abs(np.diff(curve)).sum()
    return Hump(float(min(rise, fall) / reach), float((rise + fall) / way))


def _slice_means(values: Array) -> Array:
    """Over equal slices, where a value that an edge parts counts in both."""
    edges = np.arange(_SLICES + 1) * (len(values) / _SLICES)
    places = np.minimum(edges.astype(np.intp), len(values) - 1)
    between = np.add.reduceat(values, places)[:-1] * (places[1:] > places[:-1])
    parts = (edges - places) * values[places]
    means: Array = (between + parts[1:] - parts[:-1]) / edges[1]
    return means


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
