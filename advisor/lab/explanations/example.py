"""What a worked example is made of."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from estimators.results import Array
from reports.lesson import Line, Plot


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
