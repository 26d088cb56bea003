"""Rules that correct the method's own interval."""

import math

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    BothSigns,
    Bounds,
    Counted,
    Distribution,
    ErrorSource,
    Estimated,
    Memory,
    ResultsShape,
    Sample,
    ShapeKnown,
    Width,
)
from knowledge.analysis.method import AUTOMATIC
from knowledge.compat import NOT, TEST
from knowledge.facts import Chosen, ask
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Correcting the interval")
rule = CHAPTER.rule
_RESULT = (Chosen.bind("option", topic="method"), Estimated.bind("option", "width_ratio"))
_OPEN = NOT(ErrorSource())


def likely_skewness(skewness: float, error: float, variation: float) -> float:
    """Of results, from the larger of two guides. `variation` is signed like the results."""
    beyond_noise = T.SKEWNESS_BEYOND_NOISE * max(0.0, abs(skewness) - error)
    from_bound = T.SKEWNESS_PER_VARIATION * variation
    return max(math.copysign(beyond_noise, skewness), from_bound, key=abs)


def likely_of_few(skewness: float, error: float, variation: float) -> float:
    """The same for few results, from the skewness of their law. Under its error it is chance."""
    seen = math.copysign(abs(skewness) + error / 2, skewness) if abs(skewness) > error else 0.0
    likely = max(seen, T.SKEWNESS_PER_VARIATION * variation, key=abs)
    return math.copysign(min(abs(likely), T.MOST_SKEWNESS), likely)


@rule(
    "WIDEN-08",
    Counted.bind("source"),
    *_RESULT,
    _OPEN,
    finding="The results count events.",
    consequence="The interval is a proportion's exact one, or a rare count's, which hold however "
    "few the events are.",
    source="Clopper and Pearson (1934); Fay and Feuer (1997)",
    prominent=True,
)
def count_the_events(source: str) -> Facts:
    return ErrorSource(source=source), ask("interval", source, skewness=0.0)


@rule(
    "WIDEN-09",
    Chosen(topic="method", option="replications"),
    Estimated(option="replications"),
    Sample(design="runs", runs=3),
    Memory.bind("spans"),
    TEST(lambda spans: spans >= T.FEWEST_SPANS),
    AUTOMATIC,
    _OPEN,
    finding="The means of 3 runs say little about their own spread, yet each may have a level of "
    "its own.",
    consequence="The standard error from inside the runs is multiplied by "
    "{WITHIN_RUNS_ALLOWANCE:g}. Any further variance between them is added, at Student's t on "
    "{THREE_RUNS_FREEDOM:g} degrees of freedom.",
    source=sources.ACCURACY,
    prominent=True,
)
def add_what_lies_between_the_runs() -> Facts:
    yield ErrorSource(source="own-levels")


@rule(
    "WIDEN-06",
    Chosen(topic="method", option="replications"),
    Estimated.bind("variance_ratio", option="replications"),
    Sample.bind("runs", design="runs"),
    Memory.bind("spans"),
    TEST(
        lambda runs, spans, variance_ratio: (
            runs == 2
            and (spans >= T.FEWEST_SPANS or spans * runs < T.RELIABLE_SPANS)
            and variance_ratio * T.RUNS_DISAGREE >= 1
        )
    ),
    AUTOMATIC,
    _OPEN,
    finding="The means of {runs} runs say little about their own spread, and the swings inside "
    "the runs say much more.",
    consequence="The standard error pools the two, each by its degrees of freedom, and is "
    "multiplied by {WITHIN_RUNS_ALLOWANCE:g}. That assumes that a run draws nothing once and for "
    "all, such as its population or network. If it does, make four runs or more.",
    source=sources.ACCURACY,
    prominent=True,
)
def use_what_is_inside_the_runs() -> Facts:
    yield ErrorSource(source="within-runs")


@rule(
    "WIDEN-01",
    *_RESULT,
    TEST(lambda width_ratio: width_ratio > 1),
    _OPEN,
    finding="A second opinion, from the slowest swings in the run, is more cautious.",
    evidence="Its interval is {width_ratio:.2f} times as wide.",
    consequence="Its standard error and degrees of freedom are used.",
    source=sources.ACCURACY,
    prominent=True,
)
def second_opinion_is_wider() -> Facts:
    yield ErrorSource(source="second-opinion")


@rule(
    "WIDEN-02",
    *_RESULT,
    TEST(lambda width_ratio: width_ratio <= 1),
    _OPEN,
    finding="No sign that the method's standard error is too small.",
    consequence="It is used as it stands.",
    source=sources.ACCURACY,
)
def method_error_stands() -> Facts:
    yield ErrorSource(source="method")


@rule(
    "WIDEN-03",
    ErrorSource.bind("source"),
    Distribution.bind("mean_skewness"),
    Memory.bind("effective"),
    TEST(lambda mean_skewness: abs(mean_skewness) > T.NEGLIGIBLE_SKEWNESS),
    finding="The mean itself is lopsided, so the truth is likelier to lie beyond one end.",
    evidence="Its skewness is {mean_skewness:.3f}; under {NEGLIGIBLE_SKEWNESS:g} is negligible.",
    consequence="That arm is lengthened. Runs understate their skewness, so it is first multiplied "
    "by {SKEWNESS_ALLOWANCE:g} + {SHORT_RUN_ALLOWANCE:g}/{effective:.0f}.",
    source=sources.ACCURACY,
    prominent=True,
)
def lengthen_one_arm(source: str, mean_skewness: float, effective: float) -> Facts:
    allowance = T.SKEWNESS_ALLOWANCE + T.SHORT_RUN_ALLOWANCE / effective
    # With this much data, a large skewness is one rare spell that has already raised the mean.
    most_bend = T.MOST_BEND if effective >= T.ADVISED_EFFECTIVE else math.inf
    yield ask("interval", source, skewness=mean_skewness * allowance, most_bend=most_bend)


@rule(
    "WIDEN-10",
    ErrorSource.bind("source"),
    ShapeKnown.bind("skewness", "error"),
    ResultsShape.bind("variation"),
    Sample.bind("runs"),
    TEST(
        lambda skewness, error, variation: (
            abs(likely_of_few(skewness, error, variation)) > T.SYMMETRIC
        )
    ),
    NOT(Width()),
    finding="The results may be lopsided, by what all the settings show.",
    consequence="The arm on that side is lengthened.",
    source=sources.ACCURACY,
    prominent=True,
)
def lengthen_one_arm_as_shared(
    source: str, skewness: float, error: float, variation: float, runs: int
) -> Facts:
    of_mean = likely_of_few(skewness, error, variation) / math.sqrt(runs)
    yield ask("interval", source, skewness=of_mean, most_bend=T.MOST_BEND, few=True)


@rule(
    "WIDEN-11",
    ErrorSource.bind("source"),
    ResultsShape.bind("of_law", "its_error", "variation"),
    Sample.bind("runs", design="results"),
    TEST(
        lambda of_law, its_error, variation, runs: (
            T.RELIABLE_RESULTS <= runs < T.RELIABLE_RESULTS_SKEWED
            and abs(likely_of_few(of_law, its_error, variation)) > T.SYMMETRIC
        )
    ),
    NOT(Width()),
    finding="The results may be lopsided, so the truth is likelier to lie beyond one end.",
    evidence="They suggest a skewness of {of_law:.1f} ± {its_error:.1f}, and where all have one "
    "sign, their spread is {variation:.2f} of their mean.",
    consequence="That arm is lengthened, for that skewness and half its error or for "
    "{SKEWNESS_PER_VARIATION:g} times that ratio, whichever is more.",
    source=sources.ACCURACY,
    prominent=True,
)
def lengthen_one_arm_of_few_results(
    source: str, of_law: float, its_error: float, variation: float, runs: int
) -> Facts:
    return lengthen_one_arm_as_shared(source, of_law, its_error, variation, runs)


@rule(
    "WIDEN-04",
    ErrorSource.bind("source"),
    NOT(Width()),
    ResultsShape.bind("skewness", "error", "variation"),
    Sample.bind("runs", design="results"),
    TEST(
        lambda skewness, error, variation, runs: (
            runs >= T.RELIABLE_RESULTS_SKEWED
            and abs(likely_skewness(skewness, error, variation)) > T.SYMMETRIC
            and abs(likely_skewness(skewness, error, variation)) > T.NEGLIGIBLE_SKEWNESS * runs**0.5
        )
    ),
    finding="The results may be lopsided, so the truth is likelier to lie beyond one end.",
    evidence="Their skewness is {skewness:.2f} ± {error:.2f}, and where all have one sign, their "
    "spread is {variation:.2f} of their mean.",
    consequence="That arm is lengthened, for {SKEWNESS_BEYOND_NOISE:g} times the skewness beyond "
    "its error or {SKEWNESS_PER_VARIATION:g} times that ratio, whichever is more.",
    source=sources.ACCURACY,
    prominent=True,
)
def lengthen_one_arm_of_results(
    source: str, skewness: float, error: float, variation: float, runs: int
) -> Facts:
    of_mean = likely_skewness(skewness, error, variation) / math.sqrt(runs)
    yield ask("interval", source, skewness=of_mean, most_bend=T.MOST_BEND)


@rule(
    "WIDEN-05",
    ErrorSource.bind("source"),
    NOT(Width()),
    finding="No sign that the mean is lopsided.",
    consequence="The interval is symmetric.",
    source=sources.ACCURACY,
)
def keep_symmetric(source: str) -> Facts:
    yield ask("interval", source, skewness=0.0)


@rule(
    "WIDEN-07",
    Bounds.bind("side", "bound", "end"),
    NOT(BothSigns()),
    finding="No value lies {side} {bound:g}, so the mean is taken not to either.",
    evidence="The interval would reach {end:.4g}.",
    consequence="It stops at {bound:g}.",
    source=sources.DEFINITION,
    prominent=True,
)
def stay_within_what_is_possible(side: str, bound: float) -> Facts:
    yield ask("bound", side, bound=bound)
