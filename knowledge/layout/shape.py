"""Rules on the shapes that are turned into one long table before anything else is judged."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.layout.facts import Events, Melt, Paired, Titles
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Making one long table")
rule = CHAPTER.rule
_OPEN = (NOT(Melt()), NOT(Paired()))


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
    "MELT-01",
    Titles.bind("names", "count", "stated"),
    Titles(stated=P(bool)),
    *_OPEN,
    finding="You said that each column is a {stated}.",
    consequence="The {count:,} are put one under another.",
    source=sources.USER,
)
def columns_as_stated(names: tuple[str, ...], stated: str) -> Facts:
    yield Melt(names=names, role=stated)


@rule(
    "MELT-02",
    Titles.bind("names", "count", of_runs=True),
    *_OPEN,
    finding="The titles of {count:,} columns give the number of a run.",
    consequence="They are put one under another.",
    source=sources.DEFINITION,
)
def a_column_for_each_run(names: tuple[str, ...]) -> Facts:
    yield Melt(names=names, role="run")


@rule(
    "MELT-03",
    Titles.bind("names", "count", "row_names", "span", counted=True),
    TEST(
        lambda count, row_names, span: (
            count > T.FEW_LEVELS and row_names >= T.NEARLY_EVEN and span <= T.UNLIKE_SCALES
        )
    ),
    *_OPEN,
    finding="Each row has a name, and {count:,} values of like size that are only numbered.",
    evidence="A row's largest is typically {span:.2g} times its smallest; different measures are "
    "over {UNLIKE_SCALES:g} times apart.",
    consequence="Each column is a run, and they are put one under another.",
    source=sources.LAYOUTS,
)
def named_rows_of_runs(names: tuple[str, ...]) -> Facts:
    yield Melt(names=names, role="run")


@rule(
    "MELT-04",
    Titles.bind("names", "count", valued=True),
    *_OPEN,
    finding="The titles of {count:,} columns give the values of a setting.",
    consequence="They are designs, and are put one under another.",
    source=sources.LAYOUTS,
)
def a_column_for_each_design(names: tuple[str, ...]) -> Facts:
    yield Melt(names=names, role="setting")
