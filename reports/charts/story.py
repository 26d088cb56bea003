"""The pictures of a report's story, with captions in plain words."""

import math
from dataclasses import replace

from estimators import Interval
from reports import sentences
from reports.charts.axis import Axis
from reports.charts.canvas import BLUE, GREY, Canvas, Pen
from reports.charts.chart import REFERENCE, Chart, captioned, value_label, with_rows
from reports.charts.evidence import evidence_chart
from reports.figures import span
from reports.record.advice import Advice
from reports.record.evidence import Evidence

# Of the evidence, these are told in the story instead.
TOLD = ("average", "average-start", "series", "start", "precision")
# One run is too noisy to judge a warm-up on. An earlier release stored no average.
_BEST = {"series": ("average", "series"), "start": ("average-start", "average", "start", "series")}
_HALVING = "A fall along the dashed line: four times the data halves the range."
_MOST_DOTS = 100


def story_chart(result: Advice, name: str) -> Chart | None:
    """None if the record has nothing to draw it from."""
    if not (evidence := result.evidence):
        return None
    if name in ("range", "stretches"):
        paint = _range if name == "range" else _stretches
        return paint(result, evidence, result.interval) if result.interval else None
    if name == "start" and sentences.by_runs(result):
        return None
    if not (name := next((own for own in _BEST.get(name, [name]) if own in evidence.curves), "")):
        return None
    found = evidence_chart(result, evidence, name)
    if name == "precision":
        return replace(found, title="The range as the data grew", seen="", look_for=_HALVING)
    return found


def _range(result: Advice, evidence: Evidence, own: Interval) -> Chart:
    ranges = {"this report": (own, BLUE)}
    look_for, seen = "The length of the blue bar.", f"This report gives {span(own)}."
    naive = evidence.naive.interval if evidence.naive else None
    if usual := evidence.spreadsheet:
        ranges["a spreadsheet"] = usual, GREY
        seen += f" The usual formula on the runs' averages gives {span(usual, own)}."
        look_for = "A spreadsheet makes no allowance for lopsided results"
        look_for += "." if sentences.by_runs(result) else ", and keeps the warm-up."
    elif (
        naive
        and result.runs == 1
        and result.kind == "observations"
        and not sentences.by_runs(result)
    ):
        ranges["a spreadsheet"] = naive, GREY
        seen += f" The usual formula gives {span(naive, own)}."
        look_for = (
            "A spreadsheet keeps the warm-up and takes every value as fresh, so its range is "
            "often too short, or in the wrong place."
        )
    canvas = with_rows(Axis(value_label(result)), list(ranges))
    for row, (interval, colour) in enumerate(ranges.values()):
        canvas.line([interval.low, interval.high], [row, row], Pen(colour, 6))
    canvas.mark(result.estimate or 0, REFERENCE)
    return captioned(canvas, "The range", look_for, seen)


def _stretches(result: Advice, evidence: Evidence, own: Interval) -> Chart | None:
    means, each = evidence.means, "run" if result.runs > 1 else "stretch"
    if len(means) < 2:
        return None
    step = math.ceil(len(means) / _MOST_DOTS)
    canvas = Canvas(Axis(each), Axis(value_label(result)), height=150)
    canvas.band([0.5, len(means) + 0.5], [own.low] * 2, [own.high] * 2, "range")
    canvas.line(range(1, len(means) + 1, step), means[::step], Pen(width=0, shape="dot"))
    title = f"The average of each {each}" if step == 1 else f"The average of one {each} in {step}"
    look_for = "An even scatter. A slope, or one dot far off, would be a reason to run more."
    return captioned(canvas, title, look_for, "")
