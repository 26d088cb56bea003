"""Rules that choose how to put an interval on a quantile."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Doubt
from knowledge.compat import NOT, TEST, P
from knowledge.engine import Rulebook
from knowledge.facts import UNDECIDED, Advise, Conclusion, Failed, Finding, ask
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Quantiles and probabilities")
rule = CHAPTER.rule
_BARRED = (Verdict.UNSTEADY, Verdict.CONSTANT)
# These come of the values' shape and number, on which a share or a quantile is judged afresh.
_OF_THE_MEAN_ALONE = ("no mean", "extremes", "lopsided", "few results", "rare", "short")


class Wanted(Finding):
    """`what` is "quantile", "probability" or "variance", and `at` its probability or its limit."""

    FIELDS = "what at kind mean_verdict"


class SourceDoubt(Finding):
    """A doubt about the mean, for this `reason`, with what the rule `found`."""

    FIELDS = "reason found"


class Share(Finding):
    """The analysis of how often the output lies beyond a value. `events` are effective ones.

    For a variance it is that of the squares, and `events` are the effective values of a lopsided
    series.
    """

    FIELDS = "verdict events length runs"


class Bounded(Finding):
    """Two order statistics enclose the quantile."""


@rule(
    "TAIL-01",
    Wanted.bind("what", "mean_verdict"),
    TEST(lambda mean_verdict: mean_verdict in _BARRED),
    finding="The output is {mean_verdict}.",
    consequence="A {what} of it gets the same verdict.",
    source=sources.DEFINITION,
)
def inherit_verdict(mean_verdict: str) -> Facts:
    yield Conclusion(verdict=Verdict(mean_verdict))


@rule(
    "TAIL-09",
    SourceDoubt.bind("reason", "found"),
    TEST(lambda reason: reason not in _OF_THE_MEAN_ALONE),
    Conclusion(verdict=P(lambda verdict: verdict in (Verdict.RELIABLE, Verdict.PROVISIONAL))),
    NOT(Doubt()),
    finding="{found}",
    consequence="That bears on every figure from these values, so this one is provisional too.",
    source=sources.DEFINITION,
)
def inherit_doubt(reason: str) -> Facts:
    return Doubt(reason=reason), Conclusion(verdict=Verdict.PROVISIONAL)


@rule(
    "TAIL-02",
    Wanted.bind("at", what="quantile", kind="replications"),
    UNDECIDED,
    finding="The {at:g} quantile is wanted of independent results.",
    consequence="Two of the sorted results bound it, whatever their distribution.",
    source=sources.partly(sources.ALEXOPOULOS, "order statistics as the point estimate"),
)
def use_order_statistics() -> Facts:
    yield ask("order-statistics")


@rule(
    "TAIL-03",
    Bounded(),
    finding="There are enough results on both sides of the quantile.",
    consequence="The interval holds at least its confidence, and is reliable.",
    source=sources.DEFINITION,
)
def quantile_bounded() -> Facts:
    yield Conclusion(verdict=Verdict.RELIABLE)


@rule(
    "TAIL-04",
    Failed(task="order-statistics"),
    Wanted.bind("at"),
    finding="Too few results lie beyond the quantile to bound it.",
    consequence="Run until about {FEWEST_EVENTS:g} do.",
    source=sources.DEFINITION,
)
def quantile_unbounded(at: float) -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=0, runs=T.FEWEST_EVENTS / min(at, 1 - at))


@rule(
    "TAIL-10",
    Wanted(what="variance"),
    UNDECIDED,
    finding="The variance is the mean of the squared deviations, which are correlated too.",
    consequence="They are analysed as an output of their own.",
    source=sources.partly(sources.PAWLIKOWSKI, "analysing other parameters as means"),
)
def analyse_the_squares() -> Facts:
    yield ask("squares")


@rule(
    "TAIL-05",
    Wanted.bind("what", "at"),
    TEST(lambda what: what != "variance"),
    UNDECIDED,
    finding="A {what} ({at:g}) turns on how often the output lies beyond one value.",
    consequence="That share is analysed as an output of its own.",
    source=sources.partly(sources.PAWLIKOWSKI, "analysing a probability as a mean"),
)
def analyse_the_indicator() -> Facts:
    yield ask("indicator")


@rule(
    "TAIL-06",
    Wanted(what="quantile"),
    Share.bind("events", "length", "runs", verdict=Verdict.RELIABLE),
    TEST(lambda events: events < T.QUANTILE_EVENTS),
    finding="The quantile rests on a few extreme values or spells.",
    evidence="What lies beyond it is worth {events:.0f} independent values; {QUANTILE_EVENTS:g} "
    "are needed.",
    consequence="Its interval is provisional.",
    source=sources.ACCURACY,
)
def few_spells_beyond(events: float, length: int, runs: int) -> Facts:
    growth = T.ADVISED_EVENTS / events
    yield Conclusion(verdict=Verdict.PROVISIONAL)
    yield Advise(length=length * growth, runs=runs * growth)


@rule(
    "TAIL-11",
    Wanted(what="variance"),
    Share.bind("events", "length", verdict=Verdict.RELIABLE),
    TEST(lambda events, length: length > 0 and events < T.VARIANCE_EFFECTIVE),
    finding="The output is lopsided, so its variance rests on a few long spells.",
    evidence="The run is worth {events:,.0f} independent values; {VARIANCE_EFFECTIVE:,.0f} are "
    "needed.",
    consequence="Its interval is provisional.",
    source=sources.ACCURACY,
)
def too_short_for_a_variance(events: float, length: int) -> Facts:
    yield Conclusion(verdict=Verdict.PROVISIONAL)
    yield Advise(length=length * T.PRECISION_MARGIN * T.VARIANCE_EFFECTIVE / events, runs=0)


@rule(
    "TAIL-07",
    Share.bind("verdict"),
    UNDECIDED,
    finding="The verdict on that output is {verdict}.",
    consequence="It carries over.",
    source=sources.DEFINITION,
)
def share_decides(verdict: str) -> Facts:
    yield Conclusion(verdict=Verdict(verdict))


@rule(
    "TAIL-08",
    Wanted(what="quantile"),
    Share(),
    finding="A quantile's interval is read off the thin end of the data.",
    consequence="The share's interval is widened {QUANTILE_ALLOWANCE:g} times before it is turned "
    "into one for the quantile.",
    source=sources.ACCURACY,
)
def invert_the_share() -> Facts:
    yield ask("invert", allowance=T.QUANTILE_ALLOWANCE)


QUANTILE = Rulebook("Analysing a quantile or a probability", [CHAPTER], recurring=True)
