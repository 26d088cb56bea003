"""Lesson 4: one long run, or many short ones."""

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from reports.lesson import Lesson, Plot

_BUDGET, _REPEATS = 20_000, 150
_RUNS = (5, 20, 100)


def build(seed: int) -> Lesson:
    rng, model = np.random.default_rng(seed), models.build("mm1")
    average = np.mean([model.sample(rng, 400) for _ in range(2000)], axis=0)
    outcomes = measure(
        [Case("mm1", _BUDGET)], [Contender("batch-means")], repeats=_REPEATS, seed=seed
    )
    cases = [Case("mm1", _BUDGET // runs, runs=runs) for runs in _RUNS]
    outcomes += measure(cases, [Contender("replications")], repeats=_REPEATS, seed=seed)
    rows = [outcome.row() for outcome in outcomes]
    deficit = -rows[-1]["bias"] * _BUDGET / _RUNS[-1]
    return Lesson(
        "One long run, or many?",
        f"You can afford {_BUDGET:,} customers. Should they be one run, or a hundred?",
        "Separate runs are independent, which makes the interval easy. But each starts empty and "
        "pays "
        "the same start-up deficit B. With k runs of m customers, the standard error depends on "
        "the "
        "whole budget while the bias depends on m alone.",
        r"\frac{bias}{se} ≈ \frac{B / m}{\sqrt{σ^2 τ / (k m)}}",
        f"The same budget was spent on an M/M/1 queue at load 0.8 in four ways, {_REPEATS} times "
        "each, with "
        "no warm-up removed. The true mean is 4.",
        plots=[
            Plot(
                "The average of 2,000 runs",
                "How long every run stays below the truth.",
                f"The 50th customer waits {average[49]:.1f} on average.",
                ("customer", "mean wait"),
                {"": (range(400), average.tolist())},
                levels={"truth": 4},
            )
        ],
        stacks=[outcomes[0].stack(), outcomes[-1].stack()],
        coverage=rows,
        exercises=[
            (
                "Estimate B from the last row of the table, and predict the bias of 20 runs of "
                "1,000.",
                f"B ≈ {deficit:.0f}, which predicts {-deficit / 1000:.2f}. The table has "
                f"{rows[2]['bias']:.2f}.",
            ),
            (
                "What happens to coverage with 1,000 runs of 200?",
                f"It falls to about zero. The bias stays at {rows[-1]['bias']:.2f}, while the "
                f"half-width shrinks to about {rows[-1]['half_width'] / 10**0.5:.2f}.",
            ),
            (
                "Give two reasons to replicate all the same.",
                "Runs can go to separate processors, and their average shows the warm-up far "
                "better than one run can. They also reveal a model that settles in different "
                "places.",
            ),
        ],
    )
