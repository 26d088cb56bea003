"""Cases for the rules of run control, in the form of `analysis_cases`."""

from knowledge.analysis.facts import Balanced, Distribution
from knowledge.control import ProcedureStep, Progress, Stop
from knowledge.experiment import Favoured, GiveUp, Imprecise, Round, Unsettled
from tests.knowledge.analysis_cases import like

LONG = Progress(
    unit="observations",
    verdict="reliable",
    passes=2,
    effective=500,
    count=500_000,
    limit=10**6,
    futile=0,
)
MANY = like(LONG, unit="runs", count=30)
DOUBTED = like(MANY, verdict="provisional", overrun=1.2, advised=False)
STEP = ProcedureStep(satisfied=False, count=99, limit=100)

CASES = {
    "SIZE-11": (Distribution(), Balanced(leftover=0.21), Balanced(leftover=0.2)),
    "STOP-01": (LONG, like(LONG, passes=1)),
    "STOP-02": (MANY, like(MANY, count=29)),
    "STOP-16": (DOUBTED, like(DOUBTED, advised=True)),
    "STOP-03": (like(STEP, satisfied=True), STEP),
    "STOP-04": (like(LONG, futile=5), like(LONG, futile=5, count=499_999)),
    "STOP-05": (like(LONG, count=10**6), like(LONG, count=10**6 - 1)),
    "STOP-06": (like(STEP, count=100), STEP),
    "STOP-07": (LONG, like(LONG, verdict="provisional")),
    "STOP-08": (LONG, Stop()),
    "STOP-09": (STEP, Stop()),
    "ROUND-01": (Unsettled(runs=30, measurable=False), Unsettled(runs=29, measurable=False)),
    "ROUND-02": (Unsettled(runs=300, width=0.01), Unsettled(runs=300, width=0.011)),
    "ROUND-03": (Unsettled(), GiveUp()),
    "ROUND-11": (Favoured(runs=59, by_runs=True), Favoured(runs=60, by_runs=True)),
    "ROUND-04": (Imprecise(runs=19, shortfall=0.5), Imprecise(runs=20, shortfall=1)),
    "ROUND-05": (Imprecise(runs=299, advised=900), Imprecise(runs=300, advised=900)),
    "ROUND-06": (Round(fixed=True), Round(fixed=False)),
    "ROUND-07": (Round(wanted=0, given_up="near-tie"), Round(wanted=0, given_up="")),
    "ROUND-08": (Round(wanted=0, question=True), Round(wanted=1, question=True)),
    "ROUND-09": (Round(wanted=0), Stop()),
    "ROUND-10": (Round(left=0), Round(left=1)),
}
