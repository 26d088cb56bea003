"""Rules on the columns that are left: outputs, weights, and tables that hold no raw output."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import (
    FREE,
    Across,
    Closed,
    Declined,
    Measures,
    Rest,
    Role,
    Search,
    Spare,
    Summary,
    Unsure,
    Wanted,
    Weights,
    Wide,
    roles,
)
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Which columns are outputs")
rule = CHAPTER.rule
_OPEN = NOT(Closed(role="output"))
_NO_OUTPUT = (NOT(Role(role="output")), NOT(Wanted()))
_UNORDERED = (NOT(Role(role="clock")), NOT(Role(role="entity")))


@rule(
    "OUTPUT-01",
    Summary.bind("mean", "spread"),
    finding="This is a table of summaries: it has {mean} and {spread}, and no runs.",
    consequence="Export the result of each replication, or the individual values, instead.",
    source=sources.DEFINITION,
)
def summaries() -> Facts:
    yield Declined()


@rule(
    "OUTPUT-02",
    Search.bind("counter", "objective"),
    _OPEN,
    NOT(Role(role="clock")),
    finding="This is an optimiser's log: each {counter} tries another design and notes its "
    "{objective}.",
    consequence="Run the best few designs ten times or more each, and export the result of each "
    "replication.",
    source=sources.LAYOUTS,
)
def optimiser_log() -> Facts:
    yield Declined()


@rule(
    "OUTPUT-14",
    Spare.bind("name", text=True, unique=True, wide=True),
    FREE,
    *_UNORDERED,
    NOT(Closed(role="setting")),
    finding="The columns are runs, and {name} gives each row a name of its own.",
    consequence="Each row is a setting.",
    source=sources.LAYOUTS,
)
def a_row_for_each_setting(name: str) -> Facts:
    yield Role(name=name, role="setting")


@rule(
    "OUTPUT-03",
    Spare.bind("name", worded=True, unique=True, results=False),
    FREE,
    *_UNORDERED,
    NOT(Role(role="counter")),
    NOT(Closed(role="setting")),
    NOT(Closed(role="run")),
    finding="{name} has other words on every row.",
    consequence="Only you can say what they name.",
    source=sources.LAYOUTS,
)
def a_name_for_each_row(name: str) -> Facts:
    yield Unsure(
        name=name,
        question="Are the rows repeats of one design, or different designs?",
        choices=(
            ("Repeats of one design", "run"),
            ("Different designs", "setting"),
            ("Observations from one run", "ignored"),
        ),
    )


@rule(
    "OUTPUT-04",
    Spare.bind("name", "numbering", "text", "counts"),
    TEST(lambda numbering, text, counts: text or counts or numbering),
    FREE,
    finding="{name} holds text, ids or a count of rows, and marks no run or setting.",
    consequence="It is not analysed.",
    source=sources.DEFINITION,
)
def neither_label_nor_output(name: str) -> Facts:
    yield Role(name=name, role="ignored")


@rule(
    "OUTPUT-05",
    Weights.bind("name", "named", "shift", "beside_level"),
    TEST(
        lambda named, shift, beside_level: (
            named == "weight" or (beside_level and shift > T.WEIGHT_SHIFT)
        )
    ),
    FREE,
    *_UNORDERED,
    NOT(Closed(role="weight")),
    finding="{name} may say how much each row counts.",
    evidence="Weighting by it moves a mean by {shift:.1f} standard errors.",
    consequence="Only you can say whether it does.",
    source=sources.LAYOUTS,
)
def perhaps_weights(name: str) -> Facts:
    yield Unsure(
        name=name,
        question=f"Does {name} say how much each row counts, or is it an output?",
        choices=(("It says how much each row counts", "weight"), ("It is an output", "output")),
    )


@rule(
    "OUTPUT-06",
    Weights.bind("name", "shift", named="weight"),
    TEST(lambda shift: shift > T.WEIGHT_SHIFT),
    Role(role="clock"),
    FREE,
    NOT(Role(role="entity")),
    NOT(Closed(role="weight")),
    finding="{name} may say how much each row counts, and that would change the answer.",
    evidence="It moves a mean by {shift:.1f} standard errors; chance allows {WEIGHT_SHIFT:g}.",
    consequence="Only you can say whether it does.",
    source=sources.LAYOUTS,
)
def weights_beside_a_clock(name: str) -> Facts:
    return perhaps_weights(name)


@rule(
    "OUTPUT-07",
    Rest.bind("names", "shown"),
    TEST(lambda names: len(names) > 0),
    _OPEN,
    finding="The numbers in {shown} vary, and are no clock, id, run number or setting.",
    consequence="They are outputs.",
    source=sources.DEFINITION,
)
def the_rest_are_outputs(names: tuple[str, ...]) -> Facts:
    return roles(names, "output")


@rule(
    "OUTPUT-08",
    Rest.bind("names", "shown"),
    TEST(lambda names: len(names) > 0),
    Closed(role="output"),
    finding="The outputs are given, and do not include {shown}.",
    consequence="Those numbers are not analysed.",
    source=sources.DEFINITION,
)
def not_asked_for(names: tuple[str, ...]) -> Facts:
    return roles(names, "ignored")


@rule(
    "OUTPUT-15",
    Rest.bind("durations"),
    TEST(lambda durations: len(durations) > 0),
    *_NO_OUTPUT,
    finding="The table holds only the times at which things happened.",
    consequence="Only you can say which duration is wanted.",
    source=sources.DEFINITION,
)
def only_times(durations: tuple[str, ...]) -> Facts:
    choices = tuple((duration, "column") for duration in durations)
    yield Unsure(name="", question="Which duration do you want?", choices=choices)


@rule(
    "OUTPUT-09",
    Rest.bind("fallback"),
    TEST(lambda fallback: fallback != ""),
    *_NO_OUTPUT,
    finding="No column is left to be an output.",
    consequence="{fallback} is taken as one after all.",
    source=sources.DEFINITION,
)
def last_resort(fallback: str) -> Facts:
    yield Role(name=fallback, role="output")


@rule(
    "OUTPUT-10",
    Rest(),
    *_NO_OUTPUT,
    finding="No column holds an output.",
    consequence="Name one with --column.",
    source=sources.DEFINITION,
)
def no_output() -> Facts:
    yield Declined()


@rule(
    "OUTPUT-11",
    Wide.bind("stem", "names", "shown"),
    finding="The columns {shown} differ only in a run's number, or were said to be runs.",
    consequence="Each is a run of {stem}.",
    source=sources.DEFINITION,
)
def a_column_for_each_run(stem: str, names: tuple[str, ...]) -> Facts:
    yield Across(stem=stem, names=names)


@rule(
    "OUTPUT-12",
    Measures.bind("name", "named", "output", "output_named", "measured_share", "span", "others"),
    TEST(
        lambda named, output_named, measured_share, span, others: (
            named != "setting"
            and output_named in ("value", "happening")
            and (measured_share >= T.HALF or (others > 0 and span >= T.UNLIKE_SCALES))
        )
    ),
    NOT(Role(role="measure")),
    NOT(Closed(role="measure")),
    finding="{name} says which measure {output} holds, by its words or their unlike scales.",
    consequence="A measure is pooled and compared only with itself.",
    source=sources.LAYOUTS,
)
def long_format(name: str) -> Facts:
    yield Role(name=name, role="measure")


@rule(
    "OUTPUT-13",
    Measures.bind(
        "name", "named", "output", "span", "others", output_measured=False, compared=True
    ),
    TEST(lambda named, span, others: named != "setting" and others > 0 and span >= T.UNLIKE_SCALES),
    NOT(Role(role="measure")),
    NOT(Closed(role="setting")),
    finding="The values of {name} may be designs, or measures that must not be compared.",
    evidence="Under one, {output} is {span:,.0f} times as large as under another.",
    consequence="Only you can say which.",
    source=sources.LAYOUTS,
)
def designs_or_measures(name: str) -> Facts:
    yield Unsure(
        name=name,
        question=f"Does {name} name different measures, or different designs?",
        choices=(("Different measures", "measure"), ("Different designs", "setting")),
    )
