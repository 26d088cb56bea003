"""Lesson 1: why s/√n lies."""

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from estimators.diagnostics.autocorrelation import autocorrelation, autocovariances
from reports.lesson import Lesson, Plot

_LENGTH, _REPEATS = 20_000, 200


def build(seed: int) -> Lesson:
    waits = models.build("mm1").sample(np.random.default_rng(seed), _LENGTH)
    mean, deviation = float(waits.mean()), float(waits.std(ddof=1))
    naive, time = 1.96 * deviation / _LENGTH**0.5, autocorrelation(waits).integrated_time
    lags = autocovariances(waits)[:200] / waits.var()
    outcomes = measure(
        [Case("mm1", _LENGTH)],
        [Contender("naive"), Contender("batch-means")],
        repeats=_REPEATS,
        seed=seed,
    )
    return Lesson(
        "Why s/√n lies",
        "You have 20,000 waiting times. Why does the usual 95% interval miss most of the time?",
        "The usual formula assumes that each value is news. In a queue, whoever follows a long "
        "wait "
        "also waits long. The variance of the mean is then larger by the integrated time τ, which "
        "adds "
        "up the correlations ρ at every distance k.",
        r"Var(\bar{X}) ≈ \frac{σ^2}{n} τ , τ = 1 + 2 ∑ ρ_k",
        f"An M/M/1 queue at load 0.8 has a true mean wait of 4. Your run has mean {mean:.3f}, "
        "standard "
        f"deviation {deviation:.3f} and τ = {time:.0f}. The experiment was then repeated "
        f"{_REPEATS} times.",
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
        coverage=[outcome.row() for outcome in outcomes],
        exercises=[
            (
                "Compute the naive 95% interval for your run. Does it hold the truth?",
                f"{mean:.3f} ± {naive:.3f}. It "
                f"{'does, by luck' if abs(mean - 4) <= naive else 'does not'}.",
            ),
            (
                "Correct it with τ. How many independent values is your run worth?",
                f"Multiply the half-width by √τ: ± {naive * time**0.5:.2f}. The run is worth n/τ, "
                f"about {_LENGTH / time:.0f} values.",
            ),
            (
                "Would a run a hundred times longer mend the naive interval?",
                "No. The true and the naive standard error both fall as 1/√n, so their ratio stays "
                "√τ and the coverage stays as it is.",
            ),
        ],
    )
