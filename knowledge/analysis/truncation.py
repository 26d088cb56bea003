"""Rules that choose a truncation rule. When a cut fails its check, the next one fires."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Cycle,
    Sample,
    Transient,
    Unsettled,
    Warmup,
)
from knowledge.compat import NOT, TEST, P
from knowledge.facts import (
    Chosen,
    Override,
    ask,
    rule_out,
    still_open,
)
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Choosing a truncation rule")
rule = CHAPTER.rule

OVERRIDDEN = Override.bind("option", topic="truncation")
AUTOMATIC = NOT(Override(topic="truncation"))
_OPEN = (AUTOMATIC, NOT(Unsettled()), NOT(Chosen(topic="truncation")))
FOUND = Warmup(extent=P(lambda extent: extent > 0))
_ANY_CUT = (*(f"R{number}" for number in range(1, 12)), "mser", "welch")


@rule(
    "CUT-01",
    OVERRIDDEN,
    Warmup(),
    NOT(Unsettled()),
    finding="You chose the cut: {option}.",
    consequence="It is used as it stands, and still checked.",
    source=sources.USER,
    prominent=True,
)
def cut_given(option: str) -> Facts:
    yield ask("truncate", option)


@rule(
    "CUT-02",
    Warmup(extent=0),
    *_OPEN,
    finding="With no warm-up in sight, no truncation rule can help.",
    consequence="All the values are kept, subject to the R11 test.",
    source=sources.TOURNAMENT,
)
def keep_everything() -> Facts:
    yield rule_out(*_ANY_CUT)
    yield ask("verify", "none", cut=0)


@rule(
    "CUT-03",
    FOUND,
    *_OPEN,
    finding="R4 to R7, R9 and R10 do not follow the length of a warm-up, and keeping everything "
    "leaves it in.",
    evidence="In the tournament each left a bias, cut far too much or found no end.",
    consequence="They are passed over.",
    source=sources.TOURNAMENT,
)
def rules_of_thumb_lose() -> Facts:
    yield rule_out("R4", "R5", "R6", "R7", "R9", "R10", "none")


@rule(
    "CUT-04",
    FOUND,
    Cycle(period=0),
    *_OPEN,
    finding="R2 counts cycles, and there are none.",
    consequence="It is passed over.",
    source=sources.DEFINITION,
)
def no_cycles_to_count() -> Facts:
    yield rule_out("R2")


@rule(
    "CUT-17",
    FOUND,
    Cycle.bind("period"),
    Sample.bind("length", design="runs"),
    TEST(lambda period, length: length < period * T.CYCLES_FOR_CHECKS),
    *_OPEN,
    finding="R2 would drop too much of so few cycles.",
    consequence="It is passed over.",
    source=sources.ACCURACY,
)
def too_few_cycles_to_drop() -> Facts:
    yield rule_out("R2")


@rule(
    "CUT-05",
    FOUND,
    Sample(design="run"),
    *_OPEN,
    finding="R8 needs the average of several runs to see a slope, and there is one.",
    consequence="It is passed over.",
    source=sources.TOURNAMENT,
)
def no_runs_to_average() -> Facts:
    yield rule_out("R8")


@rule(
    "CUT-06",
    Warmup.bind("extent"),
    TEST(lambda extent: extent > T.STRAY_VALUES),
    *_OPEN,
    finding="R1 stops as soon as one value looks typical.",
    evidence="This warm-up is {extent:,} observations; R1 suits up to {STRAY_VALUES:g}.",
    consequence="It is passed over.",
    source=sources.TOURNAMENT,
)
def more_than_stray_values() -> Facts:
    yield rule_out("R1")


@rule(
    "CUT-07",
    FOUND,
    Transient.bind("late_skewness"),
    TEST(lambda late_skewness: abs(late_skewness) > T.SYMMETRIC),
    *_OPEN,
    finding="R3 assumes exponential decay, and lopsided output such as a queue drains otherwise.",
    evidence="The skewness is {late_skewness:.2f}; R3 suits up to {SYMMETRIC:g}.",
    consequence="It is passed over.",
    source=sources.TOURNAMENT,
)
def decay_not_exponential() -> Facts:
    yield rule_out("R3")


@rule(
    "CUT-08",
    FOUND,
    Cycle.bind("period"),
    still_open("R2"),
    *_OPEN,
    finding="Cyclic output can be cut after whole cycles.",
    consequence="R2 is tried.",
    source=sources.partly(sources.PAWLIKOWSKI, "rule R2", sources.TOURNAMENT),
)
def try_whole_cycles(period: float) -> Facts:
    yield ask("truncate", "R2", period=period)


@rule(
    "CUT-09",
    FOUND,
    still_open("R1"),
    *_OPEN,
    finding="Only the first few values are out of line.",
    consequence="R1 is tried.",
    source=sources.TOURNAMENT,
)
def try_first_typical() -> Facts:
    yield ask("truncate", "R1")


@rule(
    "CUT-10",
    FOUND,
    Sample(design="runs"),
    still_open("welch"),
    *_OPEN,
    finding="Averaging the runs shows the warm-up that they share.",
    consequence="Welch's moving average is tried.",
    source=sources.ALEXOPOULOS,
)
def try_welch() -> Facts:
    yield ask("truncate", "welch")


@rule(
    "CUT-11",
    FOUND,
    still_open("R3"),
    *_OPEN,
    finding="Symmetric output usually forgets its start at the rate of its own autocorrelation.",
    consequence="R3 is tried.",
    source=sources.TOURNAMENT,
)
def try_relaxation() -> Facts:
    yield ask("truncate", "R3")


@rule(
    "CUT-12",
    FOUND,
    Transient.bind("resolution"),
    still_open("mser"),
    *_OPEN,
    finding="MSER follows the widest range of warm-ups.",
    consequence="It is tried.",
    source=sources.TOURNAMENT,
)
def try_mser(resolution: float) -> Facts:
    yield ask("truncate", "mser", batch_size=resolution)


@rule(
    "CUT-16",
    FOUND,
    still_open("welch"),
    *_OPEN,
    finding="Smoothing shows a warm-up that is fainter than the noise, which MSER cannot see.",
    consequence="Welch's moving average is tried.",
    source=sources.TOURNAMENT,
)
def try_smoothing() -> Facts:
    yield ask("truncate", "welch")


@rule(
    "CUT-13",
    FOUND,
    still_open("R8"),
    *_OPEN,
    finding="A regression on the averaged runs can find a slope too gentle to see.",
    consequence="R8 is tried.",
    source=sources.partly(sources.PAWLIKOWSKI, "rule R8", sources.TOURNAMENT),
)
def try_zero_slope() -> Facts:
    yield ask("truncate", "R8")


@rule(
    "CUT-14",
    FOUND,
    Transient.bind("extent", "resolution"),
    Sample.bind("length"),
    still_open("R11"),
    *_OPEN,
    finding="No simpler rule gave a sound cut.",
    consequence="R11 is tried, starting from the measured {extent:,} observations.",
    source=sources.partly(sources.PAWLIKOWSKI, "rule R11", sources.TOURNAMENT),
)
def try_stationarity_test(extent: int, resolution: float, length: int) -> Facts:
    # Pawlikowski's 100 points for the variance, or an eighth of a run that has too few.
    points = max(T.FEWEST_VALUES, min(100, int(length / resolution / 8)))
    yield ask("truncate", "R11", guess=extent, batch_size=resolution, variance_length=points)


@rule(
    "CUT-15",
    FOUND,
    *_OPEN,
    finding="No truncation rule left a stretch that looks steady.",
    consequence="No interval is given.",
    source=sources.partly(
        sources.PAWLIKOWSKI, "giving up when no steady stretch appears", sources.TOURNAMENT
    ),
    prominent=True,
)
def no_sound_cut() -> Facts:
    yield Unsettled()
    yield ask("drift")
