"""What a lesson is made of. The numbers in it come from the caller."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reports.figures import Record


@dataclass(frozen=True)
class Plot:
    """`lines` maps a label to x and y values; `marks` and `levels` to an x or a y."""

    title: str
    look_for: str
    seen: str
    axes: tuple[str, str]
    lines: Mapping[str, tuple[Sequence[float], Sequence[float]]]
    marks: Mapping[str, float] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)
    logarithmic: bool = False
    points: bool = False


@dataclass(frozen=True)
class Lesson:
    title: str
    question: str
    idea: str
    formula: str  # for `mathml`
    experiment: str
    exercises: Sequence[tuple[str, str]]  # each with its solution
    plots: Sequence[Plot] = ()
    stacks: Sequence[Record] = ()  # intervals hitting and missing
    coverage: Sequence[Record] = ()  # rows from the laboratory
    table: Sequence[Sequence[str]] = ()
