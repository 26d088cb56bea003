"""Cases for the rules of run control, in the form of `analysis_cases`."""

from knowledge.analysis.facts import Balanced, Distribution
from knowledge.control import ProcedureStep, Progress, Stop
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
STEP = ProcedureStep(satisfied=False, count=99, limit=100)

CASES = {
    "SIZE-11": (Distribution(), Balanced(leftover=0.21), Balanced(leftover=0.2)),
    "STOP-01": (LONG, like(LONG, passes=1)),
    "STOP-02": (MANY, like(MANY, count=29)),
    "STOP-03": (like(STEP, satisfied=True), STEP),
    "STOP-04": (like(LONG, futile=5), like(LONG, futile=5, count=499_999)),
    "STOP-05": (like(LONG, count=10**6), like(LONG, count=10**6 - 1)),
    "STOP-06": (like(STEP, count=100), STEP),
    "STOP-07": (LONG, like(LONG, verdict="provisional")),
    "STOP-08": (LONG, Stop()),
    "STOP-09": (STEP, Stop()),
}
