"""From a study's outputs to its figures: each analysed, with one warm-up and its horizon."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from advisor.analysis.api import Analysed
from advisor.series.output import Output
from advisor.study.clock import Clock, shared_clock
from advisor.study.horizon import Measure, with_horizons
from advisor.study.shapes import Together
from advisor.study.warmup import Warmed, with_one_warmup
from reports.record.options import Options


@dataclass(frozen=True, eq=False)
class Figures:
    """`options` are each one's, with its share of a joint confidence."""

    results: list[Analysed]
    measures: list[Measure]
    warmed: Warmed
    options: Options


def figures_of(
    outputs: Sequence[Output], options: Options, show: Callable[[str], None], *, as_told: bool
) -> Figures:
    """`as_told`: the rules do not choose the horizon."""

    def among(count: int) -> Figures:
        each = for_each(options, count)
        warmed = _first_analysed(outputs, each, show)
        show("Looking at how the runs end")
        told = replace(each, horizon_given=True) if as_told else each
        measures = with_horizons(warmed.results, told)
        return Figures(_in_order(measures, warmed.results), measures, warmed, each)

    expected = sum(not output.unasked for output in outputs) * max(1, len(options.per_run))
    found = among(expected)
    # The rules may take several results of a run, which then share the confidence too.
    return among(len(found.results)) if options.joint and len(found.results) > expected else found


def for_each(options: Options, outputs: int) -> Options:
    """A joint confidence is shared among all the statements, by Bonferroni's inequality."""
    if not options.joint:
        return options
    statements = outputs * (1 + len(options.quantiles) + len(options.exceeds) + options.variance)
    return replace(options, confidence=1 - (1 - options.confidence) / statements)


def _first_analysed(
    outputs: Sequence[Output], options: Options, show: Callable[[str], None]
) -> Warmed:
    """For the horizon that was given, or else for the long run."""
    results: list[Analysed] = []
    together = Together(outputs, options)
    # With per_run, quantiles and shares are wanted of the runs' results instead.
    without_tails = replace(options, quantiles=(), exceeds=(), variance=False)
    of_series = without_tails if options.per_run else options
    for number, output in enumerate(outputs, 1):
        show(f"Analysing {output.name}, {number:,} of {len(outputs):,}")
        result = together.analysed(output, of_series)
        if result.advice.kind == "replications" and (of_series is not options or output.unasked):
            result = together.analysed(output, without_tails if output.unasked else options)
        results.append(result)
    asked = [result for result in results if not result.output.unasked]
    if len(asked) == 1:
        return Warmed(results)
    warmed = with_one_warmup(asked, clock_of(asked), options, show)
    unasked = [result for result in results if result.output.unasked]
    return replace(warmed, results=[*unasked, *warmed.results])


def clock_of(results: Sequence[Analysed]) -> Clock | None:
    return shared_clock([result for result in results if not result.bench.prepared.results])


def _in_order(measures: Sequence[Measure], given: Sequence[Analysed]) -> list[Analysed]:
    """As the outputs came, with all that is said of one standing together."""
    places = {result.output.plain_name: place for place, result in enumerate(given)}
    results = (result for measure in measures for result in measure.results)
    return sorted(results, key=lambda result: places[result.output.plain_name])
