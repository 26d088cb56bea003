"""The evidence on one output, each chart with what to look for and what was seen."""

from collections.abc import Callable, Iterator
from functools import partial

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
    logarithmic,
    short,
    value_label,
)
from reports.figures import Record, count, figure, half_width

Painter = Callable[[Axes, Record, Record], None]
Caption = tuple[str, str, str]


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


def _series(axes: Axes, curve: Record, result: Record) -> None:
    by_time, by_runs = result["kind"] == "level", sentences.by_runs(result)
    if curve["low"] != curve["high"]:
        axes.fill_between(
            curve["x"], curve["low"], curve["high"], color=PALE, lw=0.6, label="range"
        )
    sparse = by_runs or len(curve["x"]) < 30
    steps = "steps-post" if by_time and not by_runs else "default"
    axes.plot(
        curve["x"], curve["y"], "o" if sparse else "-", color=BLUE, lw=1, ms=3, drawstyle=steps
    )
    axes.set_xlabel("run" if by_runs else "time" if by_time else "observation")
    _marks(
        axes,
        result,
        curve["x"][0] if by_time else 0,
        (result["warmup_time"] or 0) if by_time else result["warmup"],
    )


def _welch(axes: Axes, curve: Record, result: Record) -> None:
    axes.plot(curve["x"], curve["y"], color=BLUE)
    axes.set_xlabel("observation")
    _marks(axes, result, 0, 0 if result["truncation"] == "manual" else result["warmup"])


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
    axes.plot(curve["x"], curve["low"], "--", color=INK, lw=1.1, label="1/√n")
    axes.plot(curve["x"], curve["y"], "o-", color=BLUE, ms=3.5, label="measured")
    options = result["options"]
    if wanted := options["absolute_precision"] or (options["precision"] or 0) * abs(
        result["estimate"]
    ):
        axes.axhline(wanted, color=ORANGE, ls=":", label="wanted")
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_formatter(FuncFormatter(short))
    axes.set(
        xlabel="runs" if sentences.by_runs(result) else "observations kept", ylabel="half-width"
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


def evidence_charts(result: Record, key: str, most: int | None = None) -> Iterator[Chart]:
    curves = result["evidence"]["curves"]
    present = [(name, entry) for name, entry in _captions(result).items() if name in curves]
    for name, (paint, (title, look_for, seen)) in present[:most]:
        painter = partial(paint, curve=curves[name], result=result)  # type: ignore[call-arg]
        yield Chart(title, look_for, seen, draw(painter, f"{key} {name}", f"{title}. {seen}"))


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
