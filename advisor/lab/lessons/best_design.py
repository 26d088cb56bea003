"""Lesson 9: choosing the best of several designs."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from advisor.lab.lessons import by_hand
from estimators.results import Array
from estimators.selection import SELECTION_PROCEDURES
from estimators.selection.common import Problem
from estimators.selection.rinott import rinott_constant
from reports.lesson import Exercise, Lesson, Plot

_NAMES = "ABCDEF"
_COSTS = np.array([21.0, 21.0, 20.0, 21.0, 22.0, 24.0])
_BEST, _DEVIATION, _ZONE = 2, 2.0, 1.0
_FEW, _FIRST_STAGE, _REPEATS = 5, 10, 300
_TITLES = {"rinott": "Rinott's two stages", "kn": "Kim and Nelson, one run at a time"}


class _Designs:
    """Gives savings, since the procedures seek the largest mean."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng, self.savings = rng, [np.zeros(0) for _ in _COSTS]

    def __call__(self, wanted: Mapping[int, int]) -> Sequence[Array]:
        for design, count in wanted.items():
            lacking = max(0, count - len(self.savings[design]))
            fresh = self.rng.normal(-_COSTS[design], _DEVIATION, lacking)
            self.savings[design] = np.append(self.savings[design], fresh)
        return self.savings


def _procedure_row(name: str, rng: np.random.Generator) -> list[str]:
    right, runs = 0, 0
    for _ in range(_REPEATS):
        designs = _Designs(rng)
        found = SELECTION_PROCEDURES[name](designs, Problem(len(_COSTS), _ZONE, 0.95, _FIRST_STAGE))
        right, runs = right + (found.leaders == (_BEST,)), runs + sum(map(len, designs.savings))
    return [_TITLES[name], f"{right / _REPEATS:.0%}", f"{runs / _REPEATS:,.0f}"]


def build(seed: int) -> Lesson:
    rng, designs = np.random.default_rng(seed), len(_COSTS)
    yours = rng.normal(_COSTS[:, None], _DEVIATION, (designs, _FEW))
    means = yours.mean(axis=1)
    counts = (2, _FEW, 10, 20, 40, 80)
    trials = {n: rng.normal(_COSTS, _DEVIATION / math.sqrt(n), (2000, designs)) for n in counts}
    right = {n: float(np.mean(found.argmin(axis=1) == _BEST)) for n, found in trials.items()}
    flattery = float(np.mean(_COSTS[trials[_FEW].argmin(axis=1)] - trials[_FEW].min(axis=1)))
    table = [
        ["way of choosing", "chose the best", "runs in all"],
        *([f"the least mean of {n} runs", f"{right[n]:.0%}", f"{n * designs}"] for n in (_FEW, 20)),
        *(_procedure_row(name, rng) for name in _TITLES),
    ]
    h = round(rinott_constant(0.95, _FIRST_STAGE, designs), 3)
    spreads = np.round(rng.normal(0, _DEVIATION, (2, _FIRST_STAGE)).std(axis=1, ddof=1), 2)
    sizes = (h * spreads / _ZONE) ** 2
    seen = ", ".join(f"{name} {mean:.1f}" for name, mean in zip(_NAMES, means, strict=True))
    return Lesson(
        title="Choosing the best of several designs",
        goals=[
            "How to choose among several designs, with a guarantee.",
            "What to report about the one that you chose.",
        ],
        question="You ran six designs five times each. Is the one with the lowest mean cost the "
        "cheapest?",
        setting=f"A run gives one day's cost, which varies with a standard deviation of "
        f"{_DEVIATION:g}. The best design truly costs {_COSTS[_BEST]:g}, three cost "
        f"{_COSTS[_BEST] + _ZONE:g}, and two cost more. Your means are {seen}.",
        prediction="In what share of such studies does the lowest mean belong to the best design? "
        "Is the winner's mean a fair estimate of its own cost?",
        experiment="The study was repeated 2,000 times for each number of runs. Two procedures "
        f"that decide for themselves how much to run were then tried {_REPEATS} times. Each began "
        f"with {_FIRST_STAGE} runs of every design, and was told to be right 95% of the time "
        f"whenever the best leads by {_ZONE:g} or more.",
        plots=[
            Plot(
                "Your study, and the truth",
                "Means that stray from the truth by as much as the designs differ.",
                f"{_NAMES[int(means.argmin())]} looks cheapest, and the best is {_NAMES[_BEST]}.",
                ("design, A to F", "cost"),
                {
                    "your mean": (range(1, designs + 1), means.tolist()),
                    "truth": (range(1, designs + 1), _COSTS.tolist()),
                },
                points=True,
            ),
            Plot(
                "Taking the lowest mean",
                "How many runs it takes to reach the line.",
                f"With {_FEW} runs each it is right {right[_FEW]:.0%} of the time.",
                ("runs of each design", "right, %"),
                {"": (counts, [100 * right[n] for n in counts])},
                levels={"wanted": 95},
                logarithmic=True,
            ),
        ],
        table=table,
        outcome=f"With {_FEW} runs each, the lowest mean was the best design's in only "
        f"{right[_FEW]:.0%} of studies: every rival has its own chance of a lucky streak. And the "
        f"winner's mean was on average {flattery:.2f} under its true cost, since luck is part of "
        "why it won. The two procedures keep their promise without knowing the spread beforehand. "
        "The second needs fewer runs, because it drops a design as soon as it is clearly behind.",
        idea="No number of runs can separate two designs that are nearly equal, and it would not "
        "matter which you chose. So first say what difference is worth finding. This is the "
        "indifference zone. Rinott's procedure then measures each design's spread in a first "
        "stage, and gives it as many runs as that spread demands.",
        formula=r"N_i = {( \frac{h S_i}{δ} )}^2",
        symbols="Nᵢ is the number of runs of design i, rounded up, and Sᵢ the standard deviation "
        "of its first stage. δ is the indifference zone, and h a constant that grows with the "
        "confidence and with the number of designs.",
        exercises=[
            Exercise(
                f"After {_FIRST_STAGE} runs, two of the designs have standard deviations of "
                f"{spreads[0]:.2f} and {spreads[1]:.2f}. With h = {h} and δ = {_ZONE:g}, how many "
                "more runs does each need?",
                " ".join(
                    f"({h} × {s:.2f}/{_ZONE:g})² = {n:.1f}, so {max(_FIRST_STAGE, math.ceil(n))} "
                    f"in all and {max(0, math.ceil(n) - _FIRST_STAGE)} more."
                    for s, n in zip(spreads, sizes, strict=True)
                ),
                by_hand=True,
            ),
            Exercise(
                f"Design {_NAMES[int(means.argmin())]} won your study with "
                f"{by_hand.given(yours[means.argmin()])}. What would you tell a client that it "
                "costs?",
                f"Not just {means.min():.1f}, which was picked for being low. Run it again with "
                f"new seeds, and quote that interval. Its true cost is {_COSTS[means.argmin()]:g}.",
            ),
            Exercise(
                f"The client now says that a difference of {_ZONE / 2:g} matters. What happens to "
                "the number of runs?",
                "δ is squared, so Rinott's sizes are four times as large. Common random numbers, "
                "as in lesson 6, can win much of that back.",
            ),
        ],
        further="Compare two queues from ten runs each, and see whether the advisor will name one.",
        commands=[
            f"advisor simulate mm1 --set load=0.8 --length 500 --runs 10 --seed {seed} -o now.csv",
            f"advisor simulate mm1 --set load=0.77 --length 500 --runs 10 --seed {seed + 1} -o "
            "new.csv",
            "advisor compare now.csv new.csv --best min --horizon finite --indifference 0.3",
        ],
    )
