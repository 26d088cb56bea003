"""Rules on how runs end: by themselves, by draining, or with entities still inside."""

import math

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Censoring,
    Cooled,
    Doubt,
    Ending,
    Leverage,
    LooseEnd,
    Sample,
    StillLost,
    Unfinished,
)
from knowledge.compat import NOT, TEST, P
from knowledge.facts import UNDECIDED, Override, ask
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Whether the end of a run is biased")
rule = CHAPTER.rule
_OPEN = (UNDECIDED, NOT(Cooled()))
_CUT_OFF = (
    Censoring.bind("finishing", "bias", "span"),
    TEST(lambda finishing, bias: finishing >= T.HALF and bias > T.CENSORING_BIAS),
)
_LATE = (
    Unfinished.bind("count", "share", "lateness"),
    TEST(lambda lateness: lateness > T.UNFINISHED_LATENESS),
)


def _go_on(*, cooldown: int = 0, span: float = 0.0) -> Facts:
    return Cooled(dropped=bool(cooldown or span)), ask("transient", cooldown=cooldown, span=span)


@rule(
    "END-01",
    Ending(),
    Override(topic="cooldown"),
    *_OPEN,
    finding="You said how much of each run's end to leave out.",
    consequence="No more is dropped.",
    source=sources.USER,
)
def cooldown_given() -> Facts:
    return _go_on()


@rule(
    "END-09",
    Ending(),
    LooseEnd.bind("span"),
    *_OPEN,
    finding="Near its end, the log lacks entities that had not finished or had yet to arrive.",
    consequence="The last {span:,.4g} units of time are left out.",
    source=sources.PLANS,
)
def log_ends_before_the_system(span: float) -> Facts:
    return _go_on(span=span)


@rule(
    "END-02",
    Ending(),
    *_CUT_OFF,
    *_OPEN,
    finding="The log seems to hold only finished entities, so its end lacks the long stays.",
    evidence="Taken as durations, the values finish at {finishing:.0%} of the usual rate up to the "
    "last moment. That would make the mean {bias:,.1f} standard errors too low.",
    consequence="Those that arrive in the last {span:,.4g} units of time are left out.",
    source=sources.ACCURACY,
    prominent=True,
)
def only_finished_entities(span: float) -> Facts:
    return _go_on(span=span)


@rule(
    "END-03",
    Ending.bind("evidence", "extent", "share", "deepening", towards_zero=True),
    Sample.bind("design"),
    TEST(
        lambda evidence, share, deepening, design: (
            evidence >= T.ENDING_EVIDENCE
            and deepening >= T.DEEPENING
            and share <= (T.LONGEST_ENDING if design == "run" else T.LONGEST_SHARED_ENDING)
        )
    ),
    *_OPEN,
    finding="The output falls away over the last {extent:,} observations, as when a model drains "
    "or only finished entities are logged.",
    evidence="The end differs by {evidence:,.1f} standard errors; chance allows "
    "{ENDING_EVIDENCE:g}.",
    consequence="{ENDING_MARGIN:g} times that much is left out. If the model broke down there "
    "instead, give --cooldown 0.",
    source=sources.ACCURACY,
    prominent=True,
)
def falls_away_at_the_end(extent: int) -> Facts:
    return _go_on(cooldown=math.ceil(extent * T.ENDING_MARGIN))


@rule(
    "END-04",
    Ending(),
    *_OPEN,
    finding="No sign that the output falls away at the end of a run.",
    consequence="The end is kept.",
    source=sources.ACCURACY,
)
def end_looks_typical() -> Facts:
    return _go_on()


@rule(
    "END-05",
    *_LATE,
    Leverage.bind("spread"),
    TEST(lambda share, spread: share * spread > T.UNFINISHED_WEIGHT),
    NOT(Cooled(dropped=True)),
    NOT(Override(topic="cooldown")),
    finding="{count:,} entities ({share:.0%}) have no value, mostly those unfinished at the end. "
    "Long stays are the likeliest to be cut off, so a mean duration is too low.",
    evidence="The values' own spread is {spread:,.0f} half-widths, so that many matter.",
    consequence="Close the doors and run until all have left, or drop the late arrivals with "
    "--cooldown-time.",
    source=sources.ACCURACY,
    prominent=True,
)
def unfinished_entities_matter() -> Facts:
    yield Doubt(reason="unfinished")


@rule(
    "END-06",
    *_LATE,
    Leverage(),
    NOT(Doubt(reason="unfinished")),
    finding="{count:,} entities ({share:.1%}) have no value, mostly those unfinished at the end, "
    "which lowers a mean duration.",
    consequence="They are too few to matter, or arrived in the end that is left out.",
    source=sources.ACCURACY,
    prominent=True,
)
def few_unfinished_entities() -> Facts:
    return ()


@rule(
    "END-07",
    Censoring.bind("finishing", "bias", ragged=P(lambda ragged: ragged < T.RAGGED_END)),
    NOT(Censoring(overshoot=P(lambda overshoot: overshoot > T.DRAINED))),
    NOT(Censoring(late=P(lambda late: late < T.QUIET_CLOSE))),
    Sample(design="results"),
    Leverage(),
    TEST(lambda finishing, bias: finishing >= T.HALF and bias > T.CENSORED_RESULTS_BIAS),
    NOT(Doubt(reason="unfinished")),
    NOT(Override(topic="cooldown")),
    finding="The log seems to hold only finished entities. The longest stays are then missing, so "
    "the mean is too low.",
    evidence="That would come to {bias:,.1f} standard errors; {CENSORED_RESULTS_BIAS:g} matters.",
    consequence="Close the doors and run until all have left. If you want the mean of those that "
    "finished, give --cooldown 0.",
    source=sources.ACCURACY,
    prominent=True,
)
def finite_runs_cut_off() -> Facts:
    yield Doubt(reason="unfinished")


@rule(
    "END-08",
    StillLost.bind("finishing", "bias", "share"),
    Leverage.bind("spread"),
    TEST(
        lambda finishing, share, spread: (
            finishing >= T.HALF and share * spread > T.UNFINISHED_WEIGHT
        )
    ),
    NOT(Doubt(reason="unfinished")),
    finding="Some stays outlast even the end that is left out, so the mean is still too low.",
    evidence="Going by the longest that were logged, it may lack as much as {bias:,.2g}, which is "
    "over {UNFINISHED_WEIGHT:g} half-widths.",
    consequence="Close the doors and run until all have left, or make the runs several times as "
    "long and leave the cooldown to the advisor.",
    source=sources.ACCURACY,
    prominent=True,
)
def stays_outlast_the_cooldown() -> Facts:
    yield Doubt(reason="unfinished")
