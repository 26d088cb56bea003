"""Lesson 3: choosing a batch size."""

import numpy as np

from advisor import models
from advisor.lab.coverage import Case, Contender, measure
from estimators.batching import batch_means
from estimators.intervals import t_interval
from estimators.methods.batch_means import from_batches
from reports.lesson import Lesson, Plot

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
    five = from_batches(waits, _LENGTH // 5)
    return Lesson(
        "Choosing a batch size",
        "Batch means turn one correlated run into nearly independent values. How long should a "
        "batch be?",
        "Cut n values into k batches of m. If the batches are long enough to forget each other, "
        "their "
        "means are a small independent sample. Short batches are still correlated and understate "
        "the "
        "variance; very few leave it badly known, so t grows.",
        r"\bar{X} ± t_{k−1} \sqrt{\frac{s_m^2}{k}}",
        f"An M/M/1 queue at load 0.8 ran for {_LENGTH:,} customers, {_REPEATS} times over. The "
        "true mean is 4.",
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
                f"Batches of 10 cover {rows[0]['coverage']:.0%}.",
                ("batch size", "coverage, %"),
                {"": (sizes, [100 * row["coverage"] for row in rows])},
                levels={"claimed": 95},
                logarithmic=True,
            ),
        ],
        coverage=rows,
        exercises=[
            (
                "Your five batch means are "
                f"{', '.join(f'{m:.3f}' for m in batch_means(waits, _LENGTH // 5))}. Compute the "
                "95% interval (t = 2.776).",
                f"{five.mean:.2f} ± {t_interval(five, 0.95).half_width:.2f}.",
            ),
            (
                "Two batches cover well. What is wrong with them?",
                "With one degree of freedom t is 12.7, so the interval is "
                f"{rows[-1]['half_width'] / rows[4]['half_width']:.1f} times as wide as with 25.",
            ),
            (
                "The integrated time is about 82. Suggest a rule for the batch size from the "
                "table.",
                "Coverage nears the claim once a batch is five to ten integrated times long. With "
                "that met, 10 to 30 batches are enough.",
            ),
        ],
    )
