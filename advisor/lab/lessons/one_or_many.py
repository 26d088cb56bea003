"""Lesson 4: one long run, or many short ones."""

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from advisor.lab.lessons import by_hand
from reports.lesson import Exercise, Lesson, Plot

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
    shortfall, half_width = -(rows[-1].bias or 0), rows[-1].half_width or 0
    deficit = shortfall * _BUDGET / _RUNS[-1]
    five = np.array([model.sample(rng, 200).mean() for _ in range(5)])
    return Lesson(
        title="One long run, or many?",
        goals=[
            "How to share a fixed effort between the length of a run and the number of runs.",
            "What averaging over runs removes, and what it does not.",
        ],
        question=f"You can afford {_BUDGET:,} customers. Should they be one run, or a hundred?",
        setting="The model is an M/M/1 queue at load 0.8, whose true mean wait is 4. Every run "
        "starts with the queue empty, and nothing is dropped. Runs with different seeds are "
        "independent, so the trouble of lesson 1 does not arise between them.",
        prediction="Which catches the truth more often: one run of 20,000 cut into batches, or 100 "
        "runs of 200? Which interval is narrower?",
        experiment=f"The same budget was spent in four ways, {_REPEATS} times each.",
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
        outcome=f"One long run caught the truth {rows[0].coverage:.0%} of the time, and 100 "
        f"short ones {rows[-1].coverage:.0%}. The short runs' interval is no wider, but it sits "
        f"{shortfall:.2f} too low, and nearly all its misses are on that side. Each of "
        "those runs spends much of its life filling up.",
        idea="Separate runs are independent, which makes the interval easy. But each starts empty, "
        "and pays the same deficit of waiting. Averaging runs removes noise, and does nothing to "
        "an error that they all share. The standard error depends on the whole budget, and the "
        "bias on the length of one run alone.",
        formula=r"bias ≈ − \frac{B}{m} , se ≈ \sqrt{\frac{σ^2 τ}{k m}}",
        symbols="There are k runs of m customers. B is the waiting that one run lacks in all for "
        "having started empty, σ the standard deviation of a wait, and τ the integrated time of "
        "lesson 1.",
        exercises=[
            Exercise(
                f"Five runs of 200 customers have mean waits of {by_hand.given(five)}. Work out "
                f"the 95% interval ({by_hand.t_value(5)}). What is it an interval for?",
                f"{by_hand.worked_interval(five)} It is for the mean wait of the first 200 "
                f"customers, about {average[:200].mean():.1f}, and not for the long-run 4.",
                by_hand=True,
            ),
            Exercise(
                "Estimate B from the last row of the table, and predict the bias of 20 runs of "
                "1,000. What would 1,000 runs of 200 cover?",
                f"B ≈ {shortfall:.2f} × 200 = {deficit:.0f}, which predicts "
                f"{-deficit / 1000:.2f}; the table has {rows[2].bias:.2f}. With 1,000 runs the "
                "bias stays, and the half-width shrinks by √10 to about "
                f"{half_width / 10**0.5:.2f}, so they would hardly ever cover.",
            ),
            Exercise(
                "Give two reasons to replicate all the same.",
                "Runs can go to separate processors, and their average shows the warm-up far "
                "better than one run can. They also reveal a model that settles in different "
                "places.",
            ),
        ],
        further="See how much of the damage a warm-up repairs.",
        commands=[
            "advisor coverage mm1 --length 200 --runs 100 --method replications --truncation "
            "none,welch --repeats 100"
        ],
    )
