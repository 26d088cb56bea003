"""Lesson 7: how many runs to make."""

import math

import numpy as np

from advisor import models
from advisor.lab.lessons import by_hand
from estimators.intervals import t_multiplier
from reports.lesson import Exercise, Lesson, Plot

_CUSTOMERS, _DAYS, _PILOT, _REPEATS = 100, 6000, 5, 400
_WANTED = 0.25  # minutes
_SHOWN = (5, 10, 20, 40, 80, 160, 320, 640)


def _needed(deviation: float) -> int:
    return max(_PILOT, math.ceil((1.96 * deviation / _WANTED) ** 2))


def build(seed: int) -> Lesson:
    rng, model = np.random.default_rng(seed), models.build("mm1")
    days = np.array([model.sample(rng, _CUSTOMERS).mean() for _ in range(_DAYS)])
    pilot, really = days[:_PILOT], _needed(float(days.std()))
    deviation = float(np.round(pilot, 2).std(ddof=1))
    widths = [by_hand.half_width(days[:count]) for count in _SHOWN]
    typical = [t_multiplier(0.95, n - 1) * float(days.std()) / math.sqrt(n) for n in _SHOWN]
    table = [["pilot", "runs usually asked for", "eight pilots in ten ask for", "were enough"]]
    plans, enough = {}, {}
    for size in (_PILOT, 20, 80):
        plans[size] = [_needed(float(rng.choice(days, size).std(ddof=1))) for _ in range(_REPEATS)]
        reached = [by_hand.half_width(rng.choice(days, n)) for n in plans[size]]
        enough[size] = np.mean([width <= _WANTED for width in reached])
        low, usual, high = np.quantile(plans[size], (0.1, 0.5, 0.9))
        asked = f"{usual:,.0f}", f"{low:,.0f} to {high:,.0f}"
        table.append([f"{size} runs", *asked, f"{enough[size]:.0%}"])
    return Lesson(
        title="How many runs to make",
        goals=[
            "How to turn a few trial runs into a number of runs to make.",
            "How far that number can be trusted.",
        ],
        question=f"You want the mean wait to within ±{_WANTED} minutes. How many runs does it "
        "take?",
        setting=f"A small office opens empty each day and serves {_CUSTOMERS} customers, as an "
        "M/M/1 queue at load 0.8. One run is one day, and its result is that day's mean wait. You "
        f"make {_PILOT} trial runs, which is called a pilot, and get {by_hand.given(pilot)}.",
        prediction="How many times more runs does it take to halve the half-width? And if you work "
        "out the number of runs from your pilot and make them, what is the chance that they are "
        "enough?",
        experiment=f"Your runs were continued to {_SHOWN[-1]}. Then the whole procedure was tried "
        f"{_REPEATS} times for each of three sizes of pilot, on days drawn from {_DAYS:,}: make a "
        "pilot, work out the number of runs, make that many, and look at the half-width.",
        plots=[
            Plot(
                "Your half-width as runs are added",
                "How much less each doubling gains.",
                f"Typically it is {typical[2]:.2f} at 20 runs, {typical[4]:.2f} at 80 and "
                f"{typical[6]:.2f} at 320.",
                ("runs", "half-width"),
                {"yours": (_SHOWN, widths), "typical": (_SHOWN, typical)},
                levels={"wanted": _WANTED},
                logarithmic=True,
            ),
            Plot(
                f"What 100 pilots of {_PILOT} asked for",
                "How far apart they are, and on which side of the line most fall.",
                f"They range from {min(plans[_PILOT][:100])} to {max(plans[_PILOT][:100]):,} runs.",
                ("pilot", "runs asked for"),
                {"": (range(1, 101), plans[_PILOT][:100])},
                levels={"really needed": really},
                points=True,
            ),
        ],
        table=table,
        outcome=f"About {really} runs are really needed. The number from a pilot of {_PILOT} was "
        f"enough in {enough[_PILOT]:.0%} of trials, and even that from a pilot of 80 in only "
        f"{enough[80]:.0%}. The formula aims at exactly the wanted width, so it falls short about "
        "half of the time at best. A small pilot does worse, since it has usually met none of the "
        "rare bad days and so understates the spread.",
        idea="The half-width falls with the square root of the number of runs, so halving it takes "
        "four times as many. Turn that round, and you have the number for any width. But it rests "
        "on the square of a spread that the pilot only estimates. So add a margin, and check the "
        "width again when the runs are done.",
        formula=r"h = t \frac{s}{\sqrt{k}} , k ≈ {( \frac{1.96 s}{ε} )}^2",
        symbols="h is the half-width from k runs, s the standard deviation of their results, t "
        "Student's multiplier, which nears 1.96, and ε the half-width that you want.",
        exercises=[
            Exercise(
                f"Your pilot gave {by_hand.given(pilot)}. Find its 95% interval "
                f"({by_hand.t_value(_PILOT)}), and the number of runs for ±{_WANTED}.",
                f"{by_hand.worked_interval(pilot)} The runs needed are (1.96 × {deviation:.3f}/"
                f"{_WANTED})² = {(1.96 * deviation / _WANTED) ** 2:.1f}, rounded up.",
                by_hand=True,
            ),
            Exercise(
                f"{really} runs give ±{_WANTED}. Your manager asks for one more decimal place. How "
                "many runs is that?",
                f"A tenth of the width takes 10² times the runs: {100 * really:,}. Ask first "
                "whether any decision depends on that digit.",
            ),
            Exercise(
                "A colleague skips the pilot. She adds one run at a time, and stops as soon as the "
                "half-width is small enough. What can go wrong?",
                "She is likeliest to stop early when her first runs happen to agree, and in a "
                "queue those are quiet days with low waits. Her interval is then both too narrow "
                "and too low. Never stop on fewer than some tens of runs.",
            ),
        ],
        further="Make ten days, and see how many the advisor asks for, margin included.",
        commands=[
            f"advisor simulate mm1 --length {_CUSTOMERS} --runs 10 --seed {seed} -o days.csv",
            f"advisor analyze days.csv --horizon finite --absolute-precision {_WANTED}",
        ],
    )
