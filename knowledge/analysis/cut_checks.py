"""Rules that check a cut, and accept or reject it."""

import math
from collections.abc import Iterator

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Cut,
    Doubt,
    Leftover,
    Lengthened,
    Sample,
    SharedWarmup,
    Stationarity,
    Warmup,
)
from knowledge.analysis.truncation import AUTOMATIC, FOUND, OVERRIDDEN
from knowledge.compat import NOT, TEST, Fact
from knowledge.facts import (
    Advise,
    Chosen,
    Failed,
    Rejected,
    ask,
    reject,
)
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Checking the cut")
rule = CHAPTER.rule
_NOT_REJECTED = NOT(Rejected.bind("option"))


@rule(
    "CUTCHECK-01",
    Failed.bind("option", "obstacle", task="truncate"),
    AUTOMATIC,
    finding="{option} gave no cut: {obstacle}.",
    consequence="The next choice is tried.",
    source=sources.DEFINITION,
)
def rule_gave_no_cut(option: str) -> Facts:
    yield from reject(option)


@rule(
    "CUTCHECK-02",
    Failed.bind("option", "obstacle", task="truncate"),
    OVERRIDDEN,
    finding="{option} gave no cut: {obstacle}.",
    consequence="Nothing is left out.",
    source=sources.USER,
    prominent=True,
)
def given_rule_gave_no_cut(option: str) -> Facts:
    yield ask("verify", option, cut=0)


@rule(
    "CUTCHECK-03",
    Cut.bind("option", "point"),
    OVERRIDDEN,
    finding="Your choice, {option}, cuts {point:,} observations from what remains.",
    consequence="No margin is added.",
    source=sources.USER,
)
def given_cut_stands(option: str, point: int) -> Facts:
    yield ask("verify", option, cut=point)


@rule(
    "CUTCHECK-04",
    Cut.bind("option", "point"),
    Sample.bind("length", design="run"),
    AUTOMATIC,
    finding="{option} ends the warm-up at {point:,} observations.",
    consequence="The cut is made {CUT_MARGIN:g} times as long, since the tail of a warm-up hides "
    "in the noise.",
    source=sources.ACCURACY,
)
def add_margin(option: str, point: int, length: int) -> Facts:
    yield ask("verify", option, cut=min(math.ceil(point * T.CUT_MARGIN), length // 2))


@rule(
    "CUTCHECK-11",
    Cut.bind("option", "point"),
    Sample.bind("length", design="runs"),
    AUTOMATIC,
    finding="{option} ends the warm-up at {point:,} observations.",
    consequence="The cut is made {SHARED_CUT_MARGIN:g} times as long, since every run shares "
    "whatever bias is left.",
    source=sources.ACCURACY,
)
def add_shared_margin(option: str, point: int, length: int) -> Facts:
    yield ask("verify", option, cut=min(math.ceil(point * T.SHARED_CUT_MARGIN), length // 2))


@rule(
    "CUTCHECK-05",
    Stationarity.bind("option", "cut"),
    Warmup.bind("extent"),
    TEST(lambda cut, extent: cut < extent),
    AUTOMATIC,
    finding="The cut from {option} leaves part of the warm-up in.",
    evidence="It drops {cut:,} observations of about {extent:,}.",
    consequence="The next choice is tried.",
    source=sources.ACCURACY,
)
def cut_falls_short(option: str) -> Facts:
    yield from reject(option)


@rule(
    "CUTCHECK-06",
    Stationarity.bind("option", "cut"),
    Warmup.bind("extent"),
    TEST(lambda option, cut, extent: option not in ("R2", "R11") and cut > T.WASTEFUL_CUT * extent),
    AUTOMATIC,
    finding="The cut from {option} throws away good data.",
    evidence="It drops {cut:,} observations, over {WASTEFUL_CUT:g} times the {extent:,} measured.",
    consequence="The next choice is tried.",
    source=sources.TOURNAMENT,
)
def cut_is_wasteful(option: str) -> Facts:
    yield from reject(option)


@rule(
    "CUTCHECK-07",
    Stationarity.bind("option", "p_value"),
    FOUND,
    TEST(lambda p_value: p_value < T.STATIONARITY_LEVEL),
    AUTOMATIC,
    _NOT_REJECTED,
    finding="What {option} leaves still shows start-up bias.",
    evidence="The R11 test gives p = {p_value:.2g}, under {STATIONARITY_LEVEL:g}.",
    consequence="The next choice is tried.",
    source=sources.partly(sources.SCHRUBEN, "the test"),
)
def bias_remains(option: str) -> Facts:
    yield from reject(option)


@rule(
    "CUTCHECK-08",
    Stationarity.bind("option", "cut"),
    OVERRIDDEN,
    Warmup.bind("extent"),
    Sample.bind("length"),
    TEST(lambda cut, extent: cut < extent),
    finding="The cut that you chose leaves a warm-up in.",
    evidence="About {extent:,} observations look like warm-up, and {cut:,} of them are dropped.",
    consequence="The estimate may be biased. Cut more, or let the advisor choose.",
    source=sources.ACCURACY,
    prominent=True,
)
def given_cut_falls_short(length: int) -> Facts:
    yield Doubt(reason="warm-up left in")
    yield Advise(length=length * T.LEAST_GROWTH, runs=0)


@rule(
    "CUTCHECK-13",
    Stationarity.bind("option", "cut"),
    SharedWarmup.bind("until", "elapsed", "set_by"),
    _NOT_REJECTED,
    NOT(Lengthened()),
    finding="The study has one warm-up period, of {elapsed:,.10g} units of time, set by {set_by}.",
    evidence="This output's own cut would be {cut:,} observations.",
    consequence="That cut is checked, and then the whole period is left out.",
    source=sources.PLANS,
    prominent=True,
)
def study_sets_the_cut(until: float) -> Facts:
    return Lengthened(), ask("lengthen", until=until)


@rule(
    "CUTCHECK-09",
    Stationarity.bind("option", "cut", "p_value"),
    Sample.bind("length"),
    TEST(lambda p_value: p_value < T.STATIONARITY_LEVEL),
    _NOT_REJECTED,
    finding="The early part of what is kept differs from the rest.",
    evidence="The R11 test gives p = {p_value:.2g}, under {STATIONARITY_LEVEL:g}.",
    consequence="The estimate may be biased.",
    source=sources.partly(sources.SCHRUBEN, "the test"),
    prominent=True,
)
def kept_despite_bias(option: str, cut: int, length: int) -> Facts:
    yield Doubt(reason="start-up bias")
    yield Advise(length=length * T.BLIND_GROWTH, runs=0)
    yield from _settle(option, cut)


@rule(
    "CUTCHECK-10",
    Stationarity.bind("option", "cut", "p_value"),
    TEST(lambda p_value: p_value >= T.STATIONARITY_LEVEL),
    _NOT_REJECTED,
    finding="No sign of start-up bias in what is kept.",
    evidence="The R11 test gives p = {p_value:.2g}; bias would show under {STATIONARITY_LEVEL:g}.",
    consequence="A cut of {cut:,} observations is enough.",
    source=sources.partly(sources.SCHRUBEN, "the test"),
    prominent=True,
)
def cut_accepted(option: str, cut: int) -> Facts:
    yield from _settle(option, cut)


@rule(
    "CUTCHECK-12",
    Leftover.bind("share", "bias"),
    Sample.bind("length", design="run"),
    TEST(lambda share, bias: share >= T.LONG_CUT and bias > T.RELAXATION_BIAS),
    finding="The start fades so slowly that some of it may outlast the cut.",
    evidence="A fitted decay leaves {bias:,.1f} standard errors after {share:.0%} of the run; the "
    "limit is {RELAXATION_BIAS:g}.",
    consequence="The estimate may be biased.",
    source=sources.ACCURACY,
    prominent=True,
)
def start_outlasts_the_cut(length: int) -> Facts:
    yield Doubt(reason="slow start")
    yield Advise(length=length * T.LEAST_GROWTH**2, runs=0)


def _settle(option: str, cut: int) -> Iterator[Fact]:
    yield Chosen(topic="truncation", option=option)
    yield ask("measure", cut=cut)
