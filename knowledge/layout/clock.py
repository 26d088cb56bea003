"""Rules that find the clock, and tell it from counters."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import MATCH, NOT, TEST, P
from knowledge.layout.facts import FREE, Closed, InOrder, Order, Panel, Role, Stated, Sweep, Unsure
from knowledge.layout.names import is_a_word, is_plural, may_name_a_moment
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What orders the rows")
rule = CHAPTER.rule
_NO_CLOCK = (FREE, NOT(Role(role="clock")), NOT(Role(role="counter")), NOT(Closed(role="clock")))
_RANKS = {"clock": 2, "tick": 2, "calendar": 2, "arrival": 1, "moment": 1}
_NAMED = Order.bind("name", "named", "dated", "levels", "moving", "rows_each")
_IN_ORDER = InOrder.bind("name")
_UNNAMED = Order.bind(
    "name", "named", "measured", "rising", "moving", "moves", "steps", "levels", "first", "restarts"
)
_SWEEP = Sweep.bind("name", "levels", "start", "memory", named="", runs=True)
_ASKABLE = (NOT(Closed(role="setting")), NOT(Unsure()))
_THE_CLOCK = "It is the clock, and the rows are put in its order."


def _jumbled(coverage: float, stride: float, rival_order: float) -> bool:
    """Readings of a clock cover the run evenly, which durations do not.

    Arrivals logged on departure still move in small steps. If they are wholly shuffled, the rows
    must have no order of their own, since sorting by a mere duration would hide drift.
    """
    return coverage < T.UNEVEN_ARRIVALS and (stride < T.SMALL_STRIDE or rival_order <= T.ORDERLY)


def _memoryless(name: str, levels: int, memory: float) -> bool:
    return is_a_word(name) and levels <= T.MOST_SETTINGS and memory <= T.MEMORY_SCORE


def _tells_time(named: str, levels: int, moving: float, rows_each: float) -> bool:
    """A factor called T or period has a few values, each on many rows."""
    fine = levels >= T.FEWEST_TICKS or (moving >= T.HALF and rows_each <= 2 * levels)
    return named in ("clock", "calendar") or (named == "tick" and fine)


def _only_rises(
    measured: bool, rising: float, moves: int, levels: int, first: bool, restarts: bool
) -> bool:
    """People put the clock first, so there a few values will do."""
    fewest = T.FEWEST_TICKS if restarts else T.SHORTEST_RUN
    fine = min(moves, levels) >= (fewest if first else T.FEWEST_UNNAMED_TICKS)
    return not measured and fine and (rising == 1 or restarts)


def _may_be_a_factor(name: str, named: str, levels: int, memory: float) -> bool:
    """Shared seeds carry through a sweep too, so a word with few values stays in doubt."""
    if named == "tick":
        return is_a_word(name) and memory <= T.MEMORY_SCORE
    return memory <= T.MEMORY_SCORE or (is_a_word(name) and levels <= T.MOST_SETTINGS)


def _factor_or_time(name: str, *others: tuple[str, str]) -> Unsure:
    choices = (("A factor that was varied", "setting"), ("The time", "time"), *others)
    return Unsure(name=name, question=f"Is {name} a factor, or the time?", choices=choices)


@rule(
    "CLOCK-14",
    Order.bind("name", "named", "dated", "rising", "steps", "coverage", "stride", "rival_order"),
    TEST(
        lambda named, dated, rising, steps, coverage, stride, rival_order: (
            dated
            or (
                named in _RANKS
                and (
                    rising > T.MOSTLY_RISING
                    or 1 - rising >= T.IN_ORDER
                    or steps == "unit"
                    or _jumbled(coverage, stride, rival_order)
                )
            )
        )
    ),
    finding="{name} holds dates, or is named like a time and is in order or covers a span evenly.",
    consequence="It could be the clock.",
    source=sources.LAYOUTS,
)
def could_be_the_clock(name: str) -> Facts:
    yield InOrder(name=name)


@rule(
    "CLOCK-15",
    Order.bind("name", "moving", through_runs=True),
    Order(name=MATCH.other, through_runs=MATCH.other_through, rising=MATCH.rising),
    TEST(
        lambda moving, other_through, rising: (
            moving < T.HALF or (not other_through and rising >= T.IN_ORDER)
        )
    ),
    FREE,
    finding="The dates in {name} rise through all the runs, as a wall clock's do.",
    consequence="It is no part of the model.",
    source=sources.LAYOUTS,
)
def wall_clock(name: str) -> Facts:
    yield Role(name=name, role="ignored")


@rule(
    "CLOCK-01",
    Order.bind("name", "named", "rising", steps="whole", measured=False, dated=False),
    Order(name=MATCH.other, named=MATCH.other_named, steps=MATCH.steps, rising=MATCH.other_rising),
    TEST(
        lambda named, other_named, steps, rising, other_rising: (
            min(rising, other_rising) >= T.IN_ORDER
            and _RANKS.get(other_named, 0) >= _RANKS.get(named, 0)
            and (
                steps in ("even", "fraction")
                or (steps == "unit" and other_named in ("clock", "tick"))
            )
            and named in _RANKS
        )
    ),
    FREE,
    finding="{name} rises in uneven whole steps, as a count of events does, and {other} does not.",
    consequence="It is neither the clock nor an output.",
    source=sources.LAYOUTS,
)
def counter_of_events(name: str) -> Facts:
    yield Role(name=name, role="time")


@rule(
    "CLOCK-02",
    _NAMED,
    _IN_ORDER,
    TEST(_tells_time),
    *_NO_CLOCK,
    finding="{name} is named like a clock, and its values fit one.",
    consequence=_THE_CLOCK,
    source=sources.LAYOUTS,
)
def named_clock(name: str) -> Facts:
    yield Role(name=name, role="clock")


@rule(
    "CLOCK-03",
    Order.bind("name", named="arrival"),
    _IN_ORDER,
    *_NO_CLOCK,
    finding="{name} is named like a time of arrival, and its values fit one.",
    consequence=_THE_CLOCK,
    source=sources.LAYOUTS,
)
def arrival_times(name: str) -> Facts:
    yield Role(name=name, role="clock")


@rule(
    "CLOCK-04",
    _NAMED,
    _IN_ORDER,
    TEST(lambda named, dated: dated or named == "moment"),
    *_NO_CLOCK,
    finding="{name} holds dates, or the times at which something happened.",
    consequence=_THE_CLOCK,
    source=sources.LAYOUTS,
)
def other_moments(name: str) -> Facts:
    yield Role(name=name, role="clock")


@rule(
    "CLOCK-16",
    Order.bind("name", "steps", "memory", "levels", named="arrival"),
    TEST(lambda levels: levels >= T.FEWEST_UNNAMED_TICKS),
    # A count of arrivals has memory too, and the gaps between them have none.
    TEST(
        lambda name, steps, memory: (
            memory > T.ORDERLY and (steps == "fraction" or may_name_a_moment(name))
        )
    ),
    *_NO_CLOCK,
    finding="{name} is named like a time of arrival, and the rows are roughly in its order.",
    evidence="Neighbouring rows correlate by {memory:.2f}; disorder has under {ORDERLY:g}.",
    consequence=_THE_CLOCK,
    source=sources.LAYOUTS,
)
def arrivals_roughly_in_order(name: str) -> Facts:
    yield Role(name=name, role="clock")


@rule(
    "CLOCK-11",
    _SWEEP,
    TEST(
        lambda name, levels, start, memory: (
            _memoryless(name, levels, memory) and (start > 1 or is_plural(name))
        )
    ),
    *_NO_CLOCK,
    NOT(Closed(role="setting")),
    finding="Every run goes through {levels:,} values of {name}, but no row follows from the last, "
    "and it neither starts nor is named as a clock would be.",
    consequence="It is a factor of a sweep.",
    source=sources.LAYOUTS,
)
def swept_through(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "CLOCK-18",
    Sweep.bind("name", "levels", "memory", named="parameter"),
    TEST(lambda memory: memory <= T.MEMORY_SCORE),
    *_NO_CLOCK,
    NOT(Closed(role="setting")),
    finding="{name} is named like a parameter, and its {levels:,} values are gone through again "
    "and again, with no row following from the last.",
    consequence="It is a factor that was swept, not a clock.",
    source=sources.LAYOUTS,
)
def swept_parameter(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "CLOCK-17",
    Sweep.bind("name", "block", named="", runs=False),
    Sweep(name=MATCH.other, block=MATCH.other_block, named=""),
    NOT(Sweep(block=1)),
    TEST(lambda name, block, other_block: is_a_word(name) and block > other_block),
    NOT(Role(role="clock")),
    NOT(Closed(role="clock")),
    NOT(Closed(role="setting")),
    finding="{name} and {other} are gone through as nested loops, and nothing tells apart the rows "
    "at each of their values, as something would at one time.",
    consequence="They are factors of a sweep.",
    source=sources.LAYOUTS,
)
def loops_of_a_sweep(name: str, other: str) -> Facts:
    return Role(name=name, role="setting"), Role(name=other, role="setting")


@rule(
    "CLOCK-12",
    _SWEEP,
    Order.bind("name", "steps", measured=False),
    TEST(
        lambda name, levels, steps, memory: (
            _memoryless(name, levels, memory) and levels >= T.FEWEST_TICKS and steps != "unit"
        )
    ),
    *_NO_CLOCK,
    *_ASKABLE,
    finding="Every run goes through {levels:,} values of {name}, but no row follows from the last.",
    consequence="Only you can say what it is.",
    source=sources.LAYOUTS,
)
def clock_or_factor(name: str) -> Facts:
    yield _factor_or_time(name)


@rule(
    "CLOCK-05",
    _UNNAMED,
    Order.bind("name", "fineness", "in_step"),
    # Runs of equally many rows go step by step, and what rises unevenly in them is a count.
    TEST(lambda steps, in_step: steps != "whole" or in_step < T.RUNS_IN_STEP),
    TEST(
        lambda named, measured, rising, moving, moves, steps, levels, first, fineness, restarts: (
            steps != "unit"
            and not (named in ("counter", "numbering") and steps == "whole")
            and fineness >= T.HALF
            and (moving >= T.HALF or steps == "even")
            and _only_rises(measured, rising, moves, levels, first and moving >= T.HALF, restarts)
        )
    ),
    *_NO_CLOCK,
    finding="{name} only rises, except to start again.",
    consequence="It is the clock, whatever its name.",
    source=sources.LAYOUTS,
)
def only_rises(name: str) -> Facts:
    yield Role(name=name, role="clock")


@rule(
    "CLOCK-06",
    Order.bind("name", "named", "levels", "rising", "moving", "steps", "rows_each"),
    TEST(
        lambda named, levels, rising, moving, steps, rows_each: (
            (steps == "unit" or (named == "counter" and rising * moving > T.MOSTLY_RISING))
            and (levels >= T.FEWEST_TICKS or rows_each == levels)
            and named != "parameter"
        )
    ),
    *_NO_CLOCK,
    NOT(Role(role="entity")),
    finding="{name} counts the rows off, through {levels:,} values.",
    consequence="It gives their order, and is never an output.",
    source=sources.LAYOUTS,
)
def counts_the_rows(name: str) -> Facts:
    yield Role(name=name, role="counter")


@rule(
    "CLOCK-07",
    Order.bind("name", "named", "rising", "moving", "steps", "levels"),
    Role(name=MATCH.clock, role="clock"),
    Order(name=MATCH.clock, moving=MATCH.clock_moving),
    TEST(
        lambda named, rising, moving, steps, levels, clock_moving: (
            (steps == "unit" or (named == "counter" and rising > T.MOSTLY_RISING))
            and min(moving, clock_moving) > T.MOSTLY_RISING
            and levels >= T.FEWEST_TICKS
            and named not in _RANKS
        )
    ),
    FREE,
    finding="{name} counts on as {clock} moves.",
    consequence="It numbers entities or events, and is never an output.",
    source=sources.LAYOUTS,
)
def counts_beside_the_clock(name: str) -> Facts:
    yield Role(name=name, role="entity")


@rule(
    "CLOCK-08",
    _NAMED,
    _IN_ORDER,
    TEST(
        lambda named, dated, levels, moving, rows_each: (
            dated or _RANKS.get(named) == 1 or _tells_time(named, levels, moving, rows_each)
        )
    ),
    FREE,
    finding="{name} tells the time too.",
    consequence="It is not analysed. A duration is the difference of two such columns.",
    source=sources.LAYOUTS,
)
def further_time(name: str) -> Facts:
    yield Role(name=name, role="time")


@rule(
    "CLOCK-09",
    _UNNAMED,
    TEST(
        lambda measured, rising, moving, moves, steps, levels, restarts: (
            steps != "unit"
            and moving >= T.IN_ORDER
            and _only_rises(measured, rising, moves, levels, False, restarts)
        )
    ),
    FREE,
    finding="{name} only rises, as a time or a running total does.",
    consequence="It has no long-run mean.",
    source=sources.LAYOUTS,
)
def adds_up(name: str) -> Facts:
    yield Role(name=name, role="running")


@rule(
    "CLOCK-10",
    Panel.bind("name", "named", "at_each_time", "times_each", "fill"),
    TEST(
        lambda named, at_each_time, times_each, fill: (
            min(at_each_time, times_each) >= 2 and (named == "agent" or fill >= T.FULL_PANEL)
        )
    ),
    NOT(Role(role="agent")),
    finding="Many agents are logged at each step.",
    evidence="There are {at_each_time:,.0f} values of {name} at a time, each at {times_each:,.0f} "
    "times.",
    consequence="They are not independent runs. Their mean at each step is the series.",
    source=sources.DEFINITION,
)
def agents_at_each_step(name: str) -> Facts:
    yield Role(name=name, role="agent")


@rule(
    "CLOCK-13",
    Sweep.bind("name", "named", "levels", "block", "chance", "memory"),
    Role.bind("name", role=P(lambda role: role in ("clock", "counter"))),
    TEST(
        lambda name, named, levels, block, chance, memory: (
            block > 1 and chance < T.LAYOUT_LEVEL and _may_be_a_factor(name, named, levels, memory)
        )
    ),
    NOT(Stated.bind("name")),
    NOT(Role(role="entity")),
    *_ASKABLE,
    finding="The rows go through {levels:,} values of {name} in turn, {block:,} at each, and "
    "the results change with it.",
    consequence="A sweep is written like that, and so is a log of runs made side by side.",
    source=sources.LAYOUTS,
)
def written_like_a_sweep(name: str) -> Facts:
    yield _factor_or_time(name, ("The number of a run", "run"))
