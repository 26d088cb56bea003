"""Rules on what is given, and on what a column shows by itself."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.layout.facts import (
    FREE,
    Clocks,
    Closed,
    Column,
    Declared,
    Declined,
    Events,
    Paired,
    Role,
    Stated,
    roles,
)
from knowledge.layout.names import mentions_seed, names_an_individual
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What a column shows by itself")
rule = CHAPTER.rule
_NOT_STATED = NOT(Stated.bind("name"))


@rule(
    "COLUMN-01",
    Events.bind("event", "entity", "kinds", "rows_each", wanted=False),
    TEST(lambda kinds, rows_each: kinds <= T.MOST_EVENT_KINDS and rows_each >= T.EVENTS_PER_ENTITY),
    finding="The table is a log of events.",
    evidence="{event} has {kinds} values, and each {entity} has {rows_each:.1f} rows.",
    consequence="Each entity's events are paired into durations.",
    source=sources.DEFINITION,
)
def event_log() -> Facts:
    yield Paired()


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
    "COLUMN-03",
    Stated.bind("name", "role"),
    finding="You said what {name} is.",
    consequence="Its role is {role}.",
    source=sources.USER,
)
def role_stated(name: str, role: str) -> Facts:
    yield Role(name=name, role="label" if role == "run" else role)


@rule(
    "COLUMN-04",
    Declared.bind("names", "shown", "role", "format"),
    finding="The format ({format}) gives the role of {shown}.",
    consequence="That role is {role}.",
    source=sources.DEFINITION,
)
def role_declared(names: tuple[str, ...], role: str) -> Facts:
    return roles(names, "label" if role == "run" else role)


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
    "COLUMN-08",
    Column.bind(
        "name", "named", "whole", "text", "scattered", "timed", "levels", "rows", alone=False
    ),
    TEST(
        lambda named, whole, text, scattered, timed, levels, rows: (
            (named == "seed" and (whole or text))
            or (scattered and (not timed or 2 * levels <= rows))
        )
    ),
    _NOT_STATED,
    NOT(Role.bind("name", role="parameter")),
    finding="{name} holds seeds, by its name or by its large and scattered whole numbers.",
    consequence="It tells runs apart, and is never an output.",
    source=sources.LAYOUTS,
)
def seeds(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "COLUMN-09",
    Column.bind("name", scattered=True, timed=True, alone=False),
    _NOT_STATED,
    NOT(Role.bind("name", role=P(lambda role: role != "output"))),
    finding="{name} holds large whole numbers, all different and evenly scattered.",
    consequence="They are seeds or ids, and are not analysed.",
    source=sources.LAYOUTS,
)
def scattered_ids(name: str) -> Facts:
    yield Role(name=name, role="seed")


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
    "COLUMN-11",
    Column.bind("name", "whole", "text", named="run"),
    TEST(lambda whole, text: whole or text),
    FREE,
    finding="{name} is named like a run, and holds whole numbers or labels.",
    consequence="It says which run or setting a row belongs to.",
    source=sources.LAYOUTS,
)
def named_run(name: str) -> Facts:
    yield Role(name=name, role="label")


@rule(
    "COLUMN-12",
    Column.bind("name", "levels", "rows", named="measure", text=True),
    TEST(lambda levels, rows: levels < rows or levels <= T.MOST_SETTINGS),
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
    Column.bind("name", "named", "text", "whole", "levels", "rows"),
    TEST(
        lambda named, text, whole, levels, rows: (
            (named == "setting" and (text or whole or 2 * levels <= rows))
            or (named == "subject" and text and levels <= min(T.MOST_SETTINGS, rows / 2))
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
    Column.bind("name", "whole", "text", "levels", "rows", "counts", named="index"),
    TEST(lambda whole, text, levels, rows, counts: counts or (whole and 2 * levels > rows)),
    FREE,
    finding="{name} is the index that a table is saved with.",
    consequence="It is not analysed.",
    source=sources.DEFINITION,
)
def row_index(name: str) -> Facts:
    yield Role(name=name, role="index")


@rule(
    "COLUMN-15",
    Column.bind("name", "named", "whole", "text", "levels", "rows", "counts"),
    TEST(
        lambda name, named, whole, text, levels, rows, counts: (
            (named == "agent" and (whole or text))
            or (
                (
                    named == "id"
                    or names_an_individual(name)
                    or (named == "entity" and (counts or text or levels == rows))
                )
                and (whole or text)
                and levels > min(T.MOST_WORDS, rows / T.ROWS_PER_CODE)
            )
        )
    ),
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
    consequence="It is not analysed: such a figure looks steady whether or not it is right.",
    source=sources.DEFINITION,
)
def running_figure(name: str) -> Facts:
    yield Role(name=name, role="running")


@rule(
    "COLUMN-17",
    Column.bind("name", "named", "measured", "spread", "rows", timed=False),
    TEST(
        lambda named, measured, spread, rows: (
            spread == "stratified"
            or (spread == "even" and (named == "parameter" or measured) and rows <= T.MOST_SETTINGS)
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
