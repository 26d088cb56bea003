"""The model time that a study's runs share, if they do."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from advisor.analysis.api import Analysed
from estimators.diagnostics.groups import evenly_spaced
from estimators.effort import last_gap, roundest
from knowledge import thresholds as T
from knowledge.vocabulary import SECONDS


@dataclass(frozen=True)
class Clock:
    """Times are counted from `origin`: zero, unless the stamps lie below it or far above it."""

    origin: float
    unit: str | None
    in_step: bool  # the runs begin together, so one time can end all their warm-ups

    def duration(self, result: Analysed) -> float:
        times = result.bench.output.times or ()
        if not self.in_step:
            return float(statistics.median(run[-1] - run[0] for run in times))
        return float(statistics.median(run[-1] for run in times)) - self.origin

    def typical_duration(self, results: Sequence[Analysed]) -> float:
        """A derived measure goes on while the model drains, which is no part of its run length."""
        logged = [result for result in results if not result.output.derived]
        longest = max(logged or results, key=self.duration)
        least = self.duration(longest)
        runs = longest.output.times or ()
        near = self.rounded(least, least + last_gap(runs))
        if float(f"{near:.3g}") == near or evenly_spaced(np.diff(runs[0])):
            return near
        return self.rounded(least, least * T.UNLOGGED_END)

    def warmup(self, result: Analysed) -> float:
        """Where what is kept begins; zero if that is just the first row of a log."""
        end, start = result.advice.warmup_time or 0.0, _start(result)
        if not self.in_step:
            return end - start if result.advice.warmup else 0.0
        logged_late = start - self.origin > T.SAME_END * self.duration(result)
        return end - self.origin if result.advice.warmup or logged_late else 0.0

    def rounded(self, least: float, most: float) -> float:
        """Dates are counted in days or hours."""
        steps = (SECONDS[name] for name in ("d", "h", "min") if self.origin >= T.EPOCH)
        step = next((seconds for seconds in steps if least >= 2 * seconds), 1.0)
        return roundest(least / step, most / step) * step


def _start(result: Analysed) -> float:
    return float(statistics.median(run[0] for run in result.bench.output.times or ()))


def shared_clock(results: Sequence[Analysed]) -> Clock | None:
    outputs = [result.bench.output for result in results]
    if not outputs or any(o.times is None or o.time_unit != outputs[0].time_unit for o in outputs):
        return None
    runs = [times for output in outputs for times in output.times or ()]
    starts = sorted(float(times[0]) for times in runs)
    usual = statistics.median(float(times[-1] - times[0]) for times in runs)
    if usual <= 0:
        return None
    # A rare subgroup may be first seen late, but the runs of a calendar follow one another.
    in_step = starts[len(starts) * 3 // 4] - starts[0] <= T.HALF * usual
    origin = 0.0 if 0 <= starts[0] < min(T.EPOCH, T.FAR_START * usual) else starts[0]
    return Clock(origin, outputs[0].time_unit, in_step)
