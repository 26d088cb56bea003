"""Measures the course of one output over the runs of all its settings. It decides nothing."""

import statistics
from collections import Counter
from collections.abc import Sequence

import numpy as np

from advisor.analysis.api import Analysed
from advisor.series.output import Output
from advisor.series.per_run import clocks
from estimators.batching import thinned
from estimators.diagnostics.course import hump, late_noise, onset, rest
from estimators.diagnostics.groups import evenly_spaced
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.study.course import Course, LastValues
from knowledge.study.horizon import Dormant, TimeLimit
from knowledge.vocabulary import names_a_backlog, names_a_total, suggested_kind

_RUNS_SAMPLED = 100  # of each setting
_SAMPLE = 10_000


def name_of(output: Output) -> str:
    return output.hint or output.quantity or output.measure


def is_of_entities(result: Analysed) -> bool:
    """Whether each value is one entity's own, as a wait is, and no state of the model."""
    output = result.bench.output
    named = suggested_kind(name_of(output)) == "observations" and not names_a_total(name_of(output))
    return result.advice.kind != "level" and (named or (bool(output.times) and not _ticks(output)))


def _ticks(output: Output) -> bool:
    longest = max(output.times or (), key=len, default=np.zeros(0))
    return evenly_spaced(np.diff(longest[:_SAMPLE]))


def _settings(results: Sequence[Analysed]) -> list[tuple[Array, ...]]:
    """Those in which the output varies at all."""
    every = [result.bench.output.runs[:_RUNS_SAMPLED] for result in results]
    return [runs for runs in every if any(run.min() < run.max() for run in runs)] or every[:1]


def course(results: Sequence[Analysed]) -> Course:
    settings, name = _settings(results), name_of(results[0].output)
    runs = [run for own in settings for run in own]
    humps = sorted(map(hump, settings), key=lambda found: found.fall * found.directness)
    typical = humps[len(humps) * 2 // 3]  # under some settings an epidemic only dies away
    is_ratio = any(result.output.denominators is not None for result in results)
    return Course(
        runs=sum(result.advice.runs for result in results),
        each=statistics.median(result.advice.runs for result in results),
        named="total" if names_a_total(name) else "backlog" if names_a_backlog(name) else "",
        entities=is_ratio or is_of_entities(results[0]),
        agents=bool(results[0].output.members),
        rises=not is_ratio and not any(np.any(run[1:] < run[:-1]) for run in runs),
        changes=sum(int(np.count_nonzero(run[1:] != run[:-1])) for run in runs),
        noise=statistics.median(map(late_noise, runs)),
        fall=typical.fall,
        directness=typical.directness,
    )


def _end_times(results: Sequence[Analysed]) -> list[Array]:
    return [np.array([own[-1] for own in clocks(result.output)]) for result in results]


def last_values(results: Sequence[Analysed]) -> LastValues:
    """A run lasts the usual time of its own setting, unless most settings have one run.

    Those then share a usual time, or if they have only a few between them, were each given theirs.
    """
    runs = [run for own in _settings(results) for run in own]
    spans = [np.array([own[-1] - own[0] for own in clocks(r.output)]) for r in results]
    if statistics.median(map(len, spans)) < 2:
        every = np.concatenate(spans)
        spans = spans if len(set(every)) <= min(T.FEW_LEVELS, len(every) / 2) else [every]
    usual = np.concatenate([np.abs(own - np.median(own)) <= T.SAME_END * own for own in spans])
    finals = Counter(float(run[-1]) for run in runs)
    shared = {value: count for value, count in finals.most_common(2) if count > 1}
    earlier = np.concatenate([thinned(run[:-1], _SAMPLE) for run in runs])
    rests = [rest(run) for run in runs]
    return LastValues(
        together=1.0 if results[0].output.derived else float(usual.mean()),
        stepped=_ticks(max((r.output for r in results), key=lambda o: o.observations)),
        resting=statistics.fmean(
            own.share >= T.FROZEN_SHARE
            and own.spells >= T.RESTING
            and own.before < T.ABSORBING_STATE
            for own in rests
        ),
        returning=statistics.fmean(bool(run[0] == run[-1]) for run in runs),
        at_final=sum(shared.values()) / len(runs),
        final_before=float(np.isin(earlier, list(shared)).sum() / max(1, len(earlier))),
        alike=len(finals) == 1,
        final=float(runs[0][-1]) * results[0].bench.scale,
        high=max(statistics.fmean(map(_ends_high, own)) for own in _settings(results)),
    )


def _ends_high(run: Array) -> bool:
    return bool(run[-1] - run[0] > T.HALF * (run.max() - run[0]) > 0)


def time_limit(results: Sequence[Analysed]) -> TimeLimit:
    ends = np.concatenate(_end_times(results))
    return TimeLimit(count=int(np.sum(ends == ends.max())), runs=len(ends), time=float(ends.max()))


def dormant(output: Output) -> Dormant:
    starts = [onset(run) for run in output.runs]
    return Dormant(
        lead=min(own.place / len(run) for own, run in zip(starts, output.runs, strict=True)),
        zeros=statistics.fmean(own.zeros for own in starts),
        jump=statistics.median(own.jump for own in starts),
    )
