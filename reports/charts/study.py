"""A study's differences, its sweeps, and an output's profile."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import cycle, pairwise

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from reports import profiles
from reports.charts.bars import bar, rows
from reports.charts.drawing import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PALE,
    Chart,
    draw,
    label,
    logarithmic,
    short,
)
from reports.figures import Record, count, figure
from reports.study.grid import grid_of, study_of

_MOST_CHARTS = 12  # of each sort
_MOST_BARS = 30
_FEWEST_LEVELS = 3  # of a factor, for a line
_WIDE_SWEEP = 30  # its largest value over its least, for a logarithmic axis
_LINES = tuple(
    zip(
        (BLUE, ORANGE, "#17663a", "#7a3e9d", INK, "#a32020", "#00707a", GREY),
        "osD^vPX<",
        strict=True,
    )
)
Points = list[tuple[float, Record]]


def difference_charts(document: Record) -> Iterator[Chart]:
    """In percent, unless the baseline may be zero."""
    grid = grid_of(document)
    by_output: dict[str, list[tuple[str, Record]]] = defaultdict(list)
    for (output, setting), cell in grid.cells.items():
        if cell.difference and cell.difference["interval"]:
            key, name = (output, grid.title(setting)) if grid.factors else ("each output", output)
            doubt = " (rough)" * (cell.difference["verdict"] == "provisional")
            by_output[key].append((name + doubt, cell.difference))
    for output, every in list(by_output.items())[:_MOST_CHARTS]:
        shown, title = every[:_MOST_BARS], f"Change in {output}"
        clear = sum(found["change"] != "unclear" for _, found in every)
        seen = f"{clear:,} of {len(every):,} changes {'is' if clear == 1 else 'are'} clear."
        seen += f" The first {_MOST_BARS} are drawn." * (len(every) > _MOST_BARS)
        left = 0.3 + 0.075 * max(len(label(name)) for name, _ in shown)
        svg = draw(partial(_changes, shown), title, title, 1 + 0.26 * len(shown), left)
        yield Chart(title, "Bars that miss the line at zero, drawn with diamonds.", seen, svg)


def _changes(shown: Sequence[tuple[str, Record]], axes: Axes) -> None:
    in_percent = all(found["relative_interval"] for _, found in shown)
    for row, (_, found) in enumerate(shown):
        drawn = found
        if in_percent:
            ends = {end: 100 * value for end, value in found["relative_interval"].items()}
            drawn = {"estimate": 100 * found["relative"], "interval": ends}
        bar(axes, row, drawn, chosen=found["change"] != "unclear")
    axes.axvline(0, color=GREY, lw=1)
    axes.set_xlabel("change from the baseline" + ", %" * in_percent)
    rows(axes, [name for name, _ in shown])


def _number(text: str) -> float | None:
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None


def _swept(document: Record) -> str | None:
    """The numeric factor with the most values."""
    levels: dict[str, set[float | None]] = defaultdict(set)
    for result in document["results"]:
        for key, value in result["setting"].items():
            levels[key].add(_number(value))
    within = study_of(document).get("subgroups", ())
    numeric = [
        k for k, found in levels.items() if None not in found and len(found) >= _FEWEST_LEVELS
    ]
    return max(numeric, key=lambda key: (key not in within, len(levels[key])), default=None)


def sweep_charts(document: Record) -> Iterator[Chart]:
    if (factor := _swept(document)) is None:
        return
    charts: dict[str, dict[str, Points]] = defaultdict(lambda: defaultdict(list))
    for result in document["results"]:
        if factor in result["setting"] and result["estimate"] is not None:
            rest = ", ".join(f"{k}={v}" for k, v in result["setting"].items() if k != factor)
            charts[result["output"]][rest].append((float(result["setting"][factor]), result))
    for output, lines in list(charts.items())[:_MOST_CHARTS]:
        shown, title = dict(list(lines.items())[: len(_LINES)]), f"{output} against {factor}"
        means = [result["estimate"] for points in lines.values() for _, result in points]
        seen = f"It runs from {figure(min(means))} to {figure(max(means))}."
        seen += f" {len(shown)} of {count(len(lines), 'line')} are drawn." * (
            len(lines) > len(shown)
        )
        legend = math.ceil(len(shown) / 2) * (len(shown) > 1)
        svg = draw(partial(_sweep, shown, factor), title, title, 2.5 + 0.18 * legend, legend=legend)
        yield Chart(title, "Steps larger than the intervals. Hollow points are rough.", seen, svg)


def _sweep(lines: dict[str, Points], factor: str, axes: Axes) -> None:
    for (name, points), (colour, marker) in zip(lines.items(), cycle(_LINES), strict=False):
        points.sort(key=lambda point: point[0])
        # A legend leaves out a label that begins with an underscore.
        title = f" {label(name)}" if len(lines) > 1 else None
        xs, ys = zip(*((x, result["estimate"]) for x, result in points), strict=True)
        axes.plot(xs, ys, marker=marker, ms=4, color=colour, label=title)
        spans = [(x, *r["interval"].values()) for x, r in points if r["interval"]]
        rough = [(x, r["estimate"]) for x, r in points if r["verdict"] == "provisional"]
        if spans:
            axes.vlines(*zip(*spans, strict=True), color=colour, lw=1.1)
        if rough:
            axes.plot(*zip(*rough, strict=True), marker, ms=4.5, color=colour, mfc="white")
    levels = sorted({x for points in lines.values() for x, _ in points})
    steps = [later - earlier for earlier, later in pairwise(levels)]
    if levels[0] > 0 and levels[-1] >= _WIDE_SWEEP * levels[0] and steps[-1] > 2 * steps[0]:
        logarithmic(axes, "x")
    if len(levels) <= len(_LINES):
        axes.set_xticks(levels, list(map(short, levels)))
    first = next(iter(lines.values()))[0][1]
    axes.set(xlabel=label(factor), ylabel=label(first["unit"] or first["output"]))


def profile_chart(result: Record, key: object) -> Chart:
    unit, step = profiles.scale(result)
    known = [
        {**phase, "start": phase["start"] / step, "end": phase["end"] / step}
        for phase in result["profile"]
        if phase["estimate"] is not None
    ]

    def paint(axes: Axes) -> None:
        for phase in known:
            ends = [phase["start"], phase["end"]]
            if phase["interval"]:
                axes.fill_between(ends, *phase["interval"].values(), color=PALE, lw=0)
            style = "-" if phase["verdict"] != "provisional" else ":"
            axes.plot(ends, [phase["estimate"]] * 2, style, color=BLUE, lw=2, solid_capstyle="butt")
        across = f"time ({label(unit)})" if unit else "time"
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: figure(value)))
        axes.set(xlabel=across, ylabel=label(result["unit"] or result["output"]))

    seen = "No part has a mean yet."
    if known:
        peak = max(known, key=lambda phase: phase["estimate"])
        seen = f"It is highest from {figure(peak['start'])} to {figure(peak['end'])}."
    title = f"Profile of {result['name']}"
    look_for = (
        "Peaks that stand clear of the other parts' shaded intervals. Dotted parts are rough."
    )
    return Chart(title, look_for, seen, draw(paint, f"profile {key}", title))
