"""Rules that decide whether there is enough data for the stated confidence to hold."""

import math

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Balanced,
    Climb,
    Counted,
    Denominator,
    Distribution,
    Doubt,
    Kept,
    Memory,
    PartOf,
    Sample,
    Shape,
    Succession,
)
from knowledge.compat import NOT, TEST
from knowledge.facts import UNDECIDED, Advise, ask
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Whether there is enough data")
rule = CHAPTER.rule
_KEPT = Kept.bind("cut", "kept")
_NO_DOUBT = NOT(Doubt())


def _stands_out(largest_share: float, farthest: float) -> bool:
    return largest_share > T.HEAVY_TAIL_SHARE and farthest > T.EXTREME_DEVIATION


def _longer(cut: int, kept: int, growth: float) -> Advise:
    return Advise(length=cut + kept * max(T.LEAST_GROWTH, growth), runs=0)


@rule(
    "SIZE-01",
    Sample(design="results"),
    UNDECIDED,
    finding="The runs are taken to be independent, each with its own seed.",
    consequence="Only the distribution of their results needs checking.",
    source=sources.GOLDSMAN,
)
def results_are_independent() -> Facts:
    yield ask("distribution")


@rule(
    "SIZE-12",
    Succession.bind("p_value"),
    Shape.bind("events", one_way=False),
    # One event that falls first or last makes a single step, as a trend does.
    TEST(lambda p_value, events: p_value < T.SUCCESSION_LEVEL and events >= T.SECOND_WAY),
    UNDECIDED,
    finding="Each result resembles the one before, which independent replications do not.",
    evidence="Von Neumann's test gives p = {p_value:.2g}, under {SUCCESSION_LEVEL:g}.",
    consequence="If they come from one run, give --kind observations. If they come from "
    "different settings, analyse each on its own.",
    source=sources.partly(sources.ALEXOPOULOS, "von Neumann's test"),
    prominent=True,
)
def results_not_independent() -> Facts:
    yield Doubt(reason="dependent")


@rule(
    "SIZE-19",
    Climb.bind("changes", "numbered", "unevenness"),
    TEST(
        lambda changes, numbered, unevenness: (
            (numbered and changes >= T.CLIMB_CHANGES)
            or (changes >= T.EVEN_CLIMB_CHANGES and unevenness <= T.EVEN_CLIMB)
        )
    ),
    UNDECIDED,
    finding="The results only move one way from run to run, which independent runs do not.",
    evidence="All {changes:,} changes have the same direction.",
    consequence="Check for a count that the model does not reset between runs, or a parameter "
    "that changes with the run's number.",
    source=sources.DEFINITION,
    prominent=True,
)
def carried_from_run_to_run() -> Facts:
    yield Doubt(reason="carried over")


@rule(
    "SIZE-02",
    Distribution.bind("tail_shape", "largest_share", "farthest"),
    TEST(
        lambda tail_shape, largest_share, farthest: (
            tail_shape > T.HOPELESS_TAIL and _stands_out(largest_share, farthest)
        )
    ),
    UNDECIDED,
    NOT(Counted()),
    NOT(PartOf(verdict=Verdict.RELIABLE)),  # if the whole has a mean, so has each part
    finding="The output has so heavy a tail that it may have no mean at all.",
    evidence="The tail's shape is {tail_shape:.2f}; means are unusable above {HOPELESS_TAIL:g}.",
    consequence="No run length is likely to help. Ask for a quantile, such as the median.",
    source=sources.ACCURACY,
    prominent=True,
)
def no_mean() -> Facts:
    yield Doubt(reason="no mean")


@rule(
    "SIZE-03",
    Distribution.bind("tail_shape", "largest_share", "farthest"),
    Sample.bind("design", "runs", "length"),
    TEST(
        lambda tail_shape, largest_share, farthest: (
            _stands_out(largest_share, farthest)
            and (tail_shape > T.HEAVY_TAIL or largest_share > T.DOMINANT_SHARE)
        )
    ),
    UNDECIDED,
    NOT(Counted()),
    NOT(Doubt(reason="no mean")),
    finding="A few extreme values carry the result.",
    evidence="The largest makes up {largest_share:.0%} of all the variation (limit "
    "{DOMINANT_SHARE:.0%}, or {HEAVY_TAIL_SHARE:.0%} with a heavy tail), and the tail's shape is "
    "{tail_shape:.2f} (heavy above {HEAVY_TAIL:g}).",
    consequence="Check that they are real. Larger ones may be yet to come.",
    source=sources.ACCURACY,
    prominent=True,
)
def extremes_dominate(design: str, runs: int, length: int) -> Facts:
    yield Doubt(reason="extremes")
    if design == "results":
        yield Advise(length=0, runs=runs * T.BLIND_GROWTH)
    else:
        yield Advise(length=length * T.BLIND_GROWTH, runs=0)


@rule(
    "SIZE-04",
    Memory.bind("effective"),
    Distribution.bind("skewness"),
    _KEPT,
    TEST(
        lambda effective, skewness: (
            abs(skewness) > T.SKEWED and effective < T.RELIABLE_EFFECTIVE_SKEWED
        )
    ),
    UNDECIDED,
    finding="The output is lopsided, and the run may not have met its share of extreme spells.",
    evidence="It is worth {effective:,.0f} independent observations; with skewness "
    "{skewness:.1f}, over {SKEWED:g}, it needs {RELIABLE_EFFECTIVE_SKEWED:g}.",
    consequence="Intervals from such runs miss more often than they claim.",
    source=sources.ACCURACY,
    prominent=True,
)
def short_for_lopsided_output(effective: float, cut: int, kept: int) -> Facts:
    yield Doubt(reason="short")
    yield _longer(cut, kept, T.ADVISED_EFFECTIVE / effective)


@rule(
    "SIZE-05",
    Memory.bind("effective"),
    _KEPT,
    TEST(lambda effective: effective < T.RELIABLE_EFFECTIVE),
    UNDECIDED,
    NOT(Doubt(reason="short")),
    finding="The run holds little information.",
    evidence="It is worth {effective:,.0f} independent observations; it needs "
    "{RELIABLE_EFFECTIVE:g}.",
    consequence="Intervals from such runs miss more often than they claim.",
    source=sources.ACCURACY,
    prominent=True,
)
def few_effective_observations(effective: float, cut: int, kept: int) -> Facts:
    yield Doubt(reason="short")
    yield _longer(cut, kept, T.ADVISED_SPANS / effective)


@rule(
    "SIZE-06",
    Memory.bind("spans"),
    Sample.bind("runs"),
    _KEPT,
    TEST(lambda spans, runs: spans * runs < T.RELIABLE_SPANS),
    UNDECIDED,
    NOT(Doubt(reason="short")),
    finding="There may be slow swings under the noise, and too few of them to average out.",
    evidence="A run may hold as few as {spans:.0f}; {RELIABLE_SPANS:g} are needed in all.",
    consequence="Intervals from such runs miss more often than they claim.",
    source=sources.ACCURACY,
    prominent=True,
)
def few_slow_swings(spans: float, cut: int, kept: int) -> Facts:
    yield Doubt(reason="short")
    yield _longer(cut, kept, T.ADVISED_SPANS / spans)


@rule(
    "SIZE-13",
    Memory.bind("spans", "seen_share"),
    Sample.bind("runs"),
    Doubt(reason="short"),
    TEST(
        lambda spans, runs, seen_share: (
            spans * runs < T.RELIABLE_SPANS and seen_share < T.FAINT_SWINGS
        )
    ),
    UNDECIDED,
    finding="The slow swings are faint, and may be chance.",
    evidence="They make up {seen_share:.1%} of the variation; under {FAINT_SWINGS:.0%} is faint.",
    consequence="They cost the verdict, but the rough interval allows only for what was seen.",
    source=sources.ACCURACY,
)
def faint_slow_swings() -> Facts:
    yield ask("temper")


@rule(
    "SIZE-14",
    Denominator.bind("width", "unknown"),
    Sample.bind("design", "runs", "length"),
    Distribution(),
    TEST(lambda width, unknown: unknown or width > T.LOOSE_DENOMINATOR),
    UNDECIDED,
    finding="The mean that it is divided by is too loosely known.",
    evidence="A ratio's interval needs that to within {LOOSE_DENOMINATOR:.0%}.",
    consequence="The ratio may be far outside its interval.",
    source=sources.PLANS,
    prominent=True,
)
def loose_denominator(width: float, design: str, runs: int, length: int) -> Facts:
    yield Doubt(reason="denominator")
    growth = min(T.BLIND_GROWTH, T.LEAST_GROWTH * (width / T.LOOSE_DENOMINATOR or math.inf) ** 2)
    by_runs = design == "results"
    yield Advise(length=0 if by_runs else length * growth, runs=runs * growth if by_runs else 0)


@rule(
    "SIZE-15",
    PartOf.bind("verdict"),
    TEST(lambda verdict: verdict != Verdict.RELIABLE),
    finding="The verdict on the whole output is {verdict}.",
    consequence="No part of it can be more reliable.",
    source=sources.DEFINITION,
)
def part_of_a_doubtful_whole() -> Facts:
    yield Doubt(reason="whole")


@rule(
    "SIZE-07",
    Memory.bind("effective"),
    UNDECIDED,
    _NO_DOUBT,
    finding="No sign that there is too little data.",
    evidence="It is worth {effective:,.0f} independent observations; {RELIABLE_EFFECTIVE:g} are "
    "needed, or {RELIABLE_EFFECTIVE_SKEWED:g} when the output is lopsided.",
    consequence="An interval can hold its confidence.",
    source=sources.ACCURACY,
    prominent=True,
)
def long_enough() -> Facts:
    return ()


@rule(
    "SIZE-11",
    Balanced.bind("leftover", "steps"),
    Distribution(),
    TEST(lambda leftover: leftover > T.LEFTOVER_BIAS),
    UNDECIDED,
    finding="The runs are too short to be sure that their start-up biases cancel.",
    evidence="What is left may be {leftover:,.1f} standard errors; the limit is {LEFTOVER_BIAS:g}.",
    consequence="Make each run longer; more pairs will not help.",
    source=sources.partly(sources.KOKSALAN, "bias left in short paired runs"),
    prominent=True,
)
def bias_may_not_cancel(leftover: float, steps: int) -> Facts:
    yield Doubt(reason="unbalanced")
    # The bias falls as 1/m² and the standard error as 1/√m.
    growth = (leftover / T.LEFTOVER_BIAS) ** (2 / 3)
    yield Advise(length=steps * growth * T.LEAST_GROWTH, runs=0)
