"""Rules that say what the test for start-up bias shows, and how far to trust it."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import TEST
from knowledge.engine import Rulebook
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("The test for start-up bias")
rule = CHAPTER.rule
_FIGURES = "The statistic is {statistic:.3g} on {freedom:,.0f} degrees of freedom, against a "
_FIGURES += "limit of {threshold:.3g} (p = {p_value:.2g})."
_NAMES = ("statistic", "freedom", "threshold", "p_value")


class Tested(Finding):
    """The second half is worth `effective` independent values, and `each_batch` of it so many.

    `either`: a test of both sides would reject.
    """

    FIELDS = "rejected either statistic threshold p_value freedom effective each_batch skewness"


@rule(
    "BIAS-01",
    Tested.bind(*_NAMES, rejected=True),
    finding="The start differs from the rest of the run.",
    evidence=_FIGURES,
    consequence="Drop a warm-up, or a longer one, and test again.",
    source=sources.SCHRUBEN,
)
def start_is_biased() -> Facts:
    return ()


@rule(
    "BIAS-04",
    Tested(rejected=False, either=True),
    finding="The start differs from the rest of the run, but not on the side that you named.",
    consequence="Test the other side, or either.",
    source=sources.DEFINITION,
)
def biased_the_other_way() -> Facts:
    return ()


@rule(
    "BIAS-02",
    Tested.bind(*_NAMES, rejected=False, either=False),
    finding="There is no sign that the start differs from the rest of the run.",
    evidence=_FIGURES,
    consequence="That is no proof: a short run can hide a bias.",
    source=sources.SCHRUBEN,
)
def no_sign_of_bias() -> Facts:
    return ()


def _enough(skewness: float) -> float:
    return T.VARIANCE_EFFECTIVE if abs(skewness) > T.SKEWED else T.ROOM_FOR_FEW_BATCHES


@rule(
    "BIAS-03",
    Tested.bind("effective", "each_batch", "skewness"),
    TEST(
        lambda effective, each_batch, skewness: (
            effective < _enough(skewness) or each_batch < T.SPANS_PER_BATCH
        )
    ),
    finding="The run, or each batch, is short for the output's memory and shape.",
    consequence="The test then finds a bias more often than its level says.",
    source=sources.ACCURACY,
)
def variance_is_understated() -> Facts:
    return ()


BIAS = Rulebook("Testing for start-up bias", [CHAPTER])
