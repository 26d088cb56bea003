"""An output as the estimators see it: evenly weighted points, in a safe numeric range."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from advisor.errors import InputError
from advisor.series.output import Output
from estimators.batching import batch_means, condensed_size
from estimators.diagnostics.cycle import cycle_pattern
from estimators.levels import time_averages, time_integral
from estimators.ratios import of_totals
from estimators.results import Array

# Cubes of values, and of their differences, must neither overflow nor vanish.
_SAFE_MAGNITUDES = (1e-50, 1e50)
_MOST_SLICES_PER_ROW = 4  # bounds the memory when one run lasts far longer than the others


@dataclass(frozen=True, eq=False)
class Series:
    """`runs` hold values, or a level's averages over slices of time, divided by `scale`."""

    runs: tuple[Array, ...]
    scale: float
    slice_width: float | None = None
    is_flattened: bool = False
    factors: tuple[Array, ...] = ()  # of results that are products, as of a mean and a size

    @cached_property
    def pooled(self) -> Array:
        return self.runs[0] if len(self.runs) == 1 else np.concatenate(self.runs)

    @cached_property
    def lengths(self) -> Array:
        return np.array([len(run) for run in self.runs], dtype=np.float64)

    @cached_property
    def length(self) -> int:
        return statistics.median_high(map(len, self.runs))

    @cached_property
    def block(self) -> Array:
        """The largest rectangle of values that fits in the runs, with a row for each run in it."""
        if len(self.runs) == 1:
            return self.runs[0][None, :]
        longest_first = np.sort(self.lengths)[::-1]
        areas = longest_first * np.arange(1, len(self.runs) + 1)
        length = int(longest_first[1 + areas[1:].argmax()])
        return np.array([run[:length] for run in self.runs if len(run) >= length])

    @cached_property
    def average(self) -> Array:
        """The mean across runs at each position."""
        return self.runs[0] if len(self.runs) == 1 else self.block.mean(axis=0)

    def release(self) -> None:
        """Free the copies of the values. They are made again if they are wanted."""
        for name in ("pooled", "block"):
            vars(self).pop(name, None)

    def condensed(self, period: float) -> tuple[Array, float]:
        """A row of batch means for each run in the block, and the batch size."""
        size = condensed_size(self.block.shape[1], period)
        return batch_means(self.block, size), size

    def after(self, cut: int) -> "Series":
        """Runs that end within the cut are left out."""
        if cut == 0:
            return self
        return replace(self, runs=tuple(run[cut:] for run in self.runs if len(run) > cut))

    def reversed(self) -> "Series":
        return replace(self, runs=tuple(run[::-1] for run in self.runs))

    def flattened(self, cycle: float) -> "Series":
        """Less the runs' common pattern, which leaves the mean of whole cycles as it was."""
        pattern = cycle_pattern(self.average, cycle, int(self.lengths.max()))
        runs = tuple(run - pattern[: len(run)] for run in self.runs)
        return replace(self, runs=runs, is_flattened=True)

    def in_whole(self, cycle: float) -> "Series":
        """Part of a cycle would bias the mean, and by the same amount in every run."""
        if cycle == 1:
            return self
        whole = (run[: round(max(1, (len(run) + 0.5) // cycle) * cycle)] for run in self.runs)
        return replace(self, runs=tuple(whole))


def is_in_safe_range(output: Output) -> bool:
    largest = max(map(abs, output.extremes))
    return largest == 0 or _SAFE_MAGNITUDES[0] < largest < _SAFE_MAGNITUDES[1]


def in_safe_range(output: Output) -> tuple[Output, float]:
    """Divide extreme values by a power of two, which is exact."""
    if is_in_safe_range(output):
        return output, 1.0
    scale = math.ldexp(1.0, math.frexp(max(map(abs, output.extremes)))[1] - 1)
    members = tuple(replace(own, values=own.values / scale) for own in output.members)
    return replace(output, runs=tuple(run / scale for run in output.runs), members=members), scale


def timed_runs(output: Output) -> list[tuple[Array, Array]]:
    """The runs of a level that last any time at all."""
    if output.times is None:
        raise InputError(f"{output.name} is a level, so it needs the time of each value.")
    return [(run, t) for run, t in zip(output.runs, output.times, strict=True) if t[-1] > t[0]]


def overall_mean(output: Output, kind: str) -> float:
    if kind == "level" and (timed := timed_runs(output)):
        area = sum(time_integral(run, times) for run, times in timed)
        return area / sum(float(times[-1] - times[0]) for _, times in timed)
    return sum(float(run.sum()) for run in output.runs) / sum(map(len, output.runs))


def _in_fixed_order(runs: Iterable[Array]) -> tuple[Array, ...]:
    """Some diagnostics join the runs end to end; the order they were given in must not matter."""

    def key(run: Array) -> tuple[float, ...]:
        return (
            len(run),
            abs(run[-1] - run[len(run) // 2]),
            float(np.abs(np.diff(run[-1000:])).sum()),
        )

    return tuple(sorted(runs, key=key))


def _slice_width(timed: list[tuple[Array, Array]]) -> float:
    """About one slice for each row, fitting the typical run exactly."""
    duration = statistics.median_high(float(times[-1] - times[0]) for _, times in timed)
    width = duration / statistics.median_high(len(run) for run, _ in timed)
    total = sum(float(times[-1] - times[0]) for _, times in timed)
    return max(width, total / (_MOST_SLICES_PER_ROW * sum(len(run) for run, _ in timed)))


def as_series(output: Output, kind: str, scale: float, width: float | None = None) -> Series:
    """`width` is that of a level's slices."""
    if kind != "level":
        return Series(_in_fixed_order(output.runs), scale)
    timed = timed_runs(output)
    if not timed:
        return Series((output.runs[0][-1:],), scale)
    width = width or _slice_width(timed)
    sliced = (time_averages(run, times, width) for run, times in timed)
    return Series(_in_fixed_order(run for run in sliced if len(run)), scale, width)


def as_results(output: Output, kind: str, scale: float, over: str | None = None) -> Series:
    """One number for each run. Over "entities", their plain mean is that of all the rows."""
    if kind == "replications":
        return Series((np.concatenate(output.runs),), scale)
    if kind == "level" and (timed := timed_runs(output)):
        weights = np.array([t[-1] - t[0] for _, t in timed])
        means = np.array([time_integral(run, t) for run, t in timed]) / weights
    else:
        weights = np.array([len(run) for run in output.runs], dtype=np.float64)
        means = np.array([run.mean() for run in output.runs])
    unequal = over == "entities" and np.ptp(weights) > 0 and np.ptp(means) > 0
    if unequal:
        return Series((of_totals(means * weights, weights),), scale, factors=(means, weights))
    return Series((means,), scale)
