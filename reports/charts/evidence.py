"""The evidence on one output, each chart with what to look for and what was seen."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from reports import sentences
from reports.charts import run
from reports.charts.axis import Axis
from reports.charts.canvas import DOTTED, GREY, ORANGE, Canvas, Pen
from reports.charts.chart import REFERENCE, Chart, captioned, value_label
from reports.figures import count, figure, half_width
from reports.record.advice import Advice
from reports.record.evidence import Curve, Evidence

_DOTTED_LINE = Pen(width=1.4, shape="dot")


def _series(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    return captioned(run.series(result, evidence, curve), *run.whole_caption(result))


def _start(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    return captioned(
        run.series(result, evidence, curve),
        "The start, enlarged",
        "The hatching should cover the unusual beginning.",
        f"It ends after {count(result.warmup, 'observation')}.",
    )


def _average(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    return captioned(run.series(result, evidence, curve), *run.average_caption(result))


def _average_start(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    title, *caption = run.average_caption(result)
    return captioned(run.series(result, evidence, curve), f"{title}, at their start", *caption)


def _welch(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    seen = "No level stretch was confirmed."
    if result.interval:
        seen = f"The warm-up was taken as {count(result.warmup, 'observation')}."
    look_for = "The smoothed average of the runs should level off early."
    return captioned(run.welch(result, evidence, curve), "Welch's plot", look_for, seen)


def _cusum(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    canvas = Canvas(Axis("observations"), Axis("sum of shortfalls"))
    canvas.band(curve.x, curve.low, curve.high, "chance")
    canvas.line(curve.x, curve.y, Pen(width=1.6))
    canvas.level(0, Pen(GREY, 0.8))
    peak = max(curve.y, key=abs)
    seen = f"It leaves the band, as after a {'low' if peak > 0 else 'high'} start."
    return captioned(
        canvas,
        "CUSUM, before any cut",
        "An early peak outside the band. It stands about where the warm-up ends.",
        seen if abs(peak) > curve.high[0] else "It stays within the band.",
    )


def _rescaled(scale: str, result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    canvas = Canvas(Axis("observations"), Axis(f"{scale} of {value_label(result)}"))
    canvas.line(curve.x, curve.y, Pen(width=1.4))
    look_for = "A start unlike the rest, which a few large values would hide on the usual scale."
    seen = f"The warm-up was taken as {count(result.warmup, 'observation')}."
    return captioned(canvas, f"On a {scale} scale", look_for, seen)


def _autocorrelation(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    canvas = Canvas(Axis("observations apart"), Axis("correlation"))
    canvas.band(curve.x, curve.low, curve.high, "chance")
    canvas.uprights([(x, 0, y) for x, y in zip(curve.x, curve.y, strict=True)], Pen(width=2))
    canvas.level(0, Pen(GREY, 0.8))
    seen = "It was not used, as the analysis stopped earlier."
    if time := result.measured("Autocorrelation: integrated time"):
        seen = f"About {figure(time, time)} observations are worth one independent one."
    look_for = (
        "Bars that fall quickly into the shaded band. The slower they fall, the less each value "
        "adds."
    )
    return captioned(canvas, "Autocorrelation", look_for, seen)


def _normal(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    canvas = Canvas(Axis("normal score"), Axis(value_label(result)))
    canvas.line(curve.x, curve.low, REFERENCE, "normal")
    canvas.line(curve.x, curve.y, Pen(width=0, shape="dot"))
    seen = "They were not tested."
    if test := evidence.tests.get("Shapiro-Wilk on the means"):
        finding = "They depart from it" if test.rejected else "No sign of a departure"
        seen = f"{finding} (Shapiro-Wilk p = {test.p_value:.3f})."
    title = f"Means of {evidence.means_of} against a normal"
    return captioned(canvas, title, "Points near the dashed line.", seen)


def _batch_size(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    canvas = Canvas(Axis("batch size", logarithmic=True), Axis("variance ÷ naive", low=0))
    canvas.band(curve.x, curve.low, curve.high, "95% limits")
    canvas.line(curve.x, curve.y, _DOTTED_LINE)
    return captioned(
        canvas,
        "Variance against batch size",
        "A plateau. If it is still climbing at the right, the run is short for its memory.",
        f"The longest batches give {figure(curve.y[-1], curve.y[-1])} times the naive variance.",
    )


def _cycles(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    canvas = Canvas(
        Axis("cycle length", logarithmic=True), Axis("share this long", logarithmic=True)
    )
    canvas.line(curve.x, curve.y, _DOTTED_LINE)
    cycles = result.measured("Regeneration: cycles")
    return captioned(
        canvas,
        "Regeneration cycles",
        "A curve that bends down. A straight tail would mean that a few cycles carry the result.",
        f"There are {cycles:,.0f} cycles." if cycles else "The rules did not need to examine them.",
    )


def _precision(result: Advice, evidence: Evidence, curve: Curve) -> Chart:
    amount = "runs" if sentences.by_runs(result) else "observations kept"
    canvas = Canvas(Axis(amount), Axis("± of the range", low=0))
    canvas.line(curve.x, curve.low, REFERENCE, "expected")
    canvas.line(curve.x, curve.y, _DOTTED_LINE, "measured")
    relative = (result.options.precision or 0) * abs(result.estimate or 0)
    if wanted := result.options.absolute_precision or relative:
        canvas.level(wanted, Pen(ORANGE, 1.4, DOTTED), "wanted")
    width = half_width(result.interval)
    return captioned(
        canvas,
        "Precision against run length",
        "A fall along the dashed line: four times the data halves the interval.",
        f"With all the data the half-width is {figure(width, width)}.",
    )


_CHARTS: dict[str, Callable[[Advice, Evidence, Curve], Chart]] = {
    "average": _average,
    "average-start": _average_start,
    "series": _series,
    "start": _start,
    "welch": _welch,
    "cusum": _cusum,
    "logarithm": partial(_rescaled, "log"),
    "root": partial(_rescaled, "square-root"),
    "autocorrelation": _autocorrelation,
    "normal": _normal,
    "batch-size": _batch_size,
    "cycles": _cycles,
    "precision": _precision,
}


def evidence_chart(result: Advice, evidence: Evidence, name: str) -> Chart:
    return _CHARTS[name](result, evidence, evidence.curves[name])


def evidence_charts(
    result: Advice, evidence: Evidence, most: int | None = None, without: Sequence[str] = ()
) -> Iterator[Chart]:
    present = [name for name in _CHARTS if name in evidence.curves and name not in without]
    return (evidence_chart(result, evidence, name) for name in present[:most])
