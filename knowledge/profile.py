"""Rules that say what the intervals of a profile rest on."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.engine import Rulebook
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("The mean by time of cycle")
rule = CHAPTER.rule


class Cycles(Finding):
    """`cycles` are those in a typical run."""

    FIELDS = "runs cycles finite"


class Basis(Finding):
    FIELDS = "basis"


@rule(
    "PROFILE-01",
    Cycles.bind("runs", "cycles", finite=False),
    TEST(
        lambda runs, cycles: runs < T.RELIABLE_RESULTS and (runs == 1 or cycles >= T.FEWEST_VALUES)
    ),
    finding="There are few runs for a profile, and {cycles:,} cycles in each.",
    consequence="Each part of the cycle is analysed as a series, with a value for each cycle.",
    source=sources.DEFINITION,
)
def a_value_for_each_cycle() -> Facts:
    yield Basis(basis="cycles")


@rule(
    "PROFILE-02",
    Cycles.bind("runs"),
    NOT(Basis()),
    finding="The profile has {runs:,} independent runs to rest on.",
    consequence="Each part's interval comes from the spread between them.",
    source=sources.DEFINITION,
)
def a_value_for_each_run() -> Facts:
    yield Basis(basis="runs")


PROFILE = Rulebook("Profiles", [CHAPTER])
