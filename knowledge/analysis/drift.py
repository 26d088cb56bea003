"""Rules that find drift, and tell a model with no steady state from a run that is too short."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import Drift, Memory, Sample, Transient, Unsettled
from knowledge.compat import NOT, TEST
from knowledge.facts import UNDECIDED, Advise, Chosen, Conclusion
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Whether the output settles")
rule = CHAPTER.rule


@rule(
    "DRIFT-01",
    Memory.bind("likely_spans"),
    TEST(lambda likely_spans: likely_spans < T.FEWEST_SPANS),
    finding="The output moves in swings nearly as long as the run.",
    evidence="The run holds about {likely_spans:.1f} of them; any interval needs {FEWEST_SPANS:g}.",
    consequence="No interval is given.",
    source=sources.ACCURACY,
    prominent=True,
)
def memory_as_long_as_the_run() -> Facts:
    yield Unsettled()


@rule(
    "DRIFT-02",
    Drift.bind("shared_trend"),
    TEST(lambda shared_trend: shared_trend > T.SHARED_TREND_EVIDENCE),
    NOT(Unsettled()),
    finding="The runs still share a trend after the cut.",
    evidence="It stands out by {shared_trend:.1f} standard errors; chance allows "
    "{SHARED_TREND_EVIDENCE:g}.",
    consequence="More runs would only tighten an interval around the wrong value, so none is "
    "given.",
    source=sources.partly(sources.SCHRUBEN, "intervals shrinking around a biased estimate"),
    prominent=True,
)
def runs_share_a_trend() -> Facts:
    yield Unsettled()


@rule(
    "DRIFT-03",
    Unsettled(),
    Drift.bind("trend", "persistence"),
    TEST(
        lambda trend, persistence: trend >= T.RUNAWAY_TREND and persistence >= T.RUNAWAY_PERSISTENCE
    ),
    UNDECIDED,
    finding="The output keeps moving one way to the end of the run, as an overloaded model does.",
    evidence="Its rank correlation with time is {trend:.2f}; a trend needs {RUNAWAY_TREND:g}.",
    consequence="If work arrives faster than it is served, there is no long-run value and no run "
    "length will help. If you know that the model is stable, run it {BLIND_GROWTH:g} times as "
    "long.",
    source=sources.partly(sources.PAWLIKOWSKI, "overloaded queues having no steady state"),
)
def runs_away() -> Facts:
    yield Conclusion(verdict=Verdict.UNSTEADY)


@rule(
    "DRIFT-10",
    Unsettled(),
    Drift.bind("trend", "persistence"),
    TEST(
        lambda trend, persistence: (
            -trend >= T.RUNAWAY_TREND and persistence >= T.RUNAWAY_PERSISTENCE
        )
    ),
    UNDECIDED,
    finding="The output keeps falling to the end of the run.",
    evidence="Its rank correlation with time is {trend:.2f}; a trend needs {RUNAWAY_TREND:g}.",
    consequence="If the runs are meant to end here, give --horizon finite. If it should level off, "
    "run {BLIND_GROWTH:g} times as long.",
    source=sources.ACCURACY,
)
def keeps_falling() -> Facts:
    yield Conclusion(verdict=Verdict.UNSTEADY)


@rule(
    "DRIFT-04",
    Drift.bind("step", "step_position"),
    Sample.bind("length"),
    TEST(
        lambda step, step_position: (
            step >= T.STEP_EVIDENCE and T.LONGEST_WARMUP < step_position <= T.LATEST_STEP
        )
    ),
    UNDECIDED,
    finding="The output shifts to another level about {step_position:.0%} of the way through.",
    evidence="The shift is {step:,.0f} standard errors; chance allows {STEP_EVIDENCE:g}.",
    consequence="Find what changed in the model there. If it is the end of the warm-up, run "
    "longer. If the model drains there, drop that with --cooldown.",
    source=sources.ACCURACY,
)
def level_shifts(length: int) -> Facts:
    yield from _still_drifting(length)


@rule(
    "DRIFT-05",
    Unsettled(),
    Drift.bind("shared_trend"),
    Sample.bind("length"),
    TEST(lambda shared_trend: shared_trend > T.SHARED_TREND_EVIDENCE),
    UNDECIDED,
    finding="The runs are still warming up, all in the same direction.",
    evidence="Their common trend is {shared_trend:.1f} standard errors; chance allows "
    "{SHARED_TREND_EVIDENCE:g}.",
    consequence="Make each run longer; more runs will not help. If the runs are meant to end "
    "here, give --horizon finite.",
    source=sources.partly(sources.SCHRUBEN, "longer runs as the remedy"),
)
def runs_end_too_soon(length: int) -> Facts:
    yield from _still_drifting(length)


@rule(
    "DRIFT-06",
    Unsettled(),
    Transient.bind("evidence", "share"),
    Sample.bind("length"),
    TEST(lambda evidence, share: evidence >= T.BUSY_SPELL_EVIDENCE and share > T.LONGEST_WARMUP),
    UNDECIDED,
    finding="The output is still warming up around the middle of the run.",
    evidence="The start differs from the rest by {evidence:,.0f} standard errors; beyond doubt is "
    "{BUSY_SPELL_EVIDENCE:g}.",
    consequence="Run longer, or start the model nearer its usual state.",
    source=sources.partly(sources.PAWLIKOWSKI, "longer runs or a more typical start"),
)
def warming_up_for_half(length: int) -> Facts:
    yield from _still_drifting(length)


@rule(
    "DRIFT-07",
    Unsettled(),
    Drift.bind("energy_ratio"),
    Sample.bind("length"),
    TEST(
        lambda energy_ratio, length: energy_ratio >= T.DRIFT_ENERGY and length >= T.WANDERING_LENGTH
    ),
    UNDECIDED,
    finding="The output wanders without settling around any level.",
    evidence="Its slowest swings are {energy_ratio:,.0f} times as strong as the next; steady "
    "output stays under {DRIFT_ENERGY:g}.",
    consequence="The model may be overloaded, or need far longer. If a longer run wanders too, "
    "it has no long-run value.",
    source=sources.ACCURACY,
)
def wanders(length: int) -> Facts:
    yield from _still_drifting(length)


@rule(
    "DRIFT-08",
    Unsettled(),
    Sample.bind("length"),
    UNDECIDED,
    finding="The run is too short to show where the output settles.",
    consequence="A longer run is needed.",
    source=sources.ACCURACY,
)
def too_short_to_settle(length: int) -> Facts:
    yield Conclusion(verdict=Verdict.TOO_SHORT)
    yield Advise(length=length * T.BLIND_GROWTH, runs=0)


@rule(
    "DRIFT-09",
    Chosen(topic="truncation"),
    Drift.bind("energy_ratio"),
    TEST(lambda energy_ratio: energy_ratio < T.DRIFT_ENERGY),
    UNDECIDED,
    finding="No sign of drift.",
    evidence="The slowest swings are {energy_ratio:.1f} times as strong as the next; drift would "
    "show above {DRIFT_ENERGY:g}.",
    consequence="What is kept is treated as steady.",
    source=sources.ACCURACY,
)
def no_drift() -> Facts:
    return ()


def _still_drifting(length: int) -> tuple[Conclusion, Advise]:
    return Conclusion(verdict=Verdict.UNSTEADY), Advise(length=length * T.BLIND_GROWTH, runs=0)
