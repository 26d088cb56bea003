"""The evidence on one output, each chart with what to look for and what was seen."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from reports import sentences
from reports.charts.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PALE,
    Chart,
    draw,
    label,
    logarithmic,
    short,
    value_label,
)
from reports.figures import Record, count, figure, half_width

Painter = Callable[[Axes, Record, Record], None]
Caption = tuple[str, str, str]

_NOTCHES = 200  # at least, along a slider


def _measured(result: Record, name: str) -> float | None:
    return next((d["statistic"] for d in result["diagnostics"] if d["name"].endswith(name)), None)


def _marks(axes: Axes, result: Record, start: float, cut: float) -> None:
    if result["warmup"] and cut > start:
        axes.axvspan(
            start,
            cut,
            facecolor="#f6dfc9",
            edgecolor=ORANGE,
            hatch="///",
            lw=0,
            alpha=0.55,
            label="warm-up",
        )
    if result["interval"]:
        axes.axhline(result["estimate"], color=INK, ls="--", lw=1.1, label="estimate")
    axes.set_ylabel(value_label(result))
    if axes.get_xlim()[1] - axes.get_xlim()[0] > abs(axes.get_xlim()[1]) / 100:
        axes.xaxis.set_major_formatter(FuncFormatter(short))


def _along(result: Record, places: Sequence[float]) -> tuple[list[float], str, float]:
    """In model time where there is a clock: the places, their name, and where the warm-up ends."""
    clock = result["evidence"]["curves"].get("clock")
    if sentences.by_runs(result) or not (clock or result["kind"] == "level"):
        return list(places), "run" if sentences.by_runs(result) else "observation", result["warmup"]
    times = np.interp(places, clock["x"], clock["y"]).tolist() if clock else list(places)
    unit = f" ({label(result['time_unit'])})" if result["time_unit"] else ""
    cut = result["warmup_time"]
    if cut is None:
        cut = float(np.interp(result["warmup"], clock["x"], clock["y"])) if clock else 0
    return times, f"time{unit}", cut


def _series(axes: Axes, curve: Record, result: Record) -> None:
    x, along, cut = _along(result, curve["x"])
    if curve["low"] != curve["high"]:
        axes.fill_between(
            x, curve["low"], curve["high"], color=PALE, lw=0.6, label="lows and highs"
        )
    sparse = sentences.by_runs(result) or len(x) < 30
    steps = "steps-post" if result["kind"] == "level" and along != "run" else "default"
    axes.plot(x, curve["y"], "o" if sparse else "-", color=BLUE, lw=1, ms=3, drawstyle=steps)
    axes.set_xlabel(along)
    _marks(axes, result, _start(result, x, along), cut)


def _start(result: Record, x: Sequence[float], along: str) -> float:
    clock = result["evidence"]["curves"].get("clock")
    return float((clock["y"] if clock else x)[0]) if along.startswith("time") else 0


def _welch(axes: Axes, curve: Record, result: Record) -> None:
    x, along, cut = _along(result, curve["x"])
    if result["kind"] == "level":  # whose slices are not its rows
        x, along, cut = curve["x"], "slice of time", result["warmup"]
    axes.plot(x, curve["y"], color=BLUE)
    axes.set_xlabel(along)
    start = _start(result, x, along)
    _marks(axes, result, start, start if result["truncation"] == "manual" else cut)


def _autocorrelation(axes: Axes, curve: Record, result: Record) -> None:
    axes.fill_between(curve["x"], curve["low"], curve["high"], color=PALE, label="chance")
    axes.vlines(curve["x"], 0, curve["y"], color=BLUE, lw=2)
    axes.axhline(0, color=GREY, lw=0.8)
    axes.set(xlabel="observations apart", ylabel="correlation")


def _normal(axes: Axes, curve: Record, result: Record) -> None:
    axes.plot(curve["x"], curve["low"], "--", color=INK, lw=1.1, label="normal")
    axes.plot(curve["x"], curve["y"], "o", color=BLUE, ms=3.5)
    axes.set(xlabel="normal score", ylabel=value_label(result))


def _batch_size(axes: Axes, curve: Record, result: Record) -> None:
    axes.fill_between(curve["x"], curve["low"], curve["high"], color=PALE, label="95% limits")
    axes.plot(curve["x"], curve["y"], "o-", color=BLUE, ms=3.5)
    logarithmic(axes, "x")
    axes.set_ylim(bottom=0)
    axes.set(xlabel="batch size", ylabel="variance ÷ naive")


def _cycles(axes: Axes, curve: Record, result: Record) -> None:
    axes.plot(curve["x"], curve["y"], "o-", color=BLUE, ms=3)
    logarithmic(axes, "x")
    logarithmic(axes, "y")
    axes.set(xlabel="cycle length", ylabel="share this long")


def _precision(axes: Axes, curve: Record, result: Record) -> None:
    axes.plot(curve["x"], curve["low"], "--", color=INK, lw=1.1, label="expected")
    axes.plot(curve["x"], curve["y"], "o-", color=BLUE, ms=3.5, label="measured")
    options = result["options"]
    if wanted := options["absolute_precision"] or (options["precision"] or 0) * abs(
        result["estimate"]
    ):
        axes.axhline(wanted, color=ORANGE, ls=":", label="wanted")
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_formatter(FuncFormatter(short))
    axes.set(
        xlabel="runs" if sentences.by_runs(result) else "observations kept", ylabel="± of the range"
    )


def _normality(test: Record | None) -> str:
    if test is None:
        return "They were not tested."
    seen = "They depart from it" if test["p_value"] < test["level"] else "No sign of a departure"
    return f"{seen} (Shapiro-Wilk p = {test['p_value']:.3f})."


def _captions(result: Record) -> dict[str, tuple[Painter, Caption]]:
    evidence = result["evidence"]
    time, cycles = _measured(result, "integrated time"), _measured(result, "Regeneration: cycles")
    ratios = evidence["curves"].get("batch-size", {"y": [1]})["y"]
    settled = sentences.data_used(result) if result["interval"] else result["reason"]
    whole = (
        "The results"
        if sentences.by_runs(result)
        else "The longest run"
        if result["runs"] > 1
        else "The run"
    )
    return {
        "series": (_series, (whole, "A band that stays level, with no trend or jump.", settled)),
        "start": (
            _series,
            (
                "The start, enlarged",
                "The hatching should cover the unusual beginning.",
                f"It ends after {count(result['warmup'], 'observation')}.",
            ),
        ),
        "welch": (
            _welch,
            (
                "Welch's plot",
                "The smoothed average of the runs should level off early.",
                f"The warm-up was taken as {count(result['warmup'], 'observation')}."
                if result["interval"]
                else "No level stretch was confirmed.",
            ),
        ),
        "autocorrelation": (
            _autocorrelation,
            (
                "Autocorrelation",
                "Bars that fall quickly into the shaded band. The slower they fall, the less each "
                "value adds.",
                f"About {figure(time, time)} observations are worth one independent one."
                if time
                else "It was not used, as the analysis stopped earlier.",
            ),
        ),
        "normal": (
            _normal,
            (
                f"Means of {evidence['means_of']} against a normal",
                "Points near the dashed line.",
                _normality(evidence["tests"].get("Shapiro-Wilk on the means")),
            ),
        ),
        "batch-size": (
            _batch_size,
            (
                "Variance against batch size",
                "A plateau. If it is still climbing at the right, the run is short for its memory.",
                f"The longest batches give {figure(ratios[-1], ratios[-1])} times the naive "
                "variance.",
            ),
        ),
        "cycles": (
            _cycles,
            (
                "Regeneration cycles",
                "A curve that bends down. A straight tail would mean that a few cycles carry the "
                "result.",
                f"There are {cycles:,.0f} cycles."
                if cycles
                else "The rules did not need to examine them.",
            ),
        ),
        "precision": (
            _precision,
            (
                "Precision against run length",
                "A fall along the dashed line: four times the data halves the interval.",
                "With all the data the half-width is "
                f"{figure(half_width(result['interval']), half_width(result['interval']))}.",
            ),
        ),
    }


def evidence_chart(result: Record, name: str, key: str) -> Chart:
    paint, (title, look_for, seen) = _captions(result)[name]
    painter = partial(paint, curve=result["evidence"]["curves"][name], result=result)  # type: ignore[call-arg]
    return Chart(title, look_for, seen, draw(painter, f"{key} {name}", f"{title}. {seen}"))


def evidence_charts(
    result: Record, key: str, most: int | None = None, without: Sequence[str] = ()
) -> Iterator[Chart]:
    curves = result["evidence"]["curves"]
    present = [name for name in _captions(result) if name in curves and name not in without]
    return (evidence_chart(result, name, key) for name in present[:most])


@dataclass(frozen=True)
class Ruler:
    """A chart of the run whose axis goes exactly from `start` to `end`, for a slider over it."""

    chart: Chart
    start: float
    end: float
    step: float
    cut: float
    by_time: bool


def ruler_chart(result: Record) -> Ruler | None:
    curve = result["evidence"]["curves"].get("series")
    if not curve or sentences.by_runs(result):
        return None
    x, along, cut = _along(result, curve["x"])
    start, by_time = _start(result, x, along), along.startswith("time")
    if not 0 < x[-1] - start < math.inf:
        return None
    step = 10.0 ** math.floor(math.log10((x[-1] - start) / _NOTCHES))
    step = step if by_time else max(step, 1)
    start, end = math.floor(start / step) * step, math.ceil(x[-1] / step) * step

    def paint(axes: Axes) -> None:
        _series(axes, curve, result)
        axes.set_xlim(start, end)

    title, look_for, seen = _captions(result)["series"][1]
    chart = Chart(title, look_for, seen, draw(paint, "ruler", title))
    return Ruler(chart, start, end, step, max(cut, start), by_time)


def history_chart(result: Record, key: str) -> Chart:
    points = [p for p in result["control"]["checkpoints"] if p["half_width"] is not None]
    along = "runs" if sentences.by_runs(result) else "observations"

    def paint(axes: Axes) -> None:
        for reliable, style, name in ((True, "o", "reliable"), (False, "x", "not yet reliable")):
            if some := [p for p in points if (p["verdict"] == "reliable") == reliable]:
                x, y, width = (
                    [p[field] for p in some] for field in (along, "estimate", "half_width")
                )
                axes.errorbar(
                    x,
                    y,
                    width,
                    fmt=style,
                    color=BLUE if reliable else ORANGE,
                    ms=4,
                    lw=1,
                    label=name,
                )
        axes.xaxis.set_major_formatter(FuncFormatter(short))
        axes.set(xlabel=along, ylabel=value_label(result))

    title, seen = "Checkpoints", f"There were {len(result['control']['checkpoints'])}."
    return Chart(
        title, "Bars that shrink around one level.", seen, draw(paint, f"{key} history", title)
    )
