"""Cases for the rules on runs that end, in the form of `analysis_cases`."""

from knowledge.comparison import System
from knowledge.facts import Override
from knowledge.study.course import Course, Ends, Form, LastValues
from knowledge.study.curves import Apart, Drawable, Parted
from knowledge.study.horizon import (
    Company,
    Dormant,
    Horizon,
    LongRun,
    Shown,
    Take,
    TimeLimit,
    Unanswered,
)
from tests.knowledge.analysis_cases import like, varied

RUNS = Course(runs=3, each=3, named="", entities=False, rises=False, noise=0.5)
ALIKE = LastValues(together=1, stepped=True, resting=0, returning=0, at_final=0.1)
LACKING = LongRun(lacking=1, reliable=0, runaway=False, unasked=False)
FINITE, PLAIN, TOLD = Horizon(horizon="finite"), Form(form="plain"), Override(topic="per_run")
NO_SIGN = Company(sign="", ended=0)
UNDRAWN = Drawable(settings=2, runs=3, drawn=22, chosen=False, shaped=False, memory=0)

CASES = {
    "COURSE-01": varied(like(ALIKE, together=0.79), like(RUNS, rises=True), together=0.8),
    "COURSE-02": varied(like(ALIKE, resting=0.5), RUNS, resting=0.49),
    "COURSE-03": varied(like(RUNS, rises=True, changes=10), named="backlog"),
    "COURSE-04": varied(like(RUNS, fall=0.5, directness=0.7), directness=0.69),
    "COURSE-05": varied(like(RUNS, noise=0.1), ALIKE, noise=0.11),
    "COURSE-06": (RUNS, PLAIN),
    "HORIZON-01": varied(Company(lacking=False), LongRun(unasked=True), lacking=True),
    "HORIZON-02": varied(Override(topic="horizon", option="finite"), topic="paired"),
    "HORIZON-03": varied(like(LACKING, lacking=0), RUNS, PLAIN, NO_SIGN, lacking=1),
    "HORIZON-04": varied(Company(sign="stop"), sign="rest"),
    "HORIZON-05": varied(Ends(way="rest"), Company(), way="stop"),
    "HORIZON-06": varied(Form(form="total"), form="peak"),
    "HORIZON-07": varied(Company(sign="total", ended=0.5), PLAIN, RUNS, LACKING, ended=0.4),
    "HORIZON-08": (LACKING, FINITE),
    "RESULT-01": varied(FINITE, like(TOLD, option=("max",)), horizon="steady"),
    "RESULT-02": (FINITE, Form(form="total"), TOLD),
    "RESULT-03": (FINITE, Override(topic="horizon"), Take(per_run="final")),
    "RESULT-04": varied(Form(form="peak"), FINITE, form="plain"),
    "RESULT-05": varied(Form(form="settled"), FINITE, form="plain"),
    "RESULT-06": (FINITE, Take(per_run="final")),
    "RESULT-07": varied(Company(sign="stop", is_first=True), FINITE, is_first=False),
    "RESULT-08": varied(TimeLimit(count=2, runs=9), Take(per_run="end-time"), count=1),
    "RESULT-09": varied(Unanswered(averaged=True), PLAIN, averaged=False),
    "RESULT-10": varied(Dormant(lead=0.1, zeros=0, jump=0.5), Unanswered(), jump=0.4),
    "RESULT-11": (Unanswered(), Shown()),
    "RESULT-12": varied(
        Company(sign="stop", is_first=True),
        FINITE,
        Form(form="settled"),
        LastValues(alike=True),
        sign="rest",
    ),
    "COMPARE-16": varied(System(conditional=True), conditional=False),
    "RESULT-13": varied(like(RUNS, agents=True), FINITE, like(TOLD, option=("sd",)), agents=False),
    "RESULT-14": varied(like(ALIKE, high=0.2), Take(per_run="max"), high=0.19),
    "RESULT-15": varied(like(RUNS, fall=0.5, directness=0.7), Unanswered(unsteady=True), runs=2),
    "RESULT-17": varied(Form(form="peak"), Unanswered(frozen=True), Course(runs=1), form="settled"),
    "RESULT-16": varied(LastValues(alike=True), FINITE, Form(form="settled"), alike=False),
    "CURVE-01": varied(UNDRAWN, drawn=23),
    "CURVE-02": varied(Apart(higher=1, lower=0, worse="reliable"), higher=0),
    "CURVE-03": (Apart(worse="reliable"), Parted()),
}
