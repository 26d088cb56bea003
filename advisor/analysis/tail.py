"""Quantiles, the probability of exceeding a limit, and the variance."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from advisor.analysis.advise import advise, deciding_rule, recommended
from advisor.analysis.interval import ratio
from advisor.analysis.population import Population
from advisor.analysis.workbench import Workbench
from advisor.errors import InputError
from advisor.records.advice import Advice
from estimators import Interval
from estimators.intervals import exact_interval
from estimators.quantiles import inverted_interval, order_statistic_interval, quantile
from estimators.results import Array, NotApplicable
from knowledge.analysis.facts import Doubt
from knowledge.compat import Fact
from knowledge.facts import Conclusion, Failed, Request
from knowledge.quantile import QUANTILE, Bounded, Share, SourceDoubt, Wanted
from knowledge.thresholds import SKEWED
from knowledge.trace import Firing, Verdict
from reports.record.figures import Answer
from reports.record.options import Options


def with_tails(advice: Advice, bench: Workbench) -> Advice:
    """Add the quantiles and probabilities that the options ask for."""
    options = bench.options
    if not (options.quantiles or options.exceeds or options.variance):
        return advice
    tails = _Tails(advice, bench)
    return replace(
        advice,
        quantiles={p: tails.answer("quantile", p) for p in options.quantiles},
        exceedances={limit: tails.answer("probability", limit) for limit in options.exceeds},
        variance=tails.answer("variance", 0.0) if options.variance else None,
        trace=(*advice.trace, *tails.trace),
    )


def quantile_of(advice: Advice, bench: Workbench, probability: float) -> Answer:
    return _Tails(advice, bench).answer("quantile", probability)


class _Tails:
    def __init__(self, advice: Advice, bench: Workbench) -> None:
        self.advice, self.bench = advice, bench
        self.trace: list[Firing] = []
        self.kept = bench.kept_output
        self.population = Population(self.kept, bench.prepared.kind)

    def answer(self, what: str, at: float) -> Answer:
        self.what, self.at = what, at
        usual = "entities" if what == "quantile" else "runs"
        self.over = (
            (self.bench.options.average_over or usual) if self.bench.prepared.results else None
        )
        self.values, self.weights = self.population.weighted(by_runs=self.over == "runs")
        self.found = Answer(self.advice.verdict, None, None)
        kind = "members" if self.kept.members else self.bench.prepared.kind
        wanted = Wanted(what=what, at=at, kind=kind, mean_verdict=self.advice.verdict)
        doubts = (
            SourceDoubt(reason=fact["reason"], found=firing.finding)
            for fact, firing in self.bench.consultation.facts
            if type(fact) is Doubt and firing
        )
        short = self.advice.verdict == Verdict.TOO_SHORT
        lacking = [SourceDoubt(reason="no interval", found=self.advice.reason)] if short else []
        consultation = QUANTILE.consult([wanted, *doubts, *lacking], self._serve)
        self.trace += consultation.trace
        verdict, found = consultation.last(Conclusion, "verdict"), self.found
        if found.reason and verdict == found.verdict:
            inherited = consultation.reasons(Doubt)
            return replace(found, reason=inherited[0].finding) if inherited else found
        return replace(
            found,
            verdict=verdict,
            reason=deciding_rule(consultation).finding,
            recommended_length=recommended(consultation, "length", plus=self.advice.warmup),
            recommended_runs=recommended(consultation, "runs"),
        )

    def _serve(self, request: Request) -> Iterator[Fact]:
        if request["task"] == "indicator":
            yield self._share()
        elif request["task"] == "squares":
            yield self._squares()
        elif request["task"] == "invert":
            self._invert(request["settings"]["allowance"])
        else:
            try:
                self._bound(order_statistic_interval(self.values, self.at, self.advice.confidence))
                yield Bounded()
            except NotApplicable as refusal:
                yield Failed(task=request["task"], option="", obstacle=refusal.obstacle.value)

    def _mean_of(self, change: Callable[[Array], Array]) -> tuple[Advice, Workbench]:
        kind, horizon = self.bench.prepared.kind, self.bench.options.horizon
        options = Options(kind, horizon, self.advice.confidence, cooldown=0, average_over=self.over)
        runs = self.population.mapped(change)
        return advise(replace(self.kept, runs=runs, loose_end=0.0, members=()), options)

    def _squares(self) -> Share:
        """σ² = E(X − X̄)² + Var(X̄), which for independent values is s²."""
        centre, scale = float(np.average(self.values, weights=self.weights)), self.bench.scale
        if not 0 < scale * scale < math.inf:
            raise InputError(
                f"The variance of {self.advice.name} cannot be held. Use another unit."
            )
        squares, _ = self._mean_of(lambda values: (values - centre) ** 2)
        sums, found = self.advice.calculation, squares.interval
        plus = (sums.standard_error / scale) ** 2 if sums else 0.0
        ends = [(max(end, 0) + plus) * scale**2 for end in (found.low, found.high)] if found else []
        length = squares.recommended_length and squares.recommended_length + self.advice.warmup
        self.found = Answer(
            squares.verdict,
            None if squares.estimate is None else (squares.estimate + plus) * scale**2,
            Interval(*ends) if ends else None,
            f"Of its squared deviations: {squares.reason}" * (squares.verdict != Verdict.RELIABLE)
            or squares.reason,
            length,
            squares.recommended_runs,
        )
        effective = self.advice.measured("Effective sample size") or math.inf
        is_lopsided = abs(self.advice.measured("Normality: skewness of values") or 0) > SKEWED
        length = self.bench.kept.length * self.bench.stride * is_lopsided
        return Share(verdict=squares.verdict, events=effective, length=length, runs=0)

    def _share(self) -> Share:
        limit = self.at / self.bench.scale
        if self.what == "quantile":
            limit = quantile(self.values, self.at, self.weights)
            if limit == self.values.max():  # nothing exceeds it, so ask how often it is reached
                limit = float(np.nextafter(limit, -np.inf))
        kind = self.bench.prepared.kind
        share, bench = self._mean_of(lambda values: (values > limit).astype(np.float64))
        interval, p, events = share.interval, share.estimate or 0.0, 0.0
        if interval and share.calculation:
            interval = Interval(max(interval.low, 0.0), min(interval.high, 1.0))
            events = ratio(p * (1 - p), share.calculation.standard_error**2) * min(p, 1 - p)
        if share.verdict == Verdict.CONSTANT and kind == "replications" and p in (0, 1):
            interval = exact_interval(int(p) * share.runs, share.runs, self.advice.confidence)
        reason = share.reason
        if share.verdict == Verdict.CONSTANT and p in (0, 1) and self.what == "probability":
            reason = f"{'Every' if p else 'No'} value was over {self.at:g}."
        length = share.recommended_length and share.recommended_length + self.advice.warmup
        self.found = Answer(
            share.verdict, share.estimate, interval, reason, length, share.recommended_runs
        )
        return Share(
            verdict=share.verdict,
            events=events,
            length=0 if bench.prepared.results else bench.series.length,
            runs=share.runs if bench.prepared.results else 0,
        )

    def _invert(self, allowance: float) -> None:
        share, interval = self.found.estimate, self.found.interval
        self.found = replace(self.found, estimate=None, interval=None)
        if interval and share and share < 1:
            self._bound(
                inverted_interval(self.values, self.at, share, interval, self.weights, allowance)
            )

    def _bound(self, interval: Interval) -> None:
        estimate = quantile(self.values, self.at, self.weights) * self.bench.scale
        self.found = replace(self.found, estimate=estimate, interval=self.bench.unscaled(interval))
