"""Rules that give a study one warm-up period."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.facts import Finding, Override
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("One warm-up")
rule = CHAPTER.rule


class Slowest(Finding):
    """Of the results with this verdict, the one whose cut ends last. The slowest comes first."""

    FIELDS = "name verdict end"


class Period(Finding):
    """The result that sets the warm-up, and the range in which to find a round number."""

    FIELDS = "name least most"


class Span(Finding):
    """A result, with the `share` of its runs that the period would take."""

    FIELDS = "name verdict share"


class Shares(Finding):
    """This result is cut at the period."""


_SETTLED = P(lambda verdict: verdict in (Verdict.RELIABLE, Verdict.PROVISIONAL))


@rule(
    "STUDY-01",
    Slowest.bind("name", "end", verdict=_SETTLED),
    NOT(Period()),
    NOT(Override(topic="truncation")),
    finding="{name} is the slowest to settle, of those that do.",
    evidence="Its own cut ends at time {end:,.6g}.",
    consequence="A model has one warm-up period, so that is rounded up and used for all.",
    source=sources.PLANS,
    prominent=True,
)
def slowest_sets_the_period(name: str, end: float) -> Facts:
    yield Period(name=name, least=end, most=end * T.WARMUP_ROUNDING)


@rule(
    "STUDY-02",
    Span.bind("name", "share", verdict=_SETTLED),
    TEST(lambda share: share > T.LONGEST_PERIOD),
    finding="The study's warm-up would take {share:.0%} of the runs of {name}.",
    evidence="The limit is {LONGEST_PERIOD:.0%}.",
    consequence="They keep their own cut.",
    source=sources.PLANS,
    prominent=True,
)
def runs_too_short_for_the_period() -> Facts:
    return ()


@rule(
    "STUDY-03",
    Span.bind("share", verdict=_SETTLED),
    TEST(lambda share: share <= T.LONGEST_PERIOD),
    finding="The results that settled can spare the study's warm-up.",
    consequence="Each is worked out again from what comes after it.",
    source=sources.PLANS,
)
def period_is_shared() -> Facts:
    yield Shares()
