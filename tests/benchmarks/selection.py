"""Correct selection in the slippage configuration, and false winners among equal systems."""

import numpy as np

import advisor
from estimators.selection import SELECTION_PROCEDURES
from estimators.selection.common import Problem
from tests.benchmarks.common import arguments, in_parallel, table

SIZES = (2, 10, 100)
ZONE, FIRST_STAGE = 0.4, 20


def slippage(procedure, systems, unequal, repeats, seed):
    """The share of right choices, and the mean total of replications.

    System 0 leads the rest by exactly the zone. Unequal deviations run from 2 down to 0.5, so the
    best is the hardest to measure. The procedure is fed directly, which is what `select` does.
    """
    rng = np.random.default_rng([seed, systems])
    deviations = np.geomspace(2, 0.5, systems) if unequal else np.ones(systems)
    problem = Problem(systems, ZONE, 0.95, FIRST_STAGE, budget=60 * systems)
    right = used = 0
    for _ in range(repeats):
        stores, samples = [np.zeros(0)] * systems, [np.zeros(0)] * systems

        def draw(counts, stores=stores, samples=samples):
            for i, count in counts.items():
                if count > len(stores[i]):
                    fresh = rng.normal(ZONE * (i == 0), deviations[i], count + 200)
                    stores[i] = np.concatenate((stores[i], fresh))
                samples[i] = stores[i][: max(count, len(samples[i]))]
            return samples

        right += SELECTION_PROCEDURES[procedure](draw, problem).leaders == (0,)
        used += sum(map(len, samples))
    return right / repeats, used / repeats


def equals(systems, runs, law, repeats, seed):
    """How often a winner is named among equal systems, and one of them stays in contention."""
    rng = np.random.default_rng([seed, systems, runs])
    found = [
        advisor.compare(
            {str(i): getattr(rng, law)(size=runs) for i in range(systems)},
            best="min",
            kind="replications",
        )
        for _ in range(repeats)
    ]
    return np.mean([c.best is not None for c in found]), np.mean(
        ["0" in c.contenders for c in found]
    )


def main():
    options = arguments(__doc__, 2000)
    settings = [(systems, unequal) for systems in SIZES for unequal in (False, True)]
    tasks = [
        (name, *setting, options.repeats, options.seed)
        for name in SELECTION_PROCEDURES
        for setting in settings
    ]
    cells = iter(in_parallel(slippage, tasks, options.jobs))
    table(
        [
            "Procedure",
            *(f"{systems} {'unequal' if unequal else 'equal'}" for systems, unequal in settings),
        ],
        [
            [name, *("{:.1%} / {:,.0f}".format(*next(cells)) for _ in settings)]
            for name in SELECTION_PROCEDURES
        ],
    )
    fields = [(2, 20, "normal"), (2, 30, "exponential"), (5, 10, "normal"), (5, 30, "exponential")]
    scores = in_parallel(
        equals, [(*field, options.repeats, options.seed) for field in fields], options.jobs
    )
    table(
        ["Equal systems", "Runs of each", "Results", "A winner is named", "A given one stays in"],
        [
            [*field, f"{named:.1%}", f"{stays:.1%}"]
            for field, (named, stays) in zip(fields, scores, strict=True)
        ],
    )


if __name__ == "__main__":
    main()
