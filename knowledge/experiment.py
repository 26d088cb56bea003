"""Rules that spend an experiment's runs where its answer is still open, and then stop it."""

import math

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.control import Stop
from knowledge.engine import Rulebook
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Running an experiment")
rule = CHAPTER.rule
STOPPED_BY_RULES = ("settled", "precision", "planned", "near-tie", "hopeless", "budget")


class Unsettled(Finding):
    """A setting that leaves the question open. `fewest` are the runs of the least run of those.

    `width` is the widest half-width of the figures in question, as a share of them. `measurable`:
    more runs like these would bear on one.
    """

    FIELDS = "runs fewest width measurable"


class Favoured(Finding):
    """A setting that is the choice, or with nothing to choose by, meets the targets.

    `by_runs`: each run gives one result.
    """

    FIELDS = "runs by_runs"


class Imprecise(Finding):
    """A setting, of which a precision is wanted. `shortfall` is its worst half-width over that.

    `advised` are the runs that its doubts call for, or zero.
    """

    FIELDS = "runs shortfall advised"


class Goal(Finding):
    """The runs that a setting is to have at the next look."""

    FIELDS = "runs"


class GiveUp(Finding):
    FIELDS = "reason"


class Round(Finding):
    """After a look: the runs `wanted` next, those `left` of the budget, and why any were given up.

    `question`: there is one besides a precision. `fixed`: the design leaves nothing to decide.
    """

    FIELDS = "looks wanted left given_up question fixed"


_UNPLANNED = (NOT(Goal()), NOT(GiveUp()))


@rule(
    "ROUND-01",
    Unsettled.bind("runs", measurable=False),
    TEST(lambda runs: runs >= T.STOPPING_RUNS),
    finding="A setting leaves the question open, and has no figure that more runs would narrow.",
    consequence="It gets no more. Its runs may have to be longer.",
    source=sources.DEFINITION,
    prominent=True,
)
def nothing_to_narrow() -> Facts:
    yield GiveUp(reason="hopeless")


@rule(
    "ROUND-02",
    Unsettled.bind("runs", "width"),
    TEST(lambda runs, width: runs >= T.PATIENT_RUNS and width <= T.NEAR_TIE),
    *_UNPLANNED,
    finding="A setting leaves the question open, though it is known to within {NEAR_TIE:.0%}.",
    consequence="It gets no more runs, unless a finer precision is asked for.",
    source=sources.ACCURACY,
    prominent=True,
)
def near_tie() -> Facts:
    yield GiveUp(reason="near-tie")


@rule(
    "ROUND-03",
    Unsettled.bind("fewest"),
    *_UNPLANNED,
    finding="A setting leaves the question open.",
    consequence="All such are brought to {LATE_GROWTH:g} to {FAR_GROWTH:g} times the runs of the "
    "least run, so that their seeds stay in step.",
    source=sources.partly(sources.PAWLIKOWSKI, "geometrically spaced checkpoints"),
)
def run_what_is_open(fewest: int) -> Facts:
    growth = T.FAR_GROWTH if fewest < T.PATIENT_RUNS else T.LATE_GROWTH
    yield Goal(runs=math.ceil(growth * fewest))


@rule(
    "ROUND-11",
    Favoured.bind("runs", by_runs=True),
    TEST(lambda runs: runs < T.CONFIRMING_RUNS),
    finding="A setting looks good on so few runs that a rare, bad outcome could be missing.",
    consequence="It is brought to {CONFIRMING_RUNS:g} runs before it is believed.",
    source=sources.DEFINITION,
)
def confirm_what_looks_good() -> Facts:
    yield Goal(runs=T.CONFIRMING_RUNS)


@rule(
    "ROUND-04",
    Imprecise.bind("runs", "shortfall"),
    TEST(lambda runs, shortfall: shortfall > 1 or runs < T.FIRST_RUNS),
    finding="A setting is not precise enough, or under {FIRST_RUNS:g} runs may be so by luck.",
    consequence="It gets the runs that should do, at {DOUBTFUL_GROWTH:g} to {GUESSED_GROWTH:g} "
    "times those that it has.",
    source=sources.partly(sources.ALEXOPOULOS, "stopping on the half-width"),
)
def narrow_it(runs: int, shortfall: float) -> Facts:
    growth = min(max(T.NEAR_GROWTH * shortfall**2, T.DOUBTFUL_GROWTH), T.GUESSED_GROWTH)
    yield Goal(runs=max(math.ceil(growth * runs), T.FIRST_RUNS))


@rule(
    "ROUND-05",
    Imprecise.bind("runs", "advised"),
    TEST(lambda runs, advised: runs < min(advised, T.PATIENT_RUNS)),
    *_UNPLANNED,
    finding="A setting is precise enough, and more runs might make it reliable.",
    consequence="It gets them, up to {FAR_GROWTH:g} times those that it has.",
    source=sources.ACCURACY,
)
def remove_a_doubt(runs: int, advised: int) -> Facts:
    yield Goal(runs=min(advised, math.ceil(T.FAR_GROWTH * runs)))


@rule(
    "ROUND-06",
    Round(fixed=True),
    finding="The factors are drawn for each run, and no setting is to be singled out.",
    consequence="Each point is run once, with a seed of its own.",
    source=sources.partly("McKay, Beckman and Conover (1979)", "Latin hypercube sampling"),
    prominent=True,
)
def one_run_of_each_point() -> Facts:
    yield Stop(reason="planned")


@rule(
    "ROUND-07",
    Round.bind("given_up", wanted=0),
    TEST(lambda given_up: bool(given_up)),
    NOT(Stop()),
    finding="What is still open has been given up.",
    consequence="The experiment is stopped.",
    source=sources.DEFINITION,
    prominent=True,
)
def nothing_worth_running(given_up: str) -> Facts:
    yield Stop(reason=given_up)


@rule(
    "ROUND-08",
    Round.bind("looks", wanted=0, question=True),
    NOT(Stop()),
    finding="The question is settled, and not by the luck of looking often.",
    evidence="This was look {looks}. Each had 1/{MOST_LOOKS:g} of the usual chance of error.",
    consequence="The experiment is stopped.",
    source=sources.partly(sources.ALEXOPOULOS, "Bonferroni's inequality"),
    prominent=True,
)
def settled() -> Facts:
    yield Stop(reason="settled")


@rule(
    "ROUND-09",
    Round(wanted=0),
    NOT(Stop()),
    finding="Every setting is precise enough.",
    consequence="The experiment is stopped.",
    source=sources.partly(sources.ALEXOPOULOS, "stopping on the half-width"),
    prominent=True,
)
def all_precise() -> Facts:
    yield Stop(reason="precision")


@rule(
    "ROUND-10",
    Round(left=0),
    NOT(Stop()),
    finding="The budget of runs is used.",
    consequence="The experiment is stopped.",
    source=sources.USER,
    prominent=True,
)
def out_of_runs() -> Facts:
    yield Stop(reason="budget")


EXPERIMENT = Rulebook("Running an experiment", [CHAPTER])
