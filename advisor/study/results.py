"""From outputs to the record of a whole study."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from advisor.analysis.api import Analysed, beside_the_textbook, left_to_itself
from advisor.analysis.options import checked
from advisor.errors import InputError
from advisor.records.advice import Advice, Results
from advisor.series.output import Output
from advisor.study.baseline import contrasts
from advisor.study.curves import Curve, curves
from advisor.study.differences import Differences
from advisor.study.error_shares import with_own_shares
from advisor.study.figures import figures_of
from advisor.study.indirect import with_indirect
from advisor.study.over_the_run import AsRun, as_run, with_a_number
from advisor.study.questions import results_wanted
from reports.record.options import Options

_LARGEST_TOTAL = 1e307
NO_QUESTION: dict[str, Any] = dict.fromkeys(
    ("targets", "least", "most", "observed", "tolerance"), ()
)
NO_QUESTION["baseline"] = None


def analyze_outputs(
    outputs: Sequence[Output], options: Options, progress: Callable[[str], None] | None = None
) -> Results:
    options, show = checked(options), progress or (lambda status: None)
    unusable = [output for output in outputs if not output.runs]
    outputs = [output for output in outputs if output.runs]
    wanted = results_wanted(options, outputs) if options.has_a_choice else ()
    if (
        wanted
        and not options.per_run
        and not (options.horizon_given and options.horizon == "steady")
    ):
        options = replace(options, per_run=wanted, horizon="finite")
    if options.textbook:
        outputs = [output for output in outputs if not output.unasked]
    own = left_to_itself(options)
    held = contrasts(outputs, options.baseline)
    found = figures_of(outputs, own, show, as_told=options.textbook)
    results, measures = found.results, found.measures
    standing_in = {r: shown for m in measures for r, shown in as_run(m, found.options).items()}
    drawn = curves(measures, standing_in, replace(own, textbook=options.textbook))
    shared = with_own_shares(results, standing_in, own)
    advice = [_whole(r, standing_in.get(r), drawn.get(r.advice.name), own) for r in shared]
    advice = with_indirect(advice, own)
    if [result.output for result in results] != outputs:
        held = contrasts([result.output for result in results], options.baseline)
    study = None
    _refuse_extremes(results)
    if len(results) > 1 or own.has_a_choice or own.observed or own.tolerance or outputs[0].inputs:
        from advisor.study.findings import with_findings  # one series should not wait for these
        from advisor.study.whole import whole_study

        show("Comparing the settings, and planning")
        study = whole_study(results, found.warmed, held, standing_in, drawn, unusable, own)
        study = with_findings(study, advice, own)
    if options.textbook:
        results = [
            beside_the_textbook(
                replace(result, advice=profiled), replace(options, confidence=profiled.confidence)
            )
            for result, profiled in zip(results, advice, strict=True)
        ]
        advice = [_as_asked(result.advice, options) for result in results]
        if study:
            from advisor.study.whole import textbook_study

            study = textbook_study(study, Differences(results, options), *held[1:])
    member = next((output.member for output in outputs if output.member), None)
    return Results(tuple(advice), study, partial(_of_member, member, options) if member else None)


def _refuse_extremes(results: Sequence[Analysed]) -> None:
    """Each is analysed in a scale of its own, but settings are compared in the output's unit."""
    for result in results:
        if result.output.factors and result.bench.scale * result.advice.runs > _LARGEST_TOTAL:
            raise InputError(
                f"The values of {result.advice.name} are too large to compare. Use a larger unit."
            )


def _whole(result: Analysed, shown: AsRun | None, curve: Curve | None, options: Options) -> Advice:
    advice = with_a_number(result, shown)
    if curve:
        trace = (*advice.trace, *curve.profile.trace)
        advice = replace(advice, profile=curve.profile.phases, trace=trace)
    return _as_asked(advice, options)


def _of_member(
    member: Callable[[str], Output | None], options: Options, name: str
) -> Advice | None:
    output = member(name)
    return analyze_outputs([output], replace(options, **NO_QUESTION)).advice[0] if output else None


def _as_asked(advice: Advice, options: Options) -> Advice:
    """The record has the options of the whole study, and not this result's share of them."""
    if advice.options.horizon != options.horizon:
        options = replace(options, horizon=advice.options.horizon)
    return advice if advice.options is options else replace(advice, options=options)
