"""The systems of a comparison."""

from collections.abc import Iterator, Sequence

from reports.charts.axis import Axis
from reports.charts.canvas import BLUE, INK, ORANGE, Pen
from reports.charts.chart import Chart, bar, captioned, label, with_rows
from reports.record.comparison import Comparison, Entrant

_MOST_SYSTEMS = 16


def comparison_charts(found: Comparison) -> Iterator[Chart]:
    systems = [system for system in found.systems if system.estimate is not None]
    systems.sort(key=lambda system: system.estimate or 0, reverse=found.question.best == "max")
    if leading := systems[:_MOST_SYSTEMS]:
        yield _side_by_side(found, leading)
        if not found.analyses:
            yield _eliminations(found, [system.name for system in leading])


def _side_by_side(found: Comparison, systems: Sequence[Entrant]) -> Chart:
    canvas = with_rows(Axis(label(found.unit or found.name)), [system.name for system in systems])
    for row, system in enumerate(systems):
        estimate, interval = system.estimate or 0, system.interval
        points = (interval.low, estimate, interval.high) if interval else (estimate,) * 3
        bar(canvas, row, points, chosen=system.name in found.contenders)
    return captioned(
        canvas,
        "The systems side by side",
        "Bars that do not overlap. Diamonds mark those not ruled out.",
        f"The leading {len(systems)} are shown, best first.",
    )


def _eliminations(found: Comparison, names: Sequence[str]) -> Chart:
    canvas = with_rows(Axis("replications"), names)
    for row, name in enumerate(names):
        runs, stays = found.replications[name], name in found.contenders
        canvas.line([0, runs], [row, row], Pen(INK if stays else BLUE, 1.4))
        end = Pen(INK, shape="diamond", size=3) if stays else Pen(ORANGE, shape="cross", size=3)
        canvas.line([runs], [row], end)
    return captioned(
        canvas,
        "Who was eliminated when",
        "Crosses far to the left: systems that were dropped cheaply.",
        f"There were {sum(found.replications.values()):,} replications in all.",
    )
