"""Rules on the columns that are left: outputs, weights, and tables that hold no raw output."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.layout.facts import (
    FREE,
    Blanks,
    Closed,
    Declined,
    Happens,
    Lines,
    Marker,
    Measures,
    Order,
    PerRun,
    Repeats,
    Rest,
    Rising,
    Role,
    Row,
    Sampled,
    Search,
    Spare,
    Summary,
    Total,
    Unsure,
    Wanted,
    Weights,
    roles,
)
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Which columns are outputs")
rule = CHAPTER.rule
_OPEN = NOT(Closed(role="output"))
_NO_OUTPUT = (NOT(Role(role="output")), NOT(Wanted()))
_UNORDERED = (NOT(Role(role="clock")), NOT(Role(role="entity")))


def _names_measures(
    named: str, output_named: str, measured_share: float, span: float, others: int, by_title: bool
) -> bool:
    """Beside a column of bare values. Designs are seldom far apart, and a lone label is one."""
    unlike = span >= T.UNLIKE_MEASURES if by_title else others > 0 and span >= T.UNLIKE_SCALES
    bare = output_named in ("value", "happening") and named != "setting"
    return named == "measure" or (bare and (measured_share >= T.HALF or unlike))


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
    "OUTPUT-19",
    Lines.bind("files", "lines", "widths"),
    TEST(lambda lines, widths: lines < T.FEWEST_VALUES and widths >= T.FEW_LEVELS),
    finding="Each of the {files:,} files has the same {lines} lines, of {widths} different lengths "
    "and with no titles. They are different records, and no runs or series.",
    consequence="Save the line that you want from each run, under a row of titles.",
    source=sources.LAYOUTS,
)
def different_records() -> Facts:
    yield Declined()


@rule(
    "OUTPUT-18",
    Marker.bind("name", "marks", "whole", "others", entities=True, yes_or_no=False),
    TEST(lambda marks, whole, others: others > 0 and (whole or marks != "code")),
    FREE,
    finding="{name} is named like an entity's {marks}, whose mean would mean nothing.",
    consequence="It is not analysed, unless --column names it.",
    source=sources.LAYOUTS,
)
def marks_an_entity(name: str) -> Facts:
    yield Role(name=name, role="ignored")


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
    Spare.bind("name", "text", "coded", "word_share"),
    TEST(lambda text, coded, word_share: text or coded or word_share >= T.WORDS_AMONG_CODES),
    FREE,
    finding="{name} holds text, codes, ids or a count of rows, and marks no run or setting.",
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
    return roles(names, "spare")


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
    "OUTPUT-16",
    Repeats.bind("name", "rows_each"),
    TEST(lambda rows_each: rows_each >= 2),
    finding="{name} is the same on every row of a run.",
    consequence="It is that run's result, and counts once.",
    source=sources.DEFINITION,
)
def result_on_every_row(name: str) -> Facts:
    yield PerRun(name=name)


@rule(
    "OUTPUT-20",
    Rising.bind("name", "named", "runs", averaged=False, falls=False, even=False),
    Row.bind("row"),
    TEST(lambda named, runs, row: runs > 1 and (named == "running" or row == "snapshot")),
    _OPEN,
    finding="{name} never falls within a run, as a running total does not.",
    consequence="Unless the other outputs all have a long run, its final value is a run's result.",
    source=sources.DEFINITION,
)
def running_total(name: str) -> Facts:
    yield Total(name=name)


@rule(
    "OUTPUT-23",
    Rising.bind("name", averaged=False, falls=False, even=False),
    Order.bind("name", "in_step", named="", steps="whole"),
    TEST(lambda in_step: in_step >= T.RUNS_IN_STEP),
    NOT(Role(role="clock")),
    NOT(Total.bind("name")),
    _OPEN,
    finding="{name} only rises, by uneven whole numbers, in runs of equally many steps.",
    consequence="It is a running total.",
    source=sources.DEFINITION,
)
def total_of_steps(name: str) -> Facts:
    yield Total(name=name)


@rule(
    "OUTPUT-22",
    Sampled.bind("shown", "output", "chance"),
    TEST(lambda chance: chance < T.DRAWN_LEVEL),
    NOT(Closed(role="input")),
    NOT(Closed(role="further setting")),
    finding="The values of {shown} are spread evenly over a range, and {output} follows from them.",
    consequence="Only you can say whether they are results.",
    source=sources.QUESTIONS,
)
def drawn_for_each_run() -> Facts:
    yield Unsure(
        name="",
        question="Were they drawn at random for each run, or are they results?",
        choices=(("Drawn for each run", "inputs"), ("Results", "results")),
    )


@rule(
    "OUTPUT-21",
    Blanks.bind("name", "count", "empty", event=True),
    TEST(lambda count, empty: count > empty),
    finding="{name} is named like the time of an event, and is blank in some runs.",
    consequence="A blank is taken for never, and the share of runs with a value is given too.",
    source=sources.DEFINITION,
)
def never_happened(name: str) -> Facts:
    yield Happens(name=name)


@rule(
    "OUTPUT-12",
    Measures.bind(
        "name", "named", "output", "output_named", "measured_share", "span", "others", "by_title"
    ),
    TEST(_names_measures),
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
