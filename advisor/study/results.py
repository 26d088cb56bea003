"""From outputs to the record of a whole study."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from advisor.analysis.api import Analysed, analysed, beside_the_textbook, left_to_itself
from advisor.analysis.options import checked
from advisor.analysis.profile import with_profile
from advisor.records.advice import Advice, Results
from advisor.records.options import Options
from advisor.records.study import Study
from advisor.series.output import Output
from advisor.study.baseline import Contrast, contrasts
from advisor.study.clock import shared_clock
from advisor.study.differences import Differences
from advisor.study.plan import make_plan
from advisor.study.shapes import shared_shapes
from advisor.study.warmup import with_one_warmup
from knowledge.trace import Firing


def analyze_outputs(
    outputs: Sequence[Output], options: Options, progress: Callable[[str], None] | None = None
) -> Results:
    options, show = checked(options), progress or (lambda status: None)
    own = left_to_itself(options)
    baseline, pairs, choosing = contrasts(outputs, options.baseline)
    results: list[Analysed] = []
    shapes = shared_shapes(outputs, own)
    for number, (output, known) in enumerate(zip(outputs, shapes, strict=True), 1):
        show(f"Analysing {output.name}, {number:,} of {len(outputs):,}")
        results.append(analysed(output, _for_each(own, len(outputs)), known))
    study = None
    if len(results) > 1:
        series = [result for result in results if not result.bench.prepared.results]
        clock = shared_clock(series)
        warmed = with_one_warmup(results, clock, own, show)
        results, differences = list(warmed.results), Differences(warmed.results, own)
        show("Comparing the settings, and planning")
        found = differences.of(pairs)
        plan, planning = make_plan(results, clock, own)
        study = Study(
            plan=plan,
            differences=found,
            baseline=baseline,
            subgroups=tuple(dict.fromkeys(name for output in outputs for name in output.subgroups)),
            duration=clock.typical_duration(series) if clock else None,
            time_unit=clock.unit if clock else None,
            warmup_time=warmed.time,
            warmup_set_by=warmed.set_by,
            trace=_once([*warmed.trace, *choosing, *differences.trace, *planning]),
        )
    advice = [_as_asked(with_profile(result), own) for result in results]
    if options.textbook:
        each = _for_each(options, len(outputs))
        results = [
            beside_the_textbook(replace(result, advice=profiled), each)
            for result, profiled in zip(results, advice, strict=True)
        ]
        advice = [_as_asked(result.advice, options) for result in results]
        study = study and _textbook_study(study, Differences(results, options), pairs, choosing)
    member = next((output.member for output in outputs if output.member), None)
    return Results(tuple(advice), study, partial(_of_member, member, options) if member else None)


def _of_member(
    member: Callable[[str], Output | None], options: Options, name: str
) -> Advice | None:
    output = member(name)
    return analyze_outputs([output], replace(options, baseline=None)).advice[0] if output else None


def _as_asked(advice: Advice, options: Options) -> Advice:
    """The record has the options of the whole study, and not this result's share of them."""
    return advice if advice.options is options else replace(advice, options=options)


def _for_each(options: Options, outputs: int) -> Options:
    """A joint confidence is shared among all the statements, by Bonferroni's inequality."""
    if not options.joint:
        return options
    statements = outputs * (1 + len(options.quantiles) + len(options.exceeds))
    return replace(options, confidence=1 - (1 - options.confidence) / statements)


def _textbook_study(
    own: Study, differences: Differences, pairs: Sequence[Contrast], choosing: Sequence[Firing]
) -> Study:
    found = differences.of(pairs)
    trace = _once([*choosing, *differences.trace])
    return replace(
        own, differences=found, warmup_time=None, warmup_set_by=None, trace=trace, otherwise=own
    )


def _once(firings: Sequence[Firing]) -> tuple[Firing, ...]:
    return tuple({str(firing): firing for firing in firings}.values())
