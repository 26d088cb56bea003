"""Rules that find the labels: the columns that, with the clock, identify a row."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import (
    FREE,
    Changes,
    Closed,
    Crossing,
    Failure,
    Grid,
    Key,
    Members,
    Mixture,
    NamedSystems,
    Pattern,
    Restarts,
    Role,
    Stated,
    Steady,
    roles,
)
from knowledge.layout.names import typed_in
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What parts the rows")
rule = CHAPTER.rule
_PARTS = "It says which run or setting a row belongs to."
_APART = "Each is analysed on its own."
_MAY_BE_SET = (FREE, NOT(Closed(role="setting")))


def crosses(dispersion: float, chance: float) -> bool:
    return dispersion <= T.CROSSED_DISPERSION and chance <= T.DESIGNED_CHANCE


def _has_room(keyed: bool, echoes: bool) -> bool:
    """A full key has no room for another factor, unless a run's id is standing in for it."""
    return echoes or not keyed


def _may_be_chosen(
    named: str,
    measured: bool,
    text: bool,
    rows: int,
    levels: int,
    evenness: float,
    stepped: bool,
    keyed: bool,
) -> bool:
    """A few runs cannot show a pattern, and splitting is safe. Among more, a setting is even."""
    even = (
        evenness >= (T.NEARLY_EVEN if levels * T.FEWEST_IN_GROUP <= rows else 1) and levels < rows
    )
    by_name = named in ("parameter", "setting") or (text and named != "happening")
    by_default = not keyed and (stepped or (rows <= T.SHORTEST_RUN and not measured))
    return by_name or by_default or (even and not measured)


@rule(
    "LABEL-01",
    Key.bind("names", "shown", "fill", "chance", "needed"),
    TEST(
        lambda fill, chance, needed: fill >= T.FULL_GRID and (needed or chance <= T.PATTERN_CHANCE)
    ),
    finding="It takes {shown} to tell each row from the others.",
    evidence="{fill:.0%} of the combinations occur; a design has {FULL_GRID:.0%} or more.",
    consequence="Together they identify a row.",
    source=sources.LAYOUTS,
)
def complete_grid(names: tuple[str, ...]) -> Facts:
    return roles(names, "label")


@rule(
    "LABEL-02",
    Grid.bind("names", "shown", "chance"),
    TEST(lambda chance: chance <= T.DESIGNED_CHANCE),
    finding="The values of {shown} come in exactly equal numbers.",
    evidence="Outputs would do that with a chance of {chance:.1g}; a design is under "
    "{DESIGNED_CHANCE:g}.",
    consequence="They say which run or setting a row belongs to.",
    source=sources.LAYOUTS,
)
def balanced_grid(names: tuple[str, ...]) -> Facts:
    return roles(names, "label")


@rule(
    "LABEL-13",
    Changes.bind("name", "runs"),
    finding="{name} changes only where one of {runs:,} runs or files begins.",
    consequence="It is a setting, or else its run's number or result.",
    source=sources.LAYOUTS,
)
def constant_within_runs(name: str) -> Facts:
    yield Steady(name=name)


@rule(
    "LABEL-14",
    Pattern.bind(
        "name", "named", "measured", "text", "digits", "rows", "levels", "evenness", "stepped"
    ),
    Pattern.bind("name", "keyed", "echoes", of_runs=True),
    TEST(_has_room),
    TEST(typed_in),
    TEST(_may_be_chosen),
    FREE,
    finding="The values of {name} are spread over the runs as if they had been chosen.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def chosen_for_each_run(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-18",
    Pattern.bind("name", serial=True, measured=False),
    FREE,
    finding="Each run has a value of {name} to itself, and they go in equal steps.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def a_value_for_each_run(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-05",
    Pattern.bind("name", "turns_chance", "named", "keyed", "echoes", paced=False),
    TEST(_has_room),
    TEST(lambda turns_chance, named: turns_chance <= T.PATTERN_CHANCE and named != "happening"),
    FREE,
    finding="The values of {name} take regular turns, as nested loops write them.",
    evidence="An output would do that with a chance of {turns_chance:.1g}; a loop is under "
    "{PATTERN_CHANCE:g}.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def nested_loops(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-06",
    Pattern.bind(
        "name", "named", "whole", "text", "results", "paced", "blocks_chance", "keyed", "echoes"
    ),
    TEST(_has_room),
    TEST(lambda blocks_chance: blocks_chance <= T.PATTERN_CHANCE),
    TEST(
        lambda named, whole, text, results, paced: (
            named == "parameter" or (not paced and (results or not (whole or text)))
        )
    ),
    FREE,
    finding="Each value of {name} has one block of rows to itself.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def one_block_each(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-07",
    Pattern.bind(
        "name", "named", "evenness", "even_chance", "levels", "rows", "keyed", "echoes", paced=False
    ),
    TEST(_has_room),
    TEST(
        lambda named, evenness, even_chance, levels, rows: (
            (even_chance <= T.DESIGNED_CHANCE and evenness >= T.NEARLY_EVEN)
            or (named == "parameter" and evenness == 1 and rows >= levels * T.SHORTEST_RUN)
        )
    ),
    FREE,
    finding="The {levels:,} values of {name} come in near-equal numbers, as a setting's do.",
    evidence="An output would be as even with a chance of {even_chance:.1g}.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def near_equal_numbers(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-08",
    Crossing.bind("name", "named", "ruler", "ruler_role", "dispersion", "chance"),
    TEST(
        lambda named, ruler_role, dispersion, chance: (
            crosses(dispersion, chance) and (named != "happening" or ruler_role == "clock")
        )
    ),
    finding="{ruler} repeats, and {name} tells the repeats apart.",
    evidence="It is spread over them with {dispersion:.0%} of the unevenness that chance gives; a "
    "label has under {CROSSED_DISPERSION:.0%}.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def completes_the_key(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-12",
    Mixture.bind("name", "unit_overall", "unit_within", "measured"),
    TEST(
        lambda unit_overall, unit_within, measured: (
            unit_within >= T.EVERY_STEP and unit_overall < T.IN_ORDER and not measured
        )
    ),
    *_MAY_BE_SET,
    finding="Each value of {name} has a level of its own, logged at each change.",
    evidence="Under one value, a count moves by one in {unit_within:.0%} of rows; overall, in "
    "{unit_overall:.0%}.",
    consequence=_APART,
    source=sources.LAYOUTS,
)
def levels_logged_together(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "LABEL-15",
    Mixture.bind(
        "name", "named", "place", "runs", "results", "chance", "levels", "rows", keyed=False
    ),
    TEST(
        lambda named, place, runs, results, chance, levels, rows: (
            named in ("setting", "subject", "measure")
            and levels <= min(T.MOST_SETTINGS, (rows + 1) / 2)
            and (place or results or not runs or chance <= T.DESIGNED_CHANCE)
        )
    ),
    *_MAY_BE_SET,
    finding="{name} is named like a setting, and nothing shows that it varies within a run.",
    consequence=_APART,
    source=sources.LAYOUTS,
)
def named_setting_in_no_order(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "LABEL-16",
    Mixture.bind("name", named="run", runs=False),
    FREE,
    NOT(Closed(role="run")),
    finding="{name} is named like a run, and nothing else numbers the runs.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def named_run_in_no_order(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-09",
    Mixture.bind(
        "name", "named", "text", "levels", "rows", "chance", results=False, entities=False
    ),
    TEST(
        lambda named, text, levels, rows, chance: (
            (named == "id" or (text and named != "happening"))
            and levels <= min(T.MOST_WORDS, (rows + 1) / 2)
            and (chance <= T.DESIGNED_CHANCE or rows < T.FEWEST_VALUES)
        )
    ),
    *_MAY_BE_SET,
    NOT(NamedSystems()),
    finding="{name} holds {levels} labels, whose results differ or are too few to test.",
    consequence="Each label is analysed on its own.",
    source=sources.LAYOUTS,
)
def a_few_words(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "LABEL-17",
    Members.bind("name", "named", "numbered", "together", "evenness", repeats=True),
    TEST(
        lambda named, numbered, together, evenness: (
            named in ("agent", "member") or (numbered and together and evenness < T.ROUGHLY_EVEN)
        )
    ),
    NOT(Role(role="agent")),
    NOT(Stated.bind("name")),
    finding="A run has a row for each {name}, and there is no clock.",
    consequence="They are no series in time. Their mean is the run's result.",
    source=sources.LAYOUTS,
)
def members_of_a_run(name: str) -> Facts:
    yield Role(name=name, role="agent")


@rule(
    "LABEL-10",
    Restarts.bind("name", "ruler", "ruler_role", "blocks", "wanted"),
    TEST(
        lambda ruler_role, blocks, wanted: wanted or ruler_role != "run" or blocks < T.FEWEST_VALUES
    ),
    NOT(Closed(role="block")),
    finding="{ruler} starts again, and no column says why.",
    evidence="That makes up to {blocks:,} blocks of rows.",
    consequence="Each block may be a run or a setting.",
    source=sources.DEFINITION,
)
def starts_again(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-11",
    Restarts.bind("ruler", "blocks", ruler_role="clock"),
    Closed(role="block"),
    finding="You said that there are no runs, but {ruler} starts again.",
    evidence="That makes up to {blocks:,} blocks of rows, which are now mixed.",
    consequence="Drop --replication none.",
    source=sources.DEFINITION,
)
def starts_again_in_one_run() -> Facts:
    yield Failure()
