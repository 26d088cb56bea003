"""Rules that say what to run next: which results to provide for, and how."""

import math

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Finding
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("The plan")
rule = CHAPTER.rule


class Result(Finding):
    """`width` is its half-width over its size, where a relative precision is wanted, and else zero.

    `beside` is the far end of its interval over the output's largest mean under any setting.
    `curable` is whether more data would bring it to an interval that can be trusted. `levelling`
    is how far the second half of its runs moves, over the first, if they share a warm-up.
    `growth` is how many times as long its own advice would make them. `among_ended`: it is for
    the long run, where the rules took most outputs, totals apart, as runs that end. `role` is its
    output's, and `told` whether a precision was asked for.
    """

    FIELDS = "name verdict width mixed_signs beside curable growth levelling among_ended role told"


class StillWarming(Finding):
    """The plan takes the whole of this result's present runs for warm-up."""


class Guess(Finding):
    """The plan makes this result's runs `growth` times as long, in place of its own advice."""

    FIELDS = "growth"


class Exempt(Finding):
    """The plan does not provide for this result."""


class Effort(Finding):
    """`short` results are not yet there. `more` runs of the present length would do, at `cost`
    times the work of the best design with longer runs. `lengthen`: some result needs those anyway.
    """

    FIELDS = "short series runs more cost overhead lengthen"


class Action(Finding):
    FIELDS = "action"


class Asked(Finding):
    """What the user asked for: a precision, a choice or targets, reality, a baseline by name."""

    FIELDS = "precision choice reality baseline"


class Aim(Finding):
    FIELDS = "question"


class Change(Finding):
    """A difference from the baseline. `reach` is the far end of its interval, as a share.

    `curable`: more data might remove a doubt about it.
    """

    FIELDS = "verdict clear reach curable"


class InDoubt(Finding):
    """Until it is clear, or clearly within this `small` share."""

    FIELDS = "small"


_COUNTS = NOT(Exempt())
_OPEN = NOT(Action())


@rule(
    "PLAN-14",
    Asked.bind("choice", "reality", "baseline", precision=False),
    TEST(lambda choice, reality, baseline: choice or reality or baseline),
    finding="There is a question to settle, and no precision was asked for.",
    consequence="The plan is for only the settings that leave it in doubt.",
    source=sources.DEFINITION,
)
def plan_for_the_question(choice: bool, reality: bool) -> Facts:
    yield Aim(question="choice" if choice else "reality" if reality else "baseline")


@rule(
    "PLAN-15",
    Change.bind("verdict", "clear", "reach", "curable"),
    TEST(
        lambda verdict, clear, reach, curable: (
            (curable and verdict in (Verdict.PROVISIONAL, Verdict.TOO_SHORT))
            or (not clear and reach > T.USUAL_PRECISION)
        )
    ),
    finding="A difference is not reliable, or is neither clear nor clearly within "
    "{USUAL_PRECISION:.0%} of the baseline.",
    consequence="Both its sides are planned for.",
    source=sources.QUESTIONS,
)
def difference_in_doubt() -> Facts:
    yield InDoubt(small=T.USUAL_PRECISION)


@rule(
    "PLAN-01",
    Result.bind("name", verdict=Verdict.CONSTANT),
    finding="It does not vary.",
    consequence="The plan leaves out {name}.",
    source=sources.DEFINITION,
)
def constant_needs_nothing() -> Facts:
    yield Exempt()


@rule(
    "PLAN-16",
    Result.bind("role", "told"),
    TEST(lambda role, told: role in ("idle", "duplicate") or (role == "other" and not told)),
    _COUNTS,
    finding="It is not among the key outputs.",
    consequence="The plan leaves out what is idle or repeats another output, and the other minor "
    "ones unless a precision is given.",
    source=sources.SCREENS,
)
def minor_output() -> Facts:
    yield Exempt()


@rule(
    "PLAN-13",
    Result.bind("name", among_ended=True),
    _COUNTS,
    finding="It is for the long run, and these runs end.",
    consequence="The plan leaves out {name}.",
    source=sources.DEFINITION,
)
def no_long_run_is_planned() -> Facts:
    yield Exempt()


@rule(
    "PLAN-11",
    Result.bind("name", "levelling", verdict=Verdict.UNSTEADY, curable=True),
    TEST(lambda levelling: levelling < T.LEVELLING_OFF),
    _COUNTS,
    finding="{name} is still warming up, but it is levelling off.",
    evidence="It moves {levelling:.0%} as far in the second half of the runs as in the first; "
    "under {LEVELLING_OFF:.0%} is levelling off.",
    consequence="The plan takes the present runs for its warm-up, and makes them at least "
    "{GUESSED_GROWTH:g} times as long.",
    source=sources.PLANS,
    prominent=True,
)
def levelling_off() -> Facts:
    return StillWarming(), Guess(growth=T.GUESSED_GROWTH)


@rule(
    "PLAN-02",
    Result.bind("name", verdict=Verdict.UNSTEADY),
    NOT(StillWarming()),
    _COUNTS,
    finding="It has not settled, so nothing shows what it would need.",
    consequence="The plan leaves out {name}.",
    source=sources.DEFINITION,
)
def no_steady_state() -> Facts:
    yield Exempt()


@rule(
    "PLAN-03",
    Result.bind("name", curable=False),
    _COUNTS,
    finding="More of the same would not help it.",
    consequence="The plan leaves out {name}.",
    source=sources.DEFINITION,
)
def more_would_not_help() -> Facts:
    yield Exempt()


@rule(
    "PLAN-04",
    Result.bind("name", "width", mixed_signs=True),
    TEST(lambda width: width > T.NEAR_ZERO_WIDTH),
    _COUNTS,
    finding="Its mean is near zero, so ask for an absolute precision.",
    evidence="It takes both signs, and its half-width is over {NEAR_ZERO_WIDTH:.0%} of its mean.",
    consequence="The plan leaves out {name}.",
    source=sources.PLANS,
)
def near_zero() -> Facts:
    yield Exempt()


@rule(
    "PLAN-05",
    Result.bind("name", "width", "beside"),
    TEST(lambda width, beside: width > T.NEAR_ZERO_WIDTH and beside < T.NEGLIGIBLE_MEAN),
    _COUNTS,
    finding="Its mean is next to nothing beside that of another setting.",
    evidence="It is at most {beside:.1%} of that; under {NEGLIGIBLE_MEAN:.0%} is negligible.",
    consequence="The plan leaves out {name}.",
    source=sources.PLANS,
)
def negligible() -> Facts:
    yield Exempt()


@rule(
    "PLAN-17",
    Result.bind("name", "width", "beside", told=False),
    TEST(lambda width, beside: width > T.USUAL_PRECISION > beside),
    _COUNTS,
    finding="It is known to be small beside another setting's, and no precision was asked for.",
    evidence="It is at most {beside:.1%} of that, which is planned to {USUAL_PRECISION:.0%}.",
    consequence="The plan leaves out {name}.",
    source=sources.DEFINITION,
)
def small_beside_the_rest() -> Facts:
    yield Exempt()


@rule(
    "PLAN-12",
    Result.bind("name", "growth"),
    TEST(lambda growth: math.isclose(growth, T.BLIND_GROWTH, rel_tol=0.01)),
    _COUNTS,
    NOT(Guess()),
    finding="Nothing shows how much longer the runs of {name} must be, and among many results a "
    "check can fail by chance.",
    consequence="The plan makes them at least {GUESSED_GROWTH:g} times as long.",
    source=sources.PLANS,
)
def blind_advice_is_tempered() -> Facts:
    yield Guess(growth=T.GUESSED_GROWTH)


@rule(
    "PLAN-06",
    Effort(short=0),
    finding="Every result that can be planned for is as precise as wanted, and none is too short.",
    consequence="Nothing more need be run.",
    source=sources.DEFINITION,
    prominent=True,
)
def enough_already() -> Facts:
    yield Action(action="none")


@rule(
    "PLAN-07",
    Effort(series=False),
    _OPEN,
    finding="Each run gives one result, whatever its length.",
    consequence="More runs are planned.",
    source=sources.DEFINITION,
    prominent=True,
)
def only_more_runs_help() -> Facts:
    yield Action(action="more-runs")


@rule(
    "PLAN-08",
    Effort(lengthen=True),
    _OPEN,
    finding="Some result needs longer runs before it can be trusted.",
    consequence="Longer runs are planned.",
    source=sources.PLANS,
    prominent=True,
)
def runs_too_short() -> Facts:
    yield Action(action="longer-runs")


@rule(
    "PLAN-09",
    Effort.bind("runs", "more", "cost", "overhead"),
    TEST(
        lambda runs, more, cost: (
            runs > 1 and more <= T.MOST_PLANNED_RUNS and cost <= T.MORE_RUNS_COST
        )
    ),
    _OPEN,
    finding="More runs are about as cheap as longer ones, and those already made still count.",
    evidence="With {overhead:.0%} of each run left out, they take {cost:.2f} times the work; up to "
    "{MORE_RUNS_COST:g} is accepted.",
    consequence="More runs are planned.",
    source=sources.PLANS,
    prominent=True,
)
def more_runs_are_cheap() -> Facts:
    yield Action(action="more-runs")


@rule(
    "PLAN-10",
    Effort.bind("more", "cost", "overhead"),
    _OPEN,
    finding="Each new run repeats the warm-up, and whatever bias that leaves.",
    evidence="With {overhead:.0%} of each run left out, {more:,} runs of the present length would "
    "take {cost:.2f} times the work of longer ones. A few runs are added to, up to "
    "{MOST_PLANNED_RUNS:g} and at up to {MORE_RUNS_COST:g} times.",
    consequence="Longer runs are planned.",
    source=sources.PLANS,
    prominent=True,
)
def longer_runs_are_cheaper() -> Facts:
    yield Action(action="longer-runs")
