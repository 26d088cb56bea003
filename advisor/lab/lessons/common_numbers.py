"""Lesson 6: comparing systems with common random numbers."""

import numpy as np

from advisor import models
from estimators.differences import paired_differences, welch_differences
from reports.lesson import Lesson, Plot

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
    deviations, correlation = (
        np.std([busy, shared], axis=1, ddof=1),
        np.corrcoef(busy, shared)[0, 1],
    )
    axes = ("wait at load 0.80", "wait at load 0.78")
    return Lesson(
        "Comparing systems with common random numbers",
        "Does a slightly lighter load shorten the wait? How can so small a change be seen in so "
        "much noise?",
        "Give both systems the same customers. A bad day is then bad for both, and cancels in the "
        "difference. The stronger the covariance, the less variance is left.",
        r"Var(X − Y) = Var(X) + Var(Y) − 2 Cov(X, Y)",
        f"A day is {_CUSTOMERS} customers at an M/M/1 queue that opens empty. Each load was run "
        f"for {_RUNS} days, "
        "once with its own random numbers and once with shared ones.",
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
        exercises=[
            (
                f"The standard deviations are {deviations[0]:.3f} and {deviations[1]:.3f}. Use the "
                "correlation to find that of the paired difference.",
                f"√(s₁² + s₂² − 2·r·s₁·s₂) = {paired.errors[0, 1] * _RUNS**0.5:.2f}.",
            ),
            (
                "How many days with separate numbers would match the paired half-width?",
                f"{_RUNS} × ({widths[0]:.3f}/{widths[1]:.3f})², about "
                f"{_RUNS * (widths[0] / widths[1]) ** 2:,.0f}.",
            ),
            (
                "Two files each hold 30 results. May you pair them?",
                "Only if run i of each used the same random numbers, for the same purposes. Equal "
                "counts show nothing.",
            ),
        ],
    )
