"""Rules that choose how WABR estimates the correlation that sets its weight."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.engine import Rulebook
from knowledge.facts import Chosen, Finding, Override
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Weighting a companion run")
rule = CHAPTER.rule


class Path(Finding):
    """One state variable in one run. `floor_share` of its steps return to its least value."""

    FIELDS = "floor_share starts_on_floor is_pilot"


@rule(
    "BALANCE-01",
    Path(),
    Override.bind("option", topic="correlation"),
    finding="You chose how the correlation is estimated: {option}.",
    consequence="It is used for every weight.",
    source=sources.USER,
)
def estimator_given(option: str) -> Facts:
    yield Chosen(topic="correlation", option=option)


@rule(
    "BALANCE-04",
    Path(is_pilot=True),
    NOT(Chosen()),
    finding="A long pilot run has little bias to correct, and the jackknife could only "
    "push its correlation towards 1.",
    consequence="The least-squares slope estimates it.",
    source=sources.partly(sources.KOKSALAN, "a long independent run"),
    prominent=True,
)
def pilot_has_a_slope() -> Facts:
    yield Chosen(topic="correlation", option="least-squares")


@rule(
    "BALANCE-02",
    Path.bind("floor_share", "starts_on_floor"),
    TEST(lambda floor_share, starts_on_floor: starts_on_floor or floor_share >= T.FREQUENT_STATE),
    NOT(Chosen()),
    finding="The state rests on a floor, as a queue does when it is empty, so a short run "
    "understates its correlation.",
    evidence="It comes back to where it began and no lower, or to its least value in "
    "{FREQUENT_STATE:.0%} of steps or more.",
    consequence="The jackknife estimates it, which corrects upwards.",
    source=sources.partly(sources.KOKSALAN, "the jackknife on queues"),
    prominent=True,
)
def queue_needs_the_jackknife() -> Facts:
    yield Chosen(topic="correlation", option="jackknife")


@rule(
    "BALANCE-03",
    Path(),
    NOT(Chosen()),
    finding="The state moves freely, like an autoregression.",
    consequence="Its correlation is the least-squares slope of each value on the last, "
    "which the start does not bias.",
    source=sources.partly(sources.KOKSALAN, "estimating it from the first run"),
    prominent=True,
)
def free_state_has_a_slope() -> Facts:
    yield Chosen(topic="correlation", option="least-squares")


BALANCE = Rulebook("Balancing start-up bias", [CHAPTER])
