"""Rules that choose among R1 to R11 as Pawlikowski's survey (2.1) says when each applies."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Chosen, Failed, Override, Rejected, ask, reject, still_open
from knowledge.rulebook import Chapter, Facts
from knowledge.textbook.facts import Point, Series, Start

CHAPTER = Chapter("By the textbook: the cut")
rule = CHAPTER.rule
_OPEN = NOT(Chosen(topic="truncation"))
_NAMED = Override.bind("option", topic="truncation")
_AUTOMATIC = NOT(Override(topic="truncation"))
_SEVERAL = (Series.bind("runs"), TEST(lambda runs: runs > 1))


def _cut(option: str, point: int = 0) -> Facts:
    return Chosen(topic="truncation", option=option), ask("keep", cut=point)


@rule(
    "BOOKCUT-01",
    Series(results=True),
    finding="Each run gives one result.",
    consequence="No truncation rule applies.",
    source=sources.GOLDSMAN,
)
def results_have_no_warm_up() -> Facts:
    return _cut("none")


@rule(
    "BOOKCUT-02",
    Series(),
    _NAMED,
    _OPEN,
    finding="The cut is given: {option}.",
    consequence="It is made as it stands, with no margin.",
    source=sources.USER,
)
def cut_is_named(option: str) -> Facts:
    yield ask("truncate", option)


@rule(
    "BOOKCUT-03",
    Series(),
    Override(topic="method"),
    _AUTOMATIC,
    _OPEN,
    finding="You named a method, and no cut.",
    consequence="Nothing is dropped as warm-up. For a cut, give --warmup or --truncation.",
    source=sources.USER,
    prominent=True,
)
def only_the_method_is_named() -> Facts:
    return _cut("none")


@rule(
    "BOOKCUT-04",
    Series(),
    _AUTOMATIC,
    _OPEN,
    finding="No cut is named.",
    consequence="The start is measured, to see which of R1 to R11 applies.",
    source=sources.PAWLIKOWSKI,
)
def no_cut_is_named() -> Facts:
    yield ask("start")


@rule(
    "BOOKCUT-05",
    Failed.bind("option", "obstacle", task="truncate"),
    _NAMED,
    finding="{option} gave no cut: {obstacle}.",
    consequence="Nothing is left out.",
    source=sources.USER,
    prominent=True,
)
def named_rule_gave_no_cut(option: str) -> Facts:
    return _cut(option)


@rule(
    "BOOKCUT-06",
    Failed.bind("option", "obstacle", task="truncate"),
    _AUTOMATIC,
    finding="{option} gave no cut: {obstacle}.",
    consequence="The next rule that applies is tried.",
    source=sources.DEFINITION,
    prominent=True,
)
def tried_rule_gave_no_cut(option: str) -> Facts:
    return reject(option)


@rule(
    "BOOKCUT-07",
    Point.bind("option", "share"),
    TEST(lambda share: share > T.HALF),
    _AUTOMATIC,
    finding="{option} would drop {share:.0%} of the run.",
    consequence="A warm-up may take {HALF:.0%} at most, so the next rule that applies is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "3.1"),
    prominent=True,
)
def cut_takes_most_of_the_run(option: str) -> Facts:
    return reject(option)


@rule(
    "BOOKCUT-08",
    Point.bind("option", "point"),
    NOT(Rejected.bind("option")),
    _OPEN,
    finding="The cut is settled, by {option}.",
    consequence="What is left is not checked for a warm-up.",
    source=sources.DEFINITION,
)
def cut_stands(option: str, point: int) -> Facts:
    return _cut(option, point)


@rule(
    "BOOKCUT-09",
    Start.bind("period"),
    TEST(lambda period: period > 0),
    still_open("R2"),
    _OPEN,
    finding="The output has a cycle of {period:,.4g} values, whose turns can be counted.",
    consequence="R2 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R2"),
    prominent=True,
)
def count_the_cycles(period: float) -> Facts:
    yield ask("truncate", "R2", period=period)


@rule(
    "BOOKCUT-10",
    Start.bind("evidence", monotone=True),
    TEST(lambda evidence: evidence >= T.WARMUP_EVIDENCE),
    *_SEVERAL,
    still_open("R8"),
    _OPEN,
    finding="The average of {runs:,} runs nears its level from one side, as a test for "
    "zero slope requires.",
    evidence="Its start stands out by {evidence:,.1f} standard errors; a warm-up needs "
    "{WARMUP_EVIDENCE:g}.",
    consequence="R8 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R8"),
    prominent=True,
)
def one_sided_approach() -> Facts:
    yield ask("truncate", "R8")


@rule(
    "BOOKCUT-11",
    Start.bind("clearance"),
    TEST(lambda clearance: clearance >= T.CLEAR_OF_ZERO),
    *_SEVERAL,
    still_open("R4"),
    _OPEN,
    finding="Averaging {runs:,} runs steadies the running mean, and it is far enough from "
    "zero for a tolerance in percent.",
    evidence="The mean is {clearance:,.1f} standard deviations from zero; "
    "{CLEAR_OF_ZERO:g} is enough.",
    consequence="R4 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R4"),
    prominent=True,
)
def steadied_running_mean() -> Facts:
    yield ask("truncate", "R4")


@rule(
    "BOOKCUT-12",
    Start(),
    *_SEVERAL,
    still_open("R9"),
    _OPEN,
    finding="Averaging {runs:,} runs smooths the curve of the standard error, which needs "
    "no mean to compare with.",
    consequence="R9 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R9"),
    prominent=True,
)
def smoothed_standard_error() -> Facts:
    yield ask("truncate", "R9")


@rule(
    "BOOKCUT-13",
    Start.bind("evidence", "extent", "memory", "p_value", "skewness"),
    TEST(lambda evidence: evidence >= T.WARMUP_EVIDENCE),
    TEST(lambda p_value: p_value < T.INDEPENDENCE_LEVEL),
    TEST(lambda skewness: abs(skewness) <= T.SYMMETRIC),
    TEST(lambda extent, memory: extent <= T.EXPONENTIAL_START * memory),
    still_open("R3"),
    _OPEN,
    finding="The start fades about as fast as the output forgets anything, as under "
    "exponential decay.",
    evidence="It lasts {extent:,} values, within {EXPONENTIAL_START:g} times the "
    "integrated time of {memory:,.1f}.",
    consequence="R3 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R3"),
    prominent=True,
)
def start_relaxes() -> Facts:
    yield ask("truncate", "R3")


@rule(
    "BOOKCUT-14",
    Start.bind("evidence", "extent"),
    TEST(lambda evidence: evidence >= T.WARMUP_EVIDENCE),
    TEST(lambda extent: extent >= T.LONG_START),
    still_open("R7"),
    _OPEN,
    finding="The warm-up is long, so batch means stand in for the values.",
    evidence="It lasts about {extent:,} values; {LONG_START:,.0f} is long.",
    consequence="R7 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R7"),
    prominent=True,
)
def long_start_in_batches(extent: int) -> Facts:
    yield ask("truncate", "R7", batch_size=extent // T.BATCHES_IN_START)


@rule(
    "BOOKCUT-15",
    Start.bind("evidence", "p_value", "skewness"),
    TEST(lambda evidence: evidence >= T.WARMUP_EVIDENCE),
    TEST(lambda p_value: p_value >= T.INDEPENDENCE_LEVEL),
    TEST(lambda skewness: abs(skewness) <= T.SYMMETRIC),
    still_open("R6"),
    _OPEN,
    finding="After a warm-up, the values fall evenly and independently about their mean, "
    "as a χ² test assumes.",
    evidence="Their skewness is {skewness:.2f}, within {SYMMETRIC:g}, and von Neumann's "
    "test gives p = {p_value:.2f}.",
    consequence="R6 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R6"),
    prominent=True,
)
def even_spread() -> Facts:
    yield ask("truncate", "R6")


@rule(
    "BOOKCUT-16",
    Start.bind("evidence"),
    TEST(lambda evidence: evidence >= T.WARMUP_EVIDENCE),
    still_open("R11"),
    _OPEN,
    finding="There is a warm-up that suits no rule of thumb in particular, so a guess has "
    "to be tested.",
    evidence="The start stands out by {evidence:,.1f} standard errors; a warm-up needs "
    "{WARMUP_EVIDENCE:g}.",
    consequence="R11 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R11 and 3.1"),
    prominent=True,
)
def guess_and_test() -> Facts:
    yield ask("truncate", "R11")


@rule(
    "BOOKCUT-17",
    Start.bind("floor_share", "p_value"),
    TEST(lambda floor_share: floor_share >= T.FREQUENT_STATE),
    TEST(lambda p_value: p_value < T.INDEPENDENCE_LEVEL),
    still_open("R5"),
    _OPEN,
    finding="The output keeps falling back to its least value, like the queues for which "
    "25 crossings are recommended.",
    evidence="That value makes up {floor_share:.0%}; {FREQUENT_STATE:.0%} is enough.",
    consequence="R5 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R5"),
    prominent=True,
)
def queue_crosses_its_mean() -> Facts:
    yield ask("truncate", "R5")


@rule(
    "BOOKCUT-18",
    Start.bind("p_value"),
    TEST(lambda p_value: p_value < T.INDEPENDENCE_LEVEL),
    still_open("R10"),
    _OPEN,
    finding="The values are correlated, so the first few depend on how the run began.",
    evidence="Von Neumann's test gives p = {p_value:.3f}, under {INDEPENDENCE_LEVEL:g}.",
    consequence="R10 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R10"),
    prominent=True,
)
def start_is_remembered() -> Facts:
    yield ask("truncate", "R10")


@rule(
    "BOOKCUT-19",
    Start(),
    still_open("R1"),
    _OPEN,
    finding="Nothing is known that a finer rule could use, and any typical value may begin"
    " the steady state.",
    consequence="R1 is tried.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "rule R1"),
    prominent=True,
)
def first_typical_value() -> Facts:
    yield ask("truncate", "R1")


@rule(
    "BOOKCUT-20",
    Start(),
    _OPEN,
    finding="None of R1 to R11 gave a cut.",
    consequence="Nothing is left out.",
    source=sources.DEFINITION,
    prominent=True,
)
def no_rule_gave_a_cut() -> Facts:
    return _cut("none")
