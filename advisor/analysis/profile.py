"""The mean by time within a cycle, or over a finite run."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from advisor.analysis.advise import advise
from advisor.analysis.api import Analysed
from advisor.errors import InputError
from advisor.records.advice import Advice, Phase
from advisor.records.options import WHOLE_RUN, Options
from advisor.series.output import Output
from estimators.effort import last_gap, roundest
from estimators.ratios import linearised, totals_between
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.analysis.facts import PartOf
from knowledge.profile import PROFILE, Basis, Cycles
from knowledge.vocabulary import SECONDS

_MOST_PARTS = 31  # the days of a month
_PARTS_TRIED = (24, 28, 20, 12, 10)  # hours of a day, quarters of a week's days, round numbers
_EDGE = 1e-9  # of a period, so that rounding cannot put a stamp before its own part
_MOST_SLICES = 5_000_000  # of one run; bounds the memory when the period is a slip


def with_profile(result: Analysed) -> Advice:
    advice, bench = result.advice, result.bench
    if bench.options.profile is None or (result.output.derived and advice.kind == "replications"):
        return advice
    kept = bench.kept_output
    if kept.times is None or advice.kind == "replications":
        raise InputError(
            f"A profile needs the time of each value, and {advice.name} has none. Name their "
            "column with --time."
        )
    if result.output.denominators is not None:
        kept = result.output if bench.prepared.results else _uncut(result)
    assert kept.times is not None
    period = _period(bench.options.profile, kept)
    count = _parts(period, kept.time_unit)
    whole = bench.options.profile == WHOLE_RUN
    runs = list(_slices(kept, period, count, level=advice.kind == "level", whole=whole))
    cycles = int(np.median([len(totals) for totals, _ in runs]))
    facts = [Cycles(runs=len(runs), cycles=cycles, finite=bench.prepared.results)]
    consultation = PROFILE.consult(facts)
    by_runs = consultation.last(Basis, "basis") == "runs"
    scale = 1.0 if result.output.denominators else bench.scale
    phases = []
    for part in range(count):
        columns = [(totals[:, part] * scale, weights[:, part]) for totals, weights in runs]
        if any(weights.any() for _, weights in columns):
            found = _mean_of(columns, advice, by_runs=by_runs)
            start, end = (period * edge / count for edge in (part, part + 1))
            phases.append(
                Phase(start, end, found.verdict, found.estimate, found.interval, found.reason)
            )
    return replace(advice, profile=tuple(phases), trace=(*advice.trace, *consultation.trace))


def _uncut(result: Analysed) -> Output:
    """A ratio's own two series, over the times that were kept."""
    output, kept = result.output, result.bench.kept_output.times or ()
    start, end = (float(np.median([times[side] for times in kept])) for side in (0, -1))
    inside = [(times >= start) & (times <= end) for times in output.times or ()]

    def within(runs: tuple[Array, ...] | None) -> tuple[Array, ...]:
        return tuple(run[rows] for run, rows in zip(runs or (), inside, strict=True) if rows.any())

    return replace(
        output,
        runs=within(output.runs),
        times=within(output.times),
        denominators=within(output.denominators),
    )


def _period(given: float | str, output: Output) -> float:
    if given == WHOLE_RUN:
        runs = output.times or ()
        longest = max(float(times[-1]) - _origin(times, whole=True) for times in runs)
        return roundest(longest, longest + last_gap(runs)) or 1.0
    if not isinstance(given, str):
        if given < SECONDS["h"] and output.times and output.times[0][0] >= T.EPOCH:
            raise InputError(
                f"The clock holds dates, so a period of {given:g} would be seconds. Give hour, day "
                "or week."
            )
        return given
    if output.time_unit not in SECONDS:
        raise InputError(
            f"The unit of time is not known, so neither is the length of a {given}. Give the "
            "period as a number, such as 1440 for a day in minutes."
        )
    return SECONDS[given] / SECONDS[output.time_unit]


def _origin(times: Array, *, whole: bool) -> float:
    """Dates count from a Monday's midnight, or over a whole run from that of its first day."""
    if times[0] < T.EPOCH:
        return 0.0
    return times[0] // SECONDS["d"] * SECONDS["d"] if whole else 4 * SECONDS["d"]


def _parts(period: float, unit: str | None) -> int:
    if period % 1 == 0 and 2 <= period <= _MOST_PARTS:
        return int(period)
    hours = period * SECONDS.get(unit or "", 0) / SECONDS["h"]
    if hours % 1 == 0 and 4 <= hours <= _MOST_PARTS:
        return int(hours)
    is_week = period % (7 * 24) == 0 and period / (7 * 24) in (1, 60, 3600)
    fitting = (count for count in _PARTS_TRIED if period % count == 0)
    return 28 if is_week else next(fitting, _PARTS_TRIED[0] if period == 1 else _PARTS_TRIED[-1])


def _slices(
    output: Output, period: float, count: int, *, level: bool, whole: bool
) -> Iterator[tuple[Array, Array]]:
    """For each run, the totals and the weights, with a row for each cycle."""
    for place, (run, times) in enumerate(zip(output.runs, output.times or (), strict=True)):
        elapsed = times - _origin(times, whole=whole)
        if whole:  # the last moment belongs to the run, and begins no new cycle
            elapsed = np.minimum(elapsed, np.nextafter(period, 0))
        first, last = (math.floor(elapsed[side] / period) for side in (0, -1))
        if (last - first + 1) * count > _MOST_SLICES:
            raise InputError(
                f"A period of {period:g} fits {last - first:,} times into a run. Give it in the "
                "clock's own units."
            )
        edges = np.arange(first * count, (last + 1) * count + 1) / count * period
        edges[:-1] -= _EDGE * period
        totals, weights = totals_between(run, elapsed, edges, level=level)
        if output.denominators:
            weights, _ = totals_between(output.denominators[place], elapsed, edges, level=level)
        yield totals.reshape(-1, count), weights.reshape(-1, count)


def _mean_of(columns: list[tuple[Array, Array]], whole: Advice, *, by_runs: bool) -> Advice:
    """From each run's totals and weights in one part of every cycle."""
    if by_runs:
        sums = np.array([[totals.sum(), weights.sum()] for totals, weights in columns])
        columns = [(sums[:, 0], sums[:, 1])]
    totals, weights = (np.concatenate(each) for each in zip(*columns, strict=True))
    mean, base = float(totals.sum() / weights.sum()), float(weights.mean())
    runs = tuple(linearised(*column, mean, base) for column in columns)
    options = Options("replications" if by_runs else "observations", confidence=whole.confidence)
    output = Output(runs, origin=whole.origin)
    return advise(output, replace(options, cooldown=0), [PartOf(verdict=whole.verdict)])[0]
