"""The systems of a comparison."""

from collections.abc import Iterator

from matplotlib.axes import Axes

from reports.charts.bars import bar, rows
from reports.charts.drawing import (
    BLUE,
    INK,
    ORANGE,
    Chart,
    draw,
    label,
)
from reports.figures import Record

_MOST_SYSTEMS = 30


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
