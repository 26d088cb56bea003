"""Lesson 10: runs that end."""

import math

import numpy as np

from advisor.lab.lessons import by_hand
from advisor.models.epidemic import Epidemic
from estimators.run_results import prediction_interval
from reports.lesson import Exercise, Lesson, Plot

_RUNS, _PILOT, _DRAWN, _FRESH = 400, 5, 3, 2000
_SIZES = (10, 40, 400)


def build(seed: int) -> Lesson:
    rng, model = np.random.default_rng(seed), Epidemic()
    runs = [model.run(rng) for _ in range(_RUNS)]
    weeks = range(max(len(run["week"]) for run in runs))
    held = np.array([run["infected"] + [0] * (len(weeks) - len(run["week"])) for run in runs])
    going = [np.mean([r["infected"][w] for r in runs if w < len(r["week"])]) for w in weeks]
    peaks, curve = held.max(axis=1).astype(np.float64), held.mean(axis=0)
    fresh = np.array([max(model.run(rng)["infected"]) for _ in range(_FRESH)])
    table = [["runs", "the mean peak", "fresh runs inside", "one more run", "fresh runs inside"]]
    for size in _SIZES:
        own, row = peaks[:size], [str(size)]
        arm, one_more = by_hand.half_width(own), prediction_interval(own, 0.95)
        for low, high in ((own.mean() - arm, own.mean() + arm), (one_more.low, one_more.high)):
            row += [f"{low:.1f} to {high:.1f}", f"{np.mean((fresh >= low) & (fresh <= high)):.0%}"]
        table.append(row)
    late = len(weeks) * 2 // 3
    return Lesson(
        title="Runs that end",
        goals=[
            "How to sum up a run that has no long run, such as an epidemic.",
            "Why knowing the average well says little about the next run.",
        ],
        question="How many beds does the worst week of an outbreak need?",
        setting=f"Of {model.people} people, {model.seeded} fall ill. Each is infectious for a week "
        f"and meets {model.contacts:g} others. A run stops when nobody is ill, which takes a "
        "different time in each.",
        prediction="Is the peak of the average curve the same as the average of the runs' peaks? "
        f"And after {_RUNS} runs, how often will a new run's peak lie in the 95% interval?",
        experiment=f"{_RUNS} runs were made, and each one's peak was noted. The ranges from the "
        f"first few, and from all, were then tried on {_FRESH:,} fresh runs.",
        plots=[
            Plot(
                f"{_DRAWN} runs, and the average of all",
                "When each run peaks, and how high the average gets.",
                f"The average curve reaches {curve.max():.1f}, while the runs' own peaks average "
                f"{peaks.mean():.1f}.",
                ("week", "infected"),
                {f"run {n + 1}": (weeks, held[n].tolist()) for n in range(_DRAWN)}
                | {"average": (weeks, curve.tolist())},
            ),
            Plot(
                "Counting the runs that have stopped",
                "The late weeks, where the two lines part.",
                f"In week {late} the mean is {curve[late]:.2f}, but {going[late]:.2f} among the "
                "runs that are still going.",
                ("week", "infected"),
                {
                    "all runs": (weeks, curve.tolist()),
                    "survivors": (weeks, list(map(float, going))),
                },
            ),
        ],
        table=table,
        outcome=f"The true mean peak is {model.truth['peak infected']:.1f}. The average curve "
        "stays below it, since the runs peak in different weeks. With more runs the interval for "
        "the mean closes in, and holds ever fewer single runs. The range "
        "for one more run stays wide.",
        idea="Choose the one number that a run is about: its peak, its final total, or how long it "
        "lasted. Those numbers are independent, so Student's interval says how well their mean is "
        "known. What a single outbreak may bring is another question. Its answer has the runs' "
        "own spread in it, which no number of runs removes.",
        formula=r"h = t s \sqrt{1 + \frac{1}{k}}",
        symbols="h is how far one more result may lie from the mean of k, if results are near "
        "normal; s is their standard deviation, and t Student's multiplier.",
        exercises=[
            Exercise(
                f"Your first runs peaked at {by_hand.given(peaks[:_PILOT])}. Find the 95% interval "
                f"for the mean peak ({by_hand.t_value(_PILOT)}), and the h for one more run.",
                f"{by_hand.worked_interval(peaks[:_PILOT])} For one more run, multiply that "
                f"half-width by √{_PILOT + 1}, which gives "
                f"{by_hand.half_width(peaks[:_PILOT]) * math.sqrt(_PILOT + 1):.1f}.",
                by_hand=True,
            ),
            Exercise(
                "A colleague averages the column of cumulative cases over all rows. What does she "
                "get?",
                "A figure between the first count and the last, which grows if the runs are only "
                "logged for longer. The result of a running total is its final value.",
            ),
            Exercise(
                "You must provide enough beds for nine outbreaks in ten. Which figure do you need?",
                "The 90th percentile of the runs' peaks, which in these runs is about "
                f"{np.quantile(peaks, 0.9):.0f}. The mean peak falls short about half of the time.",
            ),
        ],
        further="Simulate the epidemic, and see what the advisor takes of each run.",
        commands=[
            f"advisor simulate epidemic --runs 100 --seed {seed} -o outbreaks.csv",
            "advisor analyze outbreaks.csv",
            "advisor analyze outbreaks.csv --column infected --per-run max --quantiles 90%",
        ],
    )
