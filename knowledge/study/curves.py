"""Rules on curves over whole runs: which to offer, and when two of them part."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Curves")
rule = CHAPTER.rule


class Drawable(Finding):
    """An output for which no profile was asked. `drawn` curves have been offered before it.

    `finite` and `unsteady`: it is so in some setting. `chosen`: the rules made it finite.
    `shaped`: it has a peak or is a total, and has no long-run value.
    `memory` is von Neumann's score for lists in cells, and zero if it has none.
    """

    FIELDS = "settings runs drawn timed finite chosen unsteady shaped memory"


class Draw(Finding):
    pass


class Apart(Finding):
    """Two curves differ beyond chance in so many parts. `worse` is the verdict on their runs."""

    FIELDS = "higher lower worse"


class Parted(Finding):
    FIELDS = "change verdict"


@rule(
    "CURVE-01",
    Drawable.bind(*Drawable.FIELDS.split()),
    TEST(
        lambda settings, drawn: (
            settings <= T.CURVES_ON_A_CHART and drawn + settings <= T.MOST_CURVES
        )
    ),
    TEST(
        lambda runs, timed, finite, chosen, unsteady, shaped, memory: (
            chosen
            or (timed and shaped)
            or memory > T.MEMORY_SCORE
            or (timed and runs >= T.FEWEST_ENDINGS and (finite or unsteady))
        )
    ),
    finding="The output's course over a run is part of the answer.",
    consequence="Its mean over the runs is given against time.",
    source=sources.DEFINITION,
)
def offer_a_curve() -> Facts:
    yield Draw()


def _verdict(worse: Verdict) -> Verdict:
    return worse if worse == Verdict.RELIABLE else Verdict.PROVISIONAL


@rule(
    "CURVE-02",
    Apart.bind("higher", "lower", "worse"),
    TEST(lambda higher, lower: higher + lower > 0),
    finding="Some curves differ by more than chance allows, at all their times together.",
    consequence="They part there, which is no more reliable than their runs' means are.",
    source=sources.partly(sources.ALEXOPOULOS, "Bonferroni's inequality", sources.ENDINGS),
)
def curves_part(higher: int, lower: int, worse: Verdict) -> Facts:
    change = "both" if higher and lower else "higher" if higher else "lower"
    yield Parted(change=change, verdict=_verdict(worse))


@rule(
    "CURVE-03",
    Apart.bind("worse"),
    NOT(Parted()),
    finding="No sign that some curves part.",
    consequence="A gap too small for these runs to show could still be there.",
    source=sources.ENDINGS,
)
def curves_stay_together(worse: Verdict) -> Facts:
    yield Parted(change="unclear", verdict=_verdict(worse))
