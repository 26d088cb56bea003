"""Rules that choose a selection procedure, and say what its result means."""

import math

from knowledge import sources
from knowledge import thresholds as T
from knowledge.comparison import Outcome
from knowledge.compat import NOT, TEST
from knowledge.engine import Rulebook
from knowledge.facts import Chosen, Failed, Finding, Override, ask
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Selecting the best model")
rule = CHAPTER.rule


class Candidates(Finding):
    """`budget` is zero when there is none."""

    FIELDS = "systems paired budget"


class Pilot(Finding):
    """The analysis of a model that gives series. `form` says what becomes one observation."""

    FIELDS = "name verdict form cut size"


class FirstStage(Finding):
    """The skewness of its results, and the most runs that a second stage would ask of a system."""

    FIELDS = "runs skewness needed"


class Selected(Finding):
    FIELDS = "leader leaders replications option subset"


_UNUSABLE = (Verdict.UNSTEADY, Verdict.TOO_SHORT)
_OPEN = (NOT(Chosen(topic="procedure")), NOT(Outcome()))


def _use(procedure: str) -> Facts:
    return Chosen(topic="procedure", option=procedure), ask("select", procedure)


@rule(
    "SELECT-01",
    Pilot.bind("name", "verdict"),
    TEST(lambda verdict: verdict in _UNUSABLE),
    finding="The output of {name} is {verdict}, so it has no mean to compare yet.",
    consequence="Nothing is selected. Mend that model, or if its runs are meant to end, use the "
    "horizon 'finite'.",
    source=sources.DEFINITION,
    prominent=True,
)
def model_not_steady() -> Facts:
    yield Outcome(result="open")


@rule(
    "SELECT-02",
    Pilot.bind("name", "verdict", "form", "cut", "size"),
    TEST(lambda verdict: verdict not in _UNUSABLE),
    finding="{name} gives a series, which a pilot found {verdict} after cutting {cut:,}.",
    consequence="Its {form} of {size:,} observations are compared.",
    source=sources.partly(sources.ALEXOPOULOS, "comparing run means or batch means"),
    prominent=True,
)
def steady_model() -> Facts:
    return ()


@rule(
    "SELECT-03",
    Candidates(systems=1),
    NOT(Outcome()),
    finding="There is only one system.",
    consequence="It is best for want of a rival.",
    source=sources.DEFINITION,
    prominent=True,
)
def nothing_to_select() -> Facts:
    yield Outcome(result="best")


def _stage_for(skewness: float, needed: int) -> int:
    most = min(abs(skewness), T.MOST_SKEWNESS) ** 2 * T.RUNS_PER_SKEWNESS
    return math.ceil(min(most, T.STAGE_MARGIN * needed))


@rule(
    "SELECT-16",
    FirstStage.bind("runs", "skewness", "needed"),
    Candidates.bind("systems", budget=0),
    TEST(
        lambda runs, skewness, needed, systems: (
            abs(skewness) > T.SKEWED_STAGE
            and _stage_for(skewness, needed) > runs
            and systems <= T.MANY_SYSTEMS
        )
    ),
    NOT(Override(topic="procedure")),
    *_OPEN,
    finding="The results are lopsided, so {runs} of them may well understate their spread.",
    evidence="Their skewness is about {skewness:.1f}; over {SKEWED_STAGE:g} is lopsided.",
    consequence="The first stage is made longer.",
    source=sources.ACCURACY,
    prominent=True,
)
def lengthen_the_first_stage(skewness: float, needed: int) -> Facts:
    yield ask("lengthen", runs=_stage_for(skewness, needed))


@rule(
    "SELECT-04",
    Override.bind("option", topic="procedure"),
    *_OPEN,
    finding="You chose the procedure: {option}.",
    consequence="It is used.",
    source=sources.USER,
    prominent=True,
)
def procedure_given(option: str) -> Facts:
    return _use(option)


@rule(
    "SELECT-05",
    Candidates.bind("budget"),
    TEST(lambda budget: budget > 0),
    *_OPEN,
    finding="The budget is fixed, at {budget:,} replications.",
    consequence="OCBA spends it where it helps most.",
    source=sources.ALEXOPOULOS,
    prominent=True,
)
def fixed_budget() -> Facts:
    return _use("ocba")


@rule(
    "SELECT-07",
    Candidates.bind("systems", paired=True),
    *_OPEN,
    finding="{systems:,} systems share their random numbers.",
    consequence="KN is used, which gains from that without assuming equal variances.",
    source=sources.ALEXOPOULOS,
    prominent=True,
)
def paired_systems() -> Facts:
    return _use("kn")


@rule(
    "SELECT-10",
    Candidates.bind("systems"),
    TEST(lambda systems: systems <= T.MOST_SYSTEMS_AT_ONCE),
    *_OPEN,
    finding="The systems can all be followed at once, and each dropped as soon as it is behind.",
    evidence="There are {systems:,}; up to {MOST_SYSTEMS_AT_ONCE:,.0f} can be.",
    consequence="KN is used, which needs fewer replications than two stages do.",
    source=sources.partly(sources.ALEXOPOULOS, "KN's efficiency"),
    prominent=True,
)
def systems_followed_at_once() -> Facts:
    return _use("kn")


@rule(
    "SELECT-11",
    Candidates.bind("systems"),
    *_OPEN,
    finding="{systems:,} systems are too many to compare pair by pair at every step.",
    consequence="Group screening is used.",
    source=sources.partly(sources.ALEXOPOULOS, "group screening"),
    prominent=True,
)
def very_many_systems() -> Facts:
    return _use("group-screening")


@rule(
    "SELECT-12",
    Failed(task="select"),
    finding="The procedure needs more replications than the limit allows.",
    consequence="Nothing is selected. Widen the indifference zone, or raise the limit.",
    source=sources.USER,
    prominent=True,
)
def over_the_limit() -> Facts:
    yield Outcome(result="open")


@rule(
    "SELECT-17",
    Selected.bind("leaders", "subset"),
    TEST(lambda leaders, subset: 1 < leaders <= subset),
    finding="{leaders} systems are left, and a subset of {subset} was asked for.",
    consequence="The best is among them, with the same guarantee.",
    source=f"{sources.ALEXOPOULOS}, 5.1.3",
    prominent=True,
)
def subset_is_small_enough() -> Facts:
    yield Outcome(result="subset")


@rule(
    "SELECT-13",
    Selected.bind("leaders"),
    TEST(lambda leaders: leaders > 1),
    NOT(Outcome()),
    finding="{leaders} systems end with exactly the same mean.",
    consequence="They are tied, and any of them will do.",
    source=sources.DEFINITION,
    prominent=True,
)
def selection_tied() -> Facts:
    yield Outcome(result="tie")


@rule(
    "SELECT-14",
    Selected.bind("leader", "replications", option="ocba"),
    NOT(Outcome()),
    finding="{leader} leads after all {replications:,} replications.",
    consequence="It is the best guess. OCBA guarantees nothing about the chance of being right.",
    source=sources.partly(sources.ALEXOPOULOS, "selection under a fixed budget"),
    prominent=True,
)
def best_guess() -> Facts:
    yield Outcome(result="likely")


@rule(
    "SELECT-15",
    Selected.bind("leader", "replications"),
    NOT(Outcome()),
    finding="{leader} leads after {replications:,} replications in all.",
    consequence="It is selected. The guarantee assumes that each observation is close to normal.",
    source=sources.ALEXOPOULOS,
    prominent=True,
)
def selected() -> Facts:
    yield Outcome(result="good")


SELECTION = Rulebook("Driving models to select the best", [CHAPTER])
