"""Lesson 2: warm-up, and the rules R1 to R11."""

import numpy as np

from advisor import models
from advisor.lab.coverage import NAIVE, Case, Contender, attempt, measure
from estimators.batching import batch_means
from estimators.results import Array, NotApplicable
from estimators.truncation import TEXTBOOK_RULES
from knowledge.topics import TRUNCATION
from reports.figures import figure
from reports.lesson import Exercise, Lesson, Plot

_LENGTH, _REPEATS, _HAND_BATCH = 10_000, 100, 150


def _hand_exercise(waits: Array) -> Exercise:
    """R1 on a dozen batch means, whose steady fall it can follow."""
    means = np.round(batch_means(waits[: 12 * _HAND_BATCH], _HAND_BATCH), 1)
    question = (
        f"Your first twelve batches of {_HAND_BATCH} customers have mean waits of "
        f"{', '.join(f'{mean:g}' for mean in means)}. Apply R1 to these: drop the first for as "
        "long as it is the largest or the smallest of those that remain. Why does R1 so often stop "
        "too soon?"
    )
    try:
        cut = TEXTBOOK_RULES["R1"](means).point
        found = (
            f"The first that is neither is number {cut + 1}, {means[cut]:g}, since those from "
            f"there on range from {means[cut:].min():g} to {means[cut:].max():g}. So drop {cut} "
            f"batches, or {cut * _HAND_BATCH:,} customers."
        )
    except NotApplicable:
        found = "Every one is an extreme of those that remain, so the warm-up is not over yet."
    noise = "One chance rise stops it. Single waits have many, and even batch means may have one."
    return Exercise(question, f"{found} {noise}", by_hand=True)


def build(seed: int) -> Lesson:
    rng = np.random.default_rng(seed)
    backlog = int(rng.integers(80, 160))
    waits = models.build("mm1", {"backlog": backlog}).sample(rng, _LENGTH)
    contenders = [Contender(NAIVE, rule, textbook=True) for rule in TEXTBOOK_RULES]
    mine = {c.truncation: attempt(c, (waits,), 0.95) for c in contenders}
    cuts = {rule: trial.cut for rule, trial in mine.items() if trial}
    outcomes = measure(
        [Case("mm1", _LENGTH, {"backlog": backlog})], contenders, repeats=_REPEATS, seed=seed
    )
    rows = {outcome.contender.truncation: outcome.row() for outcome in outcomes}
    best = min(
        (rule for rule in rows if rows[rule].answered > 0.9),
        key=lambda rule: rows[rule].squared_error or 0,
    )
    least = min(cut for rule, cut in cuts.items() if rule != "none")
    drops = range(0, _LENGTH // 2, 25)
    table = [["rule", "your cut", "found a cut", "mean dropped", "bias", "sq. error"]] + [
        [
            f"{rule}: {TRUNCATION[rule].title}",
            f"{cuts[rule]:,}" if rule in cuts else "none found",
            f"{row.answered:.0%}",
            f"{row.dropped or 0:.0%}",
            figure(row.bias, 0.1),
            figure(row.squared_error, 0.1),
        ]
        for rule, row in rows.items()
    ]
    return Lesson(
        title="Warm-up, and the rules R1 to R11",
        goals=[
            "What the start of a run does to its mean, and what cutting it off costs.",
            "How far the published rules for choosing the cut can be trusted.",
        ],
        question=f"A queue starts with {backlog} customers waiting. How much of the run should you "
        "throw away?",
        setting="The queue is M/M/1 at load 0.8, whose true mean wait is 4. The first customers "
        f"wait behind the backlog, for a hundred minutes or so. You run it for {_LENGTH:,} "
        "customers. The literature has eleven truncation rules, R1 to R11, for deciding how many "
        "to drop.",
        prediction="What will the mean be if you drop nothing? About how many customers would you "
        "drop? And will the rules roughly agree?",
        experiment=f"Every rule was applied to your run, and to {_REPEATS} more for the averages "
        "in the table. Bias is how far the mean of what is kept lies from 4, on average, and the "
        "squared error is the average of that distance squared. Two newer rules, MSER and Welch's, "
        "are there too.",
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
        outcome=f"With nothing dropped, the mean is too high by {rows['none'].bias:.1f} on "
        f"average. The rules do not agree at all: on your run their cuts range from {least:,} "
        f"to {max(cuts.values()):,}. Each looks for one sign of steadiness, and noise or a slow "
        "trend can fake most of those signs. Notice also that the second curve is nearly flat "
        "after its fall: cutting too much costs little, and cutting too little costs a lot.",
        idea="Early values still reflect the start, so keeping them biases the mean. Dropping too "
        "many raises its variance. The mean squared error weighs both costs. Plot the output "
        "before you trust any rule, and when in doubt cut more.",
        formula=r"MSE = {bias(d)}^2 + \frac{σ^2 τ}{n − d}",
        symbols="d of the n values are dropped. σ is their standard deviation, and τ the "
        "integrated time of lesson 1.",
        exercises=[
            _hand_exercise(waits),
            Exercise(
                "Customers arrive at rate 0.8 and are served at rate 1. About how many arrive "
                "before the backlog is gone?",
                f"It shrinks by 1 − 0.8 = 0.2 a minute, so it lasts {backlog}/0.2 = {5 * backlog} "
                f"minutes. In that time 0.8 × {5 * backlog} = {4 * backlog} arrive.",
            ),
            Exercise(
                "Which rule has the least squared error, among those that nearly always cut? R3 "
                "waits for the start to fade exponentially; why is that not enough here?",
                f"{best}, with {rows[best].squared_error:.2f}. A large backlog drains along a "
                "straight line, in a time that grows with its size, and R3 knows nothing of that "
                "size.",
            ),
        ],
        further="Read how a rule works, then try it on a run of your own.",
        commands=[
            "advisor explain R5",
            f"advisor simulate mm1 --set backlog={backlog} --length {_LENGTH} --seed {seed} -o "
            "backlog.csv",
            "advisor analyze backlog.csv --textbook --truncation R5",
        ],
    )
