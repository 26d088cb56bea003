"""A ratio of two means, analysed as the mean of one series."""

from collections.abc import Sequence
from dataclasses import replace

from advisor.analysis.advise import advise
from advisor.analysis.interval import ratio
from advisor.analysis.series import overall_mean
from advisor.analysis.workbench import Workbench
from advisor.errors import InputError
from advisor.records.advice import Advice
from advisor.series.output import Output
from estimators.ratios import linearised
from knowledge.analysis.facts import Combined, Denominator, Doubt
from knowledge.compat import Fact
from reports.record.options import Options

_PASSES = 2  # the first finds the ratio after the cut, about which the second is linearised


def advise_ratio(
    output: Output, options: Options, known: Sequence[Fact]
) -> tuple[Advice, Workbench]:
    if options.quantiles or options.exceeds or options.variance:
        raise InputError(
            f"{output.measure} is a ratio of two means, so it has no quantiles or variance. "
            "Ask for those in a separate analysis."
        )
    top = replace(output, denominators=None)
    bottom = replace(top, runs=output.denominators or ())
    lower, below = advise(bottom, options, known, like=top)
    if lower.runs > 2 and not _has_unlike_runs(below):
        above = advise(top, options, known)[1]
        known = known if _has_unlike_runs(above) else [*known, Combined()]
    base = lower.estimate or lower.raw_mean or overall_mean(bottom, "observations")
    width = ratio(lower.interval.half_width, abs(base)) if lower.interval else 0.0
    about = raw = _of_all(top, bottom, lower.kind)
    for _ in range(_PASSES):
        runs = tuple(
            linearised(a, b, about, base) for a, b in zip(top.runs, bottom.runs, strict=True)
        )
        divisor = Denominator(width=width, unknown=lower.estimate is None and bottom.has_both_signs)
        given = [divisor, *known]
        advice, bench = advise(replace(top, runs=runs), options, given, like=top)
        about = about if advice.estimate is None else advice.estimate
    other = "observations" if advice.kind == "level" else "level"
    other_mean = _of_all(top, bottom, other) if advice.kind_guessed else None
    return replace(advice, raw_mean=raw, other_mean=other_mean), bench


def _has_unlike_runs(bench: Workbench) -> bool:
    return any(doubt["reason"] == "unlike runs" for doubt in bench.consultation.all(Doubt))


def _of_all(top: Output, bottom: Output, kind: str) -> float:
    divisor = overall_mean(bottom, kind)
    return overall_mean(top, kind) / divisor if divisor else 0.0
