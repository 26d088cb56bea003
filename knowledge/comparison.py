"""Rules that compare systems from data in hand."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.engine import Rulebook
from knowledge.facts import Finding, Override, ask
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Comparing systems")
rule = CHAPTER.rule


class System(Finding):
    """`basis` is "results" or "series"; `fixed` means that it never varied at all.

    `textbook`: it has an interval by the textbook. `conditional`: it lacks the runs in which its
    event never happened. `exact`: no system's output varies, and a study is choosing by it.
    """

    FIELDS = "name verdict basis fixed values misread textbook few conditional exact"


class Unusable(Finding):
    """So many `systems` could not be analysed at all. `name` is the first."""

    FIELDS = "name systems"


class Standing(Finding):
    """A rule has said how far this system can be trusted."""

    FIELDS = "name"


class Field(Finding):
    FIELDS = "same_seeds"


class Screened(Finding):
    """`lag` is how far the leader may be behind the best, and `growth` what Rinott's sizes need."""

    FIELDS = "systems contenders barred leader exact has_zone lag growth"


class Outcome(Finding):
    """`result` is "best", "good", "likely", "subset", "tie" or "open"."""

    FIELDS = "result"


_NEW = NOT(Standing.bind("name"))
_OPEN = NOT(Outcome())


def _trust(name: str, times: float) -> Facts:
    """Multiply the system's standard error. Zero bars it from the comparison."""
    return Standing(name=name), ask("caution", name, times=times)


@rule(
    "COMPARE-17",
    Unusable.bind("name", "systems"),
    finding="Systems that could not be analysed: {systems:,}. The first is {name}.",
    consequence="They can neither win nor be dropped. Mend their data, or leave them out with "
    "--where.",
    source=sources.DEFINITION,
    prominent=True,
)
def unusable_systems() -> Facts:
    return ()


@rule(
    "COMPARE-13",
    System.bind("name", misread=True),
    finding="The table that holds {name} may be misread.",
    consequence="It can neither win nor be dropped until that is mended.",
    source=sources.LAYOUTS,
    prominent=True,
)
def misread_system(name: str) -> Facts:
    return _trust(name, 0)


@rule(
    "COMPARE-16",
    System.bind("name", conditional=True),
    _NEW,
    finding="In some runs of {name} the event never happened, so its mean is of the others only.",
    consequence="It can neither win nor be dropped. `advisor analyze` gives the share of runs in "
    "which it did; or run for long enough that it always does.",
    source=sources.DEFINITION,
    prominent=True,
)
def conditional_system(name: str) -> Facts:
    return _trust(name, 0)


@rule(
    "COMPARE-14",
    System.bind("name", textbook=True),
    _NEW,
    finding="By the textbook, {name} has an interval.",
    consequence="It takes part with that standard error, whatever its verdict.",
    source=sources.USER,
)
def textbook_system(name: str) -> Facts:
    return _trust(name, 1)


@rule(
    "COMPARE-01",
    System.bind("name", "values", "exact", fixed=True),
    TEST(lambda values, exact: exact or values >= T.RELIABLE_RESULTS),
    _NEW,
    finding="{name} never varied.",
    evidence="It has {values:,} values; {RELIABLE_RESULTS:g} are needed to rely on that.",
    consequence="Its value is taken as exact. If a rare event has yet to happen, that is wrong.",
    source=sources.DEFINITION,
    prominent=True,
)
def exact_system(name: str) -> Facts:
    return _trust(name, 1)


@rule(
    "COMPARE-15",
    System.bind("name", verdict=Verdict.PROVISIONAL, few=True),
    _NEW,
    finding="The result for {name} is provisional, for want of runs.",
    consequence="Student's t allows for that, provided that its results are not very lopsided.",
    source=sources.ACCURACY,
    prominent=True,
)
def system_with_few_runs(name: str) -> Facts:
    return _trust(name, 1)


@rule(
    "COMPARE-02",
    System.bind("name", verdict=Verdict.PROVISIONAL, basis="results"),
    _NEW,
    finding="The result for {name} is only provisional.",
    consequence="It can win or lose only by {PROVISIONAL_CAUTION:g} times the usual margin.",
    source=sources.ACCURACY,
    prominent=True,
)
def doubtful_system(name: str) -> Facts:
    return _trust(name, T.PROVISIONAL_CAUTION)


@rule(
    "COMPARE-03",
    System.bind("name", "verdict"),
    TEST(lambda verdict: verdict != Verdict.RELIABLE),
    _NEW,
    finding="The verdict on {name} is {verdict}.",
    consequence="It can neither win nor be dropped until that is mended.",
    source=sources.ACCURACY,
    prominent=True,
)
def unreliable_system(name: str) -> Facts:
    return _trust(name, 0)


@rule(
    "COMPARE-04",
    Field(),
    Override(topic="paired", option=True),
    finding="You said that the systems share their random numbers.",
    consequence="Differences are taken within each replication.",
    source=sources.USER,
    prominent=True,
)
def pairing_given() -> Facts:
    yield ask("screen", paired=True)


@rule(
    "COMPARE-05",
    Field(same_seeds=True),
    NOT(Override(topic="paired")),
    finding="The files show the same seeds for every system.",
    consequence="Differences are taken within each replication.",
    source=sources.partly(sources.GOLDSMAN, "common random numbers"),
    prominent=True,
)
def pairing_from_seeds() -> Facts:
    yield ask("screen", paired=True)


@rule(
    "COMPARE-06",
    Field(),
    NOT(Screened()),
    finding="The systems are taken to have their own random numbers.",
    consequence="Welch's intervals are used. If they did share them, say so: pairing is sharper.",
    source="Welch (1947)",
    prominent=True,
)
def independent_systems() -> Facts:
    yield ask("screen", paired=False)


@rule(
    "COMPARE-07",
    Screened.bind("leader", systems=1),
    finding="There is only one system.",
    consequence="{leader} is best for want of a rival.",
    source=sources.DEFINITION,
    prominent=True,
)
def single_system() -> Facts:
    yield Outcome(result="best")


@rule(
    "COMPARE-08",
    Screened.bind("leader", "systems", contenders=1, barred=0),
    _OPEN,
    finding="Every other system is clearly behind {leader}.",
    evidence="None of the simultaneous intervals for {systems} systems reaches zero.",
    consequence="It is named the best.",
    source=sources.partly(sources.ALEXOPOULOS, "screening out clearly inferior systems"),
    prominent=True,
)
def clear_winner() -> Facts:
    yield Outcome(result="best")


@rule(
    "COMPARE-09",
    Screened.bind("contenders", exact=True, barred=0),
    _OPEN,
    finding="{contenders} systems give exactly the same results.",
    consequence="They are tied, and more runs will not part them.",
    source=sources.DEFINITION,
    prominent=True,
)
def exact_tie() -> Facts:
    yield Outcome(result="tie")


@rule(
    "COMPARE-10",
    Screened.bind("leader", "lag", "growth", has_zone=True, barred=0),
    TEST(lambda lag, growth: lag <= 1 or growth <= 1),
    _OPEN,
    finding="{leader} leads, and is not worse than any other by a margin that matters to you.",
    evidence="It may be behind by {lag:.2f} of your indifference zone, and Rinott's sizes are "
    "{growth:.2f} of the data in hand; either may be 1 at most.",
    consequence="It is selected.",
    source=sources.partly(sources.ALEXOPOULOS, "the indifference zone and Rinott's sizes"),
    prominent=True,
)
def good_enough() -> Facts:
    yield Outcome(result="good")


@rule(
    "COMPARE-11",
    Screened.bind("contenders", has_zone=True),
    _OPEN,
    finding="{contenders} systems are still in contention.",
    consequence="Rinott's second-stage sizes say how much each needs.",
    source=sources.ALEXOPOULOS,
    prominent=True,
)
def second_stage_needed() -> Facts:
    yield Outcome(result="open")
    yield ask("plan", "rinott")


@rule(
    "COMPARE-12",
    Screened.bind("contenders"),
    _OPEN,
    finding="{contenders} systems are still in contention.",
    consequence="The advice is what the present gap would need, up to {BLIND_GROWTH:g} times the "
    "data. Equal systems never part; an indifference zone would end the search.",
    source=sources.ACCURACY,
    prominent=True,
)
def cannot_tell_yet() -> Facts:
    yield Outcome(result="open")
    yield ask("plan", "gap", margin=T.PRECISION_MARGIN, most=T.BLIND_GROWTH)


COMPARISON = Rulebook("Comparing systems from data", [CHAPTER])
