"""Serves the rule base's requests for one output, up to the check of its cut."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from advisor.analysis import ends, measure
from advisor.analysis.series import Series, as_results, as_series, in_safe_range
from advisor.analysis.serving import Handlers
from advisor.analysis.settings import of_options
from advisor.analysis.trimming import Stretch, without_cooldown, without_warmup
from advisor.errors import InputError
from advisor.series.output import Output, spelt
from estimators.diagnostics.cycle import dominant_cycle, shared_cycle
from estimators.diagnostics.summary import Summary, summary
from estimators.results import Array, NotApplicable, Obstacle, Truncation
from estimators.truncation import TRUNCATION_RULES
from knowledge.analysis import facts
from knowledge.compat import Fact
from knowledge.vocabulary import OBSTACLES
from reports.record.options import Options

# Settings that the rules give in observations, and estimators take in points of the series.
_LENGTHS = ("period", "batch_size", "guess")
Summaries = Mapping[bytes, Summary]
_OF_SETTINGS = (Obstacle.SETTINGS_TOO_LARGE, Obstacle.SETTINGS_CLASH)


@dataclass(frozen=True)
class Prepared:
    """The values, once the rules have said what they are. `results`: one number for each run."""

    kind: str
    results: bool
    after_warmup: Output  # that was given
    trimmed: Output  # without any cooldown as well
    series: Series


class Preparation:
    """Facts count observations; the series counts points, each of `stride` observations.

    A study consults the rules again once it has one warm-up. Up to the cut they ask the same, so
    the answers are remembered. It may also have `summaries` of many settings' results at hand.
    """

    def __init__(self, output: Output, options: Options, summaries: Summaries) -> None:
        self._summaries = summaries
        self.output, self.scale = in_safe_range(output)
        self.options, self.settings = options, of_options(options)
        self.given = Stretch(options.warmup, options.warmup_time)
        self._cut_by_hand = options.warmup is not None or options.warmup_time is not None
        self.stride = output.stride
        self.period = self.cycle = 1.0  # batches, and what is kept, are whole numbers of these
        self.cuts: dict[str, Truncation] = {}
        self._prepared: Prepared | None = None
        self._rows: dict[int, tuple[Array, float]] = {}
        self._answers: dict[tuple[object, ...], list[Fact]] = {}

    def _handlers(self) -> Handlers:
        handlers: Handlers = {
            "honour": self._honour,
            "prepare": self._prepare,
            "cycle": self._cycle,
            "ending": self._ending,
            "transient": self._transient,
            "truncate": self._truncate,
            "verify": self._verify,
            "drift": self._drift,
        }
        return {task: partial(self._once, task, handler) for task, handler in handlers.items()}

    def _once(
        self, task: str, handler: Callable[..., Iterable[Fact]], *option: str, **settings: Any
    ) -> list[Fact]:
        request = (task, *option, *settings.items())
        if request not in self._answers:
            self._answers[request] = list(handler(*option, **settings))
        return self._answers[request]

    @property
    def prepared(self) -> Prepared:
        assert self._prepared is not None, "every consultation prepares the values first"
        return self._prepared

    @property
    def series(self) -> Series:
        return self.prepared.series

    @cached_property
    def summary(self) -> Summary:
        """Of the runs' results."""
        results = self.series.pooled
        return self._summaries.get(results.tobytes()) or summary(results)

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

    def prepare(self, kind: str, *, results: bool) -> Prepared:
        after_warmup = without_warmup(self.output, kind, self.given)
        end = Stretch(self.options.cooldown, self.options.cooldown_time)
        trimmed = without_cooldown(after_warmup, kind, end)
        if results:
            series = as_results(trimmed, kind, self.scale, self.options.average_over)
        else:
            series = as_series(trimmed, kind, self.scale)
        self._prepared = Prepared(kind, results, after_warmup, trimmed, series)
        return self._prepared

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

    def _honour(self) -> Iterable[Fact]:
        self.given = Stretch(self.output.warmup, self.output.warmup_time)
        return ()

    def _prepare(self, kind: str, *, results: bool) -> Iterator[Fact]:
        prepared = self.prepare(kind, results=results)
        series, trimmed = prepared.series, prepared.trimmed
        if results:
            yield facts.Sample(design="results", runs=series.length, length=1)
            if self.scale == 1 and self.summary.are_whole:
                zeros = float(np.mean(series.pooled == 0))
                yield facts.WholeResults(largest=float(series.pooled.max()), zeros=zeros)
            yield facts.Rarity(chance=1 - (1 - self.options.confidence) ** (1 / series.length))
            yield ends.regimes(trimmed, series.pooled, self.summary.minority, self.scale)
        elif len(series.runs) == 1:
            yield facts.Sample(design="run", runs=1, length=series.length * self.stride)
        else:
            length = series.length * self.stride
            yield facts.Sample(design="runs", runs=len(series.runs), length=length)
            yield from ends.run_ends(trimmed, self.scale)
        if trimmed.members:
            yield facts.OverAgents()
        shape = measure.shape_of(series, trimmed.runs, results=results)
        yield shape
        if results and shape["one_way"]:
            yield measure.climb_of(series.pooled, trimmed.run_names, shape["changes"])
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
            end = Stretch(time=span or points * (width or 0))
        else:
            end = Stretch(points * self.stride)
        trimmed = without_cooldown(prepared.trimmed, prepared.kind, end)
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

    def _again(self, output: Output) -> Series:
        """Part of the values, prepared as the whole was."""
        series = as_series(output, self.prepared.kind, self.scale, self.series.slice_width)
        return series.flattened(self.cycle) if self.series.is_flattened else series
