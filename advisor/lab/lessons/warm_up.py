"""Lesson 2: warm-up, and the rules R1 to R11."""

import numpy as np

from advisor import models
from advisor.lab.coverage import NAIVE, Case, Contender, attempt, measure
from estimators.truncation import TRUNCATION_RULES
from knowledge.topics import TRUNCATION
from reports.figures import figure
from reports.lesson import Lesson, Plot

_LENGTH, _REPEATS = 10_000, 100


def build(seed: int) -> Lesson:
    rng = np.random.default_rng(seed)
    backlog = int(rng.integers(80, 160))
    waits = models.build("mm1", {"backlog": backlog}).sample(rng, _LENGTH)
    contenders = [Contender(NAIVE, rule) for rule in TRUNCATION_RULES]
    mine = {c.truncation: attempt(c, (waits,), 0.95) for c in contenders}
    cuts = {rule: trial.cut for rule, trial in mine.items() if trial}
    outcomes = measure(
        [Case("mm1", _LENGTH, {"backlog": backlog})], contenders, repeats=_REPEATS, seed=seed
    )
    rows = {outcome.contender.truncation: outcome.row() for outcome in outcomes}
    best = min(
        (rule for rule in rows if rows[rule]["answered"] > 0.9),
        key=lambda rule: rows[rule]["squared_error"],
    )
    drops = range(0, _LENGTH // 2, 25)
    table = [["rule", "your cut", "found a cut", "mean dropped", "bias", "sq. error"]] + [
        [
            f"{rule}: {TRUNCATION[rule].title}",
            f"{cuts[rule]:,}" if rule in cuts else "none found",
            f"{row['answered']:.0%}",
            f"{row['dropped'] or 0:.0%}",
            figure(row["bias"], 0.1),
            figure(row["squared_error"], 0.1),
        ]
        for rule, row in rows.items()
    ]
    return Lesson(
        "Warm-up, and the rules R1 to R11",
        f"A queue starts with {backlog} customers waiting. How much of the run should you throw "
        "away?",
        "Early values still reflect the start, so keeping them biases the mean. Dropping too many "
        "raises its variance. A truncation rule picks the number d to drop, and the mean squared "
        "error weighs both costs.",
        r"MSE = {bias(d)}^2 + \frac{σ^2 τ}{n − d}",
        "The queue is M/M/1 at load 0.8, whose true mean wait is 4. Every rule was applied to "
        "your run "
        f"of {_LENGTH:,} customers, and to {_REPEATS} more for the averages in the table.",
        plots=[
            Plot(
                "The start of your run",
                "Where the backlog is gone.",
                "Two rules' cuts are marked.",
                ("customer", "wait"),
                {"": (range(0, 2500, 4), waits[:2500:4].tolist())},
                marks={rule: cuts[rule] for rule in ("R1", "mser") if rule in cuts},
            ),
            Plot(
                "The estimate after dropping d",
                "A steep fall, then only wandering.",
                f"With nothing dropped it is {waits.mean():.2f}.",
                ("d", "mean of the rest"),
                {"": (drops, [float(waits[d:].mean()) for d in drops])},
                levels={"truth": 4},
            ),
        ],
        table=table,
        exercises=[
            (
                "Customers arrive at rate 0.8 and are served at rate 1. About how many arrive "
                "before the backlog is gone?",
                f"It shrinks by 0.2 for each unit of time, so it lasts {5 * backlog} units, in "
                f"which about {4 * backlog} arrive.",
            ),
            (
                "Which rule has the least squared error, among those that nearly always cut? Why "
                "does R1 fail?",
                f"{best}, with {rows[best]['squared_error']:.2f}. R1 stops at the first value that "
                "is not an extreme, and noise provides one almost at once.",
            ),
            (
                "R3 waits four relaxation times. Why is that not enough here?",
                "A large backlog drains along a line, in a time that grows with its size. R3 "
                "assumes exponential decay, and knows nothing of the start.",
            ),
        ],
    )
