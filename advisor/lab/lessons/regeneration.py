"""Lesson 5: regeneration."""

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from estimators.diagnostics.regeneration import split_cycles
from reports.lesson import Lesson, Plot

_LENGTH, _REPEATS = 10_000, 200
_QUEUES = {
    "load 0.5": {"load": 0.5},
    "load 0.95": {"load": 0.95},
    "8 servers": {"load": 0.7, "servers": 8},
}


def build(seed: int) -> Lesson:
    waits = models.build("mm1", {"load": 0.6}).sample(np.random.default_rng(seed), _LENGTH)
    cycles = split_cycles(waits, 0)
    first = np.flatnonzero(cycles.lengths > 1)[0]
    totals, lengths = cycles.totals[first : first + 6], cycles.lengths[first : first + 6]
    cases = [Case("mm1", _LENGTH, settings) for settings in _QUEUES.values()]
    outcomes = measure(cases, [Contender("regenerative")], repeats=_REPEATS, seed=seed)
    rows = [
        outcome.row() | {"contender": name} for outcome, name in zip(outcomes, _QUEUES, strict=True)
    ]
    listed = ", ".join(f"({y:.2f}, {t:.0f})" for y, t in zip(totals, lengths, strict=True))
    return Lesson(
        "Regeneration",
        "When a queue empties, it forgets everything. Can that replace both warm-up and batches?",
        "A customer who finds a single server idle starts a cycle that owes nothing to the past. "
        "Each "
        "cycle has a total wait Y and a number of customers T. These pairs are independent, and "
        "the "
        "long-run mean is the ratio of their means.",
        r"r = \frac{\bar{Y}}{\bar{T}} , se = \frac{s(Y − r T)}{\bar{T} \sqrt{N}}",
        f"Your M/M/1 run at load 0.6 has {len(cycles.lengths):,} cycles, and a true mean of 1.5. "
        "The method was then "
        f"tried {_REPEATS} times on each of three other queues.",
        plots=[
            Plot(
                "Part of your run",
                "Returns to zero, each of which starts a cycle.",
                f"{np.mean(waits == 0):.0%} of customers did not wait.",
                ("customer", "wait"),
                {"": (range(150), waits[:150].tolist())},
            ),
            Plot(
                "Its first 500 cycles",
                "A few long cycles that hold most of the waiting.",
                f"The longest has {cycles.lengths[:500].max():.0f} customers.",
                ("customers T", "total wait Y"),
                {"": (cycles.lengths[:500].tolist(), cycles.totals[:500].tolist())},
                points=True,
            ),
        ],
        coverage=rows,
        exercises=[
            (
                f"Six of your cycles have (Y, T) = {listed}. Compute r, and the mean of the ratios "
                "Y/T. Which is right?",
                f"r = {totals.sum() / lengths.sum():.2f}; the mean of the ratios is "
                f"{np.mean(totals / lengths):.2f}. The first: the second gives a lone customer the "
                "weight of a whole busy period.",
            ),
            (
                "Why is coverage poor at load 0.95, although the cycles are exactly independent?",
                "There are few of them, and they are very skewed. A run that missed the rare huge "
                "cycles has both a low mean and a low variance.",
            ),
            (
                "With eight servers, is a zero wait a fresh start? What would be?",
                "No: up to seven servers may still be busy, so one cycle affects the next. An "
                "arrival to an empty system is one, but is rare.",
            ),
        ],
    )
