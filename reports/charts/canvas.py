"""Lines, dots and bands on two axes, written straight to SVG.

Importing a plotting library takes longer than a whole study's analysis, and its output changes from
release to release, so that `verify` could not check a chart. Lengths here are in points.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from reports.charts.axis import Axis, Scale

INK, BLUE, PALE, ORANGE, GREY = "#1b2430", "#1f5fa8", "#c9dcf2", "#b4530a", "#66707d"
COLOURS = (BLUE, ORANGE, "#17663a", "#7a3e9d", INK, "#a32020", "#00707a", GREY)
DASHED, DOTTED = "5 2.5", "1.5 2.5"
SHAPES = ("dot", "square", "diamond", "triangle", "cross", "plus", "wedge", "arrow")
Numbers = Sequence[float]

WIDTH = 353  # on a phone, labels are then still about 10 px
LEFT, RIGHT = 59, 339  # the page's slider lies over these
_BOTTOM, _TOP, _LEGEND_ROW = 37, 7, 13
_LETTER = 5.4  # a generous mean width, at the legend's size
_SWATCH, _HATCH, _TICK = 15, 6, 3.5
_NUMBER = re.compile(r"[\d.]+")
_OUTLINES = {  # from the centre, for a size of one
    "square": "m-.8 -.8h1.6v1.6h-1.6z",
    "diamond": "m0 -1.2l1.2 1.2l-1.2 1.2l-1.2 -1.2z",
    "triangle": "m0 -1.1l1.1 2h-2.2z",
    "wedge": "m0 1.1l1.1 -2h-2.2z",
    "arrow": "m-1.1 0l2 1.1v-2.2z",
    "cross": "m-1 -1l2 2m0 -2l-2 2",
    "plus": "m-1.2 0h2.4m-1.2 -1.2v2.4",
}


@dataclass(frozen=True)
class Pen:
    """A `width` of zero draws no line. `shape` marks each point, at a radius of `size`."""

    colour: str = BLUE
    width: float = 1.2
    dashes: str = ""
    shape: str = ""
    size: float = 2.0

    def stroke(self, path: str) -> str:
        if not self.width or not path:
            return ""
        dashes = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        return f'<path d="{path}" stroke="{self.colour}" stroke-width="{self.width:g}"{dashes}/>'

    def marks(self, places: Iterable[str]) -> str:
        if not self.shape:
            return ""
        if self.shape == "dot":  # a line of no length, with round ends
            path = "".join(f"M{place}h0" for place in places)
            paint = f'stroke-width="{2 * self.size:g}" stroke-linecap="round"'
        else:
            outline = _NUMBER.sub(lambda n: f"{float(n[0]) * self.size:.3g}", _OUTLINES[self.shape])
            path, paint = "".join(f"M{place}{outline}" for place in places), f'fill="{self.colour}"'
        return f'<path d="{path}" stroke="{self.colour}" {paint}/>' if path else ""


class Canvas:
    """Things are drawn in the order given, once the axes have seen them all."""

    def __init__(self, x: Axis, y: Axis, height: float = 180, left: float = LEFT) -> None:
        self.x, self.y, self._height, self._left = x, y, height, left
        self._layers: list[Callable[[Scale, Scale], str]] = []
        self._legend: dict[str, Pen] = {}

    def _add(
        self, xs: Numbers, ys: Numbers, layer: Callable[[Scale, Scale], str], label: str, pen: Pen
    ) -> None:
        self.x.include(xs)
        self.y.include(ys)
        self._layers.append(layer)
        if label:
            self._legend[label] = pen

    def line(self, xs: Numbers, ys: Numbers, pen: Pen, label: str = "") -> None:
        def layer(across: Scale, up: Scale) -> str:
            places = list(_places(map(across, xs), map(up, ys)))
            return pen.stroke(f"M{' '.join(places)}" if places else "") + pen.marks(places)

        self._add(xs, ys, layer, label, pen)

    def uprights(
        self, bars: Sequence[tuple[float, float, float]], pen: Pen, label: str = ""
    ) -> None:
        """Each is an x, and the y at either end."""

        def layer(across: Scale, up: Scale) -> str:
            return pen.stroke(
                "".join(f"M{across(x):.1f} {up(a):.1f}V{up(b):.1f}" for x, a, b in bars)
            )

        self._add([bar[0] for bar in bars], [y for bar in bars for y in bar[1:]], layer, label, pen)

    def level(self, y: float, pen: Pen, label: str = "") -> None:
        """From side to side."""

        def layer(across: Scale, up: Scale) -> str:
            return pen.stroke(f"M{across.start:g} {up(y):.1f}H{across.end:g}")

        self._add([], [y], layer, label, pen)

    def mark(self, x: float, pen: Pen, label: str = "") -> None:
        """From top to bottom."""

        def layer(across: Scale, up: Scale) -> str:
            return pen.stroke(f"M{across(x):.1f} {up.start:g}V{up.end:g}")

        self._add([x], [], layer, label, pen)

    def band(self, xs: Numbers, lows: Numbers, highs: Numbers, label: str = "") -> None:
        def layer(across: Scale, up: Scale) -> str:
            outline = _places(map(across, [*xs, *xs[::-1]]), map(up, [*highs, *lows[::-1]]))
            return (
                f'<path d="M{" ".join(outline)}z" fill="{PALE}" stroke="{PALE}" stroke-width=".6"/>'
            )

        self._add(xs, [*lows, *highs], layer, label, Pen(PALE, 7))

    def tint(self, xs: Numbers, lows: Numbers, highs: Numbers, colour: str) -> None:
        """A band through which others show."""

        def layer(across: Scale, up: Scale) -> str:
            outline = _places(map(across, [*xs, *xs[::-1]]), map(up, [*highs, *lows[::-1]]))
            return f'<path d="M{" ".join(outline)}z" fill="{colour}" opacity=".13"/>' if xs else ""

        self._add(xs, [*lows, *highs], layer, "", Pen())

    def hatch(self, start: float, end: float, label: str) -> None:
        """A stretch of x, which shows without its colour too."""
        pen = Pen(ORANGE, 0.5)

        def layer(across: Scale, up: Scale) -> str:
            left, right, height = across(start), across(end), up.start - up.end
            strokes = []
            for foot in range(math.floor(left - height), math.ceil(right), _HATCH):
                a, b = max(foot, left), min(foot + height, right)
                strokes.append(f"M{a:.1f} {up.start - a + foot:.1f}l{b - a:.1f} {a - b:.1f}")
            area = f"M{left:.1f} {up.end:g}H{right:.1f}V{up.start:g}H{left:.1f}z"
            return f'<path d="{area}" fill="{ORANGE}" opacity=".18"/>{pen.stroke("".join(strokes))}'

        self._add([start, end], [], layer, label, Pen("#e3bfa1", 7))

    def note(self, y: float, text: str) -> None:
        """At the left, in place of something to draw."""

        def layer(across: Scale, up: Scale) -> str:
            return _text(
                across.start + 4, up(y) + 3, text, "start", f' fill="{GREY}" font-size="9"'
            )

        self._add([], [y], layer, "", Pen())

    def svg(self, description: str) -> Markup:
        legend = list(self._legend_rows())
        top = _TOP + _LEGEND_ROW * max(1, len(legend))
        height = self._height + _LEGEND_ROW * max(0, len(legend) - 1)
        across, up = self.x.scale(self._left, RIGHT), self.y.scale(height - _BOTTOM, top)
        drawn = "".join(layer(across, up) for layer in self._layers)
        return Markup(
            f'<svg role="img" aria-label="{escape(description)}" viewBox="0 0 {WIDTH} {height:g}">'
            f'<g fill="none" font-size="10">{self._axes(across, up)}{drawn}{"".join(legend)}'
            "</g></svg>"
        )

    def _axes(self, across: Scale, up: Scale) -> str:
        (xs, x_label), (ys, y_label) = self.x.labelled(across), self.y.labelled(up)
        left, (top, foot) = across.start, sorted((up.start, up.end))
        frame = f"M{left:g} {top:g}V{foot:g}H{across.end:g}"
        frame += "".join(f"M{across(x):.1f} {foot:g}v{_TICK}" for x in xs)
        if self.y.rows:
            rules = Pen("#e6e9ee", 0.6).stroke(
                "".join(f"M{left:g} {up(y):.1f}H{RIGHT}" for y in ys)
            )
        else:
            rules = Pen(GREY, 0.8).stroke("".join(f"M{left:g} {up(y):.1f}h-{_TICK}" for y in ys))
        words = [_text(across(x), foot + 15, text, "middle") for x, text in xs.items()]
        words += [_text(left - 6, up(y) + 3.5, text, "end") for y, text in ys.items()]
        words.append(_text((left + across.end) / 2, foot + 30, x_label, "middle"))
        words.append(_text(-(top + foot) / 2, 11, y_label, "middle", ' transform="rotate(-90)"'))
        return f'{rules}{Pen(GREY, 0.8).stroke(frame)}<g fill="{INK}">{"".join(words)}</g>'

    def _legend_rows(self) -> Iterator[str]:
        """Filled from the right, so that each ends at the chart's edge."""
        rows: list[list[tuple[str, Pen, float]]] = []
        room = 0.0
        for label, pen in self._legend.items():
            width = _SWATCH + 14 + _LETTER * len(label)
            if width > room:
                rows.append([])
                room = WIDTH
            rows[-1].append((label, pen, width))
            room -= width
        for number, row in enumerate(rows):
            x, y, parts = WIDTH - sum(width for *_, width in row), _TOP + _LEGEND_ROW * number, []
            for label, pen, width in row:
                parts.append(pen.stroke(f"M{x:.1f} {y}h{_SWATCH}"))
                parts.append(pen.marks([f"{x + _SWATCH / 2:.1f} {y}"]))
                parts.append(
                    _text(x + _SWATCH + 4, y + 3, label, "start", f' fill="{INK}" font-size="9"')
                )
                x += width
            yield "".join(parts)


def _places(xs: Iterable[float], ys: Iterable[float]) -> Iterator[str]:
    return (f"{x:.1f} {y:.1f}" for x, y in zip(xs, ys, strict=True))


def _text(x: float, y: float, text: str, anchor: str, style: str = "") -> str:
    if not text:
        return ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{style}>{escape(text)}</text>'
