"""Rules on a figure that is worked out from the wait, by Little's formula."""

from knowledge import sources
from knowledge.engine import Rulebook
from knowledge.facts import UNDECIDED, Conclusion, Finding
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Indirect estimates")
rule = CHAPTER.rule


class Implied(Finding):
    """`verdict` is the wait's. `counts`: it is a number present. `ending`: the runs end.

    `apart`: its interval does not meet that of the same figure, measured directly.
    """

    FIELDS = "name verdict counts ending apart"


@rule(
    "LITTLE-01",
    Implied.bind("name", verdict=Verdict.RELIABLE, apart=True),
    finding="The {name} that follows from the wait is not the one that was measured.",
    consequence="Check the rate and the service time, and that they are in the wait's unit.",
    source=sources.DEFINITION,
    prominent=True,
)
def disagrees_with_the_direct() -> Facts:
    yield Conclusion(verdict=Verdict.PROVISIONAL)


@rule(
    "LITTLE-02",
    Implied(verdict=Verdict.RELIABLE, counts=True, ending=True),
    UNDECIDED,
    finding="Little's formula is for the long run, and these runs end.",
    consequence="Measure the number directly, with --derive.",
    source=sources.DEFINITION,
    prominent=True,
)
def needs_a_long_run() -> Facts:
    yield Conclusion(verdict=Verdict.PROVISIONAL)


@rule(
    "LITTLE-03",
    Implied.bind("verdict"),
    UNDECIDED,
    finding="What is known exactly adds no error to the wait's.",
    consequence="The figure has the wait's interval, moved and scaled, and its verdict.",
    source=f"{sources.PAWLIKOWSKI}, introduction",
)
def as_good_as_the_wait(verdict: Verdict) -> Facts:
    yield Conclusion(verdict=verdict)


LITTLE = Rulebook("Estimating from the wait", [CHAPTER])
