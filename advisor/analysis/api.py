"""One output, analysed: what the layers above build on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from advisor.analysis.advise import advise
from advisor.analysis.ratio import advise_ratio
from advisor.analysis.tail import with_tails
from advisor.analysis.workbench import Workbench
from advisor.layout.output import Output
from advisor.records.advice import Advice
from advisor.records.options import Options
from knowledge.compat import Fact
from knowledge.facts import Verdict


@dataclass(frozen=True, eq=False)
class Analysed:
    output: Output
    advice: Advice
    bench: Workbench

    @property
    def is_fixed(self) -> bool:
        """Whether it never varied at all."""
        values = self.bench.series.pooled
        return bool(self.advice.verdict == Verdict.CONSTANT and values.min() == values.max())

    @property
    def moments(self) -> tuple[float, float, float, float]:
        """The estimate, its standard error, that error's degrees of freedom, and its skewness."""
        estimate, sums = self.advice.estimate or 0.0, self.advice.calculation
        if sums is None:
            return estimate, 0.0, 1.0, 0.0
        return estimate, sums.standard_error, sums.degrees_of_freedom, sums.skewness


def analysed(output: Output, options: Options, known: Sequence[Fact] = ()) -> Analysed:
    """`known` are further facts about how it was made."""
    if output.derived:
        options = replace(options, kind=None)
    if output.derived and output.times is None:  # final values, of which nothing can be cut
        options = replace(options, warmup=None, warmup_time=None, cooldown=None, cooldown_time=None)
    if output.denominators is not None:
        return Analysed(output, *advise_ratio(output, options, known))
    advice, bench = advise(output, options, known)
    return Analysed(output, with_tails(advice, bench), bench)
