"""For each rule: the facts on which it fires, and last the one change that stops it."""

from knowledge.analysis import facts as f
from knowledge.analysis.facts import (
    Clues,
    Correlation,
    Cut,
    Cycle,
    Distribution,
    Doubt,
    Drift,
    ErrorSource,
    Estimated,
    Growth,
    Kept,
    Kind,
    Memory,
    Misread,
    Normality,
    Precision,
    Regeneration,
    Sample,
    Shape,
    Stationarity,
    Succession,
    Transient,
    Unsettled,
    Warmup,
    Weighting,
    Width,
)
from knowledge.facts import Chosen, Conclusion, Failed, Override, Rejected, rule_out
from knowledge.quantile import Bounded, Share, SourceDoubt, Wanted

RUN, RUNS = Sample(design="run", length=5000), Sample(design="runs", runs=9, length=5000)
RESULTS = Sample(design="results", runs=12)
SPREAD = f.ResultsShape(variation=0)
FOUND, NONE = Warmup(extent=100), Warmup(extent=0)
OWN_CUT, OWN_METHOD = (
    Override(topic="truncation", option="R5"),
    Override(topic="method", option="asap"),
)
CUT_MADE, METHOD_MADE = Chosen(topic="truncation"), Chosen(topic="method", option="asap")
NO_CUT = Failed(task="truncate", option="R5", obstacle="no-end")
NO_INTERVAL = Failed(task="estimate", option="asap", obstacle="one-run")
DECIDED = Conclusion(verdict="constant")
FROZEN = Shape(frozen_share=0.5, frozen_ratio=31, changes=20)
HEAVY = Distribution(tail_shape=0.46, largest_share=0.13, farthest=5)
LOPSIDED = (ErrorSource(), Distribution(mean_skewness=-0.04))
QUANTILE = Wanted(what="quantile", at=0.9, kind="replications", mean_verdict="reliable")


def tested(**values):
    return Stationarity(**{"option": "R5", "cut": 100, "p_value": 0.5} | values)


def like(fact, **values):
    return type(fact)(**{**fact, **values})


def varied(fact, *others, **change):
    """The fact fires the rule, and does not with that change."""
    return (*others, fact, like(fact, **change))


LATE = f.Unfinished(lateness=3.1, share=0.1)
REPLICATIONS = (Chosen(topic="method", option="replications"), Estimated(option="replications"))

CASES = {
    "RUNS-01": varied(
        f.RunEnds(together=0.4, final_before=0.01), RUNS, Shape(one_way=False), final_before=0.02
    ),
    "RUNS-02": varied(f.Stuck(share=0.8, changes=100), RUNS, share=0.7),
    "RUNS-03": varied(f.Stuck(share=0.1, changes=100), changes=99),
    "RUNS-04": varied(f.RunEnds(together=0.6, early="3"), timed=False),
    "RUNS-05": varied(f.Regimes(p_value=0.0004, count=4), RESULTS, count=5),
    "RUNS-06": varied(f.Regimes(p_value=0.0004, count=5), RESULTS, p_value=0.0005),
    "WARM-09": varied(
        Transient(evidence=4.9, late_skewness=0), f.OtherStarts(settings=8, share=0.25), evidence=5
    ),
    "SIZE-16": varied(f.SharedShape(error=1.1), like(RESULTS, runs=5), SPREAD, error=1.2),
    "SIZE-19": varied(f.Climb(changes=6, numbered=True, unevenness=0.2), changes=5),
    "SIZE-17": (RESULTS, f.Rarity(), None),
    "SIZE-18": varied(f.Averages(gap=0.3), gap=0.25),
    "WIDEN-08": (*REPLICATIONS, f.Counted(source="exact"), None),
    "RUNS-07": varied(f.WholeResults(largest=1), largest=2),
    "RUNS-08": varied(f.WholeResults(largest=6, zeros=0.6), RESULTS, largest=7),
    "RUNS-09": varied(like(RUNS, runs=3), f.OverAgents(), runs=4),
    "WIDEN-09": varied(like(RUNS, runs=3), *REPLICATIONS, Memory(spans=4), runs=4),
    "WIDEN-10": varied(
        f.ShapeKnown(skewness=0.6, error=0.5), ErrorSource(), SPREAD, RESULTS, skewness=0.5
    ),
    "WIDEN-11": varied(like(SPREAD, of_law=1.4, its_error=1.3), ErrorSource(), RESULTS, of_law=1.3),
    "TAIL-09": varied(
        SourceDoubt(reason="unfinished", found="Some are lost."),
        Conclusion(verdict="reliable"),
        reason="no mean",
    ),
    "DATA-17": varied(Cycle(period=1666), RUNS, period=1667),
    "END-01": (f.Ending(), Override(topic="cooldown"), f.Cooled()),
    "END-02": varied(f.Censoring(finishing=0.5), f.Ending(), finishing=0.4),
    "END-03": varied(f.Ending(evidence=5, share=0.1, deepening=1.25), RUN, deepening=1.2),
    "END-04": (f.Ending(), f.Cooled()),
    "END-05": varied(f.Leverage(spread=2.6), LATE, spread=2.5),
    "END-06": varied(LATE, f.Leverage(), lateness=3),
    "END-07": varied(f.Censoring(bias=0.6, overshoot=0.9), RESULTS, f.Leverage(), bias=0.5),
    "END-08": varied(f.StillLost(finishing=0.5, share=0.03), f.Leverage(spread=10), share=0.02),
    "CUT-17": varied(Cycle(period=126), FOUND, RUNS, period=125),
    "CUTCHECK-12": varied(f.Leftover(share=0.15, bias=0.8), RUN, bias=0.7),
    "METHODCHECK-06": varied(f.Agreement(p_value=0.009), like(RUNS, runs=2), p_value=0.01),
    "SIZE-10": varied(f.ResultsShape(variation=1.4), RESULTS, variation=1.3),
    "WIDEN-04": varied(
        f.ResultsShape(variation=0.2), ErrorSource(), like(RESULTS, runs=30), variation=0.1
    ),
    "WIDEN-06": varied(like(RUNS, runs=2), *REPLICATIONS, Memory(spans=4), runs=3),
    "WIDEN-07": (f.Bounds(), None),
    "KIND-01": (Override(topic="kind"), OWN_CUT),
    "KIND-02": (Clues(marked="level"), Clues(marked=None)),
    "KIND-03": (Clues(single_valued=True), Clues(single_valued=False)),
    "KIND-04": (Clues(timed=False), Clues(timed=True)),
    "KIND-05": (Clues(evenly_spaced=True), Clues(evenly_spaced=False)),
    "KIND-06": (Clues(named="level"), Clues(named=None)),
    "KIND-07": (Clues(typical_step=3), Clues(typical_step=3.5)),
    "KIND-08": (Clues(timed=True), Kind()),
    "KIND-09": (Kind(kind="level"), Clues(horizon="finite"), Clues(horizon="steady")),
    "KIND-10": (Clues(horizon="steady"), Kind(kind="level"), Kind(kind="replications")),
    "KIND-11": (Clues(marked_warmup=True, horizon="steady"), like(OWN_CUT, option="manual")),
    "KIND-13": (Misread(found="Runs are copies.", remedy="Give each once."), None),
    "KIND-14": (
        Kind(kind="level", guessed=True),
        Width(),
        Clues(named=None, typical_step=1, repeat_share=0.06),
        Clues(named=None, typical_step=1, repeat_share=0.05),
    ),
    "KIND-15": (Clues(), Weighting(gap=1.1), Weighting(gap=1)),
    "KIND-12": (Clues(rows_per_stamp=6), Clues(rows_per_stamp=5.9)),
    "SIZE-12": (
        Shape(one_way=False, events=5),
        Succession(p_value=0.0009),
        Succession(p_value=0.001),
    ),
    "DATA-01": (like(RESULTS, runs=1), like(RESULTS, runs=2)),
    "DATA-02": (RUN, Shape(changes=0), Shape(changes=1)),
    "DATA-03": (like(RUN, length=19), like(RUN, length=20)),
    "DATA-04": (RUN, FROZEN, like(FROZEN, frozen_share=0.49)),
    "DATA-05": (RUN, Shape(one_way=True, changes=9), RESULTS),
    "DATA-06": (Shape(settling=3.5, changes=60), Shape(settling=3.4, changes=60)),
    "DATA-07": (RUN, like(FROZEN, frozen_share=0.05), like(FROZEN, frozen_ratio=30)),
    "DATA-08": (RUN, Shape(events=9), Shape(events=10)),
    "DATA-09": (RUNS, Shape(repeated_runs=1), Shape(repeated_runs=0)),
    "DATA-10": (RUN, DECIDED),
    "DATA-11": (RUN, Cycle(period=501), Cycle(period=500)),
    "DATA-12": (RUN, Cycle(period=125), Cycle(period=0)),
    "DATA-16": (RUN, Cycle(period=126), Cycle(period=125)),
    "DATA-13": (Cycle(period=0), Cycle(period=2)),
    "DATA-14": (Failed(task="measure", obstacle="no-variation"), Failed(task="measure")),
    "DATA-15": (RUN, Failed(task="transient"), NO_CUT),
    "WARM-01": (Transient(evidence=2.9), Transient(evidence=3)),
    "WARM-02": varied(Transient(evidence=7, size=0.4, direct=False), direct=True),
    "WARM-03": (Transient(evidence=7), NONE),
    "WARM-04": (FOUND, Transient(share=0.41), Transient(share=0.4)),
    "WARM-05": (FOUND, RUNS, Transient(share=0.26), Transient(share=0.25)),
    "WARM-06": (FOUND, RUN, Transient(evidence=5.9), Transient(evidence=6)),
    "WARM-07": (Transient(evidence=7), RUNS, RUN),
    "CUT-01": (FOUND, OWN_CUT, Unsettled()),
    "CUT-02": (NONE, FOUND),
    "CUT-03": (FOUND, OWN_CUT),
    "CUT-04": (FOUND, Cycle(period=0), Cycle(period=24)),
    "CUT-05": (FOUND, RUN, RUNS),
    "CUT-06": (Warmup(extent=4), Warmup(extent=3)),
    "CUT-07": (FOUND, Transient(late_skewness=-0.4), Transient(late_skewness=-0.3)),
    "CUT-08": (FOUND, Cycle(period=24), rule_out("R2")),
    "CUT-09": (FOUND, rule_out("R1")),
    "CUT-10": (FOUND, RUNS, RUN),
    "CUT-11": (FOUND, rule_out("R10"), rule_out("R10", "R3")),
    "CUT-12": (FOUND, Transient(), CUT_MADE),
    "CUT-13": (FOUND, rule_out("R8")),
    "CUT-14": (FOUND, Transient(), RUN, rule_out("R11")),
    "CUT-15": (FOUND, CUT_MADE),
    "CUT-16": (FOUND, rule_out("welch")),
    "CUTCHECK-01": (NO_CUT, OWN_CUT),
    "CUTCHECK-02": (NO_CUT, OWN_CUT, OWN_METHOD),
    "CUTCHECK-03": (Cut(option="R5"), OWN_CUT, Cut(option="R6")),
    "CUTCHECK-04": (Cut(), RUN, RUNS),
    "CUTCHECK-05": (FOUND, tested(cut=99), tested()),
    "CUTCHECK-06": (FOUND, tested(cut=401), tested(cut=400)),
    "CUTCHECK-07": (FOUND, tested(p_value=0.0009), tested(p_value=0.001)),
    "CUTCHECK-08": (FOUND, OWN_CUT, RUN, tested(cut=99), tested()),
    "CUTCHECK-09": (RUN, tested(p_value=0.0009), Rejected(option="R5")),
    "CUTCHECK-10": (tested(), Rejected(option="R1"), Rejected(option="R5")),
    "CUTCHECK-11": (Cut(), RUNS, RUN),
    "DRIFT-01": (Memory(likely_spans=3.9), Memory(likely_spans=4)),
    "DRIFT-02": (Drift(shared_trend=3.1), Drift(shared_trend=3)),
    "DRIFT-03": (Unsettled(), Drift(trend=0.7), Drift(trend=0.7, persistence=0.3)),
    "DRIFT-10": (Unsettled(), Drift(trend=-0.7), Drift(trend=0.7)),
    "DRIFT-04": (RUN, Drift(step=8, step_position=0.95), Drift(step=8, step_position=0.96)),
    "DRIFT-05": (Unsettled(), RUNS, Drift(shared_trend=3.1), Drift(shared_trend=3)),
    "DRIFT-06": (Unsettled(), RUN, Transient(evidence=8), Transient(evidence=7.9)),
    "DRIFT-07": (Unsettled(), Drift(energy_ratio=12), RUN, like(RUN, length=499)),
    "DRIFT-08": (Unsettled(), RUN, DECIDED),
    "DRIFT-09": (CUT_MADE, Drift(energy_ratio=11), Drift(energy_ratio=12)),
    "SIZE-01": (RESULTS, RUNS),
    "SIZE-02": (like(HEAVY, tail_shape=0.81), like(HEAVY, tail_shape=0.8)),
    "SIZE-03": (RUN, HEAVY, like(HEAVY, tail_shape=0.45)),
    "SIZE-04": (Kept(), Distribution(), Memory(effective=69), Memory(effective=70)),
    "SIZE-05": (Kept(), Memory(effective=24), Memory(effective=25)),
    "SIZE-06": (Kept(), Memory(spans=14), RUN, RUNS),
    "SIZE-13": (
        RUN,
        Doubt(reason="short"),
        Memory(spans=14, seen_share=0.09),
        Memory(spans=14, seen_share=0.1),
    ),
    "SIZE-07": (Memory(effective=99), Doubt()),
    "SIZE-08": varied(like(RESULTS, runs=9), SPREAD, runs=10),
    "SIZE-09": (RESULTS, SPREAD, Shape(events=3), Shape(events=3, commonest_share=0.5)),
    "METHOD-01": (OWN_METHOD, Distribution(), DECIDED),
    "METHOD-02": (Distribution(), RUNS, RUN),
    "METHOD-03": (Memory(), RUN, RUNS),
    "METHOD-04": (Memory(), Cycle(period=24), Cycle(period=0)),
    "METHOD-05": (Correlation(integrated_time=1.6), Correlation(integrated_time=1.5)),
    "METHOD-06": (Correlation(), rule_out("uncorrelated-sampling")),
    "METHOD-07": (Memory(), Shape(commonest_share=0.04), Shape(commonest_share=0.05)),
    "METHOD-08": (Memory(), Shape(), rule_out("regenerative")),
    "METHOD-09": (Regeneration(cycles=200, p_value=0.009), Regeneration(cycles=200, p_value=0.01)),
    "METHOD-10": (Regeneration(), rule_out("regenerative")),
    "METHOD-11": (Distribution(skewness=0.36), Distribution(skewness=0.35)),
    "METHOD-12": (Distribution(), rule_out("autoregressive")),
    "METHOD-13": (Normality(p_value=0.009), Normality(p_value=0.01)),
    "METHOD-14": (Normality(), rule_out("autoregressive")),
    "METHOD-15": (Memory(), OWN_METHOD),
    "METHOD-16": (Memory(), rule_out("spectral")),
    "METHOD-17": (Memory(), METHOD_MADE),
    "METHODCHECK-01": (NO_INTERVAL, like(NO_INTERVAL, option="batch-means")),
    "METHODCHECK-02": (OWN_METHOD, NO_INTERVAL, like(NO_INTERVAL, obstacle="no-end")),
    "METHODCHECK-03": (RUN, NO_INTERVAL, Rejected(option="asap")),
    "METHODCHECK-04": (Estimated(variance_ratio=2.5), Estimated(variance_ratio=2.4)),
    "METHODCHECK-05": (Estimated(option="asap"), Rejected(option="asap")),
    "WIDEN-01": (METHOD_MADE, Estimated(option="asap", width_ratio=1.01), Estimated(option="asap")),
    "WIDEN-02": (METHOD_MADE, Estimated(option="asap"), Estimated(option="spectral")),
    "WIDEN-03": (Memory(), *LOPSIDED, Distribution(mean_skewness=0.03)),
    "WIDEN-05": (ErrorSource(), Width()),
    "VERDICT-01": (Width(), Doubt(), DECIDED),
    "VERDICT-02": (Width(), Doubt()),
    "NEXT-01": (Precision(scale="relative"), Width(), Width(mixed_signs=False)),
    "NEXT-02": (Precision(shortfall=1), Precision(shortfall=1.01)),
    "NEXT-03": (Precision(shortfall=1.01), Precision(shortfall=1)),
    "NEXT-04": (Growth(), Kept(), Doubt(reason="short"), Doubt(reason="no mean")),
    "NEXT-05": (Growth(), RESULTS, RUNS),
    "TAIL-01": (
        like(QUANTILE, mean_verdict="unsteady"),
        like(QUANTILE, mean_verdict="provisional"),
    ),
    "TAIL-02": (QUANTILE, like(QUANTILE, kind="observations")),
    "TAIL-03": (Bounded(), None),
    "TAIL-04": (QUANTILE, Failed(task="order-statistics"), NO_CUT),
    "TAIL-05": (QUANTILE, DECIDED),
    "TAIL-06": (
        QUANTILE,
        Share(verdict="reliable", events=14),
        Share(verdict="reliable", events=15),
    ),
    "TAIL-07": (Share(verdict="too-short"), DECIDED),
    "TAIL-08": (Share(), QUANTILE, like(QUANTILE, what="probability")),
}
