"""Rules that correct the textbook interval. Each can only widen it."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Distribution, ErrorSource, Estimated, Memory, Sample, Width
from knowledge.compat import NOT, TEST
from knowledge.facts import Chosen, ask
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Correcting the interval")
rule = CHAPTER.rule
_RESULT = (Chosen.bind("option", topic="method"), Estimated.bind("option", "width_ratio"))
_LOPSIDED = (
    ErrorSource.bind("source"),
    Distribution.bind("mean_skewness"),
    TEST(lambda mean_skewness: abs(mean_skewness) > T.NEGLIGIBLE_SKEWNESS),
)


@rule(
    "WIDEN-01",
    *_RESULT,
    TEST(lambda width_ratio: width_ratio > 1),
    finding="A second opinion, from the slowest swings in the run, is more cautious.",
    evidence="Its interval is {width_ratio:.2f} times as wide.",
    consequence="Its standard error and degrees of freedom are used.",
    source=sources.ACCURACY,
    prominent=True,
)
def second_opinion_is_wider() -> Facts:
    yield ErrorSource(source="second-opinion")


@rule(
    "WIDEN-02",
    *_RESULT,
    TEST(lambda width_ratio: width_ratio <= 1),
    finding="No sign that the method's standard error is too small.",
    consequence="It is used as it stands.",
    source=sources.ACCURACY,
)
def method_error_stands() -> Facts:
    yield ErrorSource(source="method")


@rule(
    "WIDEN-03",
    *_LOPSIDED,
    Memory.bind("effective"),
    finding="The mean itself is lopsided, so the truth is likelier to lie beyond one end.",
    evidence="Its skewness is {mean_skewness:.3f}; under {NEGLIGIBLE_SKEWNESS:g} is negligible.",
    consequence="That arm is lengthened. Runs understate their skewness, so it is first multiplied "
    "by {SKEWNESS_ALLOWANCE:g} + {SHORT_RUN_ALLOWANCE:g}/{effective:.0f}.",
    source=sources.ACCURACY,
    prominent=True,
)
def lengthen_one_arm(source: str, mean_skewness: float, effective: float) -> Facts:
    allowance = T.SKEWNESS_ALLOWANCE + T.SHORT_RUN_ALLOWANCE / effective
    yield ask("interval", source, skewness=mean_skewness * allowance)


@rule(
    "WIDEN-04",
    *_LOPSIDED,
    Sample.bind("runs", design="results"),
    TEST(lambda runs: runs >= T.RELIABLE_RESULTS),
    finding="The results are lopsided, so the truth is likelier to lie beyond one end.",
    evidence="The skewness of their mean is {mean_skewness:.3f}; under {NEGLIGIBLE_SKEWNESS:g} is "
    "negligible.",
    consequence="That arm is lengthened, allowing for {RESULTS_SKEWNESS_ALLOWANCE:g} times the "
    "measured skewness.",
    source=sources.ACCURACY,
    prominent=True,
)
def lengthen_one_arm_of_results(source: str, mean_skewness: float) -> Facts:
    yield ask("interval", source, skewness=mean_skewness * T.RESULTS_SKEWNESS_ALLOWANCE)


@rule(
    "WIDEN-05",
    ErrorSource.bind("source"),
    NOT(Width()),
    finding="No sign that the mean is lopsided.",
    consequence="The interval is symmetric.",
    source=sources.ACCURACY,
)
def keep_symmetric(source: str) -> Facts:
    yield ask("interval", source, skewness=0.0)
