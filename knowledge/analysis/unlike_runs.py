"""Rules that notice runs which end by themselves, or are unlike the rest."""

from knowledge import sources
from knowledge import thresholds as T
from knowledge.analysis.facts import (
    Combined,
    Doubt,
    Regimes,
    RunEnds,
    Sample,
    Shape,
    Stuck,
    YesOrNo,
)
from knowledge.compat import NOT, TEST
from knowledge.facts import UNDECIDED, Conclusion, Verdict
from knowledge.rulebook import Chapter, Facts

CHAPTER = Chapter("Whether the runs are alike")
rule = CHAPTER.rule
_FINITE = "They have no long run. For the mean over a whole run, give --horizon finite."
_FIRST = (UNDECIDED, NOT(Doubt(reason="unlike runs")))
_LOOK = (
    "Look at them. If they failed, mend the model; if they are real, report the two kinds apart."
)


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
    finding="Some runs are dead or stop changing, unlike the rest: {names}.",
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
    NOT(YesOrNo()),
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
    NOT(YesOrNo()),
    NOT(Combined()),
    *_FIRST,
    finding="Some runs end up far from the rest: {names}.",
    evidence="They average {few:.4g} and the rest {rest:.4g}, with nothing between (p = "
    "{p_value:.1g}; the limit is {REGIME_LEVEL:g}).",
    consequence=_LOOK,
    source=sources.ACCURACY,
    prominent=True,
)
def two_regimes() -> Facts:
    yield Doubt(reason="unlike runs")
