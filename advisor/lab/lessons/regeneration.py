"""Lesson 5: regeneration."""

from dataclasses import replace

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from advisor.lab.lessons import by_hand
from estimators.diagnostics.regeneration import split_cycles
from reports.lesson import Exercise, Lesson, Plot

_LENGTH, _REPEATS = 10_000, 200
_QUEUES = {
    "load 0.5": {"load": 0.5},
    "load 0.95": {"load": 0.95},
    "40 servers": {"load": 0.85, "servers": 40},
}


def build(seed: int) -> Lesson:
    waits = models.build("mm1", {"load": 0.6}).sample(np.random.default_rng(seed), _LENGTH)
    cycles = split_cycles(waits, 0)
    first = np.flatnonzero(cycles.lengths > 1)[0]
    totals, lengths = cycles.totals[first : first + 6].round(2), cycles.lengths[first : first + 6]
    cases = [Case("mm1", _LENGTH, settings) for settings in _QUEUES.values()]
    outcomes = measure(cases, [Contender("regenerative")], repeats=_REPEATS, seed=seed)
    rows = [
        replace(outcome.row(), contender=name)
        for outcome, name in zip(outcomes, _QUEUES, strict=True)
    ]
    listed = ", ".join(f"({y:.2f}, {t:.0f})" for y, t in zip(totals, lengths, strict=True))
    return Lesson(
        title="Regeneration",
        goals=[
            "How a queue that empties cuts its own run into independent pieces.",
            "When an interval from those pieces can be trusted.",
        ],
        question="When a queue empties, it forgets everything. Can that replace both warm-up and "
        "batches?",
        setting="A customer who finds a single server idle waits no time, and starts a cycle that "
        "owes nothing to the past. The regenerative method makes its interval from those cycles. "
        f"Your M/M/1 run at load 0.6 has {_LENGTH:,} customers in {len(cycles.lengths):,} cycles, "
        "and a true mean wait of 1.5.",
        prediction=f"With {_LENGTH:,} customers each, for which of these will the interval hold "
        "its 95%: one server at load 0.5, one at load 0.95, or 40 servers at load 0.85, where any "
        "wait of zero is taken to start a cycle?",
        experiment=f"The method was tried {_REPEATS} times on each of the three queues.",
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
        outcome=f"At load 0.5 it covered {rows[0].coverage:.0%}. At load 0.95 it covered "
        f"{rows[1].coverage:.0%}, although the cycles are exactly independent there too: most "
        "of the waiting is in a few huge ones, and a run that met none of them has both a low "
        f"mean and a narrow interval. With 40 servers it covered {rows[2].coverage:.0%}, for "
        "a different reason, which is the last exercise.",
        idea="Each cycle has a total wait and a number of customers. These pairs are independent, "
        "and the long-run mean is the ratio of their means. There is no batch size to choose and "
        "no warm-up to find, but the system decides how many cycles you get.",
        formula=r"r = \frac{\bar{Y}}{\bar{T}} , se = \frac{s(Y − r T)}{\bar{T} \sqrt{N}}",
        symbols="There are N cycles. Y is one cycle's total wait and T its number of customers, a "
        "bar is a mean over the cycles, and s is a standard deviation over them.",
        exercises=[
            Exercise(
                f"Six of your cycles have (Y, T) = {listed}. Work out r, and the mean of the "
                "ratios Y/T. Which estimates the mean wait?",
                f"r = {totals.sum():.2f}/{lengths.sum():.0f} = {totals.sum() / lengths.sum():.2f}. "
                f"The ratios are {by_hand.given(totals / lengths)}, with mean "
                f"{np.mean(totals / lengths):.2f}. The first is right: the second gives a lone "
                "customer the weight of a whole busy period.",
                by_hand=True,
            ),
            Exercise(
                "In an M/M/1 queue, the share of customers who do not wait is one less the load. "
                f"How many cycles do {_LENGTH:,} customers give at load 0.95, and how many "
                "customers would match the cycles of load 0.5?",
                f"0.05 × {_LENGTH:,} = {_LENGTH // 20}, against {_LENGTH // 2:,} at load 0.5. It "
                "takes ten times the customers to match the count, and more again to match the "
                "coverage, since the cycles are also more lopsided.",
            ),
            Exercise(
                "With 40 servers, is a zero wait a fresh start? What would be?",
                "No: up to 39 servers may still be busy, so one cycle affects the next. An "
                "arrival to an empty system is one, but is rare.",
            ),
        ],
        further="Follow the method on a dozen numbers, and see how much data the busy queue needs.",
        commands=[
            "advisor explain regenerative",
            "advisor coverage mm1 --set load=0.95 --length 10000,100000 --method regenerative "
            "--repeats 100",
        ],
    )
