"""One output, analysed: what the layers above build on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.analysis.advise import advise_at
from advisor.analysis.interval import COUNTED
from advisor.analysis.preparation import Summaries
from advisor.analysis.ratio import advise_ratio
from advisor.analysis.tail import with_tails
from advisor.analysis.textbook import by_the_textbook
from advisor.analysis.workbench import Workbench
from advisor.errors import InputError
from advisor.records.advice import Advice
from advisor.series.output import Output
from estimators.results import Estimate
from knowledge.analysis.facts import Doubt
from knowledge.compat import Fact
from knowledge.trace import Verdict
from reports.record.options import Options


@dataclass(frozen=True, eq=False)
class Analysed:
    output: Output
    advice: Advice
    bench: Workbench
    known: Sequence[Fact] = ()  # that it was analysed with

    @property
    def is_fixed(self) -> bool:
        """Whether it never varied at all."""
        return self.advice.verdict == Verdict.CONSTANT and not np.ptp(self.bench.series.pooled)

    @property
    def doubts(self) -> set[str]:
        return {doubt["reason"] for doubt in self.bench.consultation.all(Doubt)}

    @property
    def moments(self) -> tuple[float, float, float, float]:
        """The estimate, its standard error, that error's degrees of freedom, and its skewness."""
        estimate, sums = self.advice.estimate or 0.0, self.advice.calculation
        if sums is None:
            return estimate, 0.0, 1.0, 0.0
        if sums.error_source in COUNTED:  # a few events understate their own standard error
            longer = max(sums.lower_arm, sums.upper_arm) / (sums.multiplier or 1)
            return estimate, sums.standard_error * longer, sums.degrees_of_freedom, 0.0
        return estimate, sums.standard_error, sums.degrees_of_freedom, sums.skewness


def analysed(
    output: Output,
    options: Options,
    known: Sequence[Fact] = (),
    known_estimate: Estimate | None = None,
    summaries: Summaries | None = None,
) -> Analysed:
    """`known` are further facts about how it was made. See `Workbench` for the rest."""
    if options.textbook:
        own = analysed(output, left_to_itself(options), known)
        return beside_the_textbook(own, options, known_estimate)
    options = _suiting(output, options)
    if output.denominators is not None:
        return Analysed(output, *advise_ratio(output, options, known), known)
    return _at(Workbench(output, options, None, known_estimate, summaries), output, known)


def analysed_again(result: Analysed, known: Sequence[Fact]) -> Analysed:
    """With further facts, which bear only on the cut and what follows it."""
    known = [*result.known, *known]
    if result.output.denominators is not None:  # whose series depends on the cut
        return analysed(result.output, result.bench.options, known)
    return _at(result.bench.again(), result.output, known)


def _at(bench: Workbench, output: Output, known: Sequence[Fact]) -> Analysed:
    advice = with_tails(advise_at(bench, known), bench)
    for series in (bench.series, bench.kept):  # a study keeps every bench
        series.release()
    return Analysed(output, advice, bench, known)


def left_to_itself(options: Options) -> Options:
    """What --textbook is held against: the same question, with no rule or method named."""
    if not options.textbook:
        return options
    unnamed = replace(options, truncation=None, method=None, settings={}, textbook=False)
    return replace(unnamed, warmup=None, warmup_time=None)


def beside_the_textbook(
    own: Analysed, options: Options, known_estimate: Estimate | None = None
) -> Analysed:
    """The textbook's answer, with the advisor's `own` as its `otherwise`."""
    if own.output.denominators is not None:
        raise InputError(
            f"{own.output.name} is a ratio of two means, for which the papers give no interval. "
            "Leave out --textbook, or ask for each mean on its own."
        )
    bench = Workbench(own.output, _suiting(own.output, options), known_estimate=known_estimate)
    return Analysed(own.output, by_the_textbook(bench, own.advice, own.bench), bench)


def _suiting(output: Output, options: Options) -> Options:
    if output.derived:
        options = replace(options, kind=None)
    if output.derived and output.times is None:  # final values, of which nothing can be cut
        options = replace(options, warmup=None, warmup_time=None, cooldown=None, cooldown_time=None)
    return options
