"""Coverage studies and lessons, as text, CSV and pages."""

import csv
import io
from collections.abc import Sequence
from itertools import cycle
from typing import TYPE_CHECKING

from reports.figures import Record, figure, percent
from reports.lesson import Course, Lesson, Plot
from reports.mathml import mathml
from reports.page import environment
from reports.terminal import table, wrapped

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from reports.charts.drawing import Chart

LEGEND = (
    "Coverage is among the intervals given, with its own 95% limits; the advisor gives one only "
    "when "
    "its verdict is reliable. Misled is the share of all experiments that gave a wrong interval."
)
_LESSON_LEGEND = (
    "Given is how often the method gave an interval, and coverage how often that held the truth; "
    "the brackets show how far chance may have moved this figure. Misled is how often it gave one "
    "that missed. Bias is the estimate's average error, and sq. error the average of its square."
)
_MOST_STACKS = 36


def coverage_rows(results: Sequence[Record]) -> list[list[str]]:
    """The share dropped has a column only if anything was."""
    titles = "interval,length,given,coverage,misled,half-width,bias,sq. error,cut"
    rows = [titles.split(",")]
    for row in results:
        covered = "–"
        if row["coverage"] is not None:
            low, high = 100 * row["coverage_low"], 100 * row["coverage_high"]
            covered = f"{row['coverage']:.0%} ({low:.0f} to {high:.0f})"
        size = f"{row['runs']} × {row['length']:,}" if row["runs"] > 1 else f"{row['length']:,}"
        measures = (
            figure(row[key], abs(row[key] or 0)) for key in ("half_width", "bias", "squared_error")
        )
        rows.append(
            [
                row["contender"],
                size,
                f"{row['answered']:.0%}",
                covered,
                f"{row['misled']:.0%}",
                *measures,
                f"{row['dropped'] or 0:.1%}",
            ]
        )
    return rows if any(row["dropped"] for row in results) else [row[:-1] for row in rows]


def _opening(study: Record) -> str:
    truth = (
        "which has no steady state"
        if study["truth"] is None
        else f"with true mean {study['truth']:.6g}"
    )
    repeats, confidence = study["results"][0]["repeats"], percent(study["confidence"])
    model = f"{study['description']}, {truth}"
    return f"{repeats:,} experiments on: {model}. Each interval claims {confidence}."


def coverage_text(study: Record, width: int) -> str:
    blocks = [
        wrapped([_opening(study)], width),
        table(coverage_rows(study["results"]), width),
        wrapped([LEGEND], width),
    ]
    return "\n\n".join(blocks)


def coverage_csv(study: Record) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(study["results"][0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(study["results"])
    return text.getvalue()


def _stack(stack: Record, key: int) -> "Chart":
    from reports.charts.drawing import BLUE, INK, ORANGE, Chart, draw

    trials = list(enumerate(stack["trials"], 1))
    groups = {hit: [(n, t) for n, t in trials if t and t["hit"] == hit] for hit in (True, False)}

    def paint(axes: "Axes") -> None:
        for hit, group in groups.items():
            if group:
                lows, highs = ([trial[end] for _, trial in group] for end in ("low", "high"))
                axes.hlines(
                    [n for n, _ in group],
                    lows,
                    highs,
                    color=BLUE if hit else ORANGE,
                    lw=1.3,
                    label="hit" if hit else "",
                )
        if missed := groups[False]:
            axes.plot(
                [t["estimate"] for _, t in missed],
                [n for n, _ in missed],
                "x",
                color=ORANGE,
                ms=4,
                label="miss",
            )
        if stack["truth"] is not None:
            axes.axvline(stack["truth"], color=INK, ls="--", lw=1, label="truth")
        axes.set(
            ylabel="experiment",
            xlabel="interval",
            xlim=stack.get("span"),
            ylim=(len(trials) + 1, 0),
        )

    given = sum(map(len, groups.values()))
    seen = f"In the first {len(trials)} experiments, {len(groups[False])} of {given} missed."
    return Chart(
        stack["title"],
        "Bars that cross the dashed line.",
        seen,
        draw(paint, f"stack {key}", f"{stack['title']}. {seen}", 3.0),
    )


def _stacks(stacks: Sequence[Record]) -> list["Chart"]:
    """On one scale, so that widths can be compared by eye."""
    ends = sorted(
        t[end] for stack in stacks for t in filter(None, stack["trials"]) for end in ("low", "high")
    )
    span = None
    if ends and ends[0] < ends[-1]:
        low, high = ends[0], ends[-1 - len(ends) // 200]
        span = (low - (high - low) / 30, high + (high - low) / 30) if low < high else None
    return [_stack({**stack, "span": span}, key) for key, stack in enumerate(stacks[:_MOST_STACKS])]


def plotted(plot: Plot) -> "Chart":
    from reports.charts.drawing import BLUE, GREY, INK, ORANGE, Chart, draw, logarithmic

    def paint(axes: "Axes") -> None:
        styles = cycle([(BLUE, "-", "o"), (ORANGE, "--", "s")])
        for (name, (x, y)), (colour, dashes, marker) in zip(
            plot.lines.items(), styles, strict=False
        ):
            shown = marker if plot.points or len(x) < 30 else ""
            axes.plot(
                x,
                y,
                color=colour,
                ls="" if plot.points else dashes,
                marker=shown,
                ms=3,
                lw=1.1,
                label=name or None,
            )
        for (name, at), dashes in zip(plot.marks.items(), cycle([":", "-."]), strict=False):
            axes.axvline(at, color=GREY if dashes == ":" else ORANGE, ls=dashes, label=name)
        for name, at in plot.levels.items():
            axes.axhline(at, color=INK, ls="--", lw=1, label=name)
        for hit, colour in ((True, BLUE), (False, ORANGE)):
            bars = [
                (place, low, high)
                for place, (low, high) in enumerate(plot.bars, 1)
                if any(low <= level <= high for level in plot.levels.values()) == hit
            ]
            if bars:
                axes.vlines(*zip(*bars, strict=True), color=colour, label="hit" if hit else "miss")
        if plot.logarithmic:
            logarithmic(axes, "x")
        axes.set(xlabel=plot.axes[0], ylabel=plot.axes[1])

    return Chart(
        plot.title, plot.look_for, plot.seen, draw(paint, plot.title, f"{plot.title}. {plot.seen}")
    )


def coverage_page(study: Record, stacks: Sequence[Record]) -> str:
    return (
        environment()
        .get_template("coverage.html")
        .render(
            opening=_opening(study),
            seed=study["seed"],
            rows=coverage_rows(study["results"]),
            legend=LEGEND,
            charts=_stacks(stacks),
        )
    )


def course_page(course: Course, seed: int, *, solutions: bool) -> str:
    template = environment().get_template("course.html")
    return template.render(course=course, seed=seed, solutions=solutions)


def lesson_page(number: int, lesson: Lesson, seed: int, *, solutions: bool, index: str = "") -> str:
    """`index` is the file of the course's page, if there is one."""
    return (
        environment()
        .get_template("lesson.html")
        .render(
            number=number,
            index=index,
            lesson=lesson,
            seed=seed,
            solutions=solutions,
            formula=mathml(lesson.formula),
            charts=[*map(plotted, lesson.plots), *_stacks(lesson.stacks)],
            rows=coverage_rows(lesson.coverage),
            legend=_LESSON_LEGEND,
        )
    )
