"""The pictures of lessons, explanations and the coverage laboratory."""

from collections.abc import Sequence
from itertools import cycle

from reports.charts.axis import Axis
from reports.charts.canvas import BLUE, DASHED, DOTTED, GREY, ORANGE, Canvas, Pen
from reports.charts.chart import REFERENCE, Chart, captioned
from reports.lesson import Plot, Stack

_MOST_STACKS = 36
_FEWEST_UNMARKED = 30  # points of a line
_WIDEST_CUT_OFF = 200  # one end in so many may lie beyond the stacks' scale
_HIT, _MISS = Pen(BLUE, 1.3), Pen(ORANGE, 1.3)


def plotted(plot: Plot) -> Chart:
    canvas = Canvas(Axis(plot.axes[0], plot.logarithmic), Axis(plot.axes[1]))
    styles = cycle([(BLUE, "", "dot"), (ORANGE, DASHED, "square")])
    for (name, (xs, ys)), (colour, dashes, shape) in zip(plot.lines.items(), styles, strict=False):
        marked = plot.points or len(xs) < _FEWEST_UNMARKED
        pen = Pen(colour, 0 if plot.points else 1.1, dashes, shape if marked else "", 1.8)
        canvas.line(xs, ys, pen, name)
    marks = cycle([Pen(GREY, 1.4, DOTTED), Pen(ORANGE, 1.4, DASHED)])
    for (name, x), pen in zip(plot.marks.items(), marks, strict=False):
        canvas.mark(x, pen, name)
    for name, y in plot.levels.items():
        canvas.level(y, REFERENCE, name)
    for place, (low, high) in enumerate(plot.bars, 1):
        hit = any(low <= level <= high for level in plot.levels.values())
        canvas.uprights([(place, low, high)], _HIT if hit else _MISS, "hit" if hit else "miss")
    return captioned(canvas, plot.title, plot.look_for, plot.seen)


def stacked(stacks: Sequence[Stack]) -> list[Chart]:
    """On one scale, so that widths can be compared by eye."""
    bars = [bar for stack in stacks for bar in stack.bars if bar]
    ends = sorted(end for bar in bars for end in (bar.low, bar.high))
    low = high = None
    if ends and ends[0] < (last := ends[-1 - len(ends) // _WIDEST_CUT_OFF]):
        low, high = ends[0] - (last - ends[0]) / 30, last + (last - ends[0]) / 30
    return [_stack(stack, Axis("interval", low=low, high=high)) for stack in stacks[:_MOST_STACKS]]


def _stack(stack: Stack, along: Axis) -> Chart:
    canvas = Canvas(along, Axis("experiment", low=0, high=len(stack.bars) + 1), height=216)
    given = {place: bar for place, bar in enumerate(stack.bars, 1) if bar}
    for place, bar in given.items():
        canvas.line(
            [bar.low, bar.high], [place] * 2, _HIT if bar.hit else _MISS, "hit" if bar.hit else ""
        )
    missed = {place: bar.estimate for place, bar in given.items() if not bar.hit}
    if missed:
        canvas.line(list(missed.values()), list(missed), Pen(ORANGE, 0, shape="cross"), "miss")
    if stack.truth is not None:
        canvas.mark(stack.truth, REFERENCE, "truth")
    seen = f"In the first {len(stack.bars)} experiments, {len(missed)} of {len(given)} missed."
    return captioned(canvas, stack.title, "Bars that cross the dashed line.", seen)
