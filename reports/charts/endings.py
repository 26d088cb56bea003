"""Curves over whole runs, and the runs' own results under their mean's interval."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from reports import endings, profiles
from reports.charts.axis import Axis
from reports.charts.canvas import COLOURS, GREY, PALE, SHAPES, Canvas, Pen
from reports.charts.chart import Chart, bar, captioned, label, time_label, value_label, with_rows
from reports.figures import span
from reports.record.advice import Advice
from reports.study.names import Names
from reports.subject import Subject

_MOST_CHARTS = 8  # of each sort
_MOST_ROWS = 12
_SCATTER = (0.3, 0.42, 0.36, 0.48, 0.24)  # below the bar, in rows, so that equal results show


def curve_charts(subject: Subject, results: Sequence[Advice]) -> Iterator[Chart]:
    names = subject.names
    for output, own in islice(endings.curves(results).items(), _MOST_CHARTS):
        shown = own[: len(COLOURS)]
        unit, step = profiles.scale(shown[0])
        canvas = Canvas(Axis(time_label(unit)), Axis(label(output)))
        for result, colour in zip(shown, COLOURS, strict=False):
            banded = [(p.middle / step, p.spread) for p in result.profile if p.spread]
            lows, highs = [own.low for _, own in banded], [own.high for _, own in banded]
            canvas.tint([time for time, _ in banded], lows, highs, colour)
        for result, colour, shape in zip(shown, COLOURS, SHAPES, strict=False):
            _curve(canvas, result, step, Pen(colour, 1.5, shape=shape, size=1.6), names)
        look_for = (
            "Lines are averages over the runs, and bars how well those are known. The tint is "
            "where a single run may lie."
        )
        seen = endings.partings(subject, output) or f"It is {endings.course(shown[0])}."
        yield captioned(canvas, f"{output} over the run", look_for, seen)


def _curve(canvas: Canvas, result: Advice, step: float, pen: Pen, names: Names) -> None:
    known = [(p.middle / step, p) for p in result.profile if p.estimate is not None]
    bars = [(time, p.interval.low, p.interval.high) for time, p in known if p.interval]
    canvas.uprights(bars, Pen(pen.colour, 1))
    times, means = [time for time, _ in known], [phase.estimate or 0 for _, phase in known]
    canvas.line(times, means, pen, label(names.setting(result.setting)))


def spread_charts(subject: Subject, results: Sequence[Advice]) -> Iterator[Chart]:
    names = subject.names
    figures: dict[str, list[Advice]] = defaultdict(list)
    for result in filter(endings.spread_of, results):
        figures[result.title].append(result)
    few = ((title, own) for title, own in figures.items() if len(own) <= _MOST_ROWS)
    for title, own in islice(few, _MOST_CHARTS):
        look_for = (
            "The bar is how well the average is known. The dots under it are the runs, and the "
            "pale strip is what one more may give."
        )
        yield captioned(_dots(own, names), f"Each run's {title}", look_for, _seen(own[0], names))


def _dots(results: Sequence[Advice], names: Names) -> Canvas:
    rows = [names.setting(result.setting) or "runs" for result in results]
    canvas = with_rows(Axis(value_label(results[0])), rows, row=30)
    for row, result in enumerate(results):
        found, spread = result.shown, endings.spread_of(result)
        assert spread is not None
        depths = [row - 0.2 + _SCATTER[i % len(_SCATTER)] for i in range(len(spread.results))]
        canvas.line([spread.low, spread.high], [row + 0.16] * 2, Pen(PALE, 9))
        canvas.line(spread.results, depths, Pen(GREY, 0, shape="dot", size=1.3))
        if found.interval:
            points = found.interval.low, found.estimate or 0, found.interval.high
            bar(canvas, row - 0.25, points, chosen=False)
    return canvas


def _seen(result: Advice, names: Names) -> str:
    found, spread = result.shown, endings.spread_of(result)
    where = f"For {name}, the" if (name := names.setting(result.setting)) else "The"
    one_more = endings.reach(spread) if spread else ""
    return f"{where} average is {span(found.interval)}, and one more run may give {one_more}."
