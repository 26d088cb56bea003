"""Rules on what a label, the blocks or the files are: runs, settings, or one run continued.

Splitting is safe, and pooling is not. Only what has a sign of runs, or a plain count, reaches the
last rule, and each rule above it is a check that it can fail.
"""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.layout.facts import (
    Afresh,
    Closed,
    Contrast,
    Divider,
    Interleaving,
    Lockstep,
    NamedSystems,
    Role,
    Settled,
    Unsure,
)
from knowledge.layout.names import is_plural, names_a_computer
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Runs, settings, or one run continued")
rule = CHAPTER.rule
_OPEN = NOT(Settled.bind("name"))
_FILES = P(lambda what: what in ("file", "sheet"))
_NOT_A_COLUMN = P(lambda what: what != "column")
_CONTRAST = Contrast.bind("name", "basis", "chance", "ratio", "trend_chance")
_ASKED = Divider.bind("name", "what", "count", "within", "agents")
_APART = "Each is analysed on its own."
_ASK = "Only you can say which they are."


def differ(basis: str, chance: float, ratio: float) -> bool:
    """Noise within a run is only roughly known, so against it the gap must be wide as well."""
    return chance < T.LAYOUT_LEVEL and (basis != "noise" or ratio >= T.UNLIKE_RUNS)


def unlike_runs(basis: str, chance: float, ratio: float, trend_chance: float, count: int) -> bool:
    """Many runs may each have a level of their own, or share it with their twins under other
    settings. Then only a trend along their numbers gives a factor away. It does so too where slow
    swings within each run hide how far they differ."""
    haphazard = basis != "runs" and count >= T.RELIABLE_RESULTS and trend_chance > T.MODEL_LEVEL
    return trend_chance < T.LAYOUT_LEVEL or (differ(basis, chance, ratio) and not haphazard)


def in_lockstep(ratio: float, chance: float, interleaved: bool) -> bool:
    """Runs that share a daily cycle move together too, but they are seldom logged together."""
    return chance < T.LAYOUT_LEVEL and (
        ratio < 1 / T.LOCKSTEP or (interleaved and ratio > T.LOCKSTEP)
    )


def carries_on(least_gap: float | None, widest_gap: float | None, clock: str) -> bool:
    """A restart often repeats the last few steps. A long pause in a calendar is a new run."""
    if least_gap is None or widest_gap is None:
        return False
    return least_gap >= -T.PAUSE and (clock != "dated" or widest_gap <= T.PAUSE)


def is_needed(least_gap: float | None, keys_results: bool) -> bool:
    """Whether without it, two rows would have the same run and time."""
    return keys_results or (least_gap is not None and least_gap < -T.PAUSE)


def _means(name: str, role: str) -> Facts:
    return Role(name=name, role=role), Settled(name=name)


def _repeats_or_designs(name: str, what: str, count: int, within: bool, agents: bool) -> Facts:
    things = f"{what}s" if name == what else f"values of {name}"
    things += ", in each case," if within else ""
    choices = [("Repeats of one design", "run"), (f"{count:,} designs", "setting")]
    choices += [("Agents in one run, to be averaged at each step", "agent")] * agents
    yield Settled(name=name)
    yield Unsure(
        name=name,
        question=f"Are these {count:,} {things} repeats of one design, or {count:,} designs?",
        choices=tuple(choices),
    )


@rule(
    "DIVIDE-01",
    Divider.bind("name", "stated", what=_NOT_A_COLUMN),
    TEST(lambda stated: stated not in ("", "pool")),
    _OPEN,
    finding="You, or the format, said what each {name} is.",
    consequence="It is taken as a {stated}.",
    source=sources.USER,
)
def meaning_stated(name: str, stated: str) -> Facts:
    return _means(name, stated)


@rule(
    "DIVIDE-02",
    Divider.bind("name", "count", what="column", stated="run"),
    _OPEN,
    finding="{name} is given as the run.",
    consequence="Its {count:,} values are pooled within each setting.",
    source=sources.DEFINITION,
)
def run_given(name: str) -> Facts:
    return _means(name, "run")


@rule(
    "DIVIDE-23",
    Divider.bind("name", "count"),
    Afresh.bind("name"),
    _OPEN,
    finding="The model starts afresh with each {name}.",
    consequence="The {count:,} are pooled as runs within each setting.",
    source=sources.LAYOUTS,
)
def periods_are_runs(name: str) -> Facts:
    return _means(name, "run")


@rule(
    "DIVIDE-03",
    Divider.bind("name", what=_NOT_A_COLUMN, varies=False),
    _OPEN,
    finding="Each setting lies within one {name}.",
    consequence="Nothing more is split or pooled on that account.",
    source=sources.DEFINITION,
)
def nothing_to_divide(name: str) -> Facts:
    return _means(name, "ignored")


@rule(
    "DIVIDE-30",
    Divider.bind("name", what="column", named="setting", varies=False, rows_each=1),
    _OPEN,
    finding="{name} has one value for each of the other settings.",
    consequence="It only numbers the designs.",
    source=sources.DEFINITION,
)
def numbers_the_designs(name: str) -> Facts:
    return _means(name, "ignored")


@rule(
    "DIVIDE-04",
    Divider.bind("name", what=_FILES, compared=True),
    _OPEN,
    finding="Systems are to be compared, and nothing but the {name} tells them apart.",
    consequence="Each is a system.",
    source=sources.DEFINITION,
)
def a_file_for_each_system(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-05",
    Divider.bind("name", "least_gap", "keys_results", sign="setting", in_every_file=True),
    TEST(lambda least_gap, keys_results: not is_needed(least_gap, keys_results)),
    NamedSystems(),
    _OPEN,
    finding="The files are named as systems are, and each holds every value of {name}.",
    consequence="It describes the rows within a system, and does not split it.",
    source=sources.LAYOUTS,
)
def attribute_within_systems(name: str) -> Facts:
    return _means(name, "attribute")


@rule(
    "DIVIDE-24",
    Interleaving.bind("name", "named", "ties", "evenness", "jump", "jump_ratio"),
    Interleaving.bind("name", "visits"),
    TEST(lambda visits: visits < 1 + T.IN_ORDER),  # or else they are the stages of one route
    TEST(
        lambda named, ties, evenness, jump, jump_ratio: (
            ties < T.HALF
            and evenness < T.NEARLY_EVEN
            and named not in ("setting", "parameter")
            and jump_ratio <= T.ONE_STREAM
            and (jump < T.NEARLY_EVEN or named == "id")
        )
    ),
    _OPEN,
    finding="Put in order of arrival, the rows under {name} are one stream of entities.",
    evidence="An output moves {jump_ratio:.2g} times as much between its values as within one.",
    consequence="It is a class of entities, and does not split a run.",
    source=sources.LAYOUTS,
)
def classes_in_one_run(name: str) -> Facts:
    return _means(name, "class")


@rule(
    "DIVIDE-06",
    Divider.bind("name", "sign", "several", "least_gap", what="column"),
    _CONTRAST,
    TEST(
        lambda sign, several, least_gap, basis, chance, ratio: (
            sign == "run"
            or not (
                sign == "setting"
                or several
                or is_needed(least_gap, False)
                or differ(basis, chance, ratio)
            )
        )
    ),
    Closed(role="block"),
    _OPEN,
    finding="You said that there are no runs.",
    consequence="{name} is not used.",
    source=sources.USER,
)
def no_runs_wanted(name: str) -> Facts:
    return _means(name, "ignored")


@rule(
    "DIVIDE-07",
    Divider.bind("name", "sign", "least_gap", "keys_results", what="column"),
    TEST(lambda sign: sign != "run"),
    Closed(role="setting"),
    _OPEN,
    finding="The settings are given, and {name} is not among them.",
    consequence="Its values are pooled.",
    source=sources.USER,
)
def pooled_as_stated(name: str, least_gap: float | None, keys_results: bool) -> Facts:
    return _means(name, "run" if is_needed(least_gap, keys_results) else "ignored")


@rule(
    "DIVIDE-27",
    Divider.bind("name", what="column", told_apart=True),
    _CONTRAST,
    TEST(lambda name, chance: names_a_computer(name) and chance > T.MODEL_LEVEL),
    _OPEN,
    finding="{name} says where each numbered run was made, and does not change its results.",
    consequence="It is not used.",
    source=sources.LAYOUTS,
)
def where_a_run_was_made(name: str) -> Facts:
    return _means(name, "ignored")


@rule(
    "DIVIDE-08",
    Divider.bind("name", "count", "sign", "several", what="column"),
    TEST(lambda sign, several: sign == "setting" or (sign != "run" and several)),
    _OPEN,
    finding="{name} is not numbered as runs are, or each of its values has several runs.",
    consequence="It is a setting, and each of its {count:,} values is analysed on its own.",
    source=sources.LAYOUTS,
)
def a_setting(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-25",
    Divider.bind("name", what="column"),
    Closed(role="block"),
    _OPEN,
    finding="You said that there are no runs, and {name} parts the rows.",
    consequence=f"It is a setting. {_APART}",
    source=sources.USER,
)
def setting_for_want_of_runs(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-09",
    Divider.bind("name", "what", "sign", "values", "clock", "rows_each", "least_gap", "widest_gap"),
    _CONTRAST,
    TEST(carries_on),
    TEST(
        lambda what, sign, values, clock, rows_each, basis, chance, ratio: (
            clock in ("model", "arrival")
            or (
                what != "column"
                and sign != "run"
                and values != "words"
                and (
                    clock == "dated"
                    or rows_each > T.MOST_TALLIED
                    or not differ(basis, chance, ratio)
                )
            )
        )
    ),
    _OPEN,
    finding="The clock carries on from each {name} to the next.",
    consequence="They are one run, continued, and are joined in order of time.",
    source=sources.DEFINITION,
)
def one_run_continued(name: str) -> Facts:
    return _means(name, "part")


@rule(
    "DIVIDE-26",
    Divider.bind("name", "count", stated="pool"),
    _OPEN,
    finding="You said that there are no settings.",
    consequence="The {count:,} values of {name} are pooled as runs.",
    source=sources.USER,
)
def runs_for_want_of_settings(name: str) -> Facts:
    return _means(name, "run")


@rule(
    "DIVIDE-10",
    Divider.bind("name", "count", sign="setting"),
    _OPEN,
    finding="The names give {count:,} values of {name}, with no sign that they are runs.",
    consequence=f"They are settings. {_APART}",
    source=sources.LAYOUTS,
)
def named_as_settings(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-11",
    Divider.bind("name", "sign", "several"),
    _CONTRAST,
    TEST(
        lambda sign, several, basis, chance, ratio: (
            (several or sign == "") and differ(basis, chance, ratio)
        )
    ),
    _OPEN,
    finding="The results differ from one {name} to another, far beyond chance.",
    evidence="The variance between them is {ratio:,.0f} times that within (p = {chance:.1g}; the "
    "limit is {LAYOUT_LEVEL:g}).",
    consequence=f"They are settings, not repeats. {_APART}",
    source=sources.LAYOUTS,
)
def explains_the_differences(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-29",
    Divider.bind("name", what="block", own_words=True),
    _OPEN,
    finding="Each {name} has words of its own in some column, so they list different things.",
    consequence=_APART,
    source=sources.LAYOUTS,
)
def different_lists(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-12",
    Divider.bind("name", "count", sign="run"),
    _OPEN,
    finding="The names or values of {name} are those of runs or seeds.",
    consequence="The {count:,} are pooled within each setting.",
    source=sources.LAYOUTS,
)
def named_as_runs(name: str) -> Facts:
    return _means(name, "run")


@rule(
    "DIVIDE-14",
    _ASKED,
    Divider.bind("name", "sign", "repeats", "told_apart"),
    TEST(
        lambda what, sign, repeats, told_apart: (
            (sign == "" and not told_apart) or (what != "column" and repeats)
        )
    ),
    _OPEN,
    finding="Nothing shows that each {name} is a run, nor that their results differ.",
    consequence=_ASK,
    source=sources.LAYOUTS,
)
def alike_but_set_apart(name: str, what: str, count: int, within: bool, agents: bool) -> Facts:
    return _repeats_or_designs(name, what, count, within, agents)


@rule(
    "DIVIDE-15",
    Divider.bind("name", "count", what="column"),
    _CONTRAST,
    TEST(
        lambda basis, chance, ratio, trend_chance, count: (
            unlike_runs(basis, chance, ratio, trend_chance, count)
            # Shared seeds make a run stand alike under every setting, but in no order.
            and not (
                basis == "across" and count > T.SHORTEST_RUN and trend_chance > T.SUSPECT_CHANCE
            )
        )
    ),
    _OPEN,
    finding="{name} is numbered like runs, but it explains the results far beyond chance.",
    evidence="The variance between its values is {ratio:,.0f} times that within (p = "
    "{chance:.1g}; the limit is {LAYOUT_LEVEL:g}).",
    consequence=f"It is a setting. {_APART}",
    source=sources.LAYOUTS,
)
def numbered_setting(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-16",
    Divider.bind("name", "what", "count"),
    Lockstep.bind("name", "ratio", "chance", "interleaved"),
    TEST(in_lockstep),
    _OPEN,
    finding="The series under {name} move with or against each other, as parts of one model do.",
    evidence="Their mean varies {ratio:.2g} times as much as that of independent runs.",
    consequence=_ASK,
    source=sources.LAYOUTS,
)
def agents_or_runs(name: str, count: int) -> Facts:
    yield Settled(name=name)
    yield Unsure(
        name=name,
        question=f"Are the {count:,} values of {name} parts of one run, or separate runs?",
        choices=(
            ("Agents in one run, to be averaged at each step", "agent"),
            ("Parts or designs, each to be analysed on its own", "setting"),
            ("Separate runs of one design", "run"),
        ),
    )


@rule(
    "DIVIDE-17",
    Divider.bind(
        "name", "count", "clock", "rows_each", "own_clocks", what="column", throughout=False
    ),
    _CONTRAST,
    TEST(
        lambda name, count, clock, rows_each, own_clocks, basis, chance: (
            (clock == "counter" and not own_clocks and 1 < rows_each <= T.MOST_TALLIED)
            or (
                count <= T.FEW_LEVELS
                and (basis == "across" or chance < T.MODEL_LEVEL or is_plural(name))
            )
        )
    ),
    _OPEN,
    finding="{name} counts from 0 or 1, but only through {count} values, as a factor does; or the "
    "rows are numbered on through them.",
    consequence=f"It is a setting. {_APART}",
    source=sources.LAYOUTS,
)
def small_factor(name: str) -> Facts:
    return _means(name, "setting")


@rule(
    "DIVIDE-18",
    _ASKED,
    _CONTRAST,
    TEST(unlike_runs),
    _OPEN,
    finding="Each {name} is numbered like a run, but their results differ far beyond chance.",
    evidence="The variance between them is {ratio:,.0f} times what the noise within explains.",
    consequence=_ASK,
    source=sources.LAYOUTS,
)
def numbered_but_unlike(name: str, what: str, count: int, within: bool, agents: bool) -> Facts:
    return _repeats_or_designs(name, what, count, within, agents)


@rule(
    "DIVIDE-28",
    _ASKED,
    _CONTRAST,
    TEST(
        lambda name, what, trend_chance: (
            what not in ("column", name) and trend_chance < T.MODEL_LEVEL
        )
    ),
    _OPEN,
    finding="The names count through {name}, which is no word for a run, and the results change "
    "along it.",
    evidence="Runs would follow their numbers so closely with a chance of {trend_chance:.1g}.",
    consequence=_ASK,
    source=sources.LAYOUTS,
)
def counted_factor(name: str, what: str, count: int, within: bool, agents: bool) -> Facts:
    return _repeats_or_designs(name, what, count, within, agents)


@rule(
    "DIVIDE-19",
    _ASKED,
    Divider.bind("name", what="column", throughout=False, told_apart=False),
    _CONTRAST,
    TEST(
        lambda count, chance: (
            count <= T.FEW_LEVELS or (count < T.RELIABLE_RESULTS and chance < T.MODEL_LEVEL)
        )
    ),
    _OPEN,
    NOT(Closed(role="run")),
    finding="{name} could number a few runs, or be a factor with a small effect.",
    consequence=_ASK,
    source=sources.LAYOUTS,
)
def few_runs_or_a_small_effect(name: str, count: int, within: bool, agents: bool) -> Facts:
    return _repeats_or_designs(name, "column", count, within, agents)


@rule(
    "DIVIDE-20",
    _ASKED,
    Contrast.bind("name", "rivals"),
    TEST(lambda rivals: rivals > 0),
    _OPEN,
    finding="{name} and another column could each number the runs.",
    consequence=_ASK,
    source=sources.LAYOUTS,
)
def two_numberings(name: str, what: str, count: int, within: bool, agents: bool) -> Facts:
    return _repeats_or_designs(name, what, count, within, agents)


@rule(
    "DIVIDE-21",
    Divider.bind("name", "count"),
    _OPEN,
    finding="Each {name} is numbered like a run, with no sign that they differ as designs do or "
    "that the clock carries on.",
    consequence="The {count:,} are pooled as runs within each setting.",
    source=sources.LAYOUTS,
)
def runs_pass_their_checks(name: str) -> Facts:
    return _means(name, "run")
