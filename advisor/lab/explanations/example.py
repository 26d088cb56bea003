"""What worked examples and measured trials are made of."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from estimators import Interval
from estimators.results import Array
from reports.lesson import Line, Plot

DRAWN_POINTS, _DRAWN_INTERVALS = 200, 40


@dataclass(frozen=True)
class Example:
    """`result` is the cut, or the ends of the interval, at which the `steps` arrive."""

    values: Array  # a row for each run, if there are several
    settings: Mapping[str, Any]
    given: str
    steps: Sequence[str]
    result: tuple[float, ...]
    picture: Plot
    reading: Sequence[str] = ("--kind", "observations")  # options that say what the file holds
    saved: str = "one to a line"


def shown(number: float) -> str:
    return f"{round(float(number), 9) + 0.0:.4g}".replace("-", "−")


def listing(numbers: Iterable[float]) -> str:
    return ", ".join(map(shown, numbers))


def curve(values: Iterable[float], first: float = 1, step: float = 1) -> Line:
    """Places and heights, for a picture."""
    heights = [float(value) for value in values]
    return [first + step * index for index in range(len(heights))], heights


def set_flags(settings: Mapping[str, Any]) -> list[str]:
    return [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]


def misses_picture(name: str, intervals: Sequence[Interval], truth: float) -> Plot:
    drawn = intervals[:_DRAWN_INTERVALS]
    return Plot(
        f"{name} where it fails",
        "Bars that do not reach the dashed line.",
        f"Of the first {len(drawn)} intervals, {sum(truth not in own for own in drawn)} miss.",
        ("experiment", "95% interval"),
        {},
        levels={"truth": truth},
        bars=[(own.low, own.high) for own in drawn],
    )
