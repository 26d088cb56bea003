"""Lesson 6: comparing systems with common random numbers."""

import numpy as np

from advisor import models
from advisor.lab.lessons import by_hand
from estimators.differences import paired_differences, welch_differences
from reports.lesson import Exercise, Lesson, Plot

_RUNS, _CUSTOMERS = 30, 500
_LOADS = (0.8, 0.78)


def build(seed: int) -> Lesson:
    seeds = np.random.SeedSequence(seed).spawn(2 * _RUNS)

    def days(load: float, own: list[np.random.SeedSequence]) -> list[float]:
        model = models.build("mm1", {"load": load})
        return [float(model.sample(np.random.default_rng(s), _CUSTOMERS).mean()) for s in own]

    busy, shared, apart = (
        days(_LOADS[0], seeds[:_RUNS]),
        days(_LOADS[1], seeds[:_RUNS]),
        days(_LOADS[1], seeds[_RUNS:]),
    )
    paired, rows = paired_differences(np.array([busy, shared])), np.array([busy, apart])
    welch = welch_differences(
        rows.mean(axis=1), rows.std(axis=1, ddof=1) / _RUNS**0.5, np.full(2, _RUNS - 1.0)
    )
    widths = [float(found.half_widths(0.95, 1)[0, 1]) for found in (welch, paired)]
    correlation = np.corrcoef(busy, shared)[0, 1]
    first, second = np.round([busy[:5], shared[:5]], 2)
    axes = ("wait at load 0.80", "wait at load 0.78")
    return Lesson(
        title="Comparing systems with common random numbers",
        goals=[
            "How to see a small difference between two designs without making more runs.",
            "When results may be paired, and when they may not.",
        ],
        question="Does a slightly lighter load shorten the wait? How can so small a change be seen "
        "in so much noise?",
        setting=f"A day is {_CUSTOMERS} customers at an M/M/1 queue that opens empty. You compare "
        f"load 0.80 with load 0.78, over {_RUNS} days of each. You can give each load its own "
        "random numbers. Or you can give both the same ones, so that they serve the same "
        "customers, who only come a little further apart.",
        prediction="Sharing the random numbers takes no more runs. By what factor will it narrow "
        "the interval for the difference: not at all, by two, or by ten?",
        experiment="The comparison was made in both ways. In the pictures each point is one day, "
        "at one load against the other.",
        plots=[
            Plot(
                "Separate random numbers",
                "A shapeless cloud.",
                f"The correlation is {np.corrcoef(busy, apart)[0, 1]:.2f}.",
                axes,
                {"": (busy, apart)},
                points=True,
            ),
            Plot(
                "Common random numbers",
                "Points along a line.",
                f"The correlation is {correlation:.4f}.",
                axes,
                {"": (busy, shared)},
                points=True,
            ),
        ],
        table=[
            ["random numbers", "mean difference", "95% half-width"],
            ["separate (Welch)", f"{welch.means[0, 1]:.3f}", f"{widths[0]:.3f}"],
            ["common (paired)", f"{paired.means[0, 1]:.3f}", f"{widths[1]:.3f}"],
        ],
        outcome=f"With separate numbers the half-width is {widths[0]:.2f}, which is about as large "
        f"as the difference or larger. With common ones it is {widths[1]:.3f}, or "
        f"{widths[0] / widths[1]:.0f} times narrower. Each load's own mean is known no better than "
        "before. Only their difference is.",
        idea="Give both systems the same customers. A bad day is then bad for both, and cancels in "
        "the difference. So take the difference for each day first, and make one interval from "
        "those. The more closely the two move together, the less variance is left.",
        formula=r"Var(X − Y) = Var(X) + Var(Y) − 2 Cov(X, Y)",
        symbols="X and Y are one day's mean waits at the two loads. Their covariance is their "
        "correlation times both standard deviations.",
        exercises=[
            Exercise(
                f"Your first five days gave {by_hand.given(first)} at load 0.80, and "
                f"{by_hand.given(second)} at 0.78 with the same customers. Work out the 95% "
                f"interval for the difference ({by_hand.t_value(5)}).",
                f"The differences are {by_hand.given(first - second)}. "
                f"{by_hand.worked_interval(first - second)}",
                by_hand=True,
            ),
            Exercise(
                "How many days with separate numbers would match the paired half-width?",
                f"A half-width falls with the root of the number of runs, so {_RUNS} × "
                f"({widths[0]:.3f}/{widths[1]:.3f})², or about "
                f"{_RUNS * (widths[0] / widths[1]) ** 2:,.0f}.",
            ),
            Exercise(
                "Two files each hold 30 results. May you pair them?",
                "Only if run i of each used the same random numbers, for the same purposes. Equal "
                "counts show nothing.",
            ),
        ],
        further="The same seed gives both files the same customers. Compare them with and without "
        "--paired.",
        commands=[
            *(
                f"advisor simulate mm1 --set load={load} --length {_CUSTOMERS} --runs {_RUNS} "
                f"--seed {seed} -o {name}.csv"
                for load, name in zip(_LOADS, ("busy", "lighter"), strict=True)
            ),
            "advisor compare busy.csv lighter.csv --best min --horizon finite --textbook --paired",
        ],
    )
