"""Charts with a named row for each thing compared."""

from matplotlib.axes import Axes

from reports.charts.drawing import (
    BLUE,
    INK,
    label,
)
from reports.figures import Record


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
