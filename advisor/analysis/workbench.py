"""Serves the rule base's requests for one output, and keeps the results that facts cannot hold."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.analysis import measure
from advisor.analysis.series import Series, as_results, as_series, in_safe_range, without_warmup
from advisor.layout.output import Output
from advisor.records.advice import Calculation
from advisor.records.arguments import settings_for
from advisor.records.options import Options
from estimators.diagnostics.autocorrelation import autocorrelation, von_neumann
from estimators.diagnostics.cycle import dominant_cycle
from estimators.diagnostics.memory import slowest_memory
from estimators.diagnostics.normality import normality
from estimators.diagnostics.regeneration import regeneration
from estimators.intervals import arms, t_interval, t_multiplier
from estimators.methods import METHODS
from estimators.methods.replications import pooled, replications
from estimators.results import Array, Estimate, Interval, NotApplicable, Truncation
from estimators.truncation import TRUNCATION_RULES
from knowledge.analysis import ANALYSIS, facts
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.facts import Failed, Override, Request

# Settings that the rules give in observations, and estimators take in points of the series.
_LENGTHS = ("period", "batch_size", "guess")
_LARGEST_RATIO = 1e6  # stands in for a division by zero


def ratio(numerator: float, denominator: float) -> float:
    return numerator / max(denominator, numerator / _LARGEST_RATIO) if numerator else 0.0


def apply_method(name: str, series: Series, **settings: Any) -> Estimate:
    """Across the runs, or within each and then pooled."""
    if name == "replications":
        return replications(np.array([run.mean() for run in series.runs]), series.lengths)
    return pooled([METHODS[name](run, **settings) for run in series.runs], series.lengths)


class Workbench:
    """Facts count observations; the series counts points, each of `stride` observations."""

    def __init__(self, output: Output, options: Options) -> None:
        self.output, self.scale = in_safe_range(output)
        self.options = options
        self.given = Options(warmup=options.warmup, warmup_time=options.warmup_time)
        self.stride = output.stride
        self.period = self.cycle = 1.0  # batches, and what is kept, are whole numbers of these
        self.cut = 0
        self.cuts: dict[str, Truncation] = {}
        self.method: str | None = None
        self.estimate: Estimate | None = None
        self.second_opinion: Estimate | None = None
        self.interval: Interval | None = None
        self.calculation: Calculation | None = None
        self._rows: dict[int, tuple[Array, float]] = {}

    def consult(self, known: Iterable[Fact] = ()) -> Consultation:
        options = self.options
        by_hand = options.warmup is not None or options.warmup_time is not None
        chosen = {
            "kind": options.kind,
            "truncation": "manual" if by_hand else options.truncation,
            "method": options.method,
        }
        overrides = [Override(topic=topic, option=name) for topic, name in chosen.items() if name]
        clues = measure.clues(self.output, options.horizon)
        return ANALYSIS.consult(
            [*known, *overrides, *measure.misreadings(self.output), clues], self._serve
        )

    def _serve(self, request: Request) -> Iterable[Fact]:
        task, option = request["task"], request["option"]
        handler: Callable[..., Iterator[Fact]] = getattr(self, f"_{task}")
        try:
            return list(handler(*([option] if option else []), **request["settings"]))
        except NotApplicable as refusal:
            return [Failed(task=task, option=option, obstacle=refusal.obstacle.value)]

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
        if self.results and name == "replications":
            return replications(self.kept.pooled)
        return apply_method(name, self.kept, **settings)

    def _honour(self) -> Iterator[Fact]:
        self.given = Options(warmup=self.output.warmup, warmup_time=self.output.warmup_time)
        return iter(())

    def _prepare(self, kind: str, *, results: bool) -> Iterator[Fact]:
        self.kind, self.results = kind, results
        self.trimmed = without_warmup(self.output, replace(self.given, kind=kind))
        prepare = as_results if results else as_series
        self.series: Series = prepare(self.trimmed, kind, self.scale)
        self.kept = series = self.series
        if results:
            yield facts.Sample(design="results", runs=series.length, length=1)
        else:
            design = "run" if len(series.runs) == 1 else "runs"
            yield facts.Sample(
                design=design, runs=len(series.runs), length=series.length * self.stride
            )
        yield measure.shape_of(series, self.trimmed.runs, results=results)

    def _cycle(self) -> Iterator[Fact]:
        found = dominant_cycle(self.series.average)
        period = (found.period or 0) * self.stride
        yield facts.Cycle(period=period, strength=found.strength, threshold=found.threshold)

    def _transient(self, *, period: float, cycle: float = 1) -> Iterator[Fact]:
        self.period, self.cycle = (max(1.0, length / self.stride) for length in (period, cycle))
        rows, size = self._condensed(0)
        yield measure.transient_of(rows, size * self.stride)

    def _truncate(self, name: str, **settings: Any) -> Iterator[Fact]:
        # A warm-up given by hand has already been dropped.
        rule = TRUNCATION_RULES["none" if name == "manual" else name]
        given = settings_for(rule, self.options.settings) if name == self.options.truncation else {}
        self.cuts[name] = rule(self.series.average, **self._in_points(settings), **given)
        yield facts.Cut(option=name, point=self.cuts[name].point * self.stride)

    def _verify(self, name: str, *, cut: int) -> Iterator[Fact]:
        p_value = measure.stationarity_p_value(self.rows(-(-cut // self.stride)))
        yield facts.Stationarity(option=name, cut=cut, p_value=p_value)

    def _drift(self) -> Iterator[Fact]:
        yield measure.drift_of(self.rows(0))

    def _measure(self, *, cut: int) -> Iterator[Fact]:
        self.cut = -(-cut // self.stride)
        self.kept = kept = self.series.after(self.cut).in_whole(self.cycle)
        rows, size = self._condensed(self.cut)
        correlation = autocorrelation(kept.pooled)
        memory = slowest_memory(rows)
        variance = memory.variance * rows.size * size / len(kept.pooled)
        self.second_opinion = Estimate(0.0, variance, memory.degrees_of_freedom)
        # A cycle's swing is not noise, so cyclic output is judged by its means over whole cycles.
        cyclic = self.period > 1
        spread = float(rows.var()) if cyclic else correlation.variance
        if not cyclic and (lag := round(self.cycle)) > 1:  # too few cycles to average over
            spread = float(np.var(kept.pooled[lag:] - kept.pooled[:-lag])) / 2
        yield facts.Kept(cut=cut, kept=kept.length * self.stride)
        yield measure.drift_of(rows)
        yield facts.Correlation(
            integrated_time=correlation.integrated_time * self.stride,
            von_neumann=correlation.von_neumann.statistic,
            p_value=correlation.von_neumann.p_value,
        )
        yield facts.Memory(
            spans=memory.spans,
            likely_spans=memory.likely_spans,
            effective=max(1.0, spread / variance),
        )
        yield measure.distribution_of(rows.ravel() if cyclic else kept.pooled, rows)

    def _distribution(self) -> Iterator[Fact]:
        results = self.series.pooled
        if len(results) > 2:
            yield facts.Succession(p_value=von_neumann(results).p_value)
        yield measure.distribution_of(results, results[:, None])

    def _weighting(self) -> Iterator[Fact]:
        assert self.interval is not None
        yield measure.weighting(self.output, self.interval.half_width / self.scale)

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
        given = settings_for(METHODS[name], self.options.settings) if self.options.method else {}
        self.estimate = first = self.run_method(name, **self._in_points(settings), **given)
        self.method = name
        second = self.second_opinion or first
        first_width, second_width = (
            t_multiplier(self.options.confidence, found.degrees_of_freedom) * found.standard_error
            for found in (first, second)
        )
        yield facts.Estimated(
            option=name,
            freedom=float(first.degrees_of_freedom),
            variance_ratio=ratio(second.variance, first.variance),
            width_ratio=ratio(second_width, first_width),
        )

    def _interval(self, source: str, *, skewness: float) -> Iterator[Fact]:
        assert self.estimate is not None
        options, scale, textbook = self.options, self.scale, self.estimate
        used = textbook if source == "method" else self.second_opinion or textbook
        lower, upper = arms(options.confidence, used.degrees_of_freedom, skewness)
        mean, error = textbook.mean * scale, used.standard_error * scale
        self.interval = interval = Interval(mean - lower * error, mean + upper * error)
        self.calculation = Calculation(
            standard_error=error,
            degrees_of_freedom=float(used.degrees_of_freedom),
            lower_arm=lower,
            upper_arm=upper,
            skewness=skewness,
            error_source=source,
            textbook_interval=self.unscaled(t_interval(textbook, options.confidence)),
            textbook_standard_error=textbook.standard_error * scale,
            textbook_degrees_of_freedom=float(textbook.degrees_of_freedom),
            method_settings=dict(textbook.settings),
        )
        spans_zero = 0 in interval
        values = self.kept.pooled
        mixed = spans_zero and bool(values.min() < 0 < values.max())
        yield facts.Width(spans_zero=spans_zero, mixed_signs=mixed)
        relative = None if options.precision is None else options.precision * abs(mean)
        for name, wanted in (("relative", relative), ("absolute", options.absolute_precision)):
            if wanted is not None:
                shortfall = ratio(interval.half_width, wanted)
                # With more data the mean is less lopsided and its variance better known.
                root = max(1.0, shortfall)
                later = arms(options.confidence, used.degrees_of_freedom * root, skewness / root)
                projected = ratio(sum(later) / 2 * error, wanted)
                yield facts.Precision(scale=name, shortfall=shortfall, projected=projected)

    def unscaled(self, interval: Interval) -> Interval:
        return Interval(interval.low * self.scale, interval.high * self.scale)
