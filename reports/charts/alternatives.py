"""What the truncation rules and methods that were passed over would have given."""

import math

from reports import sentences
from reports.charts.axis import Axis, short
from reports.charts.canvas import BLUE, DASHED, GREY, INK, ORANGE, Pen
from reports.charts.chart import Chart, bar, captioned, value_label, with_rows
from reports.figures import count, figure
from reports.record.advice import Advice
from reports.record.evidence import Evidence, OtherInterval

_NO_CUT = 0.5  # where a cut of nothing stands, on a logarithmic axis


def cuts_chart(result: Advice, evidence: Evidence) -> Chart:
    length = max(10, result.observations / result.runs)
    ticks = {10.0**power: short(10**power) for power in range(int(math.log10(length)) + 1)}
    along = Axis("observations dropped (far left: none)", True, 0.7 * _NO_CUT, length, ticks)
    canvas = with_rows(along, [sentences.option_name(cut.name) for cut in evidence.cuts])
    for row, cut in enumerate(evidence.cuts):
        if cut.point is None:
            canvas.note(row, "no cut found")
        else:
            chosen = cut.name == result.truncation
            pen = Pen(INK, shape="diamond", size=3) if chosen else Pen(shape="dot", size=2.7)
            canvas.line([max(cut.point, _NO_CUT)], [row], pen)
    if result.warmup:
        canvas.mark(result.warmup, Pen(ORANGE, 1.4, DASHED), "cut used")
    return captioned(
        canvas,
        "Where each rule would have cut",
        "The rules often disagree widely. A diamond marks the chosen one.",
        f"The cut used is {count(result.warmup, 'observation')}, margin included.",
    )


def intervals_chart(result: Advice, evidence: Evidence) -> Chart:
    shown: dict[str, Advice | OtherInterval] = {"the answer": result} if result.interval else {}
    shown |= {other.name: other for other in evidence.intervals}
    canvas = with_rows(Axis(value_label(result)), list(shown))
    for row, (name, found) in enumerate(shown.items()):
        if found.interval is None or found.estimate is None:
            canvas.note(row, "does not apply")
        else:
            points = found.interval.low, found.estimate, found.interval.high
            bar(
                canvas,
                row,
                points,
                chosen=found is result,
                colour=ORANGE if name == "naive" else BLUE,
            )
    if result.interval and result.estimate is not None:
        canvas.mark(result.estimate, Pen(GREY, 0.8, DASHED))
    look_for = "Sound methods roughly agree. The naive one ignores correlation and warm-up."
    return captioned(canvas, "Each method's textbook interval", look_for, _naive(result, evidence))


def _naive(result: Advice, evidence: Evidence) -> str:
    if not result.interval or not (ours := result.interval.half_width):
        return "None of these should be quoted."
    naive = evidence.naive
    if not naive or not naive.interval or not (theirs := naive.interval.half_width):
        return "There is no naive interval to compare."
    offset = figure(abs((naive.estimate or 0) - (result.estimate or 0)), ours)
    return f"The naive interval is {theirs / ours:.0%} as wide, and its centre is off by {offset}."
