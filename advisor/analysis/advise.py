"""Writes down what the rule base concluded as one Advice."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from advisor.analysis.series import overall_mean
from advisor.analysis.workbench import Workbench
from advisor.layout.output import Output
from advisor.records.advice import Advice, Diagnostic
from advisor.records.evidence import Evidence
from advisor.records.options import Options
from advisor.records.versions import versions
from knowledge.analysis import facts
from knowledge.analysis.gauges import GAUGES
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.facts import Advise, Chosen, Conclusion, Verdict
from knowledge.trace import Firing


def advise(
    output: Output, options: Options, known: Iterable[Fact] = ()
) -> tuple[Advice, Workbench]:
    """Analyse the mean of one output. `known` are further facts about how it was made."""
    bench = Workbench(output, options)
    consultation = bench.consult(known)
    verdict = consultation.last(Conclusion, "verdict")
    chosen = {fact["topic"]: fact["option"] for fact in consultation.all(Chosen)}
    guessed = consultation.last(facts.Kind, "guessed")
    reached = [fact["reached"] for fact in consultation.all(facts.Reached)]
    wanted = options.precision is not None or options.absolute_precision is not None
    why = deciding_rule(consultation)
    estimate = _estimate(bench, verdict)
    warmup, warmup_time = _warmup(bench)
    length = recommended(consultation, "length", plus=warmup - bench.cut * bench.stride)
    truncation = chosen.get("truncation", "none" if bench.results else options.truncation)
    other_kind = "observations" if bench.kind == "level" else "level"
    advice = Advice(
        name=output.name,
        verdict=verdict,
        estimate=estimate,
        interval=bench.interval,
        confidence=options.confidence,
        reason=why.finding,
        remedy=_remedy(consultation, why, verdict),
        unit=output.unit,
        kind=bench.kind,
        kind_guessed=guessed,
        observations=output.observations,
        runs=output.observations if bench.kind == "replications" else len(output.runs),
        raw_mean=overall_mean(bench.output, bench.kind) * bench.scale,
        other_mean=overall_mean(bench.output, other_kind) * bench.scale if guessed else None,
        warmup=warmup,
        warmup_time=warmup_time,
        time_unit=output.time_unit,
        truncation=truncation,
        truncation_settings=dict(cut.settings) if (cut := bench.cuts.get(truncation or "")) else {},
        method=chosen.get("method", options.method),
        precision=bench.interval.half_width / abs(estimate)
        if bench.interval and estimate
        else None,
        precision_reached=bool(reached and all(reached)) if wanted else None,
        recommended_length=length,
        recommended_time=length
        and bench.series.slice_width
        and length * bench.series.slice_width / bench.stride,
        recommended_runs=recommended(consultation, "runs"),
        quantiles={},
        exceedances={},
        diagnostics=_diagnostics(consultation),
        calculation=bench.calculation,
        trace=tuple(consultation.trace),
        options=options,
        origin=output.origin,
        versions=versions(),
        output=output.quantity or output.measure,
        setting=dict(output.factors),
    )
    return replace(advice, _gather=partial(_gather, bench)), bench


def _gather(bench: Workbench) -> Evidence:
    from advisor.analysis.evidence import gather

    return gather(bench)


def deciding_rule(consultation: Consultation) -> Firing:
    """The rule that gave the verdict or, for a provisional one, first cast doubt."""
    provisional = consultation.last(Conclusion, "verdict") == Verdict.PROVISIONAL
    doubts = consultation.reasons(facts.Doubt) if provisional else []
    return (doubts or consultation.reasons(Conclusion))[0]


def _remedy(consultation: Consultation, why: Firing, verdict: Verdict) -> str:
    firings = [why] * (verdict != Verdict.RELIABLE) + consultation.reasons(facts.NearZero)
    return " ".join(firing.consequence for firing in firings)


def recommended(consultation: Consultation, what: str, plus: int = 0) -> int | None:
    """The largest advice, rounded up to two significant figures."""
    most = max((fact[what] for fact in consultation.all(Advise)), default=0)
    if not most:
        return None
    total = math.ceil(most + max(plus, 0))
    step = int(10 ** max(0, len(str(total)) - 2))
    return -(-total // step) * step


def _estimate(bench: Workbench, verdict: Verdict) -> float | None:
    if bench.interval and bench.estimate:
        return bench.estimate.mean * bench.scale
    if verdict == Verdict.CONSTANT:
        return (
            float(np.mean([run[-math.ceil(bench.period) :].mean() for run in bench.kept.runs]))
            * bench.scale
        )
    return None


def _warmup(bench: Workbench) -> tuple[int, float | None]:
    """Observations dropped from a typical run, and the time at which what is kept begins."""
    whole, trimmed, width = bench.output, bench.trimmed, bench.series.slice_width
    given = bench.given.warmup
    if given is None:
        given = statistics.median_high(map(len, whole.runs)) - statistics.median_high(
            map(len, trimmed.runs)
        )
    if whole.times is None or trimmed.times is None:
        return max(given, 0) + bench.cut * bench.stride, None
    if width and bench.cut:
        start = float(statistics.median(times[0] for times in trimmed.times)) + bench.cut * width
        rows = statistics.median_high(int(np.searchsorted(t, start)) for t in whole.times)
        return rows * bench.stride, start
    starts = (times[bench.cut] for times in trimmed.times if len(times) > bench.cut)
    return max(given, 0) + bench.cut, float(statistics.median(starts))


def _diagnostics(consultation: Consultation) -> tuple[Diagnostic, ...]:
    latest = {type(fact): fact for fact, _ in consultation.facts}
    return tuple(
        Diagnostic(gauge.name, float(fact[gauge.field]), gauge.threshold_for(fact), gauge.reading)
        for gauge in GAUGES
        if (fact := latest.get(gauge.fact)) is not None
    )
