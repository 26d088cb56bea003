"""Lesson 1: why s/√n lies."""

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from estimators.diagnostics.autocorrelation import autocorrelation, autocovariances
from reports.lesson import Exercise, Lesson, Plot

_LENGTH, _REPEATS = 20_000, 200


def build(seed: int) -> Lesson:
    waits = models.build("mm1").sample(np.random.default_rng(seed), _LENGTH)
    mean, deviation = float(waits.mean()), float(waits.std(ddof=1))
    naive, time = 1.96 * deviation / _LENGTH**0.5, round(autocorrelation(waits).integrated_time)
    lags = autocovariances(waits)[:200] / waits.var()
    outcomes = measure(
        [Case("mm1", _LENGTH)],
        [Contender("naive"), Contender("batch-means")],
        repeats=_REPEATS,
        seed=seed,
    )
    rows = [outcome.row() for outcome in outcomes]
    return Lesson(
        title="Why s/√n lies",
        goals=[
            "Why the interval from a first statistics course fails on simulation output.",
            "How to measure what a run is really worth.",
        ],
        question=f"You have {_LENGTH:,} waiting times. Can you trust the usual 95% interval for "
        "their mean?",
        setting="One server attends to customers who arrive at random and keep it busy 80% of the "
        "time. This is the M/M/1 queue at load 0.8, and theory says that the mean wait is exactly "
        f"4. Your run has mean {mean:.3f} and standard deviation s = {deviation:.3f}. The usual "
        "interval is the mean ± 1.96·s/√n.",
        prediction="If 100 students each made a run and worked out that interval, how many would "
        "catch the true 4?",
        experiment=f"The run was made {_REPEATS} times with different random numbers. Each time "
        "the usual interval was worked out, here called naive. So was one from the means of 30 "
        "long batches, which lesson 3 explains.",
        plots=[
            Plot(
                "Part of your run",
                "Hills, where independent values would give a band.",
                f"Neighbours have correlation {lags[1]:.2f}.",
                ("customer", "wait"),
                {"": (range(600), waits[:600].tolist())},
                levels={"truth": 4},
            ),
            Plot(
                "Autocorrelation",
                "How many customers it takes to forget.",
                f"Fifty apart it is {lags[50]:.2f}.",
                ("customers apart", "correlation"),
                {"": (range(200), lags.tolist())},
            ),
        ],
        stacks=[outcome.stack() for outcome in outcomes],
        coverage=rows,
        outcome=f"Only {rows[0].coverage:.0%} of the naive intervals caught the truth, against "
        f"{rows[1].coverage:.0%} of those from batches. The naive ones are centred just as "
        "well. They are simply far too narrow.",
        idea="The usual formula assumes that each value is news. In a queue, whoever follows a "
        "long wait also waits long, so most values repeat what you already knew. The integrated "
        "time τ is the number of values that it takes to get one value's worth of news. In your "
        f"run it is about {time:.0f}.",
        formula=r"Var(\bar{X}) ≈ \frac{σ^2}{n} τ , τ = 1 + 2 ∑ ρ_k",
        symbols="X̄ is the mean of n values, σ their standard deviation, and ρₖ the correlation "
        "between values that are k apart.",
        exercises=[
            Exercise(
                f"Your run has n = {_LENGTH:,}, mean {mean:.3f} and s = {deviation:.3f}. Work out "
                "the naive 95% interval. Does it hold the truth?",
                f"√n = {_LENGTH**0.5:.1f}, so the half-width is 1.96 × "
                f"{deviation:.3f}/{_LENGTH**0.5:.1f} = {naive:.3f}. The interval is "
                f"{mean - naive:.3f} to {mean + naive:.3f}. "
                + ("It holds 4, by luck." if abs(mean - 4) <= naive else "It does not hold 4."),
                by_hand=True,
            ),
            Exercise(
                f"Correct it with τ = {time:.0f}. How many independent values is your run worth?",
                f"The variance is τ times as large, so the half-width is {naive:.3f} × √{time:.0f} "
                f"= {naive * time**0.5:.2f}. The run is worth {_LENGTH:,}/{time:.0f}, or about "
                f"{_LENGTH / time:.0f} values.",
            ),
            Exercise(
                "Would a run a hundred times longer mend the naive interval?",
                "No. The true and the naive standard error both fall as 1/√n, so their ratio stays "
                "√τ and the coverage stays as it is.",
            ),
        ],
        further="A quieter queue forgets sooner. See how much better the naive interval does "
        "there.",
        commands=["advisor coverage mm1 --set load=0.3 --length 5000 --method naive,batch-means"],
    )
