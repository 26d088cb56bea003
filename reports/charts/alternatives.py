"""What the truncation rules and methods that were passed over would have given."""

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from reports import sentences
from reports.charts.bars import bar, rows
from reports.charts.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    Chart,
    draw,
    logarithmic,
    short,
    value_label,
)
from reports.figures import Record, count, figure, half_width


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
        axes.set_xlabel(value_label(result))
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
