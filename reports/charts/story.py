"""The pictures of a report's story, with captions in plain words."""

from dataclasses import replace

from matplotlib.axes import Axes

from reports import sentences
from reports.charts.drawing import BLUE, GREY, INK, PALE, Chart, draw, value_label
from reports.charts.evidence import evidence_chart
from reports.figures import Record, span

# Of the evidence, these are told in the story instead.
TOLD = ("series", "start", "precision")
_HALVING = "A fall along the dashed line: four times the data halves the range."
_MOST_DOTS = 100


def story_chart(result: Record, name: str, key: str) -> Chart | None:
    """None if the record has nothing to draw it from."""
    if not result["evidence"]:
        return None
    if name in ("range", "stretches"):
        return (_range if name == "range" else _stretches)(result, key)
    curves = result["evidence"]["curves"]
    if name == "start" and name not in curves:  # the warm-up is long, or there is none
        name = "" if sentences.by_runs(result) else "welch" if "welch" in curves else "series"
    if name not in curves:
        return None
    found = evidence_chart(result, name, key)
    if name == "welch":
        return replace(found, title="The average of the runs")
    if name == "precision":
        return replace(found, title="The range as the data grew", seen="", look_for=_HALVING)
    return found


def _range(result: Record, key: str) -> Chart | None:
    if not (own := result["interval"]):
        return None
    naive: Record = next((i for i in result["evidence"]["intervals"] if i["name"] == "naive"), {})
    ranges = {"this report": (own, BLUE)}
    if naive.get("interval") and result["kind"] == "observations" and not sentences.by_runs(result):
        ranges["a spreadsheet"] = naive["interval"], GREY

    def paint(axes: Axes) -> None:
        for place, (interval, colour) in enumerate(ranges.values()):
            axes.plot([interval["low"], interval["high"]], [-place] * 2, color=colour, lw=6)
        axes.axvline(result["estimate"], color=INK, ls="--", lw=1.1)
        axes.set_yticks([-place for place in range(len(ranges))], list(ranges))
        axes.set(ylim=(0.4 - len(ranges), 0.6), xlabel=value_label(result))

    seen = f"This report gives {span(own)}."
    look_for = "The length of the blue bar."
    if len(ranges) > 1:
        seen += f" The usual formula gives {span(naive['interval'], own)}."
        look_for = (
            "A spreadsheet keeps the warm-up and takes every value as fresh, so its range is "
            "often too short, or in the wrong place."
        )
    return Chart("The range", look_for, seen, draw(paint, f"{key} range", seen, 1.7, left=1.25))


def _stretches(result: Record, key: str) -> Chart | None:
    means, each = result["evidence"]["means"], "run" if result["runs"] > 1 else "stretch"
    if len(means) < 2 or not result["interval"]:
        return None
    step = -(-len(means) // _MOST_DOTS)
    places = range(1, len(means) + 1, step)

    def paint(axes: Axes) -> None:
        axes.axhspan(
            result["interval"]["low"], result["interval"]["high"], color=PALE, label="range"
        )
        axes.plot(places, means[::step], "o", color=BLUE, ms=3.5)
        axes.set(xlabel=each, ylabel=value_label(result))

    title = f"The average of each {each}" if step == 1 else f"The average of one {each} in {step}"
    look_for = "An even scatter. A slope, or one dot far off, would be a reason to run more."
    return Chart(title, look_for, "", draw(paint, f"{key} stretches", title, 2.1))
