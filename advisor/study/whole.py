"""What is said of a study as a whole: its differences, effects, answers and plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from advisor.analysis.api import Analysed
from advisor.series.output import Output
from advisor.study.answers import answered
from advisor.study.baseline import Contrast, Setting
from advisor.study.cells import each_figure
from advisor.study.curves import Curve, partings
from advisor.study.differences import Differences
from advisor.study.effects import effects
from advisor.study.figures import clock_of
from advisor.study.over_the_run import AsRun, with_differences_as_run
from advisor.study.ranking import ranked_outputs
from advisor.study.tails import with_tail_differences
from advisor.study.warmup import Warmed
from knowledge.trace import Firing
from reports.record.options import Options
from reports.record.study import Study


def whole_study(
    results: Sequence[Analysed],
    warmed: Warmed,
    held: tuple[Setting, list[Contrast], list[Firing]],
    standing_in: Mapping[Analysed, AsRun],
    drawn: Mapping[str, Curve],
    unusable: Sequence[Output],
    options: Options,
) -> Study:
    baseline, pairs, choosing = held
    series = [result for result in results if not result.bench.prepared.results]
    clock, differences = clock_of(results), Differences(results, options)
    found = with_tail_differences(differences.of(pairs), pairs, results, options.confidence)
    found, instead = with_differences_as_run(found, pairs, results, standing_in, options)
    parted, parting = partings(drawn, found, options.confidence)
    moved, moving = effects(list(each_figure(results, standing_in)), options, dict(baseline))
    outputs, ranking = ranked_outputs(results, found, moved, options)
    roles = {output.title: output.role for output in outputs}
    asked = answered(results, unusable, list(zip(found, pairs, strict=True)), roles, clock, options)
    if not any(result.bench.until for result in series):
        warmed = Warmed(results, trace=warmed.trace if series else [])
    return Study(
        plan=asked.plan,
        differences=found,
        baseline=baseline,
        subgroups=tuple(dict.fromkeys(name for r in results for name in r.output.subgroups)),
        duration=clock.typical_duration(series) if clock else None,
        time_unit=clock.unit if clock else None,
        warmup_time=warmed.time,
        warmup_set_by=warmed.set_by,
        trace=_once(
            [
                *warmed.trace,
                *choosing,
                *differences.trace,
                *instead,
                *parting,
                *moving,
                *ranking,
                *asked.trace,
            ]
        ),
        partings=parted,
        effects=moved,
        decision=asked.decision,
        agreements=asked.agreements,
        outputs=outputs,
    )


def textbook_study(
    own: Study, differences: Differences, pairs: Sequence[Contrast], choosing: Sequence[Firing]
) -> Study:
    found = differences.of(pairs)
    trace = _once([*choosing, *differences.trace])
    return replace(
        own,
        differences=found,
        effects=(),
        partings=(),
        findings=(),
        warmup_time=None,
        warmup_set_by=None,
        trace=trace,
        otherwise=own,
    )


def _once(firings: Sequence[Firing]) -> tuple[Firing, ...]:
    return tuple({str(firing): firing for firing in firings}.values())
