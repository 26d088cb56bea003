"""The charts of one output, each with what to look for and what was seen."""

from collections.abc import Callable, Iterator
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from reports import sentences
from reports.drawing import BLUE, GREY, INK, ORANGE, PALE, Chart, draw, label, logarithmic, short
from reports.figures import Record, count, figure, half_width

_MOST_SYSTEMS = 30
Painter = Callable[[Axes, Record, Record], None]
Caption = tuple[str, str, str]


def _measured(result: Record, name: str) -> float | None:
    return next((d["statistic"] for d in result["diagnostics"] if d["name"].endswith(name)), None)


def _value_label(result: Record) -> str:
    return label(result["unit"] or result["name"])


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
    axes.set_ylabel(_value_label(result))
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
    axes.set(xlabel="normal score", ylabel=_value_label(result))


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


def rows(axes: Axes, names: list[str]) -> None:
    axes.set_yticks(range(len(names)), [label(name) for name in names])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y", color="#e6e9ee", lw=0.6)
    axes.set_axisbelow(True)


def bar(axes: Axes, row: int, found: Record, *, chosen: bool, colour: str = BLUE) -> None:
    ends = [found["interval"]["low"], found["interval"]["high"]]
    axes.plot(ends, [row, row], "|-", color=INK if chosen else colour, lw=2.6 if chosen else 1.4)
    axes.plot(
        [found["estimate"]],
        [row],
        "D" if chosen else "o",
        color=INK if chosen else colour,
        ms=5 if chosen else 3.5,
    )


def _absent(axes: Axes, row: int, text: str) -> None:
    axes.text(
        0.01, row, text, transform=axes.get_yaxis_transform(), va="center", color=GREY, size=9
    )


def cuts_chart(result: Record, key: str) -> Chart:
    cuts = result["evidence"]["cuts"]

    def paint(axes: Axes) -> None:
        for row, cut in enumerate(cuts):
            if cut["point"] is None:
                _absent(axes, row, "no cut found")
            else:
                chosen = cut["name"] == result["truncation"]
                axes.plot(
                    [max(cut["point"], 0.5)],
                    [row],
                    "D" if chosen else "o",
                    color=INK if chosen else BLUE,
                    ms=6 if chosen else 5,
                )
        if result["warmup"]:
            axes.axvline(result["warmup"], color=ORANGE, ls="--", label="cut used")
        logarithmic(axes, "x")
        axes.set_xlim(0.35, max(10, result["observations"] / result["runs"]))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: short(x) if x >= 1 else ""))
        axes.set_xlabel("observations dropped (far left: none)")
        rows(axes, [sentences.option_name(cut["name"]) for cut in cuts])

    title = "Where each rule would have cut"
    seen = f"The cut used is {count(result['warmup'], 'observation')}, margin included."
    return Chart(
        title,
        "The rules often disagree widely. A diamond marks the chosen one.",
        seen,
        draw(paint, f"{key} cuts", title, 3.6, 1.05),
    )


def intervals_chart(result: Record, key: str) -> Chart:
    others = result["evidence"]["intervals"]
    shown = [{**result, "name": "the answer"}, *others] if result["interval"] else others

    def paint(axes: Axes) -> None:
        for row, other in enumerate(shown):
            if other["interval"] is None:
                _absent(axes, row, "does not apply")
            else:
                bar(
                    axes,
                    row,
                    other,
                    chosen=other["name"] == "the answer",
                    colour=ORANGE if other["name"] == "naive" else BLUE,
                )
        if result["interval"]:
            axes.axvline(result["estimate"], color=GREY, ls="--", lw=0.8)
        axes.set_xlabel(_value_label(result))
        rows(axes, [other["name"] for other in shown])

    title = "Each method's textbook interval"
    look_for = "Sound methods roughly agree. The naive one ignores correlation and warm-up."
    return Chart(title, look_for, _naive(result), draw(paint, f"{key} intervals", title, 3.6, 1.85))


def _naive(result: Record) -> str:
    naive = next((o for o in result["evidence"]["intervals"] if o["name"] == "naive"), None)
    ours, theirs = half_width(result["interval"]), naive and half_width(naive["interval"])
    if not ours or not naive or not theirs:
        return (
            "None of these should be quoted."
            if not ours
            else "There is no naive interval to compare."
        )
    offset = figure(abs(naive["estimate"] - result["estimate"]), ours)
    return f"The naive interval is {theirs / ours:.0%} as wide, and its centre is off by {offset}."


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
        axes.set(xlabel=along, ylabel=_value_label(result))

    title, seen = "Checkpoints", f"There were {len(result['control']['checkpoints'])}."
    return Chart(
        title, "Bars that shrink around one level.", seen, draw(paint, f"{key} history", title)
    )


def comparison_charts(found: Record) -> Iterator[Chart]:
    systems = [system for system in found["systems"] if system["estimate"] is not None]
    systems.sort(key=lambda system: system["estimate"], reverse=found["question"]["best"] == "max")
    del systems[_MOST_SYSTEMS:]
    names, height = [system["name"] for system in systems], 1 + 0.24 * len(systems)
    left = 0.3 + 0.075 * max((len(label(name)) for name in names), default=0)

    def intervals(axes: Axes) -> None:
        for row, system in enumerate(systems):
            exact = {"low": system["estimate"], "high": system["estimate"]}
            bar(
                axes,
                row,
                {**system, "interval": system["interval"] or exact},
                chosen=system["name"] in found["contenders"],
            )
        axes.set_xlabel(label(found["unit"] or found["name"]))
        rows(axes, names)

    def eliminations(axes: Axes) -> None:
        for row, name in enumerate(names):
            runs, stays = found["replications"][name], name in found["contenders"]
            axes.plot([0, runs], [row, row], color=INK if stays else BLUE)
            axes.plot([runs], [row], "D" if stays else "x", color=INK if stays else ORANGE)
        axes.set_xlabel("replications")
        rows(axes, names)

    if systems:
        title, seen = (
            "The systems side by side",
            f"The leading {len(systems)} are shown, best first.",
        )
        look_for = "Bars that do not overlap. Diamonds mark those not ruled out."
        yield Chart(title, look_for, seen, draw(intervals, "systems", title, height, left))
    if systems and not found["analyses"]:
        title, seen = (
            "Who was eliminated when",
            f"There were {sum(found['replications'].values()):,} replications in all.",
        )
        look_for = "Crosses far to the left: systems that were dropped cheaply."
        yield Chart(title, look_for, seen, draw(eliminations, "eliminations", title, height, left))
