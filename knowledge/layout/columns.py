"""Rules on what a column shows by itself."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.layout.facts import (
    FREE,
    Clocks,
    Closed,
    Column,
    Counts,
    Declared,
    Declined,
    Role,
    Sign,
    Stated,
)
from knowledge.layout.names import mentions_seed, names_an_individual
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What a column shows by itself")
rule = CHAPTER.rule
_NOT_STATED = NOT(Stated.bind("name"))


@rule(
    "COLUMN-02",
    Clocks.bind("shown"),
    NOT(Closed(role="clock")),
    finding="There are several clocks: {shown}.",
    consequence="Give --time and --column for one pair.",
    source=sources.DEFINITION,
)
def several_clocks() -> Facts:
    yield Declined()


@rule(
    "COLUMN-05",
    Column.bind("name", alone=True, text=False),
    FREE,
    finding="{name} is the only column of numbers.",
    consequence="It is the output.",
    source=sources.DEFINITION,
)
def only_numbers(name: str) -> Facts:
    yield Role(name=name, role="output")


@rule(
    "COLUMN-06",
    Column.bind("name", "named", "zero", "measured", levels=1, text=False),
    TEST(lambda named, zero, measured: (zero or measured) and named in ("", "value", "happening")),
    FREE,
    NOT(Closed(role="output")),
    finding="{name} never changes, but it is zero or is named like an output.",
    consequence="It is reported as an output that never varied.",
    source=sources.LAYOUTS,
)
def dead_output(name: str) -> Facts:
    yield Role(name=name, role="output")


@rule(
    "COLUMN-07",
    Column.bind("name", levels=1),
    FREE,
    finding="{name} never changes.",
    consequence="It is a parameter, and is not analysed.",
    source=sources.DEFINITION,
)
def constant(name: str) -> Facts:
    yield Role(name=name, role="parameter")


@rule(
    "COLUMN-19",
    Column.bind("name", "stepping", "taper", "measured"),
    TEST(
        lambda stepping, taper, measured: (
            (stepping > T.IN_ORDER and not measured) or taper >= T.HALF
        )
    ),
    finding="{name} goes up by one from row to row, or holds each number about equally often.",
    consequence="It counts things off.",
    source=sources.LAYOUTS,
)
def counts_things_off(name: str) -> Facts:
    yield Counts(name=name)


@rule(
    "COLUMN-11",
    Column.bind("name", "named", "whole", "text", "regularity"),
    TEST(
        lambda named, whole, text, regularity: (
            named in ("run", "seed") and (whole or text) and regularity >= T.HALF
        )
    ),
    FREE,
    finding="{name} is named like a run or a seed, and its values come in order or equally often.",
    consequence="It says which run or setting a row belongs to.",
    source=sources.LAYOUTS,
)
def named_run(name: str) -> Facts:
    return Role(name=name, role="label"), Sign(name=name, of="run")


@rule(
    "COLUMN-08",
    Column.bind("name", "named", "whole", "text", "scatter", "evenness", "timed", "levels", "rows"),
    TEST(
        lambda named, whole, text, scatter, evenness, timed, levels, rows: (
            (named in ("run", "seed") and (whole or text) and evenness >= T.ROUGHLY_EVEN)
            or (scatter < T.EVEN_SCATTER and (not timed or 2 * levels <= rows))
        )
    ),
    _NOT_STATED,
    NOT(Role.bind("name", role=P(lambda role: role != "setting"))),
    NOT(Sign(of="run")),
    finding="{name} is named like a run, or holds large and scattered whole numbers as seeds are.",
    consequence="It tells runs apart, and is never an output.",
    source=sources.LAYOUTS,
)
def seeds(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "COLUMN-09",
    Column.bind("name", "named", "whole", "text", "scatter", "levels", "rows", alone=False),
    TEST(
        lambda named, whole, text, scatter: (
            scatter < T.EVEN_SCATTER or (named == "seed" and (whole or text))
        )
    ),
    _NOT_STATED,
    NOT(Role.bind("name", role=P(lambda role: role not in ("output", "spare")))),
    finding="{name} is named like a seed, or holds large whole numbers that are evenly scattered.",
    consequence="They are seeds or ids, and are not analysed.",
    source=sources.LAYOUTS,
)
def scattered_ids(name: str, scatter: float, levels: int, rows: int) -> Facts:
    shared = scatter < T.EVEN_SCATTER and 2 * levels <= rows
    yield Role(name=name, role="label" if shared else "seed")


@rule(
    "COLUMN-10",
    Column.bind("name", whole=True),
    Declared.bind("names", role="setting"),
    TEST(lambda name, names: name in names and mentions_seed(name)),
    finding="The parameter {name} is named like a seed.",
    consequence="The data decide whether it is a setting.",
    source=sources.LAYOUTS,
)
def parameter_named_like_a_seed(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "COLUMN-12",
    Column.bind("name", "levels", "rows", "regularity", named="measure", text=True),
    TEST(
        lambda levels, rows, regularity: (
            regularity >= T.HALF if levels < rows else levels <= T.MOST_SETTINGS
        )
    ),
    NOT(Role.bind("name", role=P(lambda role: role != "setting"))),
    NOT(Closed(role="measure")),
    finding="{name} says which measure each row holds.",
    consequence="A measure is pooled and compared only with itself.",
    source=sources.LAYOUTS,
)
def named_measure(name: str) -> Facts:
    yield Role(name=name, role="measure")


@rule(
    "COLUMN-13",
    Column.bind("name", "named", "text", "whole", "levels", "rows", "regularity"),
    TEST(
        lambda named, text, whole, levels, rows, regularity: (
            (regularity >= T.HALF or levels == rows)
            and (
                (named == "setting" and (text or whole or 2 * levels <= rows))
                or (named == "subject" and text and levels <= min(T.MOST_SETTINGS, rows / 2))
            )
        )
    ),
    FREE,
    NOT(Closed(role="setting")),
    finding="{name} is named like a setting, and has {levels:,} values.",
    consequence="Each is analysed on its own.",
    source=sources.LAYOUTS,
)
def named_setting(name: str, levels: int, rows: int) -> Facts:
    # An experiment numbered afresh on every row may just be a run.
    yield Role(name=name, role="label" if levels == rows else "setting")


@rule(
    "COLUMN-14",
    Column.bind("name", "whole", "levels", "rows", "stepping", "taper", named="index"),
    TEST(
        lambda whole, levels, rows, stepping, taper: (
            stepping > T.IN_ORDER or taper >= T.HALF or (whole and 2 * levels > rows)
        )
    ),
    FREE,
    finding="{name} is the index that a table is saved with.",
    consequence="It is not analysed.",
    source=sources.DEFINITION,
)
def row_index(name: str) -> Facts:
    yield Role(name=name, role="index")


def _tells_entities_apart(
    name: str,
    named: str,
    whole: bool,
    text: bool,
    levels: int,
    rows: int,
    stepping: float,
    taper: float,
    regularity: float,
) -> bool:
    """An order or a part may be a quantity, and exp_no may number runs, so those must show more."""
    many = levels > min(T.MOST_WORDS, rows / T.ROWS_PER_CODE)
    counts = stepping > T.IN_ORDER or taper >= T.HALF or text or levels == rows
    shown = {
        "agent": many or regularity >= T.HALF,
        "id": many,
        "member": many,
        "entity": many and (counts or names_an_individual(name)),
        "numbering": many and 2 * levels > rows,
    }
    return (whole or text) and shown.get(named, False)


@rule(
    "COLUMN-15",
    Column.bind(
        "name", "named", "whole", "text", "levels", "rows", "stepping", "taper", "regularity"
    ),
    TEST(_tells_entities_apart),
    FREE,
    finding="{name} is named like an id, and has {levels:,} values.",
    consequence="It tells entities apart, and is never an output.",
    source=sources.LAYOUTS,
)
def named_entity(name: str) -> Facts:
    yield Role(name=name, role="entity")


@rule(
    "COLUMN-16",
    Column.bind("name", named="running"),
    FREE,
    finding="{name} is named like a running mean or total.",
    consequence="It has no long-run mean: such a figure looks steady whether or not it is right.",
    source=sources.DEFINITION,
)
def running_figure(name: str) -> Facts:
    yield Role(name=name, role="running")


@rule(
    "COLUMN-17",
    Column.bind("name", "named", "measured", "slack", "rows", timed=False),
    TEST(
        lambda named, measured, slack, rows: (
            (0 < slack <= T.LADDER_SLACK and rows >= T.FEWEST_VALUES and not measured)
            or (slack == 0 and (named == "parameter" or measured) and rows <= T.MOST_SETTINGS)
        )
    ),
    FREE,
    NOT(Closed(role="setting")),
    finding="{name} differs on every row, and covers its range too evenly for an output.",
    consequence="It is a factor of a sweep.",
    source=sources.LAYOUTS,
)
def swept_factor(name: str) -> Facts:
    yield Role(name=name, role="setting")
