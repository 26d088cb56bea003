"""Cases for the rules of comparison and selection, in the form of `analysis_cases`."""

from knowledge.comparison import Field, Outcome, Screened, Standing, System, Unusable
from knowledge.facts import Chosen, Failed, Override
from knowledge.selection import Candidates, FirstStage, Pilot, Selected
from tests.knowledge.analysis_cases import like

DOUBTFUL = System(name="A", verdict="provisional", basis="results", fixed=False)
PAIRED = Override(topic="paired", option=True)
OPEN = Screened(systems=3, contenders=2, barred=0, lag=2, growth=2)
PICKED = Chosen(topic="procedure")

CASES = {
    "COMPARE-17": (Unusable(name="a", systems=1), None),
    "COMPARE-13": (like(DOUBTFUL, misread=True), like(DOUBTFUL, misread=False)),
    "COMPARE-01": (
        like(DOUBTFUL, fixed=True, values=10),
        like(DOUBTFUL, fixed=True, values=9, exact=False),
    ),
    "COMPARE-02": (DOUBTFUL, like(DOUBTFUL, basis="series")),
    "COMPARE-03": (DOUBTFUL, Standing(name="B"), Standing(name="A")),
    "COMPARE-04": (Field(), PAIRED, like(PAIRED, option=False)),
    "COMPARE-05": (Field(same_seeds=True), like(PAIRED, option=False)),
    "COMPARE-06": (Field(), OPEN),
    "COMPARE-07": (like(OPEN, systems=1), OPEN),
    "COMPARE-08": (like(OPEN, contenders=1), like(OPEN, contenders=1, barred=1)),
    "COMPARE-09": (OPEN, like(OPEN, exact=False)),
    "COMPARE-10": (like(OPEN, lag=1), like(OPEN, lag=1.01)),
    "COMPARE-11": (OPEN, like(OPEN, has_zone=False)),
    "COMPARE-12": (OPEN, Outcome()),
    "SELECT-01": (Pilot(verdict="unsteady"), Pilot(verdict="provisional")),
    "SELECT-02": (Pilot(verdict="reliable"), Pilot(verdict="too-short")),
    "SELECT-03": (Candidates(systems=1), Candidates(systems=2)),
    "SELECT-04": (Override(topic="procedure"), Outcome()),
    "SELECT-05": (Candidates(budget=1), Candidates(budget=0)),
    "SELECT-07": (Candidates(paired=True), Candidates(paired=False)),
    "SELECT-10": (Candidates(systems=500), Candidates(systems=501)),
    "SELECT-11": (Candidates(), PICKED),
    "SELECT-12": (Failed(task="select"), Failed(task="estimate")),
    "SELECT-13": (Selected(leaders=2), Selected(leaders=1)),
    "SELECT-14": (Selected(option="ocba"), Selected(option="kn")),
    "COMPARE-15": (like(DOUBTFUL, few=True), like(DOUBTFUL, few=False)),
    "SELECT-16": (
        Candidates(systems=2, budget=0),
        FirstStage(runs=20, skewness=1.1, needed=99),
        FirstStage(runs=20, skewness=1.1, needed=10),
    ),
    "SELECT-15": (Selected(), Outcome()),
}
