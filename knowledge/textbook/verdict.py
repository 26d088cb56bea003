"""Rules that set the advisor's verdict beside the textbook's interval."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import UNDECIDED, Conclusion, Failed
from knowledge.rulebook import Chapter, Facts
from knowledge.textbook.facts import Advisor, Answered, Held
from knowledge.trace import Verdict

CHAPTER = Chapter("By the textbook: the verdict")
rule = CHAPTER.rule
_WITH_AN_INTERVAL = (Verdict.RELIABLE, Verdict.PROVISIONAL)


@rule(
    "BOOKVERDICT-01",
    Failed.bind("option", "obstacle", task="estimate"),
    Advisor.bind("verdict"),
    NOT(Answered()),
    UNDECIDED,
    finding="The {option} method gave no interval: {obstacle}.",
    consequence="Name another method, or give it other settings.",
    source=sources.DEFINITION,
)
def textbook_has_no_number(verdict: Verdict) -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT if verdict in _WITH_AN_INTERVAL else verdict)


@rule(
    "BOOKVERDICT-02",
    Advisor(verdict=Verdict.RELIABLE),
    Held.bind("chance", "confidence"),
    TEST(lambda chance, confidence: chance < confidence - T.TEXTBOOK_SHORTFALL),
    UNDECIDED,
    finding="The data support a reliable interval, but not this one.",
    evidence="By the advisor's figures it holds the mean with a chance of about "
    "{chance:.1%}, more than {TEXTBOOK_SHORTFALL:.1%} short of its claim.",
    consequence="Quote the advisor's interval instead.",
    source=sources.ACCURACY,
)
def textbook_claims_too_much() -> Facts:
    yield Conclusion(verdict=Verdict.PROVISIONAL)


@rule(
    "BOOKVERDICT-03",
    Advisor(verdict=Verdict.RELIABLE),
    Held(),
    UNDECIDED,
    finding="The data support a reliable interval, and there is no sign that this one claims too "
    "much.",
    consequence="For a report, quote the advisor's, whose confidence has been measured.",
    source=sources.ACCURACY,
)
def textbook_agrees() -> Facts:
    yield Conclusion(verdict=Verdict.RELIABLE)


@rule(
    "BOOKVERDICT-04",
    Advisor.bind("verdict", "reason"),
    Answered(),
    UNDECIDED,
    finding="{reason}",
    consequence="A formula gives a number whatever the data. Do not rely on this one.",
    source=sources.ACCURACY,
)
def advisor_has_doubts(verdict: Verdict) -> Facts:
    yield Conclusion(verdict=verdict)
