"""Rules on a log of entities: its subgroups, and the times from which measures can be derived."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import (
    FREE,
    Capacity,
    Declined,
    Mixed,
    Role,
    Shadow,
    Stamps,
    Stays,
    Subgroup,
    Unsure,
    Wanted,
)
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What a log of entities implies")
rule = CHAPTER.rule
# The two times that each measure lies between.
NEEDS = {
    "throughput": ("end", "end"),
    "number-in-system": ("arrival", "end"),
    "queue-length": ("arrival", "start"),
    "utilisation": ("start", "end"),
}
_HOW = "Name them with --stamps ARRIVAL,START,END. Each is a column, a sum of columns, or none."


def allowed(arrival: str, start: str, end: str) -> list[str]:
    known = {"arrival": arrival, "start": start, "end": end}
    return [name for name, needed in NEEDS.items() if all(known[moment] for moment in needed)]


@rule(
    "STAY-01",
    Mixed.bind("name", "named", "switching", "regular", of_runs=False),
    TEST(
        lambda named, switching, regular: (
            switching >= T.MIXED_ROWS
            and regular < T.IN_ORDER
            and named not in ("parameter", "measure", "subject")
        )
    ),
    NOT(Mixed.bind("name", scenario=True)),
    finding="The values of {name} are mixed at random among the rows of a run.",
    evidence="They change {switching:.0%} as often as if shuffled; a subgroup's do so "
    "{MIXED_ROWS:.0%} as often or more.",
    consequence="They are subgroups within each run, and not independent settings.",
    source=sources.LAYOUTS,
)
def subgroups_within_runs(name: str) -> Facts:
    yield Subgroup(name=name)


@rule(
    "STAY-02",
    Stays.bind("arrival", "start", "end", "shown", readings=1),
    finding="Entities arrive, start and end at these times: {shown}.",
    consequence="Measures such as throughput can be derived from them.",
    source=sources.DEFINITION,
)
def times_of_each_stay(arrival: str, start: str, end: str) -> Facts:
    yield Stamps(arrival=arrival, start=start, end=end)


@rule(
    "STAY-03",
    Stays.bind("readings", "choices"),
    Wanted(),
    TEST(lambda readings: readings > 1),
    NOT(Unsure()),
    finding="The log's times can be read in {readings} ways.",
    consequence="Only you can say which is meant.",
    source=sources.DEFINITION,
)
def which_times(choices: tuple[str, ...]) -> Facts:
    question = "Which are the arrival, the start of service and its end?"
    yield Unsure(name="", question=question, choices=tuple((each, "stamps") for each in choices))


@rule(
    "STAY-04",
    Stays(readings=0),
    Wanted.bind("measure"),
    NOT(Declined()),
    finding="No columns were found that say when each entity arrived, started and ended, so "
    "{measure} cannot be derived.",
    consequence=_HOW,
    source=sources.DEFINITION,
)
def no_times() -> Facts:
    yield Declined()


@rule(
    "STAY-05",
    Stamps.bind("arrival", "start", "end"),
    Stays.bind("shown"),
    Wanted.bind("measure", "needs"),
    TEST(lambda measure, arrival, start, end: measure not in allowed(arrival, start, end)),
    NOT(Declined()),
    finding="{measure} takes the times of {needs}, and the log's are: {shown}.",
    consequence=_HOW,
    source=sources.DEFINITION,
)
def a_time_is_lacking() -> Facts:
    yield Declined()


@rule(
    "STAY-06",
    Capacity.bind("name"),
    Stays(),
    FREE,
    finding="{name} is the capacity, and it changes within a run.",
    consequence="It is neither a setting nor an output.",
    source=sources.USER,
)
def capacity_by_shifts(name: str) -> Facts:
    yield Role(name=name, role="ignored")


@rule(
    "STAY-07",
    Shadow.bind("name", "clock"),
    FREE,
    finding="{name} is always a little after {clock}, or before it, as another event's time is.",
    consequence="It is not analysed. A duration is the difference of two such columns.",
    source=sources.LAYOUTS,
)
def time_of_another_event(name: str) -> Facts:
    yield Role(name=name, role="time")
