"""Serves the rule base's requests for one output, and keeps the results that facts cannot hold."""

import math
import statistics
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from advisor.analysis import ends, interval, measure
from advisor.analysis.interval import Outcome, ratio
from advisor.analysis.series import Series, as_results, as_series, in_safe_range
from advisor.analysis.serving import Handlers, serving
from advisor.analysis.settings import of_options
from advisor.analysis.trimming import dropping, without_cooldown, without_warmup
from advisor.errors import InputError
from advisor.layout.output import Output, spelt
from advisor.records.options import Options
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.diagnostics.cycle import dominant_cycle, shared_cycle
from estimators.diagnostics.normality import normality
from estimators.diagnostics.regeneration import regeneration
from estimators.intervals import t_multiplier
from estimators.methods import METHODS
from estimators.methods.replications import pooled, replications
from estimators.results import Array, Estimate, Interval, NotApplicable, Obstacle, Truncation
from estimators.truncation import TRUNCATION_RULES
from knowledge.analysis import ANALYSIS, facts
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.facts import Override
from knowledge.vocabulary import OBSTACLES

# Settings that the rules give in observations, and estimators take in points of the series.
_LENGTHS = ("period", "batch_size", "guess")
_OF_SETTINGS = (Obstacle.SETTINGS_TOO_LARGE, Obstacle.SETTINGS_CLASH)


def apply_method(name: str, series: Series, **settings: Any) -> Estimate:
    """Across the runs, or within each and then pooled."""
    if name == "replications":
        return replications(np.array([run.mean() for run in series.runs]), series.lengths)
    return pooled([METHODS[name](run, **settings) for run in series.runs], series.lengths)


@dataclass(frozen=True)
class Prepared:
    """The values, once the rules have said what they are. `results`: one number for each run."""

    kind: str
    results: bool
    after_warmup: Output  # that was given
    trimmed: Output  # without any cooldown as well
    series: Series


class Workbench:
    """Facts count observations; the series counts points, each of `stride` observations.

    `like` is the output whose name and steps say what kind the values are, if not their own.
    `known_estimate` is the chosen method's, if a sequential procedure has already made it.
    """

    def __init__(
        self,
        output: Output,
        options: Options,
        like: Output | None = None,
        known_estimate: Estimate | None = None,
    ) -> None:
        self.output, self.scale = in_safe_range(output)
        self.like = like or self.output
        self.known_estimate = known_estimate and known_estimate.scaled(1 / self.scale)
        self.consultation = Consultation()
        self.options, self.settings = options, of_options(options)
        self.given = Options(warmup=options.warmup, warmup_time=options.warmup_time)
        self._cut_by_hand = options.warmup is not None or options.warmup_time is not None
        self.stride = output.stride
        self.period = self.cycle = 1.0  # batches, and what is kept, are whole numbers of these
        self.cut = 0
        self.until: float | None = None  # the end of a study's warm-up, which replaces the cut
        self.cuts: dict[str, Truncation] = {}
        self.method: str | None = None
        self.estimate: Estimate | None = None
        self.second_opinion: Estimate | None = None
        self.outcome: Outcome | None = None
        self._prepared: Prepared | None = None
        self._kept: Series | None = None
        self._rows: dict[int, tuple[Array, float]] = {}

    @property
    def prepared(self) -> Prepared:
        assert self._prepared is not None, "every consultation prepares the values first"
        return self._prepared

    @property
    def series(self) -> Series:
        return self.prepared.series

    @property
    def kept(self) -> Series:
        """What is left after the cut; everything, until one is made."""
        return self._kept or self.series

    @property
    def kept_output(self) -> Output:
        """The same as raw values, with their times."""
        kind, trimmed = self.prepared.kind, self.prepared.trimmed
        if self.until is not None or (self.series.slice_width and self.cut):
            return without_warmup(trimmed, Options(kind, warmup_time=self.kept_from))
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
            "honour": self._honour,
            "prepare": self._prepare,
            "cycle": self._cycle,
            "ending": self._ending,
            "transient": self._transient,
            "truncate": self._truncate,
            "verify": self._verify,
            "lengthen": self._lengthen,
            "drift": self._drift,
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

    def rows(self, cut: int) -> Array:
        """The condensed runs after a cut."""
        return self._condensed(cut)[0]

    def _condensed(self, cut: int) -> tuple[Array, float]:
        if cut not in self._rows:
            self._rows[cut] = self.series.after(cut).condensed(self.period)
        return self._rows[cut]

    def _in_points(self, settings: dict[str, Any]) -> dict[str, Any]:
        for name in settings.keys() & _LENGTHS:
            points = max(1, settings[name] / self.stride)
            settings[name] = points if name == "period" else math.ceil(points)
        return settings

    def run_method(self, name: str, **settings: Any) -> Estimate:
        if self.prepared.results and name == "replications":
            return replications(self.kept.pooled)
        return apply_method(name, self.kept, **settings)

    def unscaled(self, found: Interval) -> Interval:
        return Interval(found.low * self.scale, found.high * self.scale)

    def _honour(self) -> Iterable[Fact]:
        self.given = Options(warmup=self.output.warmup, warmup_time=self.output.warmup_time)
        return ()

    def prepare(self, kind: str, *, results: bool) -> Prepared:
        after_warmup = without_warmup(self.output, replace(self.given, kind=kind))
        trimmed = without_cooldown(after_warmup, replace(self.options, kind=kind))
        series = (as_results if results else as_series)(trimmed, kind, self.scale)
        self._prepared = Prepared(kind, results, after_warmup, trimmed, series)
        return self._prepared

    def keep(self, cut: int) -> None:
        """Make a cut of this many points, with no further measurement."""
        self.cut, self._kept = cut, self.series.after(cut)

    @contextmanager
    def obeying(self, owner: str, length: int) -> Iterator[dict[str, Any]]:
        """The user's settings of a rule or method. If it cannot obey them, they are refused."""
        given = self.settings.of(owner, self.scale)
        try:
            yield given
        except NotApplicable as refusal:
            if given and refusal.obstacle in _OF_SETTINGS:
                raise InputError(
                    f"{owner} cannot take {spelt(self.settings.of(owner))} on the {length:,} "
                    f"values of {self.output.name}: {OBSTACLES[refusal.obstacle]}. "
                    f"`advisor explain {owner}` says what each means."
                ) from None
            raise

    def _prepare(self, kind: str, *, results: bool) -> Iterator[Fact]:
        prepared = self.prepare(kind, results=results)
        series, trimmed = prepared.series, prepared.trimmed
        if results:
            yield facts.Sample(design="results", runs=series.length, length=1)
            yield ends.regimes(trimmed, series.pooled * self.scale)
        elif len(series.runs) == 1:
            yield facts.Sample(design="run", runs=1, length=series.length * self.stride)
        else:
            length = series.length * self.stride
            yield facts.Sample(design="runs", runs=len(series.runs), length=length)
            yield from ends.run_ends(trimmed, self.scale)
        yield measure.shape_of(series, trimmed.runs, results=results)
        yield from ends.lost_stays(trimmed, kind, self.scale)
        if self.options.cooldown or self.options.cooldown_time:
            yield from self._still_lost()

    def _still_lost(self) -> Iterator[Fact]:
        made = self.prepared
        return ends.still_lost(made.after_warmup, made.trimmed, made.kind, self.scale)

    def _cycle(self) -> Iterator[Fact]:
        find = dominant_cycle if len(self.series.runs) == 1 else shared_cycle
        found = find(self.series.average)
        period = (found.period or 0) * self.stride
        yield facts.Cycle(period=period, strength=found.strength, threshold=found.threshold)

    def _ending(self, *, period: float, cycle: float = 1, flatten: bool = False) -> Iterator[Fact]:
        self.period, self.cycle = (max(1.0, length / self.stride) for length in (period, cycle))
        if flatten:
            self._prepared = replace(self.prepared, series=self.series.flattened(self.cycle))
        yield ends.ending_of(self.series, self.period, self.stride)

    def _transient(self, *, cooldown: int, span: float) -> Iterator[Fact]:
        if cooldown or span:
            self._drop_end(math.ceil(cooldown / self.stride), span)
            yield from self._still_lost()
        rows, size = self._condensed(0)
        yield measure.transient_of(rows, size * self.stride, weighed=self._cut_by_hand)

    def _drop_end(self, points: int, span: float) -> None:
        prepared, width = self.prepared, self.series.slice_width
        if span or width:
            end = Options(prepared.kind, cooldown_time=span or points * (width or 0))
        else:
            end = Options(prepared.kind, cooldown=points * self.stride)
        trimmed = without_cooldown(prepared.trimmed, end)
        series = self._again(trimmed) if span else self.series.reversed().after(points).reversed()
        self._prepared = replace(prepared, trimmed=trimmed, series=series)

    def _truncate(self, name: str, **settings: Any) -> Iterator[Fact]:
        # A warm-up given by hand has already been dropped.
        rule = TRUNCATION_RULES["none" if name == "manual" else name]
        with self.obeying(name, self.series.length) as given:
            self.cuts[name] = rule(self.series.average, **self._in_points(settings), **given)
        yield facts.Cut(option=name, point=self.cuts[name].point * self.stride)

    def _verify(self, name: str, *, cut: int) -> Iterator[Fact]:
        p_value = measure.stationarity_p_value(self.rows(math.ceil(cut / self.stride)))
        yield facts.Stationarity(option=name, cut=cut, p_value=p_value)

    def _drift(self) -> Iterator[Fact]:
        yield measure.drift_of(self.rows(0))

    def _lengthen(self, *, until: float) -> Iterable[Fact]:
        self.until = until
        return ()

    def _again(self, output: Output) -> Series:
        """Part of the values, prepared as the whole was."""
        series = as_series(output, self.prepared.kind, self.scale, self.series.slice_width)
        return series.flattened(self.cycle) if self.series.is_flattened else series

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
        results = self.series.pooled
        if len(results) > 2:
            yield facts.Succession(p_value=von_neumann(results).p_value)
        yield measure.results_shape(results)
        yield measure.distribution_of(results, results[:, None])

    def _normality(self) -> Iterator[Fact]:
        test = normality(self.kept.pooled).shapiro_wilk
        yield facts.Normality(shapiro_wilk=test.statistic, p_value=test.p_value)

    def _regeneration(self) -> Iterator[Fact]:
        found = regeneration(self.kept.pooled)
        yield facts.Regeneration(
            state=found.state * self.scale,
            frequency=found.frequency,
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
        self, source: str, *, skewness: float, most_bend: float = math.inf
    ) -> Iterator[Fact]:
        assert self.estimate is not None
        own, second = self.estimate, self.second_opinion or self.estimate
        used = interval.error_from(source, own, second)
        self.outcome = found = interval.outcome(
            own,
            used,
            source,
            confidence=self.options.confidence,
            scale=self.scale,
            skewness=skewness,
            most_bend=most_bend,
        )
        if self.output.times is not None:
            spread = ends.spread(self.output) * self.scale
            yield facts.Leverage(spread=ratio(spread, found.interval.half_width))
        yield from interval.reach(found.interval, self.output, self.scale)
        yield from interval.precisions(found, self.options)

    def _bound(self, side: str, *, bound: float) -> Iterable[Fact]:
        assert self.outcome is not None
        self.outcome = self.outcome.bounded(side, bound)
        return ()

    def _weighting(self) -> Iterator[Fact]:
        assert self.outcome is not None
        yield measure.weighting(self.output, self.outcome.interval.half_width / self.scale)
