"""A live run's interval at each checkpoint."""

from collections.abc import Sequence

from reports import sentences
from reports.charts.axis import Axis
from reports.charts.canvas import BLUE, ORANGE, Canvas, Pen
from reports.charts.chart import Chart, captioned, value_label
from reports.record.advice import Advice, Checkpoint


def history_chart(result: Advice, checkpoints: Sequence[Checkpoint]) -> Chart:
    by_runs = sentences.by_runs(result)
    canvas = Canvas(Axis("runs" if by_runs else "observations"), Axis(value_label(result)))
    styles = ((True, BLUE, "dot", "reliable"), (False, ORANGE, "cross", "not yet reliable"))
    for reliable, colour, shape, name in styles:
        points = [
            (point.runs if by_runs else point.observations, point.estimate, point.half_width)
            for point in checkpoints
            if point.estimate is not None
            and point.half_width is not None
            and (point.verdict == "reliable") == reliable
        ]
        if points:
            xs, ys, _ = zip(*points, strict=True)
            canvas.uprights([(x, y - width, y + width) for x, y, width in points], Pen(colour, 1))
            canvas.line(xs, ys, Pen(colour, 0, shape=shape), name)
    seen = f"There were {len(checkpoints)}."
    return captioned(canvas, "Checkpoints", "Bars that shrink around one level.", seen)
