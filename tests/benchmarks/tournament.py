"""Every truncation rule and every method, with default settings, on the same runs."""

from advisor.lab.coverage import ADVISOR, NAIVE, Case, Contender, measure
from advisor.models import build
from estimators.methods import METHODS
from estimators.truncation import TRUNCATION_RULES
from tests.benchmarks.accuracy import ideal_half_width
from tests.benchmarks.common import arguments, table

WARM_UPS = {
    "wild first value": Case("independent", 1000, {"first": 200}),
    "smooth decay": Case("ar1", 4000, {"phi": 0.95, "start": -100}),
    "slow fill": Case("ar2", 2000, {"ramp": 200, "depth": 6}),
    "backlog": Case("mm1", 20_000, {"backlog": 150}),
    "cycle": Case("cyclic", 4800, {"start": 100}),
    "20 runs": Case("ar1", 400, {"phi": 0.9, "start": -20}, runs=20),
}
STEADY = {
    "independent": Case("independent", 500),
    "Gaussian": Case("ar1", 5000, {"start": 10}),
    "empties often": Case("mm1", 20_000, {"load": 0.7}),
    "never empty": Case("tandem", 20_000),
    "hidden drift": Case("hidden-drift", 10_000),
    "cycle of 100": Case("cyclic", 14_500, {"period": 100, "amplitude": 20}),
}


def by_contender(cases, contenders, options):
    outcomes = measure(list(cases.values()), contenders, **options)
    return [(c, outcomes[index :: len(contenders)]) for index, c in enumerate(contenders)]


def cut_cell(outcome):
    """Bias and root squared error, in ideal standard errors, and the share of the run dropped."""
    row, case = outcome.row(), outcome.case
    if row.answered < 0.5:
        return "no cut"
    variance = build(case.model, case.settings).long_run_variance
    error = ideal_half_width(variance, case.length * case.runs) / 1.96
    bias, spread = row.bias / error, row.squared_error**0.5 / error
    cell = f"{bias:+.1f} / {spread:.2f} / {row.dropped:.0%}"
    return cell + " *" * (row.answered < 0.9)


def method_cell(outcome):
    row = outcome.row()
    if row.answered < 0.5:
        return "n/a"
    return f"{row.coverage:.0%} / {row.half_width:.3f}" + " *" * (row.answered < 0.9)


def main():
    options = vars(arguments(__doc__, 600))
    cutters = [*(Contender(NAIVE, rule) for rule in TRUNCATION_RULES), Contender(ADVISOR)]
    table(
        ["Rule", *WARM_UPS],
        [
            [c.truncation if c.method == NAIVE else "the advisor", *map(cut_cell, outcomes)]
            for c, outcomes in by_contender(WARM_UPS, cutters, options)
        ],
    )
    methods = [Contender(name) for name in (NAIVE, *METHODS, ADVISOR) if name != "replications"]
    methods.insert(2, Contender("batch-means", settings={"period": 100}))
    methods[-1:-1] = [
        Contender("lag-window", settings={"window": "bartlett"}),
        Contender("fishman-batches", settings={"least_size": 100}),
        Contender("fishman-batches", settings={"factor": 5}),
    ]
    table(
        ["Method", *STEADY],
        [[c.name, *map(method_cell, found)] for c, found in by_contender(STEADY, methods, options)],
    )


if __name__ == "__main__":
    main()
