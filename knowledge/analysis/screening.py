"""Rules that stop data which cannot be analysed at all."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Cycle, Ending, Sample, Shape
from knowledge.compat import NOT, TEST, P
from knowledge.facts import UNDECIDED, Advise, Conclusion, Failed, ask
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Whether the values can be analysed")
rule = CHAPTER.rule
SERIES = P(lambda design: design != "results")


@rule(
    "DATA-01",
    Sample.bind("runs", design="results"),
    TEST(lambda runs: runs < 2),
    UNDECIDED,
    finding="One run cannot show how much runs differ.",
    consequence="Make more, each with its own seed.",
    source=sources.ACCURACY,
)
def single_result() -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=0, runs=T.RELIABLE_RESULTS)


@rule(
    "DATA-02",
    Shape(changes=0),
    Sample.bind("runs", "length"),
    TEST(lambda runs, length: runs * length > 1),
    UNDECIDED,
    finding="The output never varied.",
    consequence="If it can vary, a rare event may not have happened yet. If runs should differ, "
    "check that they have different seeds.",
    source=sources.DEFINITION,
)
def never_varied() -> Facts:
    yield Conclusion(verdict=Verdict.CONSTANT)


@rule(
    "DATA-03",
    Sample.bind("length", design=SERIES),
    TEST(lambda length: length < T.FEWEST_VALUES),
    UNDECIDED,
    finding="There are too few values to tell anything about the long run.",
    evidence="A run has {length:,}; the checks need {FEWEST_VALUES:g}.",
    consequence="If each value is the result of a whole run, say so with --kind replications. "
    "If the runs are meant to end here, give --horizon finite.",
    source=sources.ACCURACY,
)
def too_few_values() -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=T.FIRST_LENGTH, runs=0)


@rule(
    "DATA-04",
    Shape.bind("frozen_share", "frozen_ratio", "changes"),
    Sample(design=SERIES),
    TEST(
        lambda frozen_share, frozen_ratio, changes: (
            frozen_share >= T.HALF
            and frozen_ratio > T.FROZEN_RATIO
            and changes >= 2 * T.FEWEST_EVENTS
        )
    ),
    UNDECIDED,
    finding="The output stopped varying for the last {frozen_share:.0%} of the run.",
    evidence="That is {frozen_ratio:,.0f} times its usual spell; chance allows {FROZEN_RATIO:g}.",
    consequence="Check for a deadlock, a full buffer or a logger that stopped. If the model is "
    "right, a rare event may not have happened yet.",
    source=sources.DEFINITION,
)
def frozen_for_good() -> Facts:
    yield Conclusion(verdict=Verdict.CONSTANT)


@rule(
    "DATA-05",
    Shape.bind("changes", one_way=True),
    Sample(design=SERIES),
    TEST(lambda changes: changes > 1),
    UNDECIDED,
    finding="The values only ever move one way, like a counter, a clock or sorted values.",
    evidence="All {changes:,} changes have the same direction.",
    consequence="Give the individual values in the order that they happened, or a duration as the "
    "difference of two columns. If these are those, "
    "the model grows without limit and no run length will help.",
    source=sources.DEFINITION,
)
def counter_clock_or_sorted() -> Facts:
    yield Conclusion(verdict=Verdict.UNSTEADY)


@rule(
    "DATA-06",
    Shape.bind("settling", "changes"),
    TEST(
        lambda settling, changes: (
            settling >= T.RUNNING_MEAN_SETTLING and changes >= T.RUNNING_MEAN_CHANGES
        )
    ),
    UNDECIDED,
    finding="The values change less and less, like a running mean or something that dies away.",
    evidence="Their steps shrink {settling:.1f} times along the run; raw output stays under "
    "{RUNNING_MEAN_SETTLING:g}.",
    consequence="A running average looks steady whether or not it is right. If this is one, "
    "record the individual values instead.",
    source=sources.DEFINITION,
)
def running_mean() -> Facts:
    yield Conclusion(verdict=Verdict.UNSTEADY)


@rule(
    "DATA-07",
    Shape.bind("frozen_share", "frozen_ratio", "changes"),
    Sample(design=SERIES),
    TEST(
        lambda frozen_share, frozen_ratio, changes: (
            frozen_share >= T.FROZEN_SHARE
            and frozen_ratio > T.FROZEN_RATIO
            and changes >= 2 * T.FEWEST_EVENTS
        )
    ),
    UNDECIDED,
    finding="The output froze for the last {frozen_share:.0%} of the run.",
    evidence="That is {frozen_ratio:,.0f} times its usual spell; chance allows {FROZEN_RATIO:g}.",
    consequence="Check for a deadlock, a full buffer or a logger that stopped.",
    source=sources.DEFINITION,
)
def frozen_late() -> Facts:
    yield Conclusion(verdict=Verdict.UNSTEADY)


@rule(
    "DATA-08",
    Shape.bind("events", "commonest_share"),
    Sample.bind("length", design=SERIES),
    TEST(
        lambda events, commonest_share: events < T.FEWEST_EVENTS and commonest_share > T.USUAL_SHARE
    ),
    UNDECIDED,
    finding="The result rests on a few rare events.",
    evidence="The output left its usual value {events:,} times; an interval needs "
    "{FEWEST_EVENTS:g}.",
    consequence="Run until about {ADVISED_EVENTS:g} have happened.",
    source=sources.ACCURACY,
)
def rare_events(events: int, length: int) -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=length * T.ADVISED_EVENTS / max(events, 1), runs=0)


@rule(
    "DATA-09",
    Shape.bind("repeated_runs"),
    Sample.bind("runs"),
    TEST(lambda repeated_runs: repeated_runs > 0),
    UNDECIDED,
    finding="Some runs are copies of others, so they are not independent replications.",
    evidence="Repeats: {repeated_runs:,} of {runs:,} runs.",
    consequence="Give each run its own seed, and each file only once.",
    source=sources.partly(sources.GOLDSMAN, "a different seed for each run"),
)
def repeated_runs() -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)


@rule(
    "DATA-10",
    Sample(design=SERIES),
    UNDECIDED,
    finding="No sign that the values are a counter, a running mean, stuck or too rare.",
    consequence="They are analysed as raw output.",
    source=sources.DEFINITION,
)
def looks_like_raw_output() -> Facts:
    yield ask("cycle")


@rule(
    "DATA-17",
    Cycle.bind("period"),
    Sample.bind("length", design="runs"),
    TEST(
        lambda period, length: (
            period * T.FEWEST_SHARED_CYCLES <= length < period * T.CYCLES_FOR_CHECKS
        )
    ),
    UNDECIDED,
    finding="The runs share a pattern that repeats every {period:,.1f} observations.",
    consequence="The checks work on what is left once it is taken out, and only whole cycles are "
    "averaged.",
    source=sources.ACCURACY,
    prominent=True,
)
def runs_share_a_cycle(period: float) -> Facts:
    yield ask("ending", period=1, cycle=period, flatten=True)


@rule(
    "DATA-11",
    Cycle.bind("period"),
    Sample.bind("length"),
    TEST(lambda period, length: length < period * T.FEWEST_CYCLES),
    NOT(Ending()),
    UNDECIDED,
    finding="The output is cyclic, and the run holds too few cycles.",
    evidence="A cycle is {period:,.1f} observations and a run is {length:,}; the checks need "
    "{FEWEST_CYCLES:g} cycles.",
    consequence="A run should hold about {ADVISED_SPANS:g} cycles.",
    source=sources.ACCURACY,
)
def too_few_cycles(period: float) -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=period * T.ADVISED_SPANS, runs=0)


@rule(
    "DATA-16",
    Cycle.bind("period"),
    Sample.bind("length"),
    TEST(lambda period, length: length < period * T.CYCLES_FOR_CHECKS),
    NOT(Ending()),
    UNDECIDED,
    finding="The output repeats every {period:,.1f} observations, but not many times.",
    evidence="A run is {length:,}; checks on whole cycles need {CYCLES_FOR_CHECKS:g} of them.",
    consequence="The checks work on the values themselves, which errs towards caution. An "
    "unfinished last cycle is left out.",
    source=sources.ACCURACY,
    prominent=True,
)
def few_cycles(period: float) -> Facts:
    yield ask("ending", period=1, cycle=period)


@rule(
    "DATA-12",
    Cycle.bind("period", "strength", "threshold"),
    Sample.bind("length"),
    TEST(lambda period, length: 0 < period * T.CYCLES_FOR_CHECKS <= length),
    UNDECIDED,
    finding="The output repeats every {period:,.1f} observations.",
    evidence="That frequency is {strength:,.0f} times as strong as its neighbours; a cycle needs "
    "{threshold:g}.",
    consequence="Every later check works on whole cycles, and an unfinished last one is left out.",
    source=sources.ACCURACY,
    prominent=True,
)
def cyclic(period: float) -> Facts:
    yield ask("ending", period=period, cycle=period)


@rule(
    "DATA-13",
    Cycle.bind("strength", "threshold", period=0),
    UNDECIDED,
    finding="No sign of a regular cycle.",
    evidence="The sharpest frequency is {strength:.0f} times as strong as its neighbours; a cycle "
    "needs {threshold:g}.",
    consequence="Batches may have any length.",
    source=sources.ACCURACY,
)
def not_cyclic() -> Facts:
    yield ask("ending", period=1)


@rule(
    "DATA-14",
    Failed(task=P(lambda task: task in ("transient", "measure")), obstacle="no-variation"),
    UNDECIDED,
    finding="Apart from any warm-up or exact cycle, the output never varied within a run.",
    consequence="If it can vary, a rare event may not have happened yet.",
    source=sources.DEFINITION,
)
def nothing_random() -> Facts:
    yield Conclusion(verdict=Verdict.CONSTANT)


@rule(
    "DATA-15",
    Failed(task=P(lambda task: task in ("transient", "measure"))),
    Sample.bind("length"),
    UNDECIDED,
    finding="Too few values are left to measure how they depend on each other.",
    consequence="A longer run is needed.",
    source=sources.ACCURACY,
)
def too_little_left(length: int) -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=max(T.FIRST_LENGTH, length * T.BLIND_GROWTH), runs=0)
