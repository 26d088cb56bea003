"""Rules on a clock that starts again under each value of a counter, such as the day.

Either each period is a run, or the clock is the time of day within one long run.
"""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import (
    Afresh,
    Closed,
    Continued,
    Declined,
    Periods,
    Role,
    Stated,
    Unsure,
    Wanted,
)
from knowledge.layout.names import names_a_period
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("A clock that starts again under a counter")
rule = CHAPTER.rule
_OPEN = (NOT(Closed(role="clock")), NOT(Continued()), NOT(Afresh.bind("name")))
# A counter with no telling name is left to the rules on runs, unless the outputs carry on.
_CALENDAR = (
    Periods.bind("name", "named", "dated", "count", "clock", "fresh_chance", "opening_chance"),
    TEST(
        lambda name, named, dated, count: (
            dated or (names_a_period(name) and (named != "tick" or count >= T.FEWEST_TICKS))
        )
    ),
)
_ONE_RUN = "They are one run. Its clock is {name}, and {clock} gives the time within each."


def _one_run(name: str, clock: str) -> Facts:
    yield Continued(name=name, clock=clock)
    yield Role(name=name, role="clock")
    yield Role(name=clock, role="time")


@rule(
    "PERIOD-01",
    Periods.bind("name", "clock"),
    Stated.bind("name", role="clock"),
    finding="You said that {name} is the clock, and {clock} starts again with each.",
    consequence=_ONE_RUN,
    source=sources.USER,
)
def counter_given_as_the_clock(name: str, clock: str) -> Facts:
    return _one_run(name, clock)


@rule(
    "PERIOD-02",
    *_CALENDAR,
    Closed(role="block"),
    *_OPEN,
    finding="{clock} starts again with each {name}, and you said that there are no runs.",
    consequence=_ONE_RUN,
    source=sources.USER,
)
def periods_given_as_one_run(name: str, clock: str) -> Facts:
    return _one_run(name, clock)


@rule(
    "PERIOD-03",
    Periods.bind("name", "clock", "carry_chance", "jump"),
    TEST(lambda carry_chance, jump: carry_chance < T.CARRY_LEVEL and jump <= T.SMALL_JUMP),
    *_OPEN,
    finding="{clock} starts again with each {name}, but an output carries on where it left off.",
    evidence="Each first value follows the last one before it (p = {carry_chance:.1g}; the limit "
    "is {CARRY_LEVEL:g}).",
    consequence=_ONE_RUN,
    source=sources.LAYOUTS,
)
def outputs_carry_on(name: str, clock: str) -> Facts:
    return _one_run(name, clock)


@rule(
    "PERIOD-04",
    *_CALENDAR,
    Periods.bind("name", "carry_chance"),
    TEST(
        lambda fresh_chance, carry_chance: (
            fresh_chance < T.LAYOUT_LEVEL and carry_chance > T.MODEL_LEVEL
        )
    ),
    *_OPEN,
    finding="{clock} starts again with each {name}, and so does an output.",
    evidence="It jumps there, or always begins at one value (p = {fresh_chance:.1g}; the limit is "
    "{LAYOUT_LEVEL:g}).",
    consequence="{name} is not the clock. It tells runs apart.",
    source=sources.LAYOUTS,
)
def outputs_start_afresh(name: str) -> Facts:
    return Afresh(name=name), Role(name=name, role="label")


@rule(
    "PERIOD-05",
    *_CALENDAR,
    TEST(lambda fresh_chance, opening_chance: min(fresh_chance, opening_chance) > T.MODEL_LEVEL),
    *_OPEN,
    finding="{clock} starts again with each {name}, with no sign of a break there or of a warm-up "
    "after it, so separate runs would give the same answer.",
    consequence=_ONE_RUN,
    source=sources.LAYOUTS,
)
def periods_make_no_difference(name: str, clock: str) -> Facts:
    return _one_run(name, clock)


@rule(
    "PERIOD-06",
    *_CALENDAR,
    *_OPEN,
    finding="{clock} starts again with each {name}, and each seems to begin unlike the rest of it.",
    consequence="Only you can say whether that is a warm-up or a cycle.",
    source=sources.LAYOUTS,
)
def runs_or_one_long_run(name: str) -> Facts:
    yield Unsure(
        name=name,
        question=f"Is each {name} a separate run, or does one run go on through them?",
        choices=(("Separate runs", "run"), ("One long run", "time")),
    )


@rule(
    "PERIOD-07",
    Continued.bind("name", "clock"),
    Wanted.bind("measure"),
    NOT(Declined()),
    finding="{measure} cannot be derived from times that start again with each {name} of one run.",
    consequence="Log the time since the run began. If each is a run, give --replication {name}.",
    source=sources.DEFINITION,
)
def times_start_again_within_a_run() -> Facts:
    yield Declined()
