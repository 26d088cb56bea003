"""What the runs gave over their own length, where no long-run value can be given."""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from advisor.analysis.api import Analysed
from advisor.records.advice import Advice
from advisor.series.output import Output
from advisor.series.per_run import clocks
from advisor.study import course
from advisor.study.baseline import Contrast
from advisor.study.differences import Differences
from advisor.study.horizon import Measure, each_alike, lacks_a_long_run, over_whole_runs, reduced
from estimators.diagnostics.course import onset
from knowledge.study import HORIZON
from knowledge.study.course import Form
from knowledge.study.horizon import Explained, Horizon, Shown, Unanswered
from knowledge.trace import Firing, Verdict
from reports.record.figures import OverTheRun
from reports.record.options import Options
from reports.record.study import Difference


@dataclass(frozen=True, eq=False)
class AsRun:
    """`whole` is the mean over whole runs, and `shown` the figure that stands in."""

    whole: Analysed
    shown: Analysed
    figure: str
    trace: Sequence[Firing] = ()
    since: float | None = None
    why: Firing | None = None  # there is no long run, if whole runs show that better


def as_run(measure: Measure, options: Options) -> dict[Analysed, AsRun]:
    """For every setting if one lacks a value, so that they can be held against each other."""
    lacking = [result for result in measure.results if _lacks_a_value(result)]
    if all(result.bench.prepared.results for result in lacking):
        own = (r for r in measure.results if lacking and r.bench.prepared.results)
        return {r: AsRun(r, r, r.advice.per_run or "mean") for r in own}
    finite = replace(over_whole_runs(options), quantiles=(), exceeds=())
    finite = replace(finite, precision=None, absolute_precision=None)
    every = each_alike([result.output for result in measure.results], finite)
    return {
        result: _chosen(result, whole, measure.form, finite)
        for result, whole in zip(measure.results, every, strict=True)
    }


def _lacks_a_value(result: Analysed) -> bool:
    return result.advice.estimate is None or lacks_a_long_run(result)


def _chosen(result: Analysed, whole: Analysed, form: str, options: Options) -> AsRun:
    if result.output.denominators is not None:
        return AsRun(whole, whole, "mean")
    averaged = any(firing.name == "running-mean" for firing in result.advice.trace)
    verdict = result.advice.verdict
    lack = Unanswered(
        averaged=averaged, unsteady=verdict == Verdict.UNSTEADY, frozen=verdict == Verdict.CONSTANT
    )
    facts = [lack, Form(form=form), course.course([result]), course.dormant(result.output)]
    consultation = HORIZON.consult([Horizon(horizon="steady"), *facts])
    figure, trace = consultation.last(Shown, "figure"), consultation.trace
    why = next(iter(consultation.reasons(Explained)), None)
    if figure == "mean":
        return AsRun(whole, whole, figure, trace, why=why)
    output, since = (reduced(whole, figure), None) if figure == "final" else _started(result.output)
    return AsRun(whole, each_alike([output], options)[0], figure, trace, since, why)


def _started(output: Output) -> tuple[Output, float]:
    """Each run from its own first value that is not zero, and the usual time of that."""
    firsts, times = [onset(run).place for run in output.runs], clocks(output)
    runs, times = (
        tuple(run[first:] for run, first in zip(own, firsts, strict=True))
        for own in (output.runs, times)
    )
    started = replace(output, runs=runs, times=times if output.times else None, members=())
    return started, float(statistics.median(own[0] for own in times))


def with_a_number(result: Analysed, found: AsRun | None) -> Advice:
    advice = result.advice
    if found is None or not _lacks_a_value(result):
        return advice
    own = found.shown.advice
    several = own.runs > 1
    figure = OverTheRun(
        estimate=_plain_mean(found.shown) if own.estimate is None else own.estimate,
        interval=own.interval,
        verdict=own.verdict if several else None,
        reason=own.reason if several else "",
        per_run="mean" if found.figure == "since" else found.figure,
        since=found.since,
        spread=own.spread,
    )
    if why := found.why:
        advice = replace(advice, reason=why.finding, remedy=why.consequence)
        advice = replace(advice, recommended_length=None, recommended_time=None)
    return replace(advice, over_the_run=figure, trace=(*advice.trace, *found.trace))


def with_differences_as_run(
    found: Sequence[Difference],
    contrasts: Sequence[Contrast],
    results: Sequence[Analysed],
    standing_in: Mapping[Analysed, AsRun],
    options: Options,
) -> tuple[tuple[Difference, ...], list[Firing]]:
    """Like is held against like. Single runs give their bare difference."""

    def are_alike(contrast: Contrast) -> bool:
        one, base = (standing_in.get(results[place]) for place in (contrast.other, contrast.base))
        return bool(one and base and one.figure == base.figure)

    pairs = list(zip(found, contrasts, strict=True))
    lacking = [contrast for own, contrast in pairs if own.estimate is None and are_alike(contrast)]
    if not lacking:
        return tuple(found), []
    shown = [standing_in[result].shown if result in standing_in else result for result in results]
    differences, instead = Differences(shown, options), {}
    for contrast, own in zip(lacking, differences.of(lacking), strict=True):
        if own.estimate is None:
            one, base = (_plain_mean(shown[place]) for place in (contrast.other, contrast.base))
            own = replace(
                own, estimate=one - base, relative=(one - base) / abs(base) if base else None
            )
        instead[contrast.other] = own
    return tuple(replace(d, over_the_run=instead.get(c.other)) for d, c in pairs), differences.trace


def _plain_mean(result: Analysed) -> float:
    return float(result.bench.series.pooled.mean()) * result.bench.scale
