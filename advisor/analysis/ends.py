"""Measures how runs end, and whether some are unlike the rest. It decides nothing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from statistics import fmean

import numpy as np

from advisor.analysis.series import Series
from advisor.errors import listed
from advisor.series.output import Output
from estimators.batching import thinned, variance
from estimators.diagnostics.ending import (
    censoring,
    final_transient,
    late_length,
    overshoot,
    raggedness,
    remaining_bias,
)
from estimators.diagnostics.groups import evenly_spaced
from estimators.diagnostics.unlike_runs import Minority, earlier_spells, final_spells, minority
from estimators.results import Array, NotApplicable
from knowledge import thresholds as T
from knowledge.analysis import facts
from knowledge.compat import Fact
from knowledge.vocabulary import suggested_kind

_SAMPLE = 10_000
_RUNS_SAMPLED = 100


def named_runs(output: Output, places: Iterable[int], count: int) -> str:
    """By their labels in the table, or else by their places, counted from one."""
    names = output.run_names if len(output.run_names) == count else range(1, count + 1)
    return listed(names[place] for place in places)


def ending_of(series: Series, period: float, stride: int) -> facts.Ending:
    rows, size = series.reversed().condensed(period)
    try:
        found = final_transient(rows[:, ::-1])
    except NotApplicable:
        return facts.Ending(evidence=0.0, extent=0, share=0.0, towards_zero=False, deepening=0.0)
    return facts.Ending(
        evidence=found.evidence,
        extent=round(found.length * size * stride),
        share=found.length / rows.shape[1],
        towards_zero=found.towards_zero,
        deepening=found.deepening,
    )


def lost_stays(output: Output, kind: str, scale: float) -> Iterator[Fact]:
    """Signs that entities were still in the model when its runs ended."""
    if output.loose_end:
        yield facts.LooseEnd(span=output.loose_end)
    if kind != "observations" or output.times is None:
        return
    snapshots = evenly_spaced(np.diff(output.times[0][:_SAMPLE]))
    if output.gaps and (not snapshots or suggested_kind(output.measure) == "observations"):
        count = len(output.gaps)
        yield facts.Unfinished(
            count=count,
            share=count / (count + output.observations),
            lateness=(sum(output.gaps) / count - 0.5) * math.sqrt(12 * count),
        )
    with suppress(NotApplicable):
        if _may_be_stays(output.times, output.stride, scale):
            found = censoring(output.runs, output.times, T.CENSORING_BIAS)
            ragged = raggedness(output.runs, output.times)
            yield facts.Censoring(
                finishing=found.finishing,
                bias=found.bias,
                span=found.span,
                ragged=ragged,
                late=late_length(output.runs, output.times),
                overshoot=overshoot(output.runs, output.times),
            )


def still_lost(whole: Output, trimmed: Output, kind: str, scale: float) -> Iterator[Fact]:
    """What the stays that were never logged take from the mean, after a cooldown."""
    if kind != "observations" or whole.times is None or trimmed.times is None:
        return
    if not _may_be_stays(whole.times, whole.stride, scale):
        return
    with suppress(NotApplicable):
        finishing = censoring(whole.runs, whole.times, T.CENSORING_BIAS).finishing
        pairs = zip(whole.runs, whole.times, strict=True)
        duration = float(np.median([(run + times).max() - times[0] for run, times in pairs]))
        margin = duration - float(np.median([times[-1] - times[0] for times in trimmed.times]))
        bias = remaining_bias(np.concatenate(whole.runs), duration, margin)
        yield facts.StillLost(finishing=finishing, bias=bias, share=bias / (spread(trimmed) or 1))


def _may_be_stays(times: Sequence[Array], stride: int, scale: float) -> bool:
    """Each value is as logged, and rows could be missing: with one at every tick, none is."""
    return scale == 1 and stride == 1 and not evenly_spaced(np.diff(times[0]))


def spread(output: Output) -> float:
    return math.sqrt(variance(np.concatenate([thinned(run, _SAMPLE) for run in output.runs])))


def regimes(output: Output, results: Array, found: Minority, scale: float) -> facts.Regimes:
    values, members = results.tolist(), {*found.members}
    few, rest = (
        fmean([value for place, value in enumerate(values) if (place in members) is side] or [0])
        for side in (True, False)
    )
    names = named_runs(output, found.members, len(results))
    return facts.Regimes(
        names=names,
        count=len(found.members),
        share=len(members) / len(values),
        p_value=found.p_value,
        few=few * scale,
        rest=rest * scale,
    )


def run_ends(output: Output, scale: float) -> Iterator[Fact]:
    """For several runs, each a series."""
    runs, count = output.runs, len(output.runs)
    late = np.array([run[len(run) // 2 :].mean() for run in runs])
    yield regimes(output, late, minority(late), scale)
    if output.derived:  # it ends where its log does, which says nothing about the model
        return
    lengths, spells = np.array([len(run) for run in runs]), final_spells(runs)
    stuck = np.flatnonzero((spells >= T.FROZEN_SHARE * lengths) & (spells > 1))
    if len(stuck):
        longest, changes = earlier_spells(runs)
        stuck = stuck[spells[stuck] > T.STUCK_SPELLS * longest]
        names = named_runs(output, stuck.tolist(), count)
        yield facts.Stuck(names=names, share=len(stuck) / count, longest=longest, changes=changes)
    ends = lengths if output.times is None else np.array([t[-1] - t[0] for t in output.times])
    usual = float(np.median(ends)) or 1.0
    finals = np.array([run[-1] for run in runs])
    final = float(np.median(finals))
    earlier = np.concatenate([thinned(run[:-1], _SAMPLE) for run in runs[:_RUNS_SAMPLED]])
    early = np.flatnonzero(ends < T.EARLY_END * usual)
    yield facts.RunEnds(
        timed=output.times is not None,
        together=float(np.mean(np.abs(ends / usual - 1) <= T.SAME_END)),
        early=named_runs(output, early.tolist(), count),
        final=final * scale,
        at_final=float(np.mean(finals == final)),
        final_before=float(np.count_nonzero(earlier == final) / max(1, len(earlier))),
    )
