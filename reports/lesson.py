"""What a lesson is made of. The numbers in it come from the caller."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reports.figures import Record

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
    stacks: Sequence[Record] = ()  # intervals hitting and missing
    table: Sequence[Sequence[str]] = ()
    coverage: Sequence[Record] = ()  # rows from the laboratory
    outcome: str
    idea: str
    formula: str  # for `mathml`
    symbols: str
    exercises: Sequence[Exercise]
    further: str
    commands: Sequence[str]


# Each part's title and summary, and its lessons with their numbers and files.
Course = Sequence[tuple[str, str, Sequence[tuple[int, str, Lesson]]]]
