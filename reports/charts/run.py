"""A run along its length, in model time where it has a clock, with its warm-up marked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from knowledge.vocabulary import SECONDS
from reports import sentences
from reports.charts.axis import Axis, round_steps, short
from reports.charts.canvas import Canvas, Pen
from reports.charts.chart import REFERENCE, Chart, captioned, time_label, value_label
from reports.figures import as_date
from reports.record.advice import Advice
from reports.record.evidence import Curve, Evidence

_FEWEST_FOR_A_LINE = 30
_NOTCHES = 200  # at least, along a slider


@dataclass(frozen=True)
class Along:
    """The places of a curve's points and their name; where the run starts, and its warm-up ends."""

    places: Sequence[float]
    name: str
    start: float
    cut: float
    by_time: bool = False


def along(result: Advice, evidence: Evidence, places: Sequence[float]) -> Along:
    clock = evidence.curves.get("clock")
    if sentences.by_runs(result):
        return Along(places, "run", 0, result.warmup)
    if not clock and result.kind != "level":
        return Along(places, "observation", 0, result.warmup)
    times = np.interp(places, clock.x, clock.y).tolist() if clock else places
    cut = result.warmup_time
    if cut is None:
        cut = float(np.interp(result.warmup, clock.x, clock.y)) if clock else 0
    start = (clock.y if clock else times)[0]
    return Along(times, time_label(result.time_unit), start, cut, by_time=True)


def _axis(x: Along, result: Advice) -> Axis:
    """Dates are marked in days or hours from the start."""
    start = as_date(x.start, result.time_unit) if x.by_time else None
    length = x.places[-1] - x.start
    if start is None or not 0 < length < math.inf:
        return Axis(x.name)
    unit, seconds = ("days", SECONDS["d"]) if length > 2 * SECONDS["d"] else ("hours", SECONDS["h"])
    steps, _ = round_steps(0, length / seconds)
    ticks = {x.start + step * seconds: short(step) for step in steps}
    return Axis(f"{unit} from {start:%Y-%m-%d %H:%M}", ticks=ticks)


def _with_marks(canvas: Canvas, result: Advice, start: float, cut: float) -> Canvas:
    if result.warmup and cut > start:
        canvas.hatch(start, cut, "warm-up")
    if result.interval and result.estimate is not None:
        canvas.level(result.estimate, REFERENCE, "estimate")
    return canvas


def series(result: Advice, evidence: Evidence, curve: Curve) -> Canvas:
    x = along(result, evidence, curve.x)
    canvas = Canvas(_axis(x, result), Axis(value_label(result)))
    if curve.low != curve.high:
        canvas.band(x.places, curve.low, curve.high, "lows and highs")
    if sentences.by_runs(result) or len(curve.x) < _FEWEST_FOR_A_LINE:
        canvas.line(x.places, curve.y, Pen(width=0, shape="dot", size=1.8))
    elif result.kind == "level":  # which holds each value until the next
        corners = np.repeat(x.places, 2)[1:].tolist(), np.repeat(curve.y, 2)[:-1].tolist()
        canvas.line(*corners, Pen(width=1))
    else:
        canvas.line(x.places, curve.y, Pen(width=1))
    return _with_marks(canvas, result, x.start, x.cut)


def welch(result: Advice, evidence: Evidence, curve: Curve) -> Canvas:
    x = along(result, evidence, curve.x)
    if result.kind == "level":  # whose slices are not its rows
        x = Along(curve.x, "slice of time", 0, result.warmup)
    canvas = Canvas(_axis(x, result), Axis(value_label(result)))
    canvas.line(x.places, curve.y, Pen(width=1.4))
    return _with_marks(canvas, result, x.start, x.start if result.truncation == "manual" else x.cut)


def whole_caption(result: Advice) -> tuple[str, str, str]:
    if sentences.by_runs(result):
        title = "The results"
    else:
        title = "The longest run" if result.runs > 1 else "The run"
    seen = sentences.data_used(result) if result.interval else result.reason
    return title, "A band that stays level, with no trend or jump.", seen


def average_caption(result: Advice) -> tuple[str, str, str]:
    seen = "" if result.interval else result.reason
    look_for = "It should have levelled off by the end of any hatching, and stay level."
    return f"The average of the {result.runs:,} runs", look_for, seen


@dataclass(frozen=True)
class Ruler:
    """A chart of the run whose axis goes exactly from `start` to `end`, for a slider over it."""

    chart: Chart
    start: float
    end: float
    step: float
    cut: float
    by_time: bool


def ruler_chart(result: Advice) -> Ruler | None:
    evidence = result.evidence
    if not evidence or "series" not in evidence.curves or sentences.by_runs(result):
        return None
    curve = evidence.curves.get("average", evidence.curves["series"])
    x = along(result, evidence, curve.x)
    if not 0 < x.places[-1] - x.start < math.inf:
        return None
    step = 10.0 ** math.floor(math.log10((x.places[-1] - x.start) / _NOTCHES))
    step = step if x.by_time else max(step, 1)
    start, end = math.floor(x.start / step) * step, math.ceil(x.places[-1] / step) * step
    canvas = series(result, evidence, curve)
    canvas.x.low, canvas.x.high = start, end
    chart = captioned(
        canvas, *(average_caption if "average" in evidence.curves else whole_caption)(result)
    )
    return Ruler(chart, start, end, step, max(x.cut, start), x.by_time)
