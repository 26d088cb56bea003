"""Serves the rule base's requests from the cut on, and keeps what facts cannot hold."""

import copy
import math
import statistics
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, Self

import numpy as np

from advisor.analysis import ends, interval, measure
from advisor.analysis.interval import Outcome, ratio
from advisor.analysis.preparation import Preparation, Summaries
from advisor.analysis.series import Series, as_results
from advisor.analysis.serving import Handlers, serving
from advisor.analysis.trimming import Stretch, dropping, without_warmup
from advisor.series.output import Output
from estimators import Interval
from estimators.diagnostics.normality import normality
from estimators.diagnostics.regeneration import regeneration
from estimators.intervals import bend_for, johnson_arm, t_multiplier
from estimators.methods import METHODS
from estimators.methods.replications import pooled, replications, with_own_levels
from estimators.results import Array, Estimate
from knowledge import thresholds as T
from knowledge.analysis import ANALYSIS, facts
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.facts import Override
from reports.record.options import AVERAGES, Options


def apply_method(name: str, series: Series, **settings: Any) -> Estimate:
    """Across the runs, or within each and then pooled."""
    if name == "replications":
        return replications(np.array([run.mean() for run in series.runs]), series.lengths)
    return pooled([METHODS[name](run, **settings) for run in series.runs], series.lengths)


class Workbench(Preparation):
    """`like` is the output whose name and steps say what kind the values are, if not their own.

    `known_estimate` is the chosen method's, if a sequential procedure has already made it.
    """

    def __init__(
        self,
        output: Output,
        options: Options,
        like: Output | None = None,
        known_estimate: Estimate | None = None,
        summaries: Summaries | None = None,
    ) -> None:
        super().__init__(output, options, summaries or {})
        self.like = like or self.output
        self.known_estimate = known_estimate and known_estimate.scaled(1 / self.scale)
        self._forget_the_cut()

    def _forget_the_cut(self) -> None:
        self.consultation = Consultation()
        self.cut = 0
        self.until: float | None = None  # the end of a study's warm-up, which replaces the cut
        self.own_means: Array | None = None  # of the runs, if each had a cut of its own
        self.method: str | None = None
        self.estimate: Estimate | None = None
        self.second_opinion: Estimate | None = None
        self.outcome: Outcome | None = None
        self._kept: Series | None = None

    def again(self) -> Self:
        """A bench for another consultation, which keeps what was measured before the cut."""
        bench = copy.copy(self)
        bench._rows = dict(self._rows)
        bench._forget_the_cut()
        return bench

    @cached_property
    def _spread(self) -> float:
        return ends.spread(self.output) * self.scale

    @property
    def kept(self) -> Series:
        """What is left after the cut; everything, until one is made."""
        return self._kept or self.series

    @property
    def kept_output(self) -> Output:
        """The same as raw values, with their times."""
        kind, trimmed = self.prepared.kind, self.prepared.trimmed
        if self.until is not None or (self.series.slice_width and self.cut):
            return without_warmup(trimmed, kind, Stretch(time=self.kept_from))
        return dropping(trimmed, self.cut)

    @property
    def kept_from(self) -> float | None:
        """The time at which what is kept of a typical run begins."""
        times, width = self.prepared.after_warmup.times, self.series.slice_width
        if self.until is not None or times is None:
            return self.until
        if width:
            return float(statistics.median(run[0] for run in times)) + self.cut * width
        return float(statistics.median(run[self.cut] for run in times if len(run) > self.cut))

    def consult(self, known: Iterable[Fact] = ()) -> Consultation:
        shared = [facts.SharedSetting(**vars(each)) for each in self.settings.shared]
        clues = measure.clues(self.like, self.options.horizon)
        given = [*known, *self.overrides(), *shared, *measure.misreadings(self.output), clues]
        self.consultation = ANALYSIS.consult(given, serving(self._handlers()))
        return self.consultation

    def overrides(self) -> list[Fact]:
        options = self.options
        cooled = options.cooldown is not None or options.cooldown_time is not None
        chosen = {
            "kind": options.kind,
            "truncation": "manual" if self._cut_by_hand else options.truncation,
            "cooldown": "manual" if cooled else None,
            "method": options.method,
        }
        return [Override(topic=topic, option=name) for topic, name in chosen.items() if name]

    def _handlers(self) -> Handlers:
        return {
            **super()._handlers(),
            "lengthen": self._lengthen,
            "measure": self._measure,
            "temper": self._temper,
            "distribution": self._distribution,
            "normality": self._normality,
            "regeneration": self._regeneration,
            "estimate": self._estimate,
            "interval": self._interval,
            "bound": self._bound,
            "weighting": self._weighting,
        }

    def run_method(self, name: str, **settings: Any) -> Estimate:
        if self.prepared.results and name == "replications":
            return replications(self.kept.pooled)
        kept, within = self.kept, self.second_opinion
        unequal = kept.lengths.max() >= T.UNEQUAL_RUNS * kept.lengths.min()
        if name == "replications" and within and unequal and len(kept.runs) > 2:
            means = np.array([run.mean() for run in kept.runs])
            return with_own_levels(means, within.variance * kept.lengths.sum() / kept.lengths)
        return apply_method(name, kept, **settings)

    def unscaled(self, found: Interval) -> Interval:
        return Interval(found.low * self.scale, found.high * self.scale)

    def keep(self, cut: int) -> None:
        """Make a cut of this many points, with no further measurement."""
        self.cut, self._kept = cut, self.series.after(cut)

    def _lengthen(self, *, until: float) -> Iterable[Fact]:
        self.until = until
        return ()

    def _measure(self, *, cut: int) -> Iterator[Fact]:
        if self.until is None:
            self.cut = math.ceil(cut / self.stride)
            rest = self.series.after(self.cut)
        else:
            rest = self._again(self.kept_output)
            self.cut = max(0, self.series.length - rest.length)
            self._rows[self.cut], cut = rest.condensed(self.period), self.cut * self.stride
        self._kept = kept = rest.in_whole(self.cycle)
        rows, found = self.rows(self.cut), self._dependence()
        self.second_opinion = found.second_opinion
        yield facts.Kept(cut=cut, kept=kept.length * self.stride)
        yield measure.drift_of(rows)
        yield from found.as_facts(self.stride)
        if self.cut:
            share = self.cut / self.series.length
            yield measure.leftover_of(self.rows(0), share, found.second_opinion)
        yield measure.distribution_of(rows.ravel() if self.period > 1 else kept.pooled, rows)

    def _dependence(self, *, as_seen: bool = False) -> measure.Dependence:
        rows, size = self._condensed(self.cut)
        return measure.dependence(
            self.kept, rows, size, self.period, self.cycle, self.options.confidence, as_seen=as_seen
        )

    def _temper(self) -> Iterable[Fact]:
        self.second_opinion = self._dependence(as_seen=True).second_opinion
        return ()

    def _distribution(self) -> Iterator[Fact]:
        return measure.results_of(self.series, self.summary)

    def _normality(self) -> Iterator[Fact]:
        yield facts.Normality(p_value=normality(self.kept.pooled).shapiro_wilk.p_value)

    def _regeneration(self) -> Iterator[Fact]:
        found = regeneration(self.kept.pooled)
        yield facts.Regeneration(
            state=found.state * self.scale,
            cycles=found.cycles,
            coverage=found.coverage,
            p_value=found.independence_p_value,
        )

    def _estimate(self, name: str, **settings: Any) -> Iterator[Fact]:
        with self.obeying(name, self.kept.length) as given:
            first = self.known_estimate or self.run_method(
                name, **self._in_points(settings), **given
            )
        self.estimate, self.method = first, name
        second = self.second_opinion or first
        first_width, second_width = (
            t_multiplier(self.options.confidence, found.degrees_of_freedom) * found.standard_error
            for found in (first, second)
        )
        if name == "replications" and self.second_opinion:
            yield measure.agreement_of(first, second, self.kept)
        yield facts.Estimated(
            option=name,
            freedom=float(first.degrees_of_freedom),
            variance_ratio=ratio(second.variance, first.variance),
            width_ratio=ratio(second_width, first_width),
        )

    def _interval(
        self, source: str, *, skewness: float, most_bend: float = math.inf, few: bool = False
    ) -> Iterator[Fact]:
        """With `few` results, the arm may grow past `most_bend`, as far as their skewness needs."""
        assert self.estimate is not None
        own, second = self.estimate, self.second_opinion or self.estimate
        confidence = self.options.confidence
        used = interval.error_from(source, own, second, confidence)
        if few:
            t = t_multiplier(confidence, used.degrees_of_freedom)
            most_bend = max(most_bend, t * bend_for(johnson_arm(t, T.ARM_ALLOWANCE * skewness), t))
        self.outcome = found = interval.outcome(
            own,
            used,
            source,
            confidence=confidence,
            scale=self.scale,
            skewness=skewness,
            most_bend=most_bend,
        )
        if source in interval.COUNTED:
            self.outcome = found = found.counted(self.series.pooled, confidence)
        yield from measure.guesses(self.output, found.interval.half_width)
        if self.prepared.results and self.prepared.kind != "replications":
            yield self._averages(found)
        if self.output.times is not None:
            yield facts.Leverage(spread=ratio(self._spread, found.interval.half_width))
        yield from interval.reach(found.interval, self.output, self.scale)
        yield from interval.precisions(found, self.options)

    def _averages(self, found: Outcome) -> facts.Averages:
        over, other = sorted(
            AVERAGES, key=lambda each: each != (self.options.average_over or "runs")
        )
        series = as_results(self.prepared.trimmed, self.prepared.kind, self.scale, other)
        mean = float(series.pooled.mean()) * self.scale
        gap = ratio(abs(mean - found.mean), found.interval.half_width)
        return facts.Averages(over=over, other=other, mean=mean, gap=gap)

    def _bound(self, side: str, *, bound: float) -> Iterable[Fact]:
        assert self.outcome is not None
        self.outcome = self.outcome.bounded(side, bound)
        return ()

    def _weighting(self) -> Iterator[Fact]:
        assert self.outcome is not None
        yield measure.weighting(self.output, self.outcome.interval.half_width / self.scale)
