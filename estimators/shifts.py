"""A capacity that changes with shifts, from the moments at which it happened to be seen."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimators.effort import roundest
from estimators.results import Array

# A day and a week, in days, hours, minutes and seconds.
_USUAL_PERIODS = (1, 7, 24, 168, 1440, 10_080, 86_400, 604_800)
_SLACK = 0.02  # in a period that is measured
_SIGHTINGS_PER_CHANGE = 20
_LONG_GAP = 0.05  # of a cycle, with nothing seen
_MEDIAN_GAPS = 50  # in a long gap; for Poisson sightings that has a chance of 2^-50


@dataclass(frozen=True, eq=False)
class Shifts:
    """`levels[i]` holds until `changes[i]`, and all of it repeats if there is a `period`.

    `unseen` is how far the mean capacity may be off, as a share of it: each change may be anywhere
    in its gap, and in a long gap there may have been none at all.
    """

    changes: Array
    levels: Array
    unseen: float
    period: float | None = None

    def between(self, start: float, end: float) -> tuple[Array, Array]:
        """The changes in that time, and the level before each and after the last."""
        changes, levels = self.changes, self.levels
        if self.period is not None:
            cycles = np.arange(start // self.period - 1, end // self.period + 2)
            changes = (cycles[:, None] * self.period + changes).ravel()
            levels = np.append(np.tile(levels[:-1], len(cycles)), levels[0])
        first, last = np.searchsorted(changes, (start, end))
        return changes[first:last], levels[first : last + 1]


def shifts(values: Array, times: Array, period: float | None = None) -> Shifts:
    """The gap that holds a change is split as the mean gaps of the spells on either side are.

    For Poisson sightings those are its two parts' means, so the spells' lengths are unbiased.
    With a period, all its cycles are laid over one another.
    """
    moments = times if period is None else times % period
    order = np.argsort(moments, kind="stable")
    values, moments = values[order], moments[order]
    if period is not None:
        values, moments = np.append(values, values[0]), np.append(moments, moments[0] + period)
    firsts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    ends = np.append(moments[firsts[1:]], moments[-1])
    paces = (ends - moments[firsts]) / np.diff(firsts, append=len(values)) + 1e-300
    before, after = moments[firsts[1:] - 1], moments[firsts[1:]]
    changes = before + (after - before) * paces[:-1] / (paces[:-1] + paces[1:])
    gaps, steps = np.diff(moments), np.abs(np.diff(values))
    total = float(gaps @ values[:-1])
    usual = _MEDIAN_GAPS * np.median(gaps) if len(gaps) else 0
    long = gaps > (usual if period is None else max(usual, _LONG_GAP * period))
    doubt = float(gaps @ np.where(steps > 0, steps / 2, values[:-1] * long))
    return Shifts(changes, values[firsts], doubt / total if total else 0.0, period)


def repeating_shifts(runs: Sequence[tuple[Array, Array]]) -> Shifts | None:
    """From the values and times of several runs, if one period makes them all agree.

    The usual periods are tried, and the spacing of the rises. The right one has no more changes in
    its cycle than a run has in that time, while a wrong one mixes the levels.
    """
    values, times = (np.concatenate(each) for each in zip(*runs, strict=True))
    own = [shifts(*run) for run in runs]
    span = float(np.median([np.ptp(run_times) for _, run_times in runs]))
    rises = [each.changes[each.levels[1:] == values.max()] for each in own]
    spacings = np.concatenate([np.diff(run_rises) for run_rises in rises])
    spacing = float(np.median(spacings)) if len(spacings) else 0.0
    guess = roundest(spacing * (1 - _SLACK), spacing * (1 + _SLACK))
    periods = (period for period in (*_USUAL_PERIODS, guess) if 0 < period <= span)
    tried = [shifts(values, times, period) for period in periods]
    rate = max(len(each.changes) for each in own) / (span or 1)
    fitting = [
        each
        for each in tried
        if len(each.changes)
        <= min(2 * rate * (each.period or 0) + 2, len(values) / _SIGHTINGS_PER_CHANGE)
    ]
    return min(fitting, key=lambda each: each.period or 0, default=None)
