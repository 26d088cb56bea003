"""Rules that test a finished layout against the data."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.layout.dividers import carries_on, in_lockstep, is_needed, unlike_runs
from knowledge.layout.facts import (
    Closed,
    Contrast,
    Copies,
    Divider,
    Failure,
    Lockstep,
    LoggedParameter,
    Role,
    Stated,
    Stretches,
    Unsure,
    Unused,
)
from knowledge.layout.signs import like_runs
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Checking the layout")
rule = CHAPTER.rule
_UNUSED = Unused.bind(*Unused.FIELDS.split())
_UNSTATED = (NOT(Stated.bind("name")), NOT(Closed(role="further setting")))
_MAY_BE_SET = (*_UNSTATED, NOT(Role.bind("name", role="setting")))


def _like_a_setting(named: str, results: bool, evenness: float, even_chance: float) -> bool:
    even = evenness >= T.NEARLY_EVEN and (results or even_chance <= T.SUSPECT_CHANCE)
    return even or named == "setting"


def _suspect(
    named: str,
    text: bool,
    results: bool,
    keyed: bool,
    outcome_like: bool,
    analysed: bool,
    open: bool,
    leading: bool,
    rows_each: float,
    evenness: float,
    even_chance: float,
    chance: float,
    share: float,
) -> bool:
    """It explains the results and is otherwise like a setting, or is too even for an output."""
    like = _like_a_setting(named, results, evenness, even_chance)
    words = results and text and named != "happening"
    parameter = named == "parameter" and leading and share >= T.HALF
    explains = chance < T.LAYOUT_LEVEL and (like or words or parameter)
    unlikely = rows_each >= T.ROWS_PER_CODE and even_chance <= T.SUSPECT_CHANCE
    placed = rows_each >= T.SHORTEST_RUN and (leading or words)
    too_even = results and like and not outcome_like and (unlikely or placed)
    # Where settings and run numbers already tell every row apart, there is no room for another.
    return not keyed and (
        (explains and (analysed or open)) or (too_even and (analysed or (open and words)))
    )


@rule(
    "FIT-01",
    Divider.bind("name", "least_gap", "widest_gap", "clock", stated="run"),
    TEST(carries_on),
    TEST(lambda clock: clock in ("model", "arrival")),
    Role.bind("name", role="run"),
    finding="Each {name} was given as a run, but the clock carries on from one to the next.",
    consequence="Stretches of one run are not independent. Join them with --files-are parts or "
    "--replication none.",
    source=sources.DEFINITION,
)
def runs_that_carry_on() -> Facts:
    yield Failure()


@rule(
    "FIT-02",
    Divider.bind("name", "count", "named", "values", "size", "several"),
    Role.bind("name", role=P(lambda role: role in ("run", "ignored"))),
    Contrast.bind("name", "basis", "chance", "ratio", "trend_chance"),
    TEST(
        lambda named, values, size, several, basis, chance, ratio, trend_chance, count: (
            (several or not like_runs(named, values, size))
            and unlike_runs(basis, chance, ratio, trend_chance, count * (values != "words"))
        )
    ),
    finding="The results differ from one {name} to another far beyond chance, yet they are pooled.",
    evidence="The variance between them is {ratio:,.0f} times that within (p = {chance:.1g}; the "
    "limit is {LAYOUT_LEVEL:g}).",
    consequence="If they are different designs, keep them apart with --by {name}.",
    source=sources.LAYOUTS,
)
def unlike_things_pooled() -> Facts:
    yield Failure()


@rule(
    "FIT-03",
    Divider.bind("name", "least_gap", "keys_results", "clock", "stated", varies=True),
    TEST(is_needed),
    TEST(lambda clock, stated: (clock, stated) != ("arrival", "part")),  # several lists of one run
    Role.bind("name", role=P(lambda role: role in ("part", "ignored"))),
    finding="Without the {name}, several rows have the same run and time.",
    consequence="They are mixed into one series. Give it as a run or as a setting.",
    source=sources.DEFINITION,
)
def key_not_unique() -> Facts:
    yield Failure()


@rule(
    "FIT-04",
    Copies.bind("copies", "runs"),
    TEST(lambda copies: copies > 0),
    finding="Some results are copies of others, so they are not independent runs.",
    evidence="Repeats: {copies:,} of {runs:,}.",
    consequence="Give each run its own seed, and each file only once.",
    source=sources.partly(sources.GOLDSMAN, "a different seed for each run", sources.LAYOUTS),
)
def results_are_copies() -> Facts:
    yield Failure()


@rule(
    "FIT-05",
    _UNUSED,
    TEST(
        lambda results, keyed, outcome_like, evenness, chance: (
            results and not keyed and evenness == 1 and not outcome_like and chance < T.LAYOUT_LEVEL
        )
    ),
    *_MAY_BE_SET,
    NOT(Closed(role="setting")),
    finding="The values of {name} come in equal numbers, and explain the results beyond chance.",
    evidence="It accounts for {share:.0%} of their variance (p = {chance:.1g}).",
    consequence="It is a setting after all.",
    source=sources.LAYOUTS,
)
def setting_after_all(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "FIT-06",
    _UNUSED,
    Unused.bind("name", analysed=False, keyed=False),
    Closed(role="setting"),
    NOT(Failure()),
    TEST(
        lambda named, results, evenness, even_chance, chance: (
            chance < T.LAYOUT_LEVEL and _like_a_setting(named, results, evenness, even_chance)
        )
    ),
    finding="{name} is not used, but it explains the differences between results.",
    evidence="It accounts for {share:.0%} of their variance (p = {chance:.1g}).",
    consequence="If it is a setting, add --by {name}.",
    source=sources.LAYOUTS,
)
def unused_setting() -> Facts:
    yield Failure()


@rule(
    "FIT-07",
    _UNUSED,
    TEST(_suspect),
    *_MAY_BE_SET,
    finding="{name} looks like a setting, but it could be a result.",
    evidence="It accounts for {share:.0%} of their variance (p = {chance:.1g}).",
    consequence="Only you can say whether it was set or observed.",
    source=sources.LAYOUTS,
)
def setting_or_outcome(name: str) -> Facts:
    yield Unsure(
        name=name,
        question=f"Did you set {name}, or is it something that the runs produced?",
        choices=(("I set it", "setting"), ("The runs produced it", "outcome")),
    )


@rule(
    "FIT-12",
    LoggedParameter.bind("name", "named", "evenness", "chance"),
    TEST(
        lambda named, evenness, chance: (
            chance < T.LAYOUT_LEVEL and (named == "parameter" or evenness >= T.NEARLY_EVEN)
        )
    ),
    finding="{name} is listed among the results, but it looks like a setting.",
    evidence="It has a few values, which explain another result (p = {chance:.1g}).",
    consequence="If it is one, save it as a column of its own.",
    source=sources.LAYOUTS,
)
def setting_among_the_measures() -> Facts:
    yield Failure()


@rule(
    "FIT-08",
    Stretches.bind("count", "way", "chance"),
    TEST(lambda chance: chance < T.LAYOUT_LEVEL),
    NOT(Failure()),
    finding="The runs fall into {count} groups that differ, as if a setting were not recorded.",
    evidence="The groups come {way} (p = {chance:.1g}; the limit is {LAYOUT_LEVEL:g}).",
    consequence="Add a column that says which design each run belongs to, or look for a count that "
    "is not reset between runs.",
    source=sources.LAYOUTS,
)
def unrecorded_setting() -> Facts:
    yield Failure()


@rule(
    "FIT-09",
    Divider.bind("name", stated=""),
    Role.bind("name", role="run"),
    Lockstep.bind("name", "ratio", "chance", "interleaved"),
    TEST(in_lockstep),
    finding="The series under {name} are pooled as runs, but they do not move independently.",
    evidence="Their mean varies {ratio:.2g} times as much as that of independent runs.",
    consequence="If they are parts of one model, average them with --agent {name}.",
    source=sources.LAYOUTS,
)
def dependent_series_pooled() -> Facts:
    yield Failure()


@rule(
    "FIT-10",
    Copies(),
    NOT(Failure()),
    NOT(Unsure()),
    finding="No sign that runs are copies, or that anything unused explains their differences.",
    consequence="The layout stands.",
    source=sources.LAYOUTS,
)
def layout_stands() -> Facts:
    return ()
