"""What a lesson is made of. The numbers in it come from the caller."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Line = tuple[Sequence[float], Sequence[float]]


@dataclass(frozen=True)
class Plot:
    """`lines` maps a label to x and y values; `marks` and `levels` to an x or a y."""

    title: str
    look_for: str
    seen: str
    axes: tuple[str, str]
    lines: Mapping[str, Line]
    marks: Mapping[str, float] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)
    logarithmic: bool = False
    points: bool = False
    bars: Sequence[tuple[float, float]] = ()  # intervals, which miss if they hold no level


class Bar(NamedTuple):
    low: float
    estimate: float
    high: float
    hit: bool


@dataclass(frozen=True)
class Stack:
    """Intervals hitting and missing, with None where an experiment gave none."""

    title: str
    truth: float | None
    bars: Sequence[Bar | None]


@dataclass(frozen=True)
class CoverageRow:
    """One contender on one case. `coverage` and what follows it are among the intervals given."""

    model: str
    length: int
    runs: int
    contender: str
    repeats: int
    answered: float
    misled: float
    coverage: float | None
    coverage_low: float | None
    coverage_high: float | None
    half_width: float | None
    bias: float | None
    squared_error: float | None
    dropped: float | None


@dataclass(frozen=True)
class Exercise:
    question: str
    solution: str
    by_hand: bool = False


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """In the order of the page. Nothing before the `experiment` gives the `prediction` away."""

    title: str
    goals: Sequence[str]
    question: str
    setting: str
    prediction: str
    experiment: str
    plots: Sequence[Plot] = ()
    stacks: Sequence[Stack] = ()
    table: Sequence[Sequence[str]] = ()
    coverage: Sequence[CoverageRow] = ()
    outcome: str
    idea: str
    formula: str  # for `mathml`
    symbols: str
    exercises: Sequence[Exercise]
    further: str
    commands: Sequence[str]


# Each part's title and summary, and its lessons with their numbers and files.
Course = Sequence[tuple[str, str, Sequence[tuple[int, str, Lesson]]]]
