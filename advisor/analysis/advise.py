"""Writes down what the rule base concluded as one Advice."""

import math
import statistics
from collections.abc import Iterable
from functools import partial

import numpy as np

from advisor.analysis.series import overall_mean
from advisor.analysis.spread import spread_of
from advisor.analysis.workbench import Workbench
from advisor.records.advice import Advice
from advisor.records.versions import versions
from advisor.series.output import Output
from knowledge.analysis import facts
from knowledge.analysis.gauges import GAUGES
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.facts import Advise, Chosen, Conclusion
from knowledge.trace import Firing, Verdict
from reports.record.advice import Diagnostic
from reports.record.evidence import Evidence
from reports.record.options import Options
from reports.subject import Depth


def advise(
    output: Output, options: Options, known: Iterable[Fact] = (), *, like: Output | None = None
) -> tuple[Advice, Workbench]:
    """Analyse the mean of one output. `known` are further facts about how it was made."""
    bench = Workbench(output, options, like)
    return advise_at(bench, known), bench


def advise_at(bench: Workbench, known: Iterable[Fact]) -> Advice:
    output, options = bench.output, bench.options
    consultation = bench.consult(known)
    verdict = consultation.last(Conclusion, "verdict")
    chosen = {fact["topic"]: fact["option"] for fact in consultation.all(Chosen)}
    guessed = consultation.last(facts.Kind, "guessed")
    reached = [fact["reached"] for fact in consultation.all(facts.Reached)]
    wanted = options.precision is not None or options.absolute_precision is not None
    why = deciding_rule(consultation)
    estimate = _estimate(bench, verdict)
    warmup, warmup_time = warmup_of(bench)
    cooldown, cooldown_time = cooldown_of(bench)
    dropped = warmup - bench.cut * bench.stride + cooldown
    length = recommended(consultation, "length", plus=dropped)
    interval = bench.outcome.interval if bench.outcome else None
    truncation = chosen.get("truncation", "none" if bench.prepared.results else options.truncation)
    slice_width = bench.series.slice_width
    other_kind = "observations" if bench.prepared.kind == "level" else "level"
    return Advice(
        name=output.name,
        verdict=verdict,
        estimate=estimate,
        interval=interval,
        confidence=options.confidence,
        reason=why.finding,
        remedy=_remedy(consultation, why, verdict),
        unit=output.unit,
        kind=bench.prepared.kind,
        kind_guessed=guessed,
        observations=output.observations,
        runs=output.observations if bench.prepared.kind == "replications" else len(output.runs),
        raw_mean=overall_mean(bench.output, bench.prepared.kind) * bench.scale,
        other_mean=overall_mean(bench.output, other_kind) * bench.scale if guessed else None,
        warmup=warmup,
        warmup_time=warmup_time,
        time_unit=output.time_unit,
        truncation=truncation,
        truncation_settings=dict(cut.settings) if (cut := bench.cuts.get(truncation or "")) else {},
        method=chosen.get("method", options.method),
        precision=interval.half_width / abs(estimate) if interval and estimate else None,
        precision_reached=bool(reached and all(reached)) if wanted else None,
        recommended_length=length,
        recommended_time=length * slice_width / bench.stride if length and slice_width else None,
        recommended_runs=recommended(consultation, "runs"),
        quantiles={},
        exceedances={},
        diagnostics=_diagnostics(consultation),
        calculation=bench.outcome.calculation if bench.outcome else None,
        trace=tuple(consultation.trace),
        options=options,
        origin=output.origin,
        versions=versions(),
        output=output.quantity or output.measure,
        cooldown=cooldown,
        cooldown_time=cooldown_time,
        setting=dict(output.factors),
        per_run=output.per_run,
        spread=spread_of(bench),
        _gather=partial(_gather, bench, warmup),
    )


def _gather(bench: Workbench, warmup: int, depth: Depth) -> Evidence:
    from advisor.analysis.evidence import gather

    return gather(bench, warmup, depth)


def deciding_rule(consultation: Consultation) -> Firing:
    """The rule that gave the verdict or, for a provisional one, first cast doubt."""
    provisional = consultation.last(Conclusion, "verdict") == Verdict.PROVISIONAL
    doubts = consultation.reasons(facts.Doubt) if provisional else []
    return (doubts or consultation.reasons(Conclusion))[0]


def _remedy(consultation: Consultation, why: Firing, verdict: Verdict) -> str:
    firings = consultation.reasons(facts.NearZero)
    if verdict != Verdict.RELIABLE:
        firings.insert(0, why)
    return " ".join(firing.consequence for firing in firings)


def recommended(consultation: Consultation, what: str, plus: int = 0) -> int | None:
    """The largest advice, rounded up to two significant figures."""
    most = max((fact[what] for fact in consultation.all(Advise)), default=0)
    if not most:
        return None
    total = math.ceil(most + max(plus, 0))
    step = int(10 ** max(0, len(str(total)) - 2))
    return math.ceil(total / step) * step


def _estimate(bench: Workbench, verdict: Verdict) -> float | None:
    if bench.outcome:
        return bench.outcome.mean
    if verdict == Verdict.CONSTANT:
        return (
            float(np.mean([run[-math.ceil(bench.period) :].mean() for run in bench.kept.runs]))
            * bench.scale
        )
    return None


def warmup_of(bench: Workbench) -> tuple[int, float | None]:
    """Observations dropped from a typical run, and the time at which what is kept begins."""
    whole, trimmed, width = bench.output, bench.prepared.after_warmup, bench.series.slice_width
    given = bench.given.rows
    if given is None:
        given = statistics.median_high(map(len, whole.runs)) - statistics.median_high(
            map(len, trimmed.runs)
        )
    start = bench.kept_from
    if whole.times and start is not None and (bench.until is not None or (width and bench.cut)):
        rows = statistics.median_high(int(np.searchsorted(t, start)) for t in whole.times)
        return rows * bench.stride, start
    return max(given, 0) + bench.cut * bench.stride, start


def cooldown_of(bench: Workbench) -> tuple[int, float | None]:
    """Observations dropped from the end of a typical run, and how long they took."""
    whole, trimmed = bench.prepared.after_warmup, bench.prepared.trimmed
    lengths = [statistics.median_high(map(len, each.runs)) for each in (whole, trimmed)]
    count = bench.options.cooldown or max(0, lengths[0] - lengths[1]) * bench.stride
    if whole.times is None or trimmed.times is None:
        return count, None
    ends = [
        float(statistics.median(t[-1] for t in times)) for times in (whole.times, trimmed.times)
    ]
    return count, bench.options.cooldown_time or max(0.0, ends[0] - ends[1])


def _diagnostics(consultation: Consultation) -> tuple[Diagnostic, ...]:
    latest = {type(fact): fact for fact, _ in consultation.facts}
    return tuple(
        Diagnostic(gauge.name, float(fact[gauge.field]), gauge.threshold_for(fact), gauge.reading)
        for gauge in GAUGES
        if (fact := latest.get(gauge.fact)) is not None
    )
