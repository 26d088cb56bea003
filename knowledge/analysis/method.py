"""Rules that choose an interval method. When one fails its check, the next one fires."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Correlation,
    Cycle,
    Distribution,
    Memory,
    Normality,
    Regeneration,
    Sample,
    Shape,
    SharedSetting,
)
from knowledge.compat import NOT, TEST, P
from knowledge.facts import UNDECIDED, Chosen, Override, ask, rule_out, still_open
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Choosing a method")
rule = CHAPTER.rule

OVERRIDDEN = Override.bind("option", topic="method")
AUTOMATIC = NOT(Override(topic="method"))
_OPEN = (AUTOMATIC, UNDECIDED, NOT(Chosen(topic="method")))
_RUNNERS_UP: tuple[str, ...] = ("standardized-time-series", "lbatch", "abatch", "asap", "asap2")
_RUNNERS_UP += ("autocovariance", "lag-window", "fishman-batches", "fishman-cycles")
_MODELLED = ("uncorrelated-sampling", "regenerative", "autoregressive", "spectral")


def _batches(spans: float) -> int:
    return round(min(max(spans / T.SPANS_PER_BATCH, T.FEWEST_BATCHES), T.MOST_BATCHES))


@rule(
    "METHOD-18",
    SharedSetting.bind("name", "owner", "other"),
    finding="{owner} and {other} each have a setting {name}.",
    consequence="It goes to {owner} alone. For the other, write {other}.{name}.",
    source=sources.USER,
    prominent=True,
)
def setting_has_one_owner() -> Facts:
    return ()


@rule(
    "METHOD-01",
    OVERRIDDEN,
    Distribution(),
    UNDECIDED,
    finding="You chose the method: {option}.",
    consequence="It is used, and still checked.",
    source=sources.USER,
)
def method_given(option: str) -> Facts:
    yield ask("estimate", option)


@rule(
    "METHOD-02",
    Sample.bind("runs", design=P(lambda design: design != "run")),
    Distribution(),
    *_OPEN,
    finding="There are {runs:,} independent runs.",
    consequence="The spread of their means gives the interval, with no model of the correlation "
    "within a run, so the single-run methods are passed over.",
    source=sources.partly(sources.PAWLIKOWSKI, "the method of replications", sources.TOURNAMENT),
)
def use_replications() -> Facts:
    yield rule_out("batch-means", "overlapping-batch-means", *_MODELLED, *_RUNNERS_UP)
    yield ask("estimate", "replications")


@rule(
    "METHOD-03",
    Memory(),
    Sample(design="run"),
    *_OPEN,
    finding="Replication/deletion needs several runs. Standardized time series, the sums of "
    "autocovariances and the searches for a size did no better in the tournament than the "
    "methods that remain.",
    consequence="They are passed over.",
    source=sources.TOURNAMENT,
)
def single_run_field() -> Facts:
    yield rule_out("replications", *_RUNNERS_UP)


@rule(
    "METHOD-04",
    Memory.bind("spans"),
    Cycle.bind("period"),
    TEST(lambda period: period > 0),
    *_OPEN,
    finding="A cycle cancels within batches of whole cycles; otherwise it is taken for noise.",
    consequence="Batch means are used.",
    source=sources.TOURNAMENT,
)
def use_whole_cycle_batches(period: float, spans: float) -> Facts:
    yield rule_out("overlapping-batch-means", *_MODELLED)
    yield ask("estimate", "batch-means", period=period, batches=_batches(spans), sizing="at-least")


@rule(
    "METHOD-05",
    Correlation.bind("p_value", "integrated_time"),
    TEST(
        lambda p_value, integrated_time: (
            p_value < T.INDEPENDENCE_LEVEL or integrated_time > T.INDEPENDENT_TIME
        )
    ),
    *_OPEN,
    finding="Each value depends on those before it.",
    evidence="Von Neumann's test gives p = {p_value:.3f} (limit {INDEPENDENCE_LEVEL:g}), and "
    "{integrated_time:,.1f} values are worth one independent one (limit {INDEPENDENT_TIME:g}).",
    consequence="Uncorrelated sampling would throw most of them away, and is passed over.",
    source=sources.partly(
        sources.PAWLIKOWSKI, "uncorrelated sampling wasting observations", sources.TOURNAMENT
    ),
)
def values_are_correlated() -> Facts:
    yield rule_out("uncorrelated-sampling")


@rule(
    "METHOD-06",
    Correlation.bind("p_value"),
    still_open("uncorrelated-sampling"),
    *_OPEN,
    finding="No sign that values depend on each other.",
    evidence="Von Neumann's test gives p = {p_value:.3f}; dependence would show under "
    "{INDEPENDENCE_LEVEL:g}.",
    consequence="Uncorrelated sampling is tried, keeping every value.",
    source=sources.partly(sources.ALEXOPOULOS, "von Neumann's test", sources.TOURNAMENT),
)
def try_every_value() -> Facts:
    yield ask("estimate", "uncorrelated-sampling", spacing=1)


@rule(
    "METHOD-07",
    Memory(),
    Shape.bind("commonest_share"),
    TEST(lambda commonest_share: commonest_share < T.FREQUENT_STATE),
    *_OPEN,
    finding="The output does not keep returning to one state.",
    evidence="Its commonest value makes up {commonest_share:.1%}; regeneration needs "
    "{FREQUENT_STATE:.0%}.",
    consequence="The regenerative method is passed over.",
    source=sources.partly(
        sources.PAWLIKOWSKI, "the need for frequent regeneration", sources.TOURNAMENT
    ),
)
def no_frequent_state() -> Facts:
    yield rule_out("regenerative")


@rule(
    "METHOD-08",
    Memory(),
    Shape.bind("commonest_share"),
    still_open("regenerative"),
    *_OPEN,
    finding="The output often returns to one value, as a queue does when it empties.",
    evidence="That value makes up {commonest_share:.0%}; {FREQUENT_STATE:.0%} is enough.",
    consequence="The cycles between returns are examined.",
    source=sources.partly(
        sources.PAWLIKOWSKI, "regeneration when a queue empties", sources.TOURNAMENT
    ),
)
def frequent_state() -> Facts:
    yield ask("regeneration")


@rule(
    "METHOD-09",
    Regeneration.bind("cycles", "coverage", "p_value"),
    TEST(
        lambda cycles, coverage, p_value: (
            cycles < T.FEWEST_REGENERATIONS
            or coverage < T.CYCLE_COVERAGE
            or p_value < T.MODEL_LEVEL
        )
    ),
    *_OPEN,
    finding="The returns are too few, or are not fresh starts.",
    evidence="There are {cycles:,} cycles (needed: {FEWEST_REGENERATIONS:g}) covering "
    "{coverage:.1%} of the run ({CYCLE_COVERAGE:.0%}), and their independence has p = "
    "{p_value:.3f} ({MODEL_LEVEL:g}).",
    consequence="The regenerative method is passed over.",
    source=sources.partly(sources.PAWLIKOWSKI, "poor results from few cycles", sources.TOURNAMENT),
)
def cycles_unsound() -> Facts:
    yield rule_out("regenerative")


@rule(
    "METHOD-10",
    Regeneration.bind("cycles", "p_value"),
    still_open("regenerative"),
    *_OPEN,
    finding="No sign that one cycle affects the next.",
    evidence="Over {cycles:,} cycles p = {p_value:.3f}; dependence would show under "
    "{MODEL_LEVEL:g}.",
    consequence="The regenerative method is tried.",
    source=sources.partly(sources.PAWLIKOWSKI, "the regenerative method", sources.TOURNAMENT),
)
def try_regenerative() -> Facts:
    yield ask("estimate", "regenerative")


@rule(
    "METHOD-11",
    Distribution.bind("skewness"),
    TEST(lambda skewness: abs(skewness) > T.SYMMETRIC),
    *_OPEN,
    finding="The values are not normal.",
    evidence="Their skewness is {skewness:.2f}; normal ones stay within {SYMMETRIC:g}.",
    consequence="The autoregressive method is passed over.",
    source=sources.TOURNAMENT,
)
def lopsided_values() -> Facts:
    yield rule_out("autoregressive")


@rule(
    "METHOD-12",
    Distribution.bind("skewness"),
    still_open("autoregressive"),
    *_OPEN,
    finding="The values are symmetric.",
    evidence="Their skewness is {skewness:.2f}, within {SYMMETRIC:g}.",
    consequence="They are tested for normality.",
    source=sources.TOURNAMENT,
)
def symmetric_values() -> Facts:
    yield ask("normality")


@rule(
    "METHOD-13",
    Normality.bind("p_value"),
    TEST(lambda p_value: p_value < T.MODEL_LEVEL),
    *_OPEN,
    finding="The values are not normal.",
    evidence="Shapiro-Wilk's test gives p = {p_value:.3f}, under {MODEL_LEVEL:g}.",
    consequence="The autoregressive method is passed over.",
    source=sources.TOURNAMENT,
)
def not_normal() -> Facts:
    yield rule_out("autoregressive")


@rule(
    "METHOD-14",
    Normality.bind("p_value"),
    still_open("autoregressive"),
    *_OPEN,
    finding="No sign that the values are other than normal.",
    evidence="Shapiro-Wilk's test gives p = {p_value:.3f}; a departure would show under "
    "{MODEL_LEVEL:g}.",
    consequence="The autoregressive method is tried, which suits such output.",
    source=sources.TOURNAMENT,
)
def try_autoregressive() -> Facts:
    yield ask("estimate", "autoregressive")


@rule(
    "METHOD-15",
    Memory.bind("spans"),
    still_open("overlapping-batch-means"),
    *_OPEN,
    finding="No special structure can be relied on.",
    consequence="Overlapping batch means are tried, which need no model of the output.",
    source=sources.partly(sources.PAWLIKOWSKI, "overlapping batch means", sources.TOURNAMENT),
)
def try_overlapping_batches(spans: float) -> Facts:
    yield ask("estimate", "overlapping-batch-means", batches=_batches(spans), step=None)


@rule(
    "METHOD-16",
    Memory(),
    still_open("spectral"),
    *_OPEN,
    finding="Batches that fit in this run are too short for its memory.",
    consequence="The spectral method is tried, which extrapolates to the longest swings.",
    source=sources.TOURNAMENT,
)
def try_spectral() -> Facts:
    yield ask("estimate", "spectral")


@rule(
    "METHOD-17",
    Memory(),
    *_OPEN,
    finding="No other method passed its check.",
    consequence="{FEWEST_BATCHES:g} long batches are used.",
    source=sources.partly(sources.PAWLIKOWSKI, "using 10 to 30 long batches", sources.TOURNAMENT),
)
def fall_back_on_long_batches() -> Facts:
    yield ask("estimate", "batch-means", batches=T.FEWEST_BATCHES, sizing="at-least")
