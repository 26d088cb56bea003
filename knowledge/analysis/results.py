"""Rules on the results of independent runs: whether they are enough, and what shape they have."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Averages,
    Counted,
    Doubt,
    Rarity,
    ResultsShape,
    Sample,
    Shape,
    ShapeKnown,
    SharedShape,
)
from knowledge.compat import NOT, TEST
from knowledge.facts import UNDECIDED, Advise
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Whether there are enough results")
rule = CHAPTER.rule
_RESULTS = Sample.bind("runs", design="results")
_NUMBERS = (ResultsShape(), NOT(Counted()), UNDECIDED)


@rule(
    "SIZE-16",
    _RESULTS,
    SharedShape.bind("settings", "skewness", "error"),
    TEST(lambda runs, error: 2 < runs < T.RELIABLE_RESULTS and error <= T.KNOWN_SKEWNESS),
    *_NUMBERS,
    finding="{runs} runs cannot show the shape of their results, but {settings:,} settings can.",
    evidence="Together they give a skewness of {skewness:.1f} ± {error:.1f}; it has to be known "
    "to ± {KNOWN_SKEWNESS:g}.",
    consequence="The interval allows for that shape, which assumes that they all have it.",
    source=sources.ACCURACY,
    prominent=True,
)
def settings_share_their_shape(skewness: float, error: float) -> Facts:
    yield ShapeKnown(skewness=skewness, error=error)


@rule(
    "SIZE-08",
    _RESULTS,
    TEST(lambda runs: runs < T.RELIABLE_RESULTS),
    *_NUMBERS,
    NOT(ShapeKnown()),
    finding="There are too few runs to tell whether their results are lopsided.",
    evidence="There are {runs}; the check needs {RELIABLE_RESULTS:g}.",
    consequence="The interval holds only if the results are close to normal.",
    source=sources.ACCURACY,
    prominent=True,
)
def few_results() -> Facts:
    yield Doubt(reason="few results")
    yield Advise(length=0, runs=T.RELIABLE_RESULTS_SKEWED)


@rule(
    "SIZE-09",
    _RESULTS,
    Shape.bind("events", "commonest_share"),
    TEST(
        lambda events, commonest_share: events < T.FEWEST_EVENTS and commonest_share > T.USUAL_SHARE
    ),
    *_NUMBERS,
    NOT(Doubt(reason="rare")),
    finding="The result rests on a few unusual runs.",
    evidence="Only {events} differ from the commonest result; {FEWEST_EVENTS:g} are needed.",
    consequence="Intervals from so few events miss more often than they claim.",
    source=sources.ACCURACY,
    prominent=True,
)
def few_unusual_results(runs: int, events: int) -> Facts:
    yield Doubt(reason="rare")
    yield Advise(length=0, runs=runs * T.ADVISED_EVENTS / events)


@rule(
    "SIZE-10",
    _RESULTS,
    ResultsShape.bind("variation"),
    TEST(
        lambda runs, variation: (
            abs(variation) > T.VARIABLE_RESULTS and runs < T.RELIABLE_RESULTS_SKEWED
        )
    ),
    *_NUMBERS,
    NOT(Doubt(reason="rare")),
    finding="The results are very lopsided, and there are few of them.",
    evidence="Their spread is {variation:.2f} of their mean. Beyond {VARIABLE_RESULTS:g} it takes "
    "{RELIABLE_RESULTS_SKEWED:g} runs; there are {runs}.",
    consequence="Intervals from so few miss more often than they claim.",
    source=sources.ACCURACY,
    prominent=True,
)
def few_lopsided_results() -> Facts:
    yield Doubt(reason="lopsided")
    yield Advise(length=0, runs=T.RELIABLE_RESULTS_SKEWED * T.LEAST_GROWTH)


@rule(
    "SIZE-17",
    _RESULTS,
    Rarity.bind("chance"),
    TEST(lambda runs: runs > 1),
    finding="{runs:,} runs could have missed what happens in under {chance:.2%} of runs.",
    consequence="No interval can allow for an event that no run has shown.",
    source=sources.DEFINITION,
    prominent=True,
)
def what_the_runs_could_have_missed() -> Facts:
    return ()


@rule(
    "SIZE-18",
    Averages.bind("over", "other", "mean", "gap"),
    TEST(lambda gap: gap > T.UNFINISHED_WEIGHT),
    finding="This is the average over {over}. Over {other} it is {mean:,.4g}.",
    evidence="They differ because the runs with more rows have other values.",
    consequence="For that one, give --average-over {other}.",
    source=sources.DEFINITION,
    prominent=True,
)
def busy_runs_differ() -> Facts:
    return ()
