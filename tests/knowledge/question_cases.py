"""Cases for the rules on effects, targets and reality, in the form of `analysis_cases`."""

from knowledge.layout.facts import Sampled
from knowledge.study import decision as d
from knowledge.study import effects as e
from knowledge.study.decision import Varying
from knowledge.study.plan import Asked, Change
from tests.knowledge.analysis_cases import varied

RISES = e.Trend(shape="rises")

CASES = {
    "EFFECT-01": varied(e.Levels(count=8, numeric=True, alone=True, repeated=0), count=7),
    "EFFECT-02": (e.Levels(), e.Fitted()),
    "EFFECT-11": varied(e.Cells(count=40, matched=0.4, left=10), matched=0.5),
    "EFFECT-12": varied(e.Mimic(leak=0.4, source="runs"), source="residuals"),
    "EFFECT-03": varied(e.Cells(repeated=0.5), repeated=0.4),
    "EFFECT-04": varied(e.Cells(left=3), left=2),
    "EFFECT-05": (e.Cells(), e.Yardstick()),
    "EFFECT-06": varied(e.Grounds(one_seed=True), one_seed=False),
    "EFFECT-07": varied(e.Grounds(doubted=0.26, biased=False), doubted=0.25),
    "EFFECT-08": varied(e.Tested(distinct=False), distinct=True),
    "EFFECT-09": varied(e.Tested(distinct=True, p_value=0.009, limit=0.01), p_value=0.01),
    "EFFECT-10": (e.Tested(), e.Matters()),
    "RESPONSE-01": varied(e.Steps(peak=True, trough=False), peak=False),
    "RESPONSE-02": (e.Steps(), RISES),
    "RESPONSE-03": varied(e.Plateau(levels=2, reach=0.25), RISES, reach=0.24),
    "RESPONSE-04": varied(e.Slopes(reach=0.5), RISES, reach=0.51),
    "RESPONSE-05": varied(e.Overload(levels=1, answered=1), answered=0),
    "TARGET-01": varied(d.Figure(known=True, biased=True), biased=False),
    "TARGET-02": varied(d.Figure(verdict="provisional", few=False), few=True),
    "TARGET-03": (d.Figure(), d.Margin()),
    "TARGET-04": varied(d.Reach(inside=True), inside=False),
    "TARGET-05": varied(d.Reach(outside=False, runs_away="out"), runs_away="in"),
    "TARGET-06": (d.Reach(), d.Stands()),
    "TARGET-07": varied(d.Field(contenders=1, meeting=1, tied=False), contenders=2),
    "TARGET-08": varied(d.FewRuns(settings=6), settings=5),
    "TARGET-09": (Varying(results=0), Varying(results=1)),
    "REAL-01": varied(d.Gap(within=True), within=False),
    "REAL-02": varied(d.Gap(beyond=True), beyond=False),
    "REAL-03": varied(d.Gap(tolerance=False), tolerance=True),
    "REAL-04": varied(d.Gap(room=False), room=True),
    "REAL-05": (d.Gap(), d.Stands()),
    "PLAN-14": varied(Asked(choice=True, precision=False), precision=True),
    "PLAN-15": varied(Change(verdict="reliable", clear=False, reach=0.11), reach=0.1),
    "OUTPUT-22": varied(Sampled(chance=0.00009), chance=0.0001),
}
