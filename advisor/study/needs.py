"""What each result asks of the next experiment."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from advisor.analysis.api import Analysed
from advisor.analysis.interval import ratio
from estimators.effort import growth_needed
from estimators.methods.replications import pooled_variance
from estimators.results import Estimate
from knowledge import thresholds as T
from knowledge.analysis.facts import Distribution, Doubt, Drift, Transient
from knowledge.analysis.warmup import is_beyond_doubt
from knowledge.facts import Advise, Conclusion
from knowledge.study.plan import Result
from reports.record.options import Options

_INCURABLE = {"no mean", "layout", "unfinished", "carried over"}  # by more of the same


@dataclass(frozen=True, eq=False)
class Need:
    """Lengths are of one run, in the plan's own unit."""

    result: Analysed
    length: float
    warmup: float
    cooldown: float
    goal: Options
    least_length: float | None = None  # in place of what its own advice asks for
    role: str = "key"
    told: bool = False  # a precision was asked for

    @property
    def kept(self) -> float:
        return max(0.0, self.length - self.warmup - self.cooldown)

    @property
    def wanted(self) -> float:
        """The half-width."""
        goal, size = self.goal, abs(self.result.advice.estimate or 0)
        relative = math.inf if goal.precision is None else goal.precision * size
        return min(relative, goal.absolute_precision or math.inf)

    @property
    def is_met(self) -> bool:
        advice = self.result.advice
        precise = advice.interval is not None and advice.interval.half_width <= self.wanted
        return precise and self.least == (0, 0)

    @cached_property
    def least(self) -> tuple[float, int]:
        """The run length, and the number of runs, that its doubts call for."""
        if self.least_length is not None:
            return self.least_length, 0
        advice, bench = self.result.advice, self.result.bench
        found = bench.consultation
        doubting = [*found.reasons(Doubt), *found.reasons(Conclusion)]
        advised = [f for f, firing in found.facts if type(f) is Advise and firing in doubting]
        tails = advice.further
        lengths = [f["length"] for f in advised] + [t.recommended_length or 0 for t in tails]
        runs = [f["runs"] for f in advised] + [t.recommended_runs or 0 for t in tails]
        share = max(lengths, default=0) / (bench.series.length * bench.stride)
        return share * self.length, math.ceil(max(runs, default=0))

    def fact(self, largest: float, *, ended: bool) -> Result:
        """`largest` is the size of the output's largest mean, under any setting."""
        advice = self.result.advice
        is_series = not self.result.bench.prepared.results
        interval, size = advice.interval, abs(advice.estimate or 0)
        found = self.result.bench.consultation
        warming = any(is_beyond_doubt(t["evidence"], t["direct"]) for t in found.all(Transient))
        relative = interval is not None and self.goal.precision is not None
        return Result(
            name=advice.name,
            role=self.role,
            told=self.told,
            among_ended=ended and is_series,
            verdict=advice.verdict,
            width=ratio(interval.half_width, size) if interval and relative else 0.0,
            mixed_signs=self.result.bench.output.has_both_signs,
            beside=ratio(max(-interval.low, interval.high), largest) if interval else 1.0,
            curable=not self.result.doubts & _INCURABLE
            and (interval is not None or any(self.least)),
            growth=ratio(self.least[0], self.length),
            levelling=abs(found.last(Drift, "persistence", 1.0)) if warming else 1.0,
        )

    def total(self, runs: int) -> float:
        """What that many runs must keep between them, to be precise enough."""
        if self._growth is None:
            return 0.0
        results = self.result.bench.prepared.results
        later = max(1, runs - 1) if runs >= T.RELIABLE_RESULTS or results else T.MOST_FREEDOM
        growth = self._growth(later_freedom=later)
        return growth * self.result.advice.runs * (1.0 if results else self.kept)

    @cached_property
    def _growth(self) -> Callable[..., float] | None:
        """`growth_needed`, with all that this pilot says."""
        advice, bench, wanted = self.result.advice, self.result.bench, self.wanted
        if bench.outcome is None:
            return None
        sums = bench.outcome.calculation
        error = Estimate(0.0, (sums.standard_error / bench.scale) ** 2, sums.degrees_of_freedom)
        if advice.runs >= T.RELIABLE_RESULTS and bench.estimate and bench.second_opinion:
            both = pooled_variance(bench.estimate, bench.second_opinion)
            error = max(both, error, key=lambda found: found.variance)
            error = Estimate(0.0, error.variance, both.degrees_of_freedom)
        # The mean's skewness shrinks as its half-width does.
        skewness = abs(sums.skewness) / max(1.0, bench.outcome.interval.half_width / wanted)
        freedom = error.degrees_of_freedom
        values = bench.consultation.last(Distribution, "skewness", 0.0)
        if abs(values) > T.SKEWED and not bench.prepared.results:
            share = min(T.USUAL_PRECISION, ratio(wanted, abs(bench.outcome.mean)))
            skewness = max(skewness, T.SKEWNESS_PER_PRECISION * share)
            freedom *= T.LOPSIDED_FREEDOM
        return partial(
            growth_needed,
            error.standard_error * bench.scale,
            wanted,
            freedom=max(freedom, T.PILOT_FREEDOM),
            later_skewness=skewness,
            most_bend=min(bench.outcome.most_bend, T.MOST_BEND),
            confidence=advice.confidence,
            assurance=T.PLAN_ASSURANCE,
        )
