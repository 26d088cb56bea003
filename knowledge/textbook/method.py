"""Rules that choose among the papers' interval methods, by what the papers say of each."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST
from knowledge.facts import Chosen, Failed, Override, ask, reject, still_open
from knowledge.rulebook import Chapter, Facts
from knowledge.textbook.facts import Answered, Rest, Series

CHAPTER = Chapter("By the textbook: the method")
rule = CHAPTER.rule
_CUT = Chosen(topic="truncation")
_AUTOMATIC = NOT(Override(topic="method"))
_OPEN = NOT(Answered())
_IN_SURVEY = sources.reading_of(sources.PAWLIKOWSKI, "section 1")
_IN_TUTORIAL = sources.reading_of(sources.ALEXOPOULOS, "4.5")


@rule(
    "BOOKMETHOD-01",
    _CUT,
    Override.bind("option", topic="method"),
    finding="The method is given: {option}.",
    consequence="Its own interval is the answer.",
    source=sources.USER,
)
def method_is_named(option: str) -> Facts:
    yield ask("estimate", option)


@rule(
    "BOOKMETHOD-02",
    Answered.bind("option"),
    Series.bind("runs", results=False),
    TEST(lambda option, runs: option != "replications" and runs > 1),
    finding="The papers give {option} for one run, and there are {runs:,}.",
    consequence="It is applied within each, and the results are pooled by their lengths.",
    source="Satterthwaite (1946)",
    prominent=True,
)
def single_run_method_is_pooled() -> Facts:
    return ()


@rule(
    "BOOKMETHOD-03",
    Failed.bind("option", "obstacle", task="estimate"),
    _AUTOMATIC,
    finding="The {option} method gave no interval: {obstacle}.",
    consequence="The next method that applies is tried.",
    source=sources.DEFINITION,
    prominent=True,
)
def tried_method_gave_nothing(option: str) -> Facts:
    return reject(option)


@rule(
    "BOOKMETHOD-04",
    _CUT,
    Series.bind("runs", "results"),
    TEST(lambda runs, results: runs > 1 or results),
    _AUTOMATIC,
    finding="The runs are independent, and so are their means.",
    consequence="The method of replications is used.",
    source=sources.PAWLIKOWSKI,
    prominent=True,
)
def runs_are_replications() -> Facts:
    yield ask("estimate", "replications")


@rule(
    "BOOKMETHOD-05",
    _CUT,
    Series(runs=1, results=False),
    _AUTOMATIC,
    finding="There is one run, and no method is named.",
    consequence="What is kept is measured, to see which applies.",
    source=sources.PAWLIKOWSKI,
)
def no_method_is_named() -> Facts:
    yield ask("rest")


@rule(
    "BOOKMETHOD-06",
    Rest.bind("p_value", "normal_p"),
    TEST(lambda p_value: p_value >= T.INDEPENDENCE_LEVEL),
    TEST(lambda normal_p: normal_p >= T.MODEL_LEVEL),
    still_open("uncorrelated-sampling"),
    _OPEN,
    finding="No sign that the values are correlated, or other than normal.",
    evidence="Von Neumann's test gives p = {p_value:.2f} and Shapiro-Wilk's "
    "{normal_p:.2f}; the limits are {INDEPENDENCE_LEVEL:g} and {MODEL_LEVEL:g}.",
    consequence="Uncorrelated sampling is tried, keeping every value.",
    source=_IN_SURVEY,
    prominent=True,
)
def independent_normal_values() -> Facts:
    yield ask("estimate", "uncorrelated-sampling", spacing=1)


@rule(
    "BOOKMETHOD-07",
    Rest.bind("kept"),
    TEST(lambda kept: kept < T.TESTABLE_LENGTH),
    still_open("batch-means"),
    _OPEN,
    finding="There are too few values to test a batch size or fit a model.",
    evidence="There are {kept:,}, and the survey asks for {TESTABLE_LENGTH:g}.",
    consequence="Batch means are tried, with as near {FEWEST_BATCHES:g} batches as fit.",
    source=_IN_SURVEY,
    prominent=True,
)
def too_few_to_test() -> Facts:
    yield ask("estimate", "batch-means", sizing="at-least", batches=T.FEWEST_BATCHES)


@rule(
    "BOOKMETHOD-08",
    Rest.bind("state_share", "cycles", "cycle_p"),
    TEST(lambda state_share: state_share >= T.FREQUENT_STATE),
    TEST(lambda cycles, cycle_p: cycles >= T.FISHMANS_CYCLES and cycle_p >= T.MODEL_LEVEL),
    still_open("regenerative"),
    _OPEN,
    finding="The output keeps starting afresh from one value.",
    evidence="There are {cycles:,} cycles, where {FISHMANS_CYCLES:g} are needed, and their"
    " independence has p = {cycle_p:.2f}.",
    consequence="The regenerative method is tried.",
    source=_IN_SURVEY,
    prominent=True,
)
def many_fresh_starts() -> Facts:
    yield ask("estimate", "regenerative")


@rule(
    "BOOKMETHOD-09",
    Rest.bind("p_value"),
    TEST(lambda p_value: p_value >= T.INDEPENDENCE_LEVEL),
    still_open("lbatch"),
    _OPEN,
    finding="The values need batching only to be normal, and with so little correlation "
    "the square-root rule is valid.",
    evidence="Von Neumann's test gives p = {p_value:.2f}; correlation would show under "
    "{INDEPENDENCE_LEVEL:g}.",
    consequence="LBATCH is tried, which soon turns to that rule.",
    source=_IN_TUTORIAL,
    prominent=True,
)
def little_correlation() -> Facts:
    yield ask("estimate", "lbatch")


@rule(
    "BOOKMETHOD-10",
    Rest.bind("normal_p"),
    TEST(lambda normal_p: normal_p >= T.MODEL_LEVEL),
    still_open("autoregressive"),
    _OPEN,
    finding="The values are correlated and look normal, as those of an autoregression do.",
    evidence="Shapiro-Wilk's test gives p = {normal_p:.2f}; a departure would show under "
    "{MODEL_LEVEL:g}.",
    consequence="The autoregressive method is tried.",
    source=_IN_SURVEY,
    prominent=True,
)
def autoregression_may_exist() -> Facts:
    yield ask("estimate", "autoregressive")


@rule(
    "BOOKMETHOD-11",
    Rest.bind("effective"),
    TEST(lambda effective: effective >= T.VERY_LONG_RUN),
    still_open("standardized-time-series"),
    _OPEN,
    finding="Batches can be very long, which is where standardized time series beat batch means.",
    evidence="The run is worth {effective:,.0f} independent values; {VERY_LONG_RUN:,.0f} "
    "is enough.",
    consequence="That method is tried.",
    source=_IN_SURVEY,
    prominent=True,
)
def very_long_batches() -> Facts:
    yield ask("estimate", "standardized-time-series")


@rule(
    "BOOKMETHOD-12",
    Rest.bind("kept"),
    TEST(lambda kept: kept >= T.SEARCH_LENGTH),
    still_open("batch-means"),
    _OPEN,
    finding="The run is long enough to search for a batch size with uncorrelated means.",
    evidence="It has {kept:,} values, and two tests take {SEARCH_LENGTH:,.0f}.",
    consequence="Batch means are tried, with that search.",
    source=sources.reading_of(sources.PAWLIKOWSKI, "3.2"),
    prominent=True,
)
def room_for_the_search() -> Facts:
    yield ask("estimate", "batch-means", sizing="search")


@rule(
    "BOOKMETHOD-13",
    Rest.bind("effective"),
    TEST(lambda effective: effective >= T.ROOM_FOR_BATCHES),
    still_open("abatch"),
    _OPEN,
    finding="The values are correlated, and the run has room for batches to grow until "
    "they are not.",
    evidence="It is worth {effective:,.0f} independent values; {ROOM_FOR_BATCHES:g} is enough.",
    consequence="ABATCH is tried, which tests at every doubling.",
    source=_IN_TUTORIAL,
    prominent=True,
)
def room_to_grow_batches() -> Facts:
    yield ask("estimate", "abatch")


@rule(
    "BOOKMETHOD-14",
    Rest.bind("effective"),
    TEST(lambda effective: effective >= T.ROOM_FOR_NORMAL_BATCHES),
    still_open("asap"),
    _OPEN,
    finding="In a run this short, batch means may be normal before they are independent.",
    evidence="It is worth {effective:,.0f} independent values; {ROOM_FOR_NORMAL_BATCHES:g}"
    " is enough.",
    consequence="ASAP is tried, which uses that.",
    source=_IN_TUTORIAL,
    prominent=True,
)
def normal_before_independent() -> Facts:
    yield ask("estimate", "asap")


@rule(
    "BOOKMETHOD-15",
    Rest.bind("effective"),
    TEST(lambda effective: effective >= T.ROOM_FOR_FEW_BATCHES),
    still_open("overlapping-batch-means"),
    _OPEN,
    finding="Only a few long batches fit, and overlapping them gives more degrees of freedom.",
    evidence="The run is worth {effective:,.0f} independent values; "
    "{ROOM_FOR_FEW_BATCHES:g} is enough.",
    consequence="Overlapping batch means are tried, each a {FEWEST_BATCHES:g}th of the run.",
    source=_IN_SURVEY,
    prominent=True,
)
def few_long_batches() -> Facts:
    yield ask("estimate", "overlapping-batch-means", batches=T.FEWEST_BATCHES)


@rule(
    "BOOKMETHOD-16",
    Rest(),
    still_open("spectral"),
    _OPEN,
    finding="No batch that fits is long enough to be independent of the next.",
    consequence="The spectral method is tried, which works with the correlation instead.",
    source=_IN_SURVEY,
    prominent=True,
)
def no_room_for_batches() -> Facts:
    yield ask("estimate", "spectral")


@rule(
    "BOOKMETHOD-17",
    Rest(),
    _OPEN,
    finding="No other method gave an interval.",
    consequence="{FEWEST_BATCHES:g} long batches are tried.",
    source=_IN_SURVEY,
    prominent=True,
)
def long_batches_remain() -> Facts:
    yield ask("estimate", "batch-means", sizing="at-least", batches=T.FEWEST_BATCHES)
