"""Rules that find the labels: the columns that, with the clock, identify a row."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import (
    FREE,
    Closed,
    Crossing,
    Failure,
    Grid,
    Key,
    NamedSystems,
    Parting,
    Restarts,
    Role,
    Threads,
    Wording,
    roles,
)
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What parts the rows")
rule = CHAPTER.rule
_PARTS = "It says which run or setting a row belongs to."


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
    "LABEL-03",
    Parting.bind("name", "measured", "redundant", "rounded", between_runs=True),
    TEST(lambda measured, redundant, rounded: rounded and not (measured and redundant)),
    FREE,
    finding="{name} changes only where a run or a file begins.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def constant_within_runs(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-04",
    Parting.bind("name", between_runs=True, rounded=False),
    FREE,
    finding="{name} has one unrounded value for each run.",
    consequence="It is that run's result or random input, repeated, and is not analysed.",
    source=sources.LAYOUTS,
)
def figure_for_each_run(name: str) -> Facts:
    yield Role(name=name, role="ignored")


@rule(
    "LABEL-05",
    Parting.bind("name", "pattern_chance", "named", paced=False),
    TEST(lambda pattern_chance, named: pattern_chance <= T.PATTERN_CHANCE and named != "happening"),
    FREE,
    finding="The values of {name} take regular turns, as nested loops write them.",
    evidence="An output would do that with a chance of {pattern_chance:.1g}; a loop is under "
    "{PATTERN_CHANCE:g}.",
    consequence=_PARTS,
    source=sources.LAYOUTS,
)
def nested_loops(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "LABEL-06",
    Parting.bind("name", "named", "whole", "text", "results", "paced", in_blocks=True),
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
    Parting.bind("name", "named", "evenness", "even_chance", "levels", "rows", paced=False),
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
            dispersion <= T.CROSSED_DISPERSION
            and chance <= T.DESIGNED_CHANCE
            and (named != "happening" or ruler_role == "clock")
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
    "LABEL-09",
    Wording.bind("name", "named", "levels", "rows", results=False, numbered=False),
    TEST(
        lambda named, levels, rows: (
            named != "happening" and levels <= T.MOST_WORDS and 2 * levels <= rows + 1
        )
    ),
    FREE,
    NOT(Role(role="entity")),
    NOT(Role(role="agent")),
    NOT(NamedSystems()),
    NOT(Closed(role="setting")),
    finding="{name} holds {levels} labels, and no column says that the rows are entities.",
    consequence="Each label is analysed on its own.",
    source=sources.LAYOUTS,
)
def a_few_words(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "LABEL-10",
    Restarts.bind("name", "ruler", "ruler_role", "blocks"),
    TEST(lambda ruler_role, blocks: ruler_role != "run" or blocks < T.FEWEST_VALUES),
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


@rule(
    "LABEL-12",
    Threads.bind("name", "output", "overall", "within"),
    TEST(lambda overall, within: within >= T.EVERY_STEP and overall < T.IN_ORDER),
    FREE,
    NOT(Closed(role="setting")),
    finding="Each value of {name} has a level of its own, logged at each change.",
    evidence="Under one value, {output} moves by one in {within:.0%} of rows; overall, in "
    "{overall:.0%}.",
    consequence="Each is analysed on its own.",
    source=sources.LAYOUTS,
)
def levels_logged_together(name: str) -> Facts:
    yield Role(name=name, role="setting")
