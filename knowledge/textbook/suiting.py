"""Rules that say whether a method suits the data, for those that are used only when named."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.compat import NOT, TEST, P
from knowledge.facts import Chosen, Finding, Override, ask
from knowledge.rulebook import Chapter, Facts
from knowledge.textbook.facts import Answered, Named, Series

CHAPTER = Chapter("By the textbook: whether a named method suits")
rule = CHAPTER.rule

BY_NAME_ONLY = ("autocovariance", "lag-window", "fishman-batches", "fishman-cycles", "asap2")
_IN_SURVEY = sources.reading_of(sources.PAWLIKOWSKI, "section 1")


class Suits(Finding):
    pass


def _chosen(method: str) -> Override:
    return Override(topic="method", option=method)


@rule(
    "BOOKSUIT-01",
    Chosen(topic="truncation"),
    Override(topic="method", option=P(lambda option: option in BY_NAME_ONLY)),
    Series(results=False),
    finding="The method is one that the rules never choose by themselves.",
    consequence="What is kept is measured, to see whether it suits.",
    source=sources.DEFINITION,
)
def look_at_what_is_kept() -> Facts:
    yield ask("suiting")


@rule(
    "BOOKSUIT-02",
    _chosen("autocovariance"),
    Named.bind("effective"),
    TEST(lambda effective: effective >= T.ROOM_FOR_BATCHES),
    finding="The correlation dies out within a small part of the run, so its sum can be cut off.",
    evidence="It is worth {effective:,.0f} independent values; {ROOM_FOR_BATCHES:g} is enough.",
    consequence="The autocovariance sum suits it.",
    source=_IN_SURVEY,
    prominent=True,
)
def few_lags_matter() -> Facts:
    yield Suits()


@rule(
    "BOOKSUIT-03",
    _chosen("lag-window"),
    Named.bind("effective"),
    TEST(lambda effective: effective >= T.ROOM_FOR_BATCHES),
    finding="A window of a twentieth of the run is several times as long as its memory.",
    evidence="It is worth {effective:,.0f} independent values; {ROOM_FOR_BATCHES:g} is enough.",
    consequence="A lag window suits it.",
    source=_IN_SURVEY,
    prominent=True,
)
def window_spans_the_memory() -> Facts:
    yield Suits()


@rule(
    "BOOKSUIT-04",
    _chosen("fishman-batches"),
    Named.bind("effective"),
    TEST(lambda effective: effective >= T.ROOM_FOR_BATCHES),
    finding="There will be enough batches for von Neumann's test to see their correlation.",
    evidence="It is worth {effective:,.0f} independent values; {ROOM_FOR_BATCHES:g} is enough.",
    consequence="Fishman's search suits it, and better still with factor=5.",
    source=_IN_SURVEY,
    prominent=True,
)
def enough_batches_to_test() -> Facts:
    yield Suits()


@rule(
    "BOOKSUIT-05",
    _chosen("fishman-cycles"),
    Named.bind("cycles", "cycle_p"),
    TEST(lambda cycles: cycles >= T.FEWEST_BATCHES * T.FISHMANS_CYCLES),
    TEST(lambda cycle_p: cycle_p >= T.MODEL_LEVEL),
    finding="The output starts afresh often enough for {FEWEST_BATCHES:g} groups of "
    "{FISHMANS_CYCLES:g} cycles.",
    evidence="There are {cycles:,}, and their independence has p = {cycle_p:.2f}.",
    consequence="Fishman's groups suit it.",
    source=_IN_SURVEY,
    prominent=True,
)
def enough_cycles_to_group() -> Facts:
    yield Suits()


@rule(
    "BOOKSUIT-06",
    _chosen("asap2"),
    Named.bind("effective", "normal_p"),
    TEST(lambda effective, normal_p: normal_p >= T.MODEL_LEVEL or effective >= T.VERY_LONG_RUN),
    finding="The values look normal, or the run is so long that the means of 256 batches will.",
    consequence="ASAP2 suits it.",
    source=sources.reading_of(sources.ALEXOPOULOS, "4.5"),
    prominent=True,
)
def batch_means_will_be_normal() -> Facts:
    yield Suits()


@rule(
    "BOOKSUIT-07",
    Answered.bind("option"),
    Named(),
    NOT(Suits()),
    finding="There is no sign that {option} suits these values.",
    consequence="It is used all the same. `advisor explain {option}` says what it needs.",
    source=sources.DEFINITION,
    prominent=True,
)
def no_sign_that_it_suits() -> Facts:
    return ()
