"""Rules that notice runs which end by themselves, or are unlike the rest."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Combined,
    Counted,
    Doubt,
    OverAgents,
    Regimes,
    RunEnds,
    Sample,
    Shape,
    Stuck,
    WholeResults,
)
from knowledge.compat import NOT, TEST, P
from knowledge.facts import UNDECIDED, Conclusion
from knowledge.rulebook import Chapter, Facts
from knowledge.trace import Verdict

CHAPTER = Chapter("Whether the runs are alike")
rule = CHAPTER.rule
_FINITE = "They have no long run. For a result of each run, give --horizon finite."
_FIRST = (UNDECIDED, NOT(Doubt(reason="unlike runs")))
_LOOK = (
    "Look at them. If they failed, mend the model; if they are real, report the two kinds apart."
)


@rule(
    "RUNS-07",
    WholeResults(largest=P(lambda largest: largest <= 1)),
    finding="Every result is 0 or 1, so each is taken as a yes or a no.",
    consequence="If it is a count that could be higher, the interval may stop too low.",
    source=sources.DEFINITION,
    prominent=True,
)
def yes_or_no() -> Facts:
    yield Counted(source="exact")


@rule(
    "RUNS-08",
    WholeResults.bind("largest", "zeros"),
    Sample.bind("runs"),
    TEST(
        lambda largest, zeros, runs: (
            1 < largest <= T.SMALL_COUNT and zeros > T.USUAL_SHARE and runs >= T.RELIABLE_RESULTS
        )
    ),
    finding="The results are counts of up to {largest:g}, and {zeros:.0%} of them are 0.",
    consequence="They are taken as rare events.",
    source=sources.ACCURACY,
)
def small_counts() -> Facts:
    yield Counted(source="counts")


@rule(
    "RUNS-09",
    OverAgents(),
    Sample.bind("design", "runs"),
    TEST(lambda design, runs: design != "results" and runs < T.POPULATIONS),
    finding="The figures are for these very agents.",
    consequence="If each run draws its agents' traits afresh, the interval leaves that out. "
    "Make "
    "{POPULATIONS:g} runs or more.",
    source=sources.DEFINITION,
    prominent=True,
)
def one_population() -> Facts:
    return ()


@rule(
    "RUNS-01",
    RunEnds.bind("together", "at_final", "final_before"),
    Sample.bind("runs"),
    Shape.bind("one_way"),
    TEST(
        lambda runs, together, at_final, final_before, one_way: (
            runs > 2
            and together < (T.HALF if at_final < T.MOST_RUNS_ALIKE else T.MOST_RUNS_ALIKE)
            and (one_way or (at_final >= T.MOST_RUNS_ALIKE and final_before < T.RARE_STATE))
        )
    ),
    UNDECIDED,
    finding="These runs end by themselves, as an epidemic or a fire does.",
    evidence="They stop at different times, and in a state that they never leave.",
    consequence=f"{_FINITE} If they only drain after a steady stretch, drop that with "
    "--cooldown-time.",
    source=sources.ACCURACY,
)
def runs_end_by_themselves() -> Facts:
    yield Conclusion(verdict=Verdict.UNSTEADY)


@rule(
    "RUNS-02",
    Stuck.bind("share", "changes"),
    Sample.bind("runs"),
    TEST(
        lambda share, changes, runs: (
            runs > 2 and share >= T.MOST_RUNS_ALIKE and changes >= T.STUCK_CHANGES
        )
    ),
    UNDECIDED,
    finding="These runs come to rest by themselves, as an epidemic or a deadlock does.",
    evidence="{share:.0%} of them stop changing, for good.",
    consequence=_FINITE,
    source=sources.ACCURACY,
)
def runs_come_to_rest() -> Facts:
    yield Conclusion(verdict=Verdict.UNSTEADY)


@rule(
    "RUNS-03",
    Stuck.bind("names", "share", "longest", "changes"),
    TEST(lambda share, changes: share > 0 and changes >= T.STUCK_CHANGES),
    *_FIRST,
    finding="Some runs are dead or stop changing, unlike the rest (run {names}).",
    evidence="They stand still for over {STUCK_SPELLS:g} times the longest pause elsewhere, which "
    "is {longest:,} observations.",
    consequence=_LOOK,
    source=sources.ACCURACY,
    prominent=True,
)
def dead_runs() -> Facts:
    yield Doubt(reason="unlike runs")


@rule(
    "RUNS-04",
    RunEnds.bind("together", "early", timed=True),
    TEST(lambda together, early: together >= T.USUAL_END and early != ""),
    *_FIRST,
    finding="Some runs stop long before the rest, as in a deadlock or a crash: {early}.",
    evidence="{together:.0%} of the runs last equally long, and these under {EARLY_END:.0%} of "
    "that.",
    consequence="Look at them. If you stopped them yourself, leave them out.",
    source=sources.ACCURACY,
    prominent=True,
)
def runs_stop_early() -> Facts:
    yield Doubt(reason="unlike runs")


@rule(
    "RUNS-06",
    Regimes.bind("count", "share", "p_value", "few", "rest"),
    Sample(design="results"),
    TEST(lambda count, p_value: p_value < T.REGIME_LEVEL and count >= T.SECOND_WAY),
    NOT(Counted()),
    *_FIRST,
    finding="Runs end in two ways: {share:.0%} average {few:,.4g}, and the rest {rest:,.4g}.",
    consequence="The mean is over both kinds, and may be unlike any one run.",
    source=sources.ACCURACY,
    prominent=True,
)
def two_ways_to_end() -> Facts:
    return ()


@rule(
    "RUNS-05",
    Regimes.bind("names", "count", "p_value", "few", "rest"),
    Sample.bind("design"),
    TEST(
        lambda design, count, p_value: (
            p_value < T.REGIME_LEVEL and (design != "results" or count < T.SECOND_WAY)
        )
    ),
    NOT(Counted()),
    NOT(Combined()),
    *_FIRST,
    finding="Some runs end up far from the rest (run {names}).",
    evidence="They average {few:.4g} and the rest {rest:.4g}, with nothing between (p = "
    "{p_value:.1g}; the limit is {REGIME_LEVEL:g}).",
    consequence=_LOOK,
    source=sources.ACCURACY,
    prominent=True,
)
def two_regimes() -> Facts:
    yield Doubt(reason="unlike runs")
