"""A chart with its caption, and what the charts of several subjects share."""

import base64
import re
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from reports.charts.axis import Axis
from reports.charts.canvas import BLUE, DASHED, INK, Canvas, Pen
from reports.figures import printable
from reports.record.advice import Advice

REFERENCE = Pen(INK, 1.1, DASHED)  # for an estimate or a truth, to hold the rest against
_LONGEST_LABEL = 24
_ROW, _ROWS_FRAME, _LETTER = 17.5, 66, 5.8  # in points


@dataclass(frozen=True)
class Chart:
    title: str
    look_for: str
    seen: str
    svg: Markup

    @property
    def alone(self) -> str:
        """The chart as a file of its own."""
        opening = '<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" '
        return str(self.svg).replace("<svg ", opening, 1)

    @property
    def address(self) -> str:
        """That file, held in a link."""
        content = base64.b64encode(self.alone.encode(errors="replace")).decode()
        return f"data:image/svg+xml;base64,{content}"

    @property
    def file(self) -> str:
        return "-".join(re.findall(r"\w+", self.title.lower()))[:60] + ".svg"


def captioned(canvas: Canvas, title: str, look_for: str, seen: str) -> Chart:
    return Chart(title, look_for, seen, canvas.svg(printable(f"{title}. {seen}".strip())))


def label(text: str) -> str:
    shown = printable(text)
    return shown if len(shown) <= _LONGEST_LABEL else f"{shown[:9]}…{shown[10 - _LONGEST_LABEL :]}"


def time_label(unit: str | None) -> str:
    return f"time ({label(unit)})" if unit else "time"


def value_label(result: Advice) -> str:
    name = result.title or result.name
    return label(f"{name} ({result.unit})" if result.unit else name)


def with_rows(x: Axis, names: Sequence[str], row: float = _ROW) -> Canvas:
    """With a named row of that height for each thing compared, the first at y = 0."""
    ticks = {float(place): label(name) for place, name in enumerate(names)}
    rows = Axis(low=-0.6, high=len(names) - 0.4, ticks=ticks, rows=True)
    left = 14 + _LETTER * max(map(len, ticks.values()), default=0)
    return Canvas(x, rows, _ROWS_FRAME + row * len(names), round(left))


def bar(
    canvas: Canvas, row: float, points: Sequence[float], *, chosen: bool, colour: str = BLUE
) -> None:
    """`points` are an interval's lower end, its estimate and its upper end."""
    low, estimate, high = points
    pen = Pen(INK, 2.6) if chosen else Pen(colour, 1.4)
    canvas.line([low, high], [row, row], pen)
    canvas.uprights([(end, row - 0.2, row + 0.2) for end in (low, high)], Pen(pen.colour, 1))
    centre = Pen(INK, 0, shape="diamond", size=3) if chosen else Pen(colour, 0, shape="dot")
    canvas.line([estimate], [row], centre)
