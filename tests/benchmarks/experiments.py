"""How often an experiment that looks many times is wrong, what it spends, and its own time."""

import time

import numpy as np

import advisor
from tests.benchmarks.common import arguments, in_parallel, table

SHOPS = {"tills": range(1, 6), "packers": (1, 2, 4)}
MODEL_SECONDS = 0.01


def mean_queue(tills, packers):
    return 24 / tills + 8 / packers


def shop(rng, tills, packers):
    """The cheapest with a queue under 10.6 has 4 tills and 2 packers, at 10. Next come 12."""
    return {"queue": rng.gamma(3, mean_queue(tills, packers) / 3), "cost": 10 * tills + 7 * packers}


def normal(rng, mean, copy=0):
    return rng.normal(mean, 3)


def lopsided(rng, mean):
    return rng.exponential(mean)


def _cheapest(seed, paired):
    asked = {"targets": "queue < 10.6", "least": "cost", "paired": paired}
    found = advisor.experiment(shop, SHOPS, seed=seed, **asked)
    choice = found.decision.choice
    return found, choice is not None, choice not in (None, {"tills": "4", "packers": "2"})


def _on_the_line(seed, model):
    """Its mean is the limit, so only the budget or a near tie should end it."""
    found = advisor.experiment(
        model, {"mean": [10]}, targets="output < 10", seed=seed, max_runs=3000
    )
    standing = found.decision.standings[0].standing
    return found, standing != "undecided", standing == "meets"


def _near_the_line(seed):
    found = advisor.experiment(lopsided, {"mean": [10]}, targets="output < 11.5", seed=seed)
    standing = found.decision.standings[0].standing
    return found, standing != "undecided", standing == "fails"


def _equals(seed, **asked):
    factors = {"mean": [10], "copy": [1, 2]}
    return advisor.experiment(normal, factors, paired=False, seed=seed, max_runs=4000, **asked)


def _no_change(seed):
    found = _equals(seed, baseline=1)
    return found, found.advice[0].control.stopped == "settled", found.differences[0].is_clear


def _no_best(seed):
    found = _equals(seed, least="output")
    return found, *[found.decision.choice is not None] * 2


def _precise(seed, model):
    found = advisor.experiment(model, {"mean": [10, 20]}, paired=False, seed=seed)
    return found, found.advice[0].control.stopped == "precision", False


CASES = {
    "The cheapest of 15 that meets a target, shared seeds": lambda seed: _cheapest(seed, None),
    "The same, own seeds": lambda seed: _cheapest(seed, False),
    "A normal mean exactly on its limit": lambda seed: _on_the_line(seed, normal),
    "An exponential one": lambda seed: _on_the_line(seed, lopsided),
    "An exponential mean 13% inside its limit": _near_the_line,
    "No change from the baseline": _no_change,
    "The least of two equals": _no_best,
    "±10%, normal": lambda seed: _precise(seed, normal),
    "±10%, exponential": lambda seed: _precise(seed, lopsided),
}


def _truth(advice):
    setting = {name: float(label) for name, label in advice.setting.items()}
    return mean_queue(**setting) if advice.output == "queue" else setting.get("mean", 10)


def trial(name, seed):
    """Answered, wrong, the share of intervals that hold, the runs, and the seconds."""
    start = time.process_time()
    found, answered, wrong = CASES[name](seed)
    results = [advice for advice in found.advice if advice.output != "cost"]
    held = np.mean([_truth(own) in own.interval for own in results])
    return answered, wrong, held, sum(own.runs for own in results), time.process_time() - start


def main():
    options = arguments(__doc__, 400)
    rows = []
    for place, name in enumerate(CASES):
        repeats = options.repeats // (8 if place < 2 else 1)
        tasks = [(name, options.seed * 10**4 + number) for number in range(repeats)]
        *shares, runs, seconds = np.mean(in_parallel(trial, tasks, options.jobs), axis=0)
        own = f"{seconds / (runs * MODEL_SECONDS):.0%}"
        rows.append([name, repeats, *(f"{share:.1%}" for share in shares), f"{runs:,.0f}", own])
    table(["Question", "Trials", "Answered", "Wrong", "Intervals hold", "Runs", "Own time"], rows)


if __name__ == "__main__":
    main()
