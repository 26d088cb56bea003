"""--textbook: serves that rulebook's requests with the papers' own forms, and writes the Advice."""

import math
import statistics
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from advisor.analysis import interval, suitability
from advisor.analysis.advise import cooldown_of, warmup_of
from advisor.analysis.series import Series, as_results, as_series, timed_runs
from advisor.analysis.serving import Handlers, serving
from advisor.analysis.workbench import Workbench
from advisor.records.advice import Advice
from estimators.batching import batch_means
from estimators.intervals import chance_within, t_interval
from estimators.methods import TEXTBOOK_METHODS
from estimators.methods.batch_means import BATCHES
from estimators.methods.regenerative import regenerative_level
from estimators.methods.replications import pooled, replications
from estimators.results import Array, Estimate, Obstacle, Truncation, require
from estimators.truncation import TEXTBOOK_RULES
from knowledge.compat import Fact
from knowledge.facts import Chosen, Conclusion, Failed, Override
from knowledge.textbook import TEXTBOOK, facts

_MOST_LISTED = 100  # means of batches or runs, for a check by hand
_ON_BATCH_MEANS = ("batch-means", "lbatch", "abatch", "asap", "asap2", "fishman-batches")
_FEWEST_KEPT = 2


def run_means(bench: Workbench) -> Array:
    """Each run's own mean after the cut, in the order given and in the bench's scale."""
    if bench.prepared.results:
        return bench.series.pooled
    if bench.own_means is not None:
        return bench.own_means
    return as_results(bench.kept_output, bench.prepared.kind, bench.scale).pooled


def textbook_method(name: str, kept: Series, **settings: Any) -> Estimate:
    """Across the runs, each counting once; or within each and then pooled."""
    if name == "replications":
        return replications(np.array([run.mean() for run in kept.runs]))
    return pooled([TEXTBOOK_METHODS[name](run, **settings) for run in kept.runs], kept.lengths)


def _of_each_run(bench: Workbench, rule: Callable[[Array], Truncation]) -> Truncation:
    """Pawlikowski's (20). The recorded cut is the median, and its settings list the others."""
    whole, kind = bench.prepared.trimmed, bench.prepared.kind
    points, means = [], []
    for place, run in enumerate(whole.runs):
        alone = replace(whole, runs=(run,), times=whole.times and whole.times[place : place + 1])
        (values,) = as_series(alone, kind, bench.scale, bench.series.slice_width).runs
        points.append(rule(values).point)
        require(points[-1] <= max(0, len(values) - _FEWEST_KEPT), Obstacle.NO_END)
        means.append(values[points[-1] :].mean())
    bench.own_means = np.array(means)
    return Truncation(statistics.median_low(points), {"cuts": ", ".join(map(str, points))})


class _Server:
    def __init__(self, bench: Workbench, advisors: Workbench) -> None:
        self.bench, self.advisors = bench, advisors
        self.values = bench.series  # what the method is given
        self.handlers: Handlers = {
            "start": lambda: [suitability.start_of(bench.series.average)],
            "truncate": self._truncate,
            "keep": self._keep,
            "rest": lambda: [suitability.rest_of(self.values.pooled)],
            "suiting": lambda: [facts.Named(**suitability.rest_of(self.values.pooled))],
            "estimate": self._estimate,
        }

    def _truncate(self, name: str, **settings: Any) -> Iterator[Fact]:
        bench, average = self.bench, self.bench.series.average
        # A warm-up given by hand has already been dropped.
        rule = TEXTBOOK_RULES["none" if name == "manual" else name]
        with bench.obeying(name, len(average)) as given:
            cutting = partial(rule, **settings, **given)
            is_own = bench.settings.of("replications").get("cuts") == "own"
            found = _of_each_run(bench, cutting) if is_own else cutting(average)
        require(found.point <= max(0, len(average) - _FEWEST_KEPT), Obstacle.NO_END)
        bench.cuts[name] = found
        yield facts.Point(option=name, point=found.point, share=found.point / len(average))

    def _keep(self, *, cut: int) -> Iterable[Fact]:
        self.bench.keep(cut)
        self.values = self._resliced() if self.bench.series.slice_width else self.bench.kept
        return ()

    def _resliced(self) -> Series:
        """A level's time after the cut, in slices that fill a whole number of batches."""
        bench, kept = self.bench, self.bench.kept_output
        batches = bench.settings.of(bench.options.method or "").get("batches", BATCHES)
        duration = statistics.median_high(float(t[-1] - t[0]) for _, t in timed_runs(kept))
        slices = math.ceil(bench.kept.length / batches) * batches
        return as_series(kept, "level", bench.scale, duration / slices)

    def _estimate(self, name: str, **settings: Any) -> Iterator[Fact]:
        bench = self.bench
        if bench.known_estimate:
            found = bench.known_estimate
        elif name == "replications":
            found = TEXTBOOK_METHODS[name](run_means(bench), **bench.settings.of(name))
        elif name == "regenerative" and self.values.slice_width:
            runs, given = timed_runs(bench.kept_output), bench.settings.of(name, bench.scale)
            durations = np.array([times[-1] - times[0] for _, times in runs])
            found = pooled([regenerative_level(*run, **given) for run in runs], durations)
        else:
            with bench.obeying(name, self.values.length) as given:
                found = textbook_method(name, self.values, **settings, **given)
            if width := self.values.slice_width:
                found = found.noting(time_for_each_value=width)
        bench.estimate, bench.method = found, name
        yield facts.Answered(option=name)
        if (own := self.advisors.outcome) is not None:
            sums, confidence = own.calculation, bench.options.confidence
            error = sums.standard_error / bench.scale
            theirs = Estimate(own.mean / bench.scale, error**2, sums.degrees_of_freedom)
            chance = chance_within(t_interval(found, confidence), theirs)
            yield facts.Held(chance=chance, confidence=confidence)

    def listed_means(self) -> tuple[float, ...]:
        bench, means = self.bench, np.zeros(0)
        settings: Any = bench.estimate.settings if bench.estimate else {}
        if bench.method == "replications":
            means = run_means(bench)
        elif bench.method in _ON_BATCH_MEANS and len(self.values.runs) == bench.stride == 1:
            first = settings.get("discarded", 0)
            means = batch_means(self.values.pooled, settings["batch_size"])
            means = means[first : first + settings["batches"]]
        return tuple((means * bench.scale).tolist()) if len(means) <= _MOST_LISTED else ()


def by_the_textbook(bench: Workbench, own: Advice, advisors: Workbench) -> Advice:
    """`own` is the advisor's answer, from the bench `advisors`. It says what the values are."""
    overrides, options = bench.overrides(), bench.options
    if (options.warmup, options.warmup_time, options.truncation) == (None, None, None):
        bench.given = advisors.given  # which has any warm-up that the file marks
        if any(bench.given):
            overrides.append(Override(topic="truncation", option="manual"))
    prepared = bench.prepare(own.kind, results=advisors.prepared.results)
    runs = prepared.series.length if prepared.results else len(prepared.series.runs)
    known = [
        facts.Series(runs=runs, results=prepared.results),
        facts.Advisor(verdict=own.verdict, reason=own.reason),
    ]
    server = _Server(bench, advisors)
    consultation = TEXTBOOK.consult([*overrides, *known], serving(server.handlers))
    (why,) = consultation.reasons(Conclusion)
    truncation = consultation.last(Chosen, "option")
    warmup, warmup_time = warmup_of(bench)
    cooldown, cooldown_time = cooldown_of(bench)
    advice = replace(
        own,
        verdict=consultation.last(Conclusion, "verdict"),
        estimate=None,
        interval=None,
        calculation=None,
        precision=None,
        precision_reached=None if own.precision_reached is None else False,
        reason=why.finding,
        remedy=why.consequence,
        warmup=warmup,
        warmup_time=warmup_time,
        cooldown=cooldown,
        cooldown_time=cooldown_time,
        truncation=truncation,
        truncation_settings=dict(cut.settings) if (cut := bench.cuts.get(truncation)) else {},
        method=bench.method or consultation.last(Failed, "option"),
        trace=tuple(consultation.trace),
        options=options,
        otherwise=own,
        _gather=None,
    )
    return _with_interval(advice, bench, server.listed_means())


def _with_interval(advice: Advice, bench: Workbench, means: tuple[float, ...]) -> Advice:
    if bench.estimate is None:
        return advice
    found = interval.outcome(
        bench.estimate,
        bench.estimate,
        "method",
        confidence=bench.options.confidence,
        scale=bench.scale,
        skewness=0.0,
        most_bend=math.inf,
    )
    shortfalls = [fact["shortfall"] for fact in interval.precisions(found, bench.options)]
    return replace(
        advice,
        estimate=found.mean,
        interval=found.interval,
        calculation=replace(found.calculation, means=means),
        precision=found.interval.half_width / abs(found.mean) if found.mean else None,
        precision_reached=max(shortfalls) <= 1 if shortfalls else None,
    )
