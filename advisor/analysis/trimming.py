"""Drops the start or the end of each run, by count or by time."""

import math
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from advisor.errors import InputError
from advisor.series.output import Output
from estimators.results import Array


class Stretch(NamedTuple):
    """Of each run, in observations or in time."""

    rows: int | None = None
    time: float | None = None


def without_warmup(output: Output, kind: str, warmup: Stretch) -> Output:
    """Drop the warm-up that the user gave. A level keeps the value that it had at that time."""
    if warmup.time is not None and output.times is None:
        raise InputError("warmup_time needs the time of each value. Give times, or use warmup.")
    if output.times is None or warmup.time is None:
        return dropping(output, math.ceil((warmup.rows or 0) / output.stride))
    runs, times = [], []
    kept = [stamps[-1] > warmup.time for stamps in output.times]
    for run, stamps, keep in zip(output.runs, output.times, kept, strict=True):
        if keep:
            held = kind == "level"
            found = np.searchsorted(stamps, warmup.time, "right" if held else "left")
            first = max(0, int(found) - 1) if held else int(found)
            runs.append(run[first:])
            times.append(np.maximum(stamps[first:], warmup.time) if held else stamps[first:])
    if not runs:
        raise InputError(f"warmup_time {warmup.time:g} is past the end of every run.")
    return replace(_of_runs(output, kept), runs=tuple(runs), times=tuple(times))


def dropping(output: Output, count: int) -> Output:
    if not count:
        return output
    longest = max(map(len, output.runs))
    if count >= longest:
        raise InputError(f"A warm-up of {count:,} leaves nothing of {longest:,} observations.")

    def rest(runs: tuple[Array, ...]) -> tuple[Array, ...]:
        return tuple(run[count:] for run in runs if len(run) > count)

    kept = _of_runs(output, [len(run) > count for run in output.runs])
    return replace(kept, runs=rest(output.runs), times=output.times and rest(output.times))


def without_cooldown(output: Output, kind: str, cooldown: Stretch) -> Output:
    """Drop each run's last observations, or its last stretch of time."""
    if cooldown.time is not None and output.times is None:
        raise InputError("cooldown_time needs the time of each value. Give times, or use cooldown.")
    if not cooldown.rows and not cooldown.time:
        return output
    runs, times, kept = [], [], []
    for place, run in enumerate(output.runs):
        stamps = output.times[place] if output.times else np.arange(len(run), dtype=np.float64)
        count = len(run) - math.ceil((cooldown.rows or 0) / output.stride)
        if cooldown.time:
            end = stamps[-1] - cooldown.time
            count = int(np.searchsorted(stamps, end, "right"))
            if kind == "level" and count:  # it holds its value up to the new end
                run, stamps = np.append(run[:count], run[count - 1]), np.append(stamps[:count], end)
                count += 1
        kept.append(count > 0)
        if count > 0:
            runs.append(run[:count])
            times.append(stamps[:count])
    if not runs:
        given = cooldown.rows or cooldown.time
        raise InputError(f"A cooldown of {given:,g} leaves nothing of any run. Give a shorter one.")
    return replace(_of_runs(output, kept), runs=tuple(runs), times=output.times and tuple(times))


def _of_runs(output: Output, kept: list[bool]) -> Output:
    return (
        replace(output, members=tuple(compress(output.members, kept))) if output.members else output
    )
