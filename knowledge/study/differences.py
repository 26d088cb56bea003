"""Rules that choose a baseline, pair the runs, and say how far a difference can be trusted."""

import re

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Finding, Override
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict
from knowledge.vocabulary import words

CHAPTER = Chapter("Differences from a baseline")
rule = CHAPTER.rule
_PRESENT_STATE = re.compile(
    r"(0+ )?(base( ?line| ?case)?|current|today|as ?is|status ?quo|control|default|original|"
    r"existing|reference|present|actual|before|"
    r"no (change|interventions?|policy|treatment)|do nothing|bau|basis|ist)"
    r"( (scenario|case|model|system|design|state|policy|config))?"
)


def names_the_present_state(value: str) -> bool:
    return bool(_PRESENT_STATE.fullmatch(words(value)))


class Settings(Finding):
    """`named` of the settings' values sound like the present state; `name` is the first of those.

    `first` is the first setting in the data, `lowest` the first by their numbers or their centre,
    and `zero` the one that is a scenario numbered 0, or "".
    """

    FIELDS = "count named name first lowest zero"


class Baseline(Finding):
    FIELDS = "name"


class Runs(Finding):
    """The runs of one output. `matched` of its differences have runs that can be lined up.

    `score` is their correlation's, in standard errors. `within`: they are parts of the same runs.
    """

    FIELDS = "output matched within same_seeds correlation score"


class Pairing(Finding):
    FIELDS = "paired tested"


class Changes(Finding):
    """The verdict on the differences within the pairs, analysed as results of their own."""

    FIELDS = "verdict reason"


class Sides(Finding):
    """The verdicts on the two sides, the worse first. `fixed`: any constant one never varied.

    `few`: their only doubt is that they have few runs.
    """

    FIELDS = "worse better fixed few"


class ByTextbook(Finding):
    """--textbook was given. `answered`: both sides have an interval."""

    FIELDS = "answered"


class Trust(Finding):
    """The difference's verdict, and what its standard error is multiplied by. Zero gives none."""

    FIELDS = "verdict caution"


_NO_BASELINE = (NOT(Baseline()), NOT(Override(topic="baseline")))
_UNDECIDED = NOT(Pairing())


@rule(
    "DIFFER-01",
    Override.bind("option", topic="baseline"),
    finding="You chose {option} as the baseline.",
    consequence="The others are held against it.",
    source=sources.USER,
)
def baseline_given(option: str) -> Facts:
    yield Baseline(name=option)


@rule(
    "DIFFER-02",
    Settings.bind("name", named=1),
    *_NO_BASELINE,
    finding="{name} is named like the system as it stands.",
    consequence="It is the baseline.",
    source=sources.DEFINITION,
    prominent=True,
)
def named_like_a_baseline(name: str) -> Facts:
    yield Baseline(name=name)


@rule(
    "DIFFER-03",
    Settings.bind("first", count=2),
    *_NO_BASELINE,
    finding="There are two settings, so the choice of baseline only sets the sign.",
    consequence="The first, {first}, is the baseline.",
    source=sources.DEFINITION,
    prominent=True,
)
def first_of_two(first: str) -> Facts:
    yield Baseline(name=first)


@rule(
    "DIFFER-18",
    Settings.bind("count", "zero"),
    TEST(lambda zero: zero != ""),
    *_NO_BASELINE,
    finding="{zero} is numbered like the system as it stands.",
    consequence="It is the baseline. --baseline names another.",
    source=sources.DEFINITION,
    prominent=True,
)
def scenario_zero(zero: str) -> Facts:
    yield Baseline(name=zero)


@rule(
    "DIFFER-19",
    Settings.bind("count", "lowest"),
    TEST(lambda count: 2 < count <= T.FEW_SETTINGS),
    *_NO_BASELINE,
    finding="Nothing marks a baseline, and there are only {count} settings.",
    consequence="{lowest} is taken, as the first or the centre. --baseline names another.",
    source=sources.QUESTIONS,
    prominent=True,
)
def first_of_a_few(lowest: str) -> Facts:
    yield Baseline(name=lowest)


@rule(
    "DIFFER-04",
    Settings.bind("count"),
    TEST(lambda count: count > 2),
    *_NO_BASELINE,
    finding="Nothing marks one of the {count:,} settings as the baseline.",
    consequence="For differences, name it with --baseline.",
    source=sources.DEFINITION,
    prominent=True,
)
def no_evident_baseline() -> Facts:
    return ()


@rule(
    "DIFFER-05",
    Runs.bind("output", within=True),
    finding="The subgroups of {output} come from the same runs, so they are not independent.",
    consequence="Differences are taken within each run, or each stretch of a single one.",
    source=sources.DEFINITION,
)
def subgroups_share_their_runs() -> Facts:
    yield Pairing(paired=True, tested=False)


@rule(
    "DIFFER-06",
    Runs(),
    Override.bind("option", topic="paired"),
    _UNDECIDED,
    finding="You said whether the settings share their random numbers.",
    consequence="Runs are paired only if you said that they do.",
    source=sources.USER,
)
def pairing_stated(option: bool) -> Facts:
    yield Pairing(paired=option, tested=False)


@rule(
    "DIFFER-13",
    Runs(),
    ByTextbook(),
    _UNDECIDED,
    finding="By the textbook, runs are paired by design and not by a test.",
    consequence="Welch's intervals are used. If the settings share their random numbers, "
    "give --paired.",
    source=f"{sources.GOLDSMAN}, 5.1",
)
def textbook_pairs_only_when_told() -> Facts:
    yield Pairing(paired=False, tested=False)


@rule(
    "DIFFER-15",
    Runs(same_seeds=True),
    _UNDECIDED,
    finding="The settings have the same seeds.",
    consequence="Differences are taken within each pair of runs.",
    source=sources.partly(sources.GOLDSMAN, "common random numbers"),
    prominent=True,
)
def seeds_pair_the_runs() -> Facts:
    yield Pairing(paired=True, tested=False)


@rule(
    "DIFFER-07",
    Runs.bind("output", "correlation", "score"),
    TEST(lambda score: score > T.PAIRING_SCORE or score < -T.OPPOSED_SCORE),
    _UNDECIDED,
    finding="Runs with the same seed or number give related values of {output}.",
    evidence="Their correlation is {correlation:.2f}, or {score:.1f} standard errors; chance "
    "allows -{OPPOSED_SCORE:g} to {PAIRING_SCORE:g}.",
    consequence="Differences are taken within each pair of runs.",
    source=sources.partly(sources.GOLDSMAN, "common random numbers", sources.PLANS),
    prominent=True,
)
def runs_are_correlated() -> Facts:
    yield Pairing(paired=True, tested=True)


@rule(
    "DIFFER-08",
    Runs.bind("output", "matched"),
    _UNDECIDED,
    finding="No sign that the settings' runs of {output} are related.",
    consequence="Welch's intervals are used. If they share their random numbers, give --paired.",
    source="Welch (1947)",
)
def runs_are_independent(matched: int) -> Facts:
    yield Pairing(paired=False, tested=matched > 0)


@rule(
    "DIFFER-14",
    Sides.bind("worse"),
    ByTextbook.bind("answered"),
    finding="By the textbook, a difference has an interval whenever both sides have one.",
    consequence="It is not widened for any doubt, and takes the worse side's verdict.",
    source=sources.USER,
)
def textbook_difference(worse: Verdict, answered: bool) -> Facts:
    yield Trust(verdict=worse, caution=float(answered))


@rule(
    "DIFFER-09",
    Sides(worse=Verdict.RELIABLE),
    NOT(Trust()),
    finding="Where both sides are reliable, so is their difference.",
    consequence="Its interval allows for the number of comparisons, by Bonferroni's inequality.",
    source=sources.partly(sources.ALEXOPOULOS, "Bonferroni's inequality", sources.PLANS),
)
def both_reliable() -> Facts:
    yield Trust(verdict=Verdict.RELIABLE, caution=1.0)


@rule(
    "DIFFER-16",
    Sides(worse=Verdict.PROVISIONAL, fixed=True, few=True),
    NOT(Trust()),
    finding="Where the sides are provisional for want of runs, so is the difference.",
    consequence="Student's t already allows for how few they are.",
    source=sources.PLANS,
)
def few_runs_on_each_side() -> Facts:
    yield Trust(verdict=Verdict.PROVISIONAL, caution=1.0)


@rule(
    "DIFFER-17",
    Changes.bind("verdict", "reason"),
    TEST(lambda verdict: verdict != Verdict.RELIABLE),
    finding="Of the changes within the pairs of runs: {reason}",
    consequence="That difference is {verdict}, whatever its sides are.",
    source=sources.DEFINITION,
    prominent=True,
)
def changes_are_in_doubt(verdict: Verdict) -> Facts:
    yield Trust(verdict=verdict, caution=1.0)


@rule(
    "DIFFER-10",
    Sides(worse=Verdict.PROVISIONAL, fixed=True),
    NOT(Trust()),
    finding="Where a side is only provisional, so is the difference.",
    consequence="Its interval is made {PROVISIONAL_CAUTION:g} times as wide.",
    source=sources.PLANS,
)
def one_side_provisional() -> Facts:
    yield Trust(verdict=Verdict.PROVISIONAL, caution=T.PROVISIONAL_CAUTION)


@rule(
    "DIFFER-11",
    Sides.bind("better", worse=Verdict.CONSTANT, fixed=True),
    NOT(Trust()),
    finding="A side that never varied is taken as exact, though a rare event may be yet to come.",
    consequence="The difference is provisional, or constant if neither side varied.",
    source=sources.DEFINITION,
)
def one_side_constant(better: Verdict) -> Facts:
    both = better == Verdict.CONSTANT
    yield Trust(verdict=better if both else Verdict.PROVISIONAL, caution=1.0)


@rule(
    "DIFFER-12",
    Sides.bind("worse"),
    NOT(Trust()),
    finding="Where a side has no interval, neither has the difference.",
    consequence="It takes that side's verdict.",
    source=sources.DEFINITION,
)
def one_side_unknown(worse: Verdict) -> Facts:
    yield Trust(verdict=worse, caution=0.0)
