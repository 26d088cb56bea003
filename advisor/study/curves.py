"""Gives an output's settings their curves on the same times, and finds where those part."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.analysis.api import Analysed, analysed
from advisor.analysis.profile import Profile, over_the_cycle, over_the_run
from advisor.series.per_run import within_runs
from advisor.study.course import is_of_entities
from advisor.study.horizon import Measure, lacks_a_long_run
from advisor.study.over_the_run import AsRun
from estimators.curves import gaps
from estimators.diagnostics.autocorrelation import von_neumann
from knowledge.study import HORIZON
from knowledge.study.curves import Apart, Draw, Drawable, Parted
from knowledge.trace import Firing, Verdict
from knowledge.vocabulary import WORST_FIRST
from reports.record.options import WHOLE_RUN, Options
from reports.record.study import Difference, Parting


@dataclass(frozen=True, eq=False)
class Curve:
    profile: Profile
    source: Analysed


def curves(
    measures: Sequence[Measure], as_run: Mapping[Analysed, AsRun], options: Options
) -> dict[str, Curve]:
    """By the name of the result that holds each: the first of its output and setting."""
    found: dict[str, Curve] = {}
    for measure in (measure for measure in measures if measure.results):
        holders = measure.results[: len(measure.given)]
        wanted = options.profile is not None or _is_offered(measure, len(found), options)
        sources = [own for own in _sources(measure, as_run, options) if own] if wanted else []
        if len(sources) < len(holders):
            continue
        if options.profile in (None, WHOLE_RUN):
            states = measure.stops or measure.form != "plain" or not is_of_entities(sources[0])
            profiles = over_the_run(sources, states=states, stops=measure.stops)
        else:
            profiles = [over_the_cycle(source, options.profile) for source in sources]
        for holder, profile, source in zip(holders, profiles, sources, strict=True):
            found[holder.advice.name] = Curve(profile, source)
    return found


def _is_offered(measure: Measure, drawn: int, options: Options) -> bool:
    given, first = measure.given, measure.given[0].output
    shaped = measure.form in ("peak", "total") and any(map(lacks_a_long_run, given))
    unsteady = any(result.advice.verdict == Verdict.UNSTEADY for result in given)
    if options.textbook or not (measure.whole or unsteady or shaped or first.lists):
        return False
    lists = [own for own in first.lists if len(own) > 2 and own.min() < own.max()]
    fact = Drawable(
        settings=len(given),
        runs=sum(result.advice.runs for result in given),
        drawn=drawn,
        timed=all(result.output.times for result in given),
        finite=bool(measure.whole),
        chosen=bool(measure.whole) and options.horizon == "steady",
        unsteady=unsteady,
        shaped=shaped,
        memory=float(np.median([von_neumann(own).statistic for own in lists] or [0])),
    )
    varies = not all(result.is_fixed for result in measure.whole or given)
    return varies and bool(HORIZON.consult([fact]).all(Draw))


def _sources(
    measure: Measure, as_run: Mapping[Analysed, AsRun], options: Options
) -> Iterator[Analysed | None]:
    """The analysis of each setting's series, from which its curve is taken."""
    whole_run = options.profile in (None, WHOLE_RUN)
    for result in measure.whole or measure.given:
        if result.output.lists and (inside := within_runs(result.output)):
            finite = Options(horizon="finite", confidence=result.advice.confidence)
            yield analysed(replace(inside, hint="list"), finite)
        elif result.output.derived and result.advice.kind == "replications":
            yield None
        else:
            yield (
                as_run[result].whole
                if whole_run and result in as_run and not measure.whole
                else result
            )


def partings(
    found: Mapping[str, Curve], differences: Sequence[Difference], confidence: float
) -> tuple[tuple[Parting, ...], list[Firing]]:
    """Bonferroni's inequality covers every part of every pair of curves."""
    pairs = [
        (each, one, other)
        for each in differences
        if (one := found.get(each.name)) and (other := found.get(each.baseline_name))
        if min(len(one.profile.rows), len(other.profile.rows)) > 1
    ]
    miss = (1 - confidence) / max(1, sum(len(one.profile.edges) - 1 for _, one, _ in pairs))
    parted, trace = [], []
    for difference, one, other in pairs:
        rows, base = one.profile.rows, other.profile.rows
        outputs = one.source.output, other.source.output
        in_step = len(rows) == len(base) and all(
            getattr(outputs[0], key) == getattr(outputs[1], key) for key in ("seeds", "run_names")
        )
        paired = (difference.over_the_run or difference).paired
        signs = gaps(rows, base, miss, paired=paired and in_step)
        verdicts = (own.source.advice.verdict for own in (one, other))
        apart = Apart(
            higher=int(np.sum(signs > 0)),
            lower=int(np.sum(signs < 0)),
            worse=min(verdicts, key=WORST_FIRST.index),
        )
        consultation = HORIZON.consult([apart])
        trace += consultation.trace
        (said,), clear, edges = consultation.all(Parted), np.flatnonzero(signs), one.profile.edges
        start, end = (
            (float(edges[clear[0]]), float(edges[clear[-1] + 1])) if len(clear) else 2 * (None,)
        )
        names = difference.name, difference.baseline_name
        parted.append(Parting(*names, said["change"], start, end, said["verdict"]))
    return tuple(parted), trace
