"""From outputs to the record of a whole study."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from advisor.analysis.api import analysed
from advisor.analysis.options import checked
from advisor.analysis.profile import with_profile
from advisor.layout.output import Output
from advisor.records.advice import Results
from advisor.records.options import Options
from advisor.records.study import Study
from advisor.study.baseline import contrasts
from advisor.study.clock import shared_clock
from advisor.study.differences import Differences
from advisor.study.plan import make_plan
from advisor.study.warmup import with_one_warmup


def analyze_outputs(
    outputs: Sequence[Output], options: Options, progress: Callable[[str], None] | None = None
) -> Results:
    options = each = checked(options)
    if options.joint:
        statements = len(outputs) * (1 + len(options.quantiles) + len(options.exceeds))
        each = replace(options, confidence=1 - (1 - options.confidence) / statements)
    show = progress or (lambda status: None)
    baseline, pairs, choosing = contrasts(outputs, options.baseline)
    results = []
    for output in outputs:
        show(f"Analysing {output.name}")
        results.append(analysed(output, each))
    if len(results) == 1:
        return Results((replace(with_profile(results[0]), options=options),))
    series = [result for result in results if not result.bench.prepared.results]
    clock = shared_clock(series)
    warmed = with_one_warmup(results, clock, options, show)
    differences = Differences(warmed.results, options)
    found = differences.of(pairs)
    plan, planning = make_plan(warmed.results, clock, options)
    firings = (*warmed.trace, *choosing, *differences.trace, *planning)
    study = Study(
        plan=plan,
        differences=found,
        baseline=baseline,
        subgroups=tuple(dict.fromkeys(name for output in outputs for name in output.subgroups)),
        duration=clock.typical_duration(series) if clock else None,
        time_unit=clock.unit if clock else None,
        warmup_time=warmed.time,
        warmup_set_by=warmed.set_by,
        trace=tuple({str(firing): firing for firing in firings}.values()),
    )
    return Results(tuple(replace(with_profile(r), options=options) for r in warmed.results), study)
