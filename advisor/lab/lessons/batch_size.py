"""Lesson 3: choosing a batch size."""

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from advisor.lab.lessons import by_hand
from estimators.batching import batch_means
from estimators.methods.batch_means import from_batches
from reports.lesson import Exercise, Lesson, Plot

_LENGTH, _REPEATS = 50_000, 200
_BATCHES = (5000, 1000, 250, 100, 25, 10, 5, 2)


def build(seed: int) -> Lesson:
    model = models.build("mm1")
    waits = model.sample(np.random.default_rng(seed), _LENGTH)
    sizes = [_LENGTH // count for count in _BATCHES]
    variances = [from_batches(waits, size).variance * _LENGTH for size in sizes]
    contenders = [Contender("batch-means", settings={"batches": count}) for count in _BATCHES]
    rows = [
        outcome.row()
        for outcome in measure([Case("mm1", _LENGTH)], contenders, repeats=_REPEATS, seed=seed)
    ]
    five = batch_means(waits, _LENGTH // 5)
    widths = [row.half_width or 0 for row in rows]
    return Lesson(
        title="Choosing a batch size",
        goals=[
            "How to get an honest interval from one long run, by batch means.",
            "How long a batch must be, and why a few long ones are enough.",
        ],
        question="Cut one run into batches, and treat their means as a sample. How long should a "
        "batch be?",
        setting=f"An M/M/1 queue at load 0.8 ran for {_LENGTH:,} customers. Its true mean wait is "
        "4. You could make 5,000 batches of 10 waits, or 25 of 2,000, or 2 of 25,000. The estimate "
        "is the same each time, and only the interval changes.",
        prediction="Which of those three catches the truth most often? Which gives the narrowest "
        "interval? Which would you use?",
        experiment=f"The run was made {_REPEATS} times, and each was cut up in eight ways. The "
        "first picture shows the batch size times the variance of the batch means, which should "
        "settle at the dashed line.",
        plots=[
            Plot(
                "Your run's variance estimate",
                "A climb to a plateau, which gets noisy.",
                f"Batches of 10 give {variances[0]:,.0f}.",
                ("batch size", "m × variance"),
                {"": (sizes, variances)},
                levels={"truth": model.long_run_variance or 0},
                logarithmic=True,
            ),
            Plot(
                "Coverage",
                "The size at which it reaches the claim.",
                f"Batches of 10 cover {rows[0].coverage:.0%}.",
                ("batch size", "coverage, %"),
                {"": (sizes, [100 * (row.coverage or 0) for row in rows])},
                levels={"claimed": 95},
                logarithmic=True,
            ),
        ],
        coverage=rows,
        outcome="Batches of 10 gave the narrowest interval, and it caught the truth only "
        f"{rows[0].coverage:.0%} of the time. With 25 batches that rose to "
        f"{rows[4].coverage:.0%}. Two batches cover well too, but their interval is "
        f"{widths[-1] / widths[4]:.1f} times as wide. Between too short "
        "and too few there is a broad range in which the choice hardly matters.",
        idea="If batches are long enough to forget each other, their means are a small independent "
        "sample. Short batches are still correlated, and understate the variance. Very few leave "
        "it badly known, so Student's t grows.",
        formula=r"\bar{X} ± t_{k−1} \sqrt{\frac{s^2}{k}}",
        symbols="X̄ and s² are the mean and the variance of the k batch means, and t is Student's "
        "multiplier on k − 1 degrees of freedom.",
        exercises=[
            Exercise(
                f"Your run, in five batches, has means {by_hand.given(five)}. Work out the 95% "
                f"interval ({by_hand.t_value(5)}).",
                by_hand.worked_interval(five),
                by_hand=True,
            ),
            Exercise(
                "Two batches cover well. Why is their interval so wide?",
                "Two numbers say almost nothing about their own spread. With one degree of freedom "
                "t is 12.7, where with 24 it is 2.06.",
            ),
            Exercise(
                "This queue's integrated time is about 82 customers. Suggest a rule for the batch "
                "size from the table.",
                "Batches of 200 are about 2.5 integrated times, and cover "
                f"{rows[2].coverage:.0%}. Those of 500 are 6, and cover "
                f"{rows[3].coverage:.0%}. So make a batch at least five to ten integrated times "
                "long. With that met, 10 to 30 batches are enough.",
            ),
        ],
        further="Check a sum by hand against the advisor, and then try a batch size that is too "
        "short.",
        commands=[
            f"advisor simulate mm1 --length {_LENGTH} --seed {seed} -o waits.csv",
            "advisor analyze waits.csv --textbook --method batch-means --set batches=5",
            "advisor analyze waits.csv --textbook --method batch-means --set batch_size=10",
        ],
    )
