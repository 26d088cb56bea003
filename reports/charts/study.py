"""A study's differences, its sweeps, and an output's profile."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product

from reports import profiles
from reports.charts.axis import Axis, short
from reports.charts.canvas import COLOURS, DOTTED, GREY, SHAPES, Canvas, Pen
from reports.charts.chart import Chart, bar, captioned, label, time_label, with_rows
from reports.figures import figure
from reports.record.advice import Advice
from reports.record.study import Difference
from reports.sentences import SURE
from reports.subject import Subject

_MOST_CHARTS = 12  # of each sort
_MOST_BARS = 30
_FEWEST_LEVELS = 3  # of a factor, for a line
_WIDE_SWEEP = 30  # its largest value over its least, for a logarithmic axis


def difference_charts(subject: Subject, titles: Sequence[str]) -> Iterator[Chart]:
    """In percent, unless the baseline may be zero."""
    grid = subject.grid
    by_output: dict[str, list[tuple[str, Difference]]] = defaultdict(list)
    outputs = grid.by_rank(titles)
    for output, setting in product(
        outputs[: _MOST_CHARTS if grid.factors else None], grid.settings
    ):
        if (
            (cell := grid.cells.get((output, setting)))
            and cell.difference
            and cell.difference.interval
        ):
            key, name = (output, grid.title(setting)) if grid.factors else ("each output", output)
            name = f"{name}, as run" if cell.stands_in and grid.factors else name
            rough = cell.difference.verdict == "provisional"
            by_output[key].append((f"{name} (rough)" if rough else name, cell.difference))
    for output, every in list(by_output.items())[:_MOST_CHARTS]:
        clear = sum(found.change != "unclear" for _, found in every)
        seen = f"{clear:,} of {len(every):,} changes {'is' if clear == 1 else 'are'} clear."
        if len(every) > _MOST_BARS:
            seen += f" The largest {_MOST_BARS} are drawn."
            every.sort(key=lambda own: -abs(own[1].estimate or 0))
        look_for = "Bars that miss the line at zero, drawn with diamonds."
        yield captioned(_changes(every[:_MOST_BARS]), f"Change in {output}", look_for, seen)


def _changes(shown: Sequence[tuple[str, Difference]]) -> Canvas:
    in_percent = all(found.relative_interval for _, found in shown)
    along = Axis("change from the baseline, %" if in_percent else "change from the baseline")
    canvas = with_rows(along, [name for name, _ in shown])
    for row, (_, found) in enumerate(shown):
        times, estimate, interval = 1, found.estimate, found.interval
        if in_percent:
            times, estimate, interval = 100, found.relative, found.relative_interval
        if interval:
            points = [times * point for point in (interval.low, estimate or 0, interval.high)]
            bar(canvas, row, points, chosen=found.change != "unclear")
    canvas.mark(0, Pen(GREY, 1))
    return canvas


def _number(text: str) -> float | None:
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None


def _swept(subject: Subject, wanted: str) -> str | None:
    """A numeric factor: the one wanted, or else that with the most values."""
    levels: dict[str, set[float | None]] = defaultdict(set)
    for result in subject.results:
        for key, value in result.setting.items():
            levels[key].add(_number(value))
    numeric = [
        key for key, found in levels.items() if None not in found and len(found) >= _FEWEST_LEVELS
    ]
    return max(
        numeric,
        key=lambda key: (key == wanted, key not in subject.subgroups, len(levels[key])),
        default=None,
    )


def sweep_charts(subject: Subject, results: Sequence[Advice], along: str = "") -> Iterator[Chart]:
    if (factor := _swept(subject, along)) is None:
        return
    names = subject.names
    charts: dict[str, dict[str, list[Advice]]] = defaultdict(lambda: defaultdict(list))
    for result in results:
        if factor in result.setting and result.shown.estimate is not None:
            rest = names.setting({k: v for k, v in result.setting.items() if k != factor})
            charts[result.title][rest].append(result)
    for output, lines in list(charts.items())[:_MOST_CHARTS]:
        shown = _spread_out(lines)
        means = [result.shown.estimate or 0 for line in lines.values() for result in line]
        seen = f"It runs from {figure(min(means))} to {figure(max(means))}."
        if len(lines) > len(shown):
            seen += f" {len(shown)} of {len(lines):,} lines are drawn, the extremes among them."
        look_for = (
            "Steps larger than the intervals. Hollow points are rough, or of the runs as they were."
        )
        yield captioned(_sweep(shown, factor), f"{output} against {factor}", look_for, seen)


def _spread_out(lines: Mapping[str, list[Advice]]) -> Mapping[str, list[Advice]]:
    """As many as there are colours, with those that reach lowest and highest among them."""
    if len(lines) <= len(COLOURS):
        return lines
    means = {name: [result.shown.estimate or 0 for result in line] for name, line in lines.items()}
    ranked = sorted(lines, key=lambda name: max(means[name]))
    lowest = min(lines, key=lambda name: min(means[name]))
    step = (len(ranked) - 1) / (len(COLOURS) - 1)
    kept = {lowest, *(ranked[round(place * step)] for place in range(1, len(COLOURS)))}
    return {name: line for name, line in lines.items() if name in kept}


def _sweep(lines: Mapping[str, Sequence[Advice]], factor: str) -> Canvas:
    def level(result: Advice) -> float:
        return float(result.setting[factor])

    first = next(iter(lines.values()))[0]
    levels = sorted({level(result) for line in lines.values() for result in line})
    steps = [later - earlier for earlier, later in pairwise(levels)]
    is_wide = levels[0] > 0 and levels[-1] >= _WIDE_SWEEP * levels[0] and steps[-1] > 2 * steps[0]
    ticks = {each: short(each) for each in levels} if len(levels) <= len(COLOURS) else None
    canvas = Canvas(
        Axis(label(factor), is_wide, ticks=ticks), Axis(label(first.unit or first.title))
    )
    for (name, line), colour, shape in zip(lines.items(), COLOURS, SHAPES, strict=False):
        results = sorted(line, key=level)
        is_dense = len(results) > _MOST_BARS
        bars = [(level(r), own.low, own.high) for r in results if (own := r.shown.interval)]
        canvas.uprights(bars, Pen(colour, 1.1))
        rough = [result for result in results if result.verdict not in SURE]
        title = label(name) if len(lines) > 1 else ""
        for some, pen, legend in (
            (results, Pen(colour, 1.4, shape=shape, size=1.2 if is_dense else 2.6), title),
            (rough, Pen("#fff", 0, shape="dot", size=0.7 if is_dense else 1.6), ""),
        ):
            canvas.line(list(map(level, some)), [r.shown.estimate or 0 for r in some], pen, legend)
    return canvas


def profile_chart(result: Advice) -> Chart:
    unit, step = profiles.scale(result)
    canvas = Canvas(Axis(time_label(unit)), Axis(label(result.unit or result.output)))
    known = [phase for phase in result.profile if phase.estimate is not None]
    for phase in known:
        ends = [phase.start / step, phase.end / step]
        if phase.interval:
            canvas.band(ends, [phase.interval.low] * 2, [phase.interval.high] * 2)
        dashes = DOTTED if phase.verdict == "provisional" else ""
        canvas.line(ends, [phase.estimate or 0] * 2, Pen(width=2, dashes=dashes))
    seen = "No part has a mean yet."
    if known:
        peak = max(known, key=lambda phase: phase.estimate or 0)
        seen = f"It is highest from {figure(peak.start / step)} to {figure(peak.end / step)}."
    look_for = (
        "Peaks that stand clear of the other parts' shaded intervals. Dotted parts are rough."
    )
    return captioned(canvas, f"Profile of {result.name}", look_for, seen)
