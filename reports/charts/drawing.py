"""matplotlib figures as small, repeatable, inline SVG."""

import base64
import hashlib
import io
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass

from markupsafe import Markup, escape
from matplotlib import rc_context, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from reports.figures import Record, printable

INK, BLUE, PALE, ORANGE, GREY = "#1b2430", "#1f5fa8", "#c9dcf2", "#b4530a", "#66707d"
_WIDTH = 4.9  # inches: at 375 px, ten-point labels are still about 10 px
_LONGEST_LABEL = 24
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "advisor",
    "text.parse_math": False,
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.formatter.limits": (-4, 7),
    "xtick.color": INK,
    "ytick.color": INK,
    "lines.linewidth": 1.4,
    "legend.frameon": False,
    "legend.fontsize": 9,
}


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


def label(text: str) -> str:
    shown = printable(text)
    return shown if len(shown) <= _LONGEST_LABEL else f"{shown[:9]}…{shown[10 - _LONGEST_LABEL :]}"


def value_label(result: Record) -> str:
    name = result["output"] or result["name"]
    return label(f"{name} ({result['unit']})" if result["unit"] else name)


def short(value: float, _: object = None) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1e12:
            return f"{value / size:.4g}{suffix}"
    return f"{value:.4g}"


def logarithmic(axes: Axes, which: str) -> None:
    """With plain numbers for ticks; matplotlib's own are typeset, which is slow."""
    axis = axes.xaxis if which == "x" else axes.yaxis
    (axes.set_xscale if which == "x" else axes.set_yscale)("log")
    axis.set_major_formatter(FuncFormatter(short))
    axis.set_minor_locator(NullLocator())


def draw(
    paint: Callable[[Axes], object],
    key: str,
    description: str,
    height: float = 2.5,
    left: float = 0.82,
    legend: int = 0,
) -> Markup:
    """`key` must be unique on the page. `height` and the `left` margin are in inches.

    `legend` makes room for that many rows of long labels, two to a row.
    """
    defaults = {name: value for name, value in rcParamsDefault.items() if name != "backend"}
    with rc_context(defaults | _STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.simplefilter("ignore")  # of glyphs that only the browser needs to have
        figure = Figure(figsize=(_WIDTH, height))
        # Fixed margins: a layout engine would draw everything twice.
        top = max(0.28, 0.1 + 0.2 * legend)
        figure.subplots_adjust(left / _WIDTH, 0.52 / height, 0.96, 1 - top / height)
        axes = figure.add_subplot()
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        paint(axes)
        if axes.get_legend_handles_labels()[0]:
            axes.legend(
                loc="lower right",
                bbox_to_anchor=(1.03, 0.99),
                ncols=2 if legend else 3,
                borderpad=0,
                columnspacing=1,
                handlelength=1.6,
            )
        text = io.StringIO()
        figure.savefig(text, format="svg", transparent=True, metadata={"Date": None})
    return _inline(text.getvalue(), key, description)


def _inline(svg: str, key: str, description: str) -> Markup:
    """Strip the file's wrapping, and make ids unique. Only tags are touched, never their text."""
    box = re.search(r'viewBox="[^"]*"', svg)
    body = svg[svg.index(">", svg.index("<svg")) + 1 :]
    body = re.sub(r"(?s)<metadata>.*?</metadata>|<style.*?</style>|<!--.*?-->", "", body)
    prefix = "c" + hashlib.sha256(key.encode()).hexdigest()[:6]

    def tidy(found: re.Match[str]) -> str:
        tag = re.sub(r'^<g id="[^"]*"', "<g", found[0]).replace("xlink:href", "href")
        tag = re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", tag)
        tag = re.sub(
            r"font-family: [^;\"]*;?|(font: [\d.]+px) [^;\"]*",
            lambda m: f"font-size: {m[1][6:]}" if m[1] else "",
            tag,
        )
        return re.sub(r"\s+", " ", re.sub(r"(\d\.\d\d)\d+", r"\1", tag))

    body = re.sub(r">\s+<", "><", re.sub(r"<[^>]*>", tidy, body)).strip()
    return Markup(
        f'<svg role="img" aria-label="{escape(description)}" {box[0] if box else ""}>{body}'
    )
