"""Rules that give the verdict on an interval, and say how much more to run."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Doubt,
    Growth,
    Kept,
    NearZero,
    Precision,
    Reached,
    Sample,
    Width,
)
from knowledge.compat import NOT, TEST
from knowledge.facts import UNDECIDED, Advise, Conclusion, Override
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("The verdict, and what to do next")
rule = CHAPTER.rule


@rule(
    "VERDICT-01",
    Width(),
    Doubt(),
    UNDECIDED,
    finding="A check cast doubt on the interval.",
    consequence="It is provisional: a rough guide, not one to quote.",
    source=sources.ACCURACY,
)
def provisional() -> Facts:
    yield Conclusion(verdict=Verdict.PROVISIONAL)


@rule(
    "VERDICT-02",
    Width(),
    NOT(Doubt()),
    UNDECIDED,
    finding="No check cast doubt on the interval.",
    consequence="It is reliable.",
    source=sources.ACCURACY,
)
def reliable() -> Facts:
    yield Conclusion(verdict=Verdict.RELIABLE)


@rule(
    "NEXT-06",
    Width(),
    Sample(design="runs"),
    Kept.bind("cut", "kept"),
    TEST(lambda cut, kept: cut >= T.COSTLY_WARMUP * (cut + kept)),
    NOT(Override(topic="truncation")),
    finding="The warm-up takes much of every run, and a start at the usual level would shorten it.",
    consequence="Start a queue up to half as high again, but no higher; or start each run from "
    "the state in which a pilot run ended.",
    source=f"{sources.PAWLIKOWSKI}, section 2",
)
def start_nearer() -> Facts:
    return ()


@rule(
    "NEXT-01",
    Precision(scale="relative"),
    Width(spans_zero=True, mixed_signs=True),
    finding="The mean may be zero, so a precision relative to it may never be reached.",
    consequence="Ask for an absolute precision instead, in the output's own units.",
    source=sources.DEFINITION,
)
def mean_near_zero() -> Facts:
    yield NearZero()
    yield Reached(reached=False)


@rule(
    "NEXT-02",
    Precision.bind("scale", "shortfall"),
    TEST(lambda shortfall: shortfall <= 1),
    finding="The interval is as narrow as you asked.",
    evidence="Its {scale} half-width is {shortfall:.2f} times the wanted one.",
    consequence="No more data is needed for precision.",
    source=sources.PAWLIKOWSKI,
)
def precise_enough() -> Facts:
    yield Reached(reached=True)


@rule(
    "NEXT-03",
    Precision.bind("scale", "shortfall", "projected"),
    TEST(lambda shortfall: shortfall > 1),
    NOT(NearZero()),
    finding="The interval is wider than you asked.",
    evidence="Its {scale} half-width is {shortfall:,.2f} times the wanted one.",
    consequence="Halving it takes four times the data; {PRECISION_MARGIN:g} times that is "
    "advised, since the next run's variance may come out larger.",
    source=sources.partly(sources.GOLDSMAN, "the 1/√n law"),
)
def not_precise_enough(shortfall: float, projected: float) -> Facts:
    yield Reached(reached=False)
    # Between the two: a lopsided interval narrows faster than 1/√n, but its variance is often low.
    yield Growth(growth=max(1, shortfall * projected) * T.PRECISION_MARGIN)


@rule(
    "NEXT-04",
    Growth.bind("growth"),
    Kept.bind("cut", "kept"),
    NOT(Doubt(reason="no mean")),
    finding="A longer run would give that precision.",
    consequence="What is kept has to grow {growth:,.1f} times.",
    source=sources.partly(sources.PAWLIKOWSKI, "the 1/√n law"),
)
def run_longer(growth: float, cut: int, kept: int) -> Facts:
    yield Advise(length=cut + kept * growth, runs=0)


@rule(
    "NEXT-05",
    Growth.bind("growth"),
    Sample.bind("runs", design="results"),
    NOT(Doubt(reason="no mean")),
    finding="More runs would give that precision.",
    consequence="Their number has to grow {growth:,.1f} times.",
    source=sources.partly(sources.GOLDSMAN, "the 1/√n law"),
)
def run_more(growth: float, runs: int) -> Facts:
    yield Advise(length=0, runs=runs * growth)
