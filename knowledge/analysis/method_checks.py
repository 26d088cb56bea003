"""Rules that check a method's result, and accept or reject it."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Agreement, Doubt, Estimated, Sample
from knowledge.analysis.method import AUTOMATIC, OVERRIDDEN
from knowledge.compat import NOT, TEST
from knowledge.facts import UNDECIDED, Advise, Chosen, Conclusion, Failed, Rejected, reject
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Checking the method")
rule = CHAPTER.rule
_LAST_RESORTS = ("replications", "batch-means")


@rule(
    "METHODCHECK-01",
    Failed.bind("option", "obstacle", task="estimate"),
    TEST(lambda option: option not in _LAST_RESORTS),
    AUTOMATIC,
    finding="The {option} method gave no interval: {obstacle}.",
    consequence="The next choice is tried.",
    source=sources.DEFINITION,
)
def method_gave_nothing(option: str) -> Facts:
    yield from reject(option)


@rule(
    "METHODCHECK-02",
    Failed.bind("option", task="estimate", obstacle="one-run"),
    OVERRIDDEN,
    finding="The method that you chose, {option}, needs several runs.",
    consequence="Make about {RELIABLE_RESULTS:g}, or let the advisor choose the method.",
    source=sources.ACCURACY,
)
def method_needs_runs(option: str) -> Facts:
    yield Chosen(topic="method", option=option)
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=0, runs=T.RELIABLE_RESULTS)


@rule(
    "METHODCHECK-03",
    Failed.bind("option", "obstacle", task="estimate"),
    Sample.bind("length"),
    NOT(Rejected.bind("option")),
    UNDECIDED,
    finding="The {option} method gave no interval: {obstacle}.",
    consequence="Run longer; or, if you chose the method, let the advisor choose.",
    source=sources.ACCURACY,
)
def no_method_left(option: str, length: int) -> Facts:
    yield Chosen(topic="method", option=option)
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=length * T.BLIND_GROWTH, runs=0)


@rule(
    "METHODCHECK-04",
    Estimated.bind("option", "variance_ratio"),
    TEST(lambda option: option not in _LAST_RESORTS),
    TEST(
        lambda variance_ratio: not 1 / T.VARIANCE_AGREEMENT < variance_ratio < T.VARIANCE_AGREEMENT
    ),
    AUTOMATIC,
    finding="The {option} method disagrees with a second opinion from the slowest swings.",
    evidence="The second variance is {variance_ratio:.2f} times the first; they may differ by a "
    "factor of {VARIANCE_AGREEMENT:g}.",
    consequence="The next choice is tried.",
    source=sources.TOURNAMENT,
)
def variances_disagree(option: str) -> Facts:
    yield from reject(option)


@rule(
    "METHODCHECK-06",
    Agreement.bind("ratio", "p_value", "means", "skewness"),
    Sample.bind("runs", design="runs"),
    TEST(
        lambda ratio, p_value, runs, skewness: (
            (
                ratio > T.RUNS_DISAGREE
                and (runs < T.RELIABLE_RESULTS or abs(skewness) > T.ODD_LEVELS)
            )
            or (runs == 2 and p_value < T.AGREEMENT_LEVEL)
        )
    ),
    finding="The runs settle at different levels: {means}.",
    evidence="The variance between them is {ratio:,.1f} times what the swings within explain (p = "
    "{p_value:.1g}). For few or uneven levels the limit is {RUNS_DISAGREE:g} times, and for two "
    "p = {AGREEMENT_LEVEL:g}.",
    consequence="If their settings differ, analyse each on its own. If the model can settle in "
    "several places, make ten runs or more and give --horizon finite.",
    source=sources.ACCURACY,
    prominent=True,
)
def runs_disagree() -> Facts:
    yield Doubt(reason="runs disagree")


@rule(
    "METHODCHECK-05",
    Estimated.bind("option", "freedom"),
    NOT(Rejected.bind("option")),
    finding="The range starts from the {option} method, which passed its check.",
    evidence="It gives a variance on {freedom:,.0f} degrees of freedom.",
    consequence="Its mean is the estimate.",
    source=sources.DEFINITION,
    prominent=True,
)
def method_accepted(option: str) -> Facts:
    yield Chosen(topic="method", option=option)
