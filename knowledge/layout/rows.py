"""Rules that say what a row is, once the columns have their roles."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import Closed, Declined, Paired, Role, Row, Rows, RowsAreRuns, Tally
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("What a row is")
rule = CHAPTER.rule
_OPEN = (NOT(Row()), NOT(Declined()))
_NO_MEMORY = "Von Neumann's test gives p = {chance:.2g}; a series has under {MODEL_LEVEL:g}."
_RUNS = "Each row is a run. If they are one run's values, give --kind observations."
_ENTITIES = "A row is an entity, and each counts once."


def _laid_out_as_runs(
    name: str, named: str, settings: int, longest: int, evenness: float, outputs: int, melted: bool
) -> bool:
    """Many rows that are independent give the same interval as one series, so they stay one."""
    if settings == 1:
        wide = T.RELIABLE_RESULTS <= longest < outputs
        return longest <= T.MOST_TALLIED and (named == "numbering" or wide)
    equal = bool(name) or evenness >= T.NEARLY_EVEN
    return equal and longest > 1 and (melted or longest <= T.MOST_TALLIED)


@rule(
    "ROW-11",
    Tally.bind(*Tally.FIELDS.split()),
    TEST(lambda chance: chance > T.MODEL_LEVEL),
    TEST(_laid_out_as_runs),
    NOT(Closed(role="run")),
    finding="There is no clock, and up to {longest:,} rows under each setting, with no sign that "
    "one follows from the last.",
    evidence=_NO_MEMORY,
    consequence=_RUNS,
    source=sources.LAYOUTS,
)
def rows_are_runs(name: str) -> Facts:
    return [Role(name=name, role="run")] if name else [RowsAreRuns()]


@rule(
    "ROW-13",
    Tally.bind("name", "summaries", "chance"),
    TEST(lambda summaries, chance: summaries >= T.HALF and chance > T.MODEL_LEVEL),
    NOT(Closed(role="run")),
    NOT(RowsAreRuns()),
    NOT(Role(role="run")),
    finding="The outputs are named as means, totals or the like. There is no clock, and no sign "
    "that one row follows from the last.",
    evidence=_NO_MEMORY,
    consequence=_RUNS,
    source=sources.LAYOUTS,
)
def rows_sum_up_runs(name: str) -> Facts:
    return rows_are_runs(name)


@rule(
    "ROW-14",
    Rows.bind("settings", "rows", "factors", "of_runs", "told"),
    TEST(
        lambda settings, rows, factors, of_runs, told: (
            settings == rows >= T.CURVE_LEVELS and (told or (factors > 1 and of_runs))
        )
    ),
    finding="There is one row for each of {settings:,} settings of a sweep.",
    consequence="Each is one run. No setting has an interval, but the factors' effects have.",
    source=sources.QUESTIONS,
)
def one_run_of_each_setting() -> Facts:
    yield Row(row="result", kind="replications")


@rule(
    "ROW-01",
    Rows.bind("settings", "rows"),
    NOT(Row()),
    TEST(lambda settings, rows: settings == rows > 1),
    finding="There is one row for each of {settings:,} designs, so nothing shows how much runs "
    "vary.",
    consequence="Run each design ten times or more, and export the result of each replication. If "
    "a column does number the runs, name it with --replication; if each column is a run, give "
    "--replication columns. Of {CURVE_LEVELS:g} designs or more, naming each factor with --by or "
    "--input gives their effects.",
    source=sources.DEFINITION,
)
def one_row_for_each_design() -> Facts:
    yield Declined()


@rule(
    "ROW-02",
    Rows(),
    Role.bind("name", role="weight"),
    *_OPEN,
    finding="Each row has a weight, in {name}.",
    consequence="It counts as a level that lasted that long.",
    source=sources.DEFINITION,
)
def weighted_value() -> Facts:
    yield Row(row="weighted value", kind="level")


@rule(
    "ROW-03",
    Rows(results=True),
    *_OPEN,
    finding="Each run has one row.",
    consequence="A row is a run's result.",
    source=sources.DEFINITION,
)
def result_of_a_run() -> Facts:
    yield Row(row="result", kind="replications")


@rule(
    "ROW-12",
    Rows(agents=True, clock=""),
    *_OPEN,
    finding="A row is an agent, a flow or another member of a run.",
    consequence="Their mean is the run's result.",
    source=sources.DEFINITION,
)
def member_of_a_run() -> Facts:
    yield Row(row="member", kind="replications")


@rule(
    "ROW-04",
    Rows(agents=True),
    *_OPEN,
    finding="A row is an agent at a step.",
    consequence="Each step's mean over the agents is one value of the series.",
    source=sources.DEFINITION,
)
def agent_at_a_step() -> Facts:
    yield Row(row="agent", kind=None)


@rule(
    "ROW-05",
    Rows(),
    Paired(),
    *_OPEN,
    finding="A row is an event.",
    consequence="Each entity's duration between events counts once.",
    source=sources.DEFINITION,
)
def event() -> Facts:
    yield Row(row="event", kind="observations")


@rule(
    "ROW-06",
    Rows(kind="level"),
    *_OPEN,
    finding="The values are given as a level.",
    consequence="A row is a change of that level.",
    source=sources.DEFINITION,
)
def change_of_level() -> Facts:
    yield Row(row="change", kind="level")


@rule(
    "ROW-07",
    Rows.bind("entity", "clock", "fractional"),
    TEST(
        lambda entity, clock, fractional: (
            clock != "named" and (entity == "named" or (entity == "counted" and fractional))
        )
    ),
    *_OPEN,
    finding="Each row has its own number or id.",
    consequence=_ENTITIES,
    source=sources.LAYOUTS,
)
def entity_row(clock: str) -> Facts:
    yield Row(row="entity", kind="observations" if clock else None)


@rule(
    "ROW-10",
    Rows(clock="arrival"),
    *_OPEN,
    finding="Each row has a time of arrival.",
    consequence=_ENTITIES,
    source=sources.DEFINITION,
)
def row_of_an_arrival() -> Facts:
    yield Row(row="entity", kind="observations")


@rule(
    "ROW-08",
    Rows(clock="even"),
    *_OPEN,
    finding="The clock moves in equal steps.",
    consequence="A row is a snapshot.",
    source=sources.DEFINITION,
)
def snapshot() -> Facts:
    yield Row(row="snapshot", kind=None)


@rule(
    "ROW-09",
    Rows(),
    *_OPEN,
    finding="Nothing marks the rows as results, entities or snapshots.",
    consequence="A row is one value of each output, in order.",
    source=sources.DEFINITION,
)
def plain_observation() -> Facts:
    yield Row(row="observation", kind=None)
