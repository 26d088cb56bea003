"""A run of any length in bounded memory."""

from dataclasses import dataclass, replace

import numpy as np

from advisor.errors import InputError
from advisor.series.output import Output
from estimators.results import Array

# Points. This is 64 times what the diagnostics condense to, so nothing that matters is lost.
CAPACITY = 2**17


@dataclass(frozen=True, eq=False)
class _Slices:
    """The running integral at evenly spaced edges. Rebatching only drops every other edge."""

    start: float
    centre: float
    width: float
    edges: Array
    area: float = 0.0  # up to the last stamp taken in

    def extended(self, values: Array, times: Array) -> "_Slices":
        """Take in a level from the last stamp on; each value holds until the next time."""
        elapsed, edges, width = times - self.start, self.edges, self.width
        with np.errstate(over="ignore", invalid="ignore"):
            areas = np.cumsum((values[: len(times) - 1] - self.centre) * np.diff(elapsed))
        areas = self.area + np.concatenate(([0.0], areas))
        if not width or not np.isfinite(areas[-1]):
            raise InputError("The values are too large to add up, or time does not advance.")
        while elapsed[-1] / width > CAPACITY:
            edges, width = edges[::2], 2 * width
        at = np.arange(len(edges), int(elapsed[-1] / width) + 1) * width
        edges = np.concatenate((edges, np.interp(at, elapsed, areas)))
        return replace(self, width=width, edges=edges, area=float(areas[-1]))


class Recording:
    """Keeps the values themselves until they fill it, and from then on means over equal slices.

    Values are folded into the slices at fixed counts, so the sizes in which they arrive cannot
    change even the rounding. An observation is treated as a level that lasts one unit.
    """

    def __init__(self, *, timed: bool) -> None:
        self.timed = timed
        self.count = 0
        self._values: list[Array] = []
        self._times: list[Array] = []
        self._slices: _Slices | None = None

    def add(self, values: Array, times: Array | None) -> None:
        while len(values):
            if self.count and self.count % CAPACITY == 0:
                self._slices = self._folded()
                # A level's last value is still running.
                self._values = [self._values[-1][-1:]] if self.timed else []
                self._times = [stamps[-1:] for stamps in self._times[-1:]]
            room = CAPACITY - self.count % CAPACITY
            self._values.append(values[:room])
            self.count += len(values[:room])
            values = values[room:]
            if times is not None:
                self._times.append(times[:room])
                times = times[room:]

    def _folded(self) -> _Slices:
        values = np.concatenate(self._values)
        if self.timed:
            times = np.concatenate(self._times)
        else:
            times = np.arange(self.count - len(values), self.count + 1, dtype=np.float64)
        width = 2 * float(times[-1] - times[0]) / CAPACITY
        slices = self._slices or _Slices(times[0], float(np.median(values)), width, np.zeros(1))
        return slices.extended(values, times)

    def output(self) -> Output:
        kind = "level" if self.timed else "observations"
        if self._slices is None:
            times = (np.concatenate(self._times),) if self.timed else None
            return Output((np.concatenate(self._values),), times, kind=kind)
        slices = self._folded()
        means = slices.centre + np.diff(slices.edges) / slices.width
        if not self.timed:
            return Output((means,), kind=kind, stride=int(slices.width))
        edges = slices.start + np.arange(len(slices.edges), dtype=np.float64) * slices.width
        stride = max(1, round(self.count / len(means)))
        return Output((np.append(means, means[-1]),), (edges,), kind=kind, stride=stride)
