"""Where the rules come from. Each citation is written once.

A rule cites a paper alone only if the paper says all that the rule does.
"""

PAWLIKOWSKI = "Pawlikowski (1990)"
SCHRUBEN = "Schruben, Singh and Tierney (1983)"
ALEXOPOULOS = "Alexopoulos and Kim (2002)"
GOLDSMAN = "Goldsman (1992)"
KOKSALAN = "Köksalan and Basöz (1991)"
ACCURACY = "Output Advisor accuracy benchmark"
TOURNAMENT = "Output Advisor tournament"
LAYOUTS = "Output Advisor layout benchmark"
PLANS = "Output Advisor whole-study benchmark"
ENDINGS = "Output Advisor benchmark of runs that end"
QUESTIONS = "Output Advisor benchmark of questions"
SCREENS = "Output Advisor trials of real studies' screens"
BRUNNER = "Brunner, Dette and Munk (1997)"
DEFINITION = "By definition"
USER = "The user's choice"

REFERENCES = {
    PAWLIKOWSKI: "K. Pawlikowski. Steady-state simulation of queueing processes: a survey of "
    "problems and solutions. ACM Computing Surveys 22(2), 1990.",
    SCHRUBEN: "L. Schruben, H. Singh and L. Tierney. Optimal tests for initialization bias in "
    "simulation output. Operations Research 31(6), 1983.",
    ALEXOPOULOS: "C. Alexopoulos and S.-H. Kim. Output data analysis for simulations. "
    "Winter Simulation Conference, 2002.",
    GOLDSMAN: "D. Goldsman. Simulation output analysis. Winter Simulation Conference, 1992.",
    KOKSALAN: "M. Köksalan and N. Basöz. A replication approach to interval estimation in "
    "simulation. Winter Simulation Conference, 1991.",
    ACCURACY: "Coverage measured on processes with known means; docs/accuracy.md in the project.",
    LAYOUTS: "Known studies, saved in many ways and read back; docs/accuracy.md in the project.",
    ENDINGS: "Models that end, and some that do not; docs/accuracy.md in the project.",
    QUESTIONS: "Effects, targets and agreements on known models; docs/accuracy.md in the project.",
    PLANS: "Plans and differences scored on known models; docs/accuracy.md in the project.",
    TOURNAMENT: "Every truncation rule and method on the same runs; docs/accuracy.md in the "
    "project.",
}

# Cited only in the paragraph for a paper.
STRESS = "Monks et al. (2019)"
WILLINK = "Willink (2005)"
FOR_PAPERS = {
    STRESS: "T. Monks, C. S. M. Currie, B. S. Onggo, S. Robinson, M. Kunc and S. J. E. Taylor. "
    "Strengthening the reporting of empirical simulation studies: introducing the STRESS "
    "guidelines. Journal of Simulation 13(1), 2019.",
    WILLINK: "R. Willink. A confidence interval and test for the mean of an asymmetric "
    "distribution. Communications in Statistics: Theory and Methods 34(4), 2005.",
    "White (1997)": "K. P. White, Jr. An effective truncation heuristic for bias reduction in "
    "simulation output. Simulation 69(6), 1997.",
}


def partly(paper: str, part: str, measured: str = ACCURACY) -> str:
    """For a rule that takes an idea from a paper, and adds a test or threshold of our own."""
    return f"{paper} for {part}; the rest is our own, from the {measured}"


def reading_of(paper: str, place: str) -> str:
    """For a rule whose condition a paper gives in words, and to which we have put numbers."""
    return f"{paper}, {place}; any limits are our reading of it"
