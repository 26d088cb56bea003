"""The mean by time within a cycle, or over a finite run."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from advisor.analysis.advise import advise
from advisor.analysis.api import Analysed
from advisor.analysis.spread import spread
from advisor.errors import InputError
from advisor.records.advice import Advice
from advisor.series.output import Output
from advisor.series.per_run import clocks
from estimators.curves import held, tick_edges
from estimators.diagnostics.groups import evenly_spaced
from estimators.effort import last_gap, roundest
from estimators.ratios import linearised, totals_between
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.analysis.facts import PartOf
from knowledge.profile import PROFILE, Basis, Cycles
from knowledge.trace import Firing
from knowledge.vocabulary import SECONDS
from reports.record.figures import Phase
from reports.record.options import Options

_MOST_PARTS = 31  # the days of a month
_PARTS_TRIED = (24, 28, 20, 12, 10)  # hours of a day, quarters of a week's days, round numbers
_EDGE = 1e-9  # of a period, so that rounding cannot put a stamp before its own part
_MOST_SLICES = 5_000_000  # of one run; bounds the memory when the period is a slip


@dataclass(frozen=True, eq=False)
class Profile:
    """Over a whole run, `rows` has each run's mean between each two `edges`, or NaN."""

    phases: tuple[Phase, ...]
    edges: Array
    rows: Array = field(default_factory=lambda: np.zeros((0, 0)))
    trace: Sequence[Firing] = ()


def over_the_cycle(result: Analysed, given: float | str) -> Profile:
    kept = _kept(result)
    period = _period(given, kept)
    count = _parts(period, kept.time_unit)
    runs = list(_slices(kept, period, count, level=result.advice.kind == "level"))
    return _profile(result, runs, period * np.arange(count + 1) / count)


def over_the_run(results: Sequence[Analysed], *, states: bool, stops: bool) -> list[Profile]:
    """The settings of one output, on the same times.

    If the values are `states` of the model, a finite run counts at its final one until the longest
    of its setting ends; or if the runs stop by themselves, the longest of all.
    """
    every = [_kept(result, counted=True) for result in results]
    elapsed = [[t - _origin(t, whole=True) for t in kept.times or ()] for kept in every]
    times = [own for setting in elapsed for own in setting]
    first, last = min(float(own[0]) for own in times), max(float(own[-1]) for own in times)
    steps = np.diff(max(times, key=len))
    tick = float(steps.mean()) if evenly_spaced(steps) and steps.any() else None
    period = roundest(last, last + last_gap(times)) or 1.0
    count = _parts(period, every[0].time_unit)
    if tick:
        edges = tick_edges(first, last, tick, period / count)
    elif first < 0 or first > last - first:
        edges = np.linspace(first, max(last, first + _EDGE), count + 1)
    else:
        edges = period * np.arange(count + 1) / count
    cuts = edges - _EDGE * (edges[-1] - edges[0])
    cuts[-1] = np.inf  # the last moment belongs to the run
    profiles = []
    for result, kept, own in zip(results, every, elapsed, strict=True):
        level = result.advice.kind == "level" and not tick
        holds = states and result.bench.prepared.results and bool(level or tick)
        end = (last if stops else max(float(t[-1]) for t in own)) if holds else -math.inf
        runs = []
        for place, (run, clock) in enumerate(zip(kept.runs, own, strict=True)):
            totals, weights = totals_between(*held(run, clock, end, tick), cuts, level=level)
            if kept.denominators:
                below = held(kept.denominators[place], clock, end, tick)
                weights, _ = totals_between(*below, cuts, level=level)
            runs.append((totals[None, :], weights[None, :]))
        totals, weights = (np.concatenate(each) for each in zip(*runs, strict=True))
        rows = np.divide(totals, weights, out=np.full(totals.shape, np.nan), where=weights != 0)
        found = _profile(result, runs, edges)
        phases = (replace(own, time=own.middle - tick / 2) if tick else own for own in found.phases)
        profiles.append(replace(found, phases=tuple(phases), rows=rows * _scale(result)))
    return profiles


def _kept(result: Analysed, *, counted: bool = False) -> Output:
    """With no clock, the rows of a finite run may be `counted`."""
    advice, bench = result.advice, result.bench
    kept = bench.kept_output
    if advice.kind == "replications" or not (kept.times or (counted and bench.prepared.results)):
        raise InputError(
            f"A profile needs the time of each value, and {advice.name} has none. Name their "
            "column with --time."
        )
    if result.output.denominators is not None:
        kept = result.output if bench.prepared.results else _uncut(result)
    return replace(kept, times=clocks(kept))


def _scale(result: Analysed) -> float:
    return 1.0 if result.output.denominators else result.bench.scale


def _profile(result: Analysed, runs: Sequence[tuple[Array, Array]], edges: Array) -> Profile:
    """Each run has totals and weights, with a row for each cycle and a column for each part."""
    cycles = int(np.median([len(totals) for totals, _ in runs]))
    facts = [Cycles(runs=len(runs), cycles=cycles, finite=result.bench.prepared.results)]
    consultation = PROFILE.consult(facts)
    by_runs = consultation.last(Basis, "basis") == "runs"
    phases = []
    for part, (start, end) in enumerate(pairwise(edges.tolist())):
        columns = [(totals[:, part] * _scale(result), weights[:, part]) for totals, weights in runs]
        if any(weights.any() for _, weights in columns):
            phases.append(_phase(columns, result.advice, start, end, by_runs=by_runs))
    return Profile(tuple(phases), edges, trace=consultation.trace)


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
    output: Output, period: float, count: int, *, level: bool
) -> Iterator[tuple[Array, Array]]:
    """For each run, totals and weights with a row for each cycle and a column for each part."""
    for place, (run, times) in enumerate(zip(output.runs, output.times or (), strict=True)):
        elapsed = times - _origin(times, whole=False)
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


def _phase(
    columns: list[tuple[Array, Array]], whole: Advice, start: float, end: float, *, by_runs: bool
) -> Phase:
    """From each run's totals and weights in one part of every cycle."""
    if by_runs:
        sums = np.array([[totals.sum(), weights.sum()] for totals, weights in columns])
        columns = [(sums[:, 0], sums[:, 1])]
    totals, weights = (np.concatenate(each) for each in zip(*columns, strict=True))
    mean, base = float(totals.sum() / weights.sum()), float(weights.mean())
    runs = tuple(linearised(*column, mean, base) for column in columns)
    options = Options("replications" if by_runs else "observations", confidence=whole.confidence)
    output = Output(runs, origin=whole.origin)
    found = advise(output, replace(options, cooldown=0), [PartOf(verdict=whole.verdict)])[0]
    own = np.sort(totals[weights != 0] / weights[weights != 0])
    band = spread(own, whole.confidence) if by_runs and len(own) > 1 else None
    estimate = mean if found.estimate is None and (by_runs or len(totals) == 1) else found.estimate
    figures = found.verdict, estimate, found.interval, found.reason
    return Phase(start, end, *figures, band and replace(band, results=()))
