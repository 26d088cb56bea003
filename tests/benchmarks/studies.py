"""Accuracy on experiments as people run them: cycles, loose ends, few runs, and failed runs.

python -m tests.benchmarks.studies [--repeats N] [--seed S]
"""

import math
import statistics

import numpy as np
from scipy import stats

import advisor
from advisor.models import build
from tests.benchmarks.common import arguments, in_parallel, table

QUEUE, SIGNAL = build("mm1", {"load": 0.7}), build("ar1", {"phi": 0.7, "mean": 0.0})
OFFICE_HOURS = np.repeat([2.0, 14, 8, 4], [7, 5, 6, 6])
WEEK = np.concatenate([OFFICE_HOURS * share for share in (1, 1, 1, 1, 1, 0.6, 0.3)])
STAY, LONG_STAY = stats.gamma(1.5, scale=8), stats.lognorm(1.1, scale=6)


def census(rates, cycles, runs):
    """Hourly heads in a ward that starts empty. Each stays another hour with probability 0.85."""

    def experiment(rng):
        heads, counts = np.zeros(runs, int), []
        for rate in np.tile(rates, cycles):
            heads = rng.binomial(heads, 0.85) + rng.poisson(rate, runs)
            counts.append(heads)
        return {"data": np.array(counts).T}

    return rates.mean() / 0.15, None, experiment


def finished(runs, end, *, timed, stay=STAY):
    """Stays in order of arrival, less those that outlast the run."""

    def experiment(rng):
        arrivals = [np.sort(rng.uniform(0, end, rng.poisson(8 * end))) for _ in range(runs)]
        logs = [np.array([came, stay.rvs(len(came), random_state=rng)]) for came in arrivals]
        times, stays = zip(*(log[:, log.sum(axis=0) < end] for log in logs), strict=True)
        return {"data": stays, "times": times if timed else None, "kind": "observations"}

    return stay.mean(), None, experiment


def shaped(mean, shape):
    return (
        mean,
        None,
        lambda rng: {"data": shape(np.linspace(0, 1, 8000)) + SIGNAL.sample(rng, 8000)},
    )


def few_runs(model, runs, length):
    ideal = 1.96 * math.sqrt(model.long_run_variance / runs / length)
    return model.mean, ideal, lambda rng: {"data": [model.sample(rng, length) for _ in range(runs)]}


def results(law, count):
    ideal = stats.t.ppf(0.975, count - 1) * law.std() / math.sqrt(count)
    return (
        law.mean(),
        ideal,
        lambda rng: {"data": law.rvs(count, random_state=rng), "kind": "replications"},
    )


def spoilt(spoil):
    """Twenty runs of a queue, two of which went wrong. No answer should be called reliable."""

    def experiment(rng):
        runs = [QUEUE.sample(rng, 4000) for _ in range(20)]
        return {"data": [spoil(run) if place in (3, 11) else run for place, run in enumerate(runs)]}

    return math.nan, None, experiment


EXPERIMENTS = {
    "census, 14 days, 20 runs": census(OFFICE_HOURS, 14, 20),
    "census, 5 weeks with quiet weekends, 25 runs": census(WEEK, 5, 25),
    "census, 30 days, 4 runs": census(OFFICE_HOURS, 30, 4),
    "finished stays with times, 12 runs": finished(12, 600, timed=True),
    "finished stays without times, 12 runs": finished(12, 1200, timed=False),
    "finished stays without times, 1 run": finished(1, 1200, timed=False),
    "long-tailed stays that outlast 12 runs": finished(12, 150, timed=True, stay=LONG_STAY),
    "drains over the last 4%": shaped(12, lambda t: 12 * np.minimum(1, 25 * (1 - t))),
    "start that fades over a third of the run": shaped(0, lambda t: 2 * np.exp(-3 * t)),
    "start that fades over a tenth": shaped(0, lambda t: 2 * np.exp(-10 * t)),
    "mild drift": shaped(math.nan, lambda t: 1.1 * t),
    "2 dead runs of 20": spoilt(lambda run: 0 * run),
    "2 deadlocked runs of 20": spoilt(lambda run: np.append(run[:2500], np.full(1500, run[2500]))),
    "2 runs of 20 in another regime": spoilt(lambda run: run + 8),
    "5,000 independent values": few_runs(build("independent"), 1, 5000),
    "2 runs of 30,000 waits": few_runs(QUEUE, 2, 30_000),
    "3 runs of 20,000 waits": few_runs(QUEUE, 3, 20_000),
    "6 runs of 1,000 waits": few_runs(QUEUE, 6, 1000),
    "12 normal results": results(stats.norm(50, 4), 12),
    "20 results, gamma of shape 6": results(stats.gamma(6), 20),
    "35 lognormal results": results(stats.lognorm(0.8), 35),
}


def score(name, repeats, seed):
    """The shares called reliable and reliable yet missed, and the half-widths over the ideal."""
    truth, ideal, experiment = EXPERIMENTS[name]
    rng = np.random.default_rng([seed, *name.encode()])
    advice = (advisor.analyze(**experiment(rng)) for _ in range(repeats))
    answers = [(each.verdict, each.interval) for each in advice]
    given = [interval for verdict, interval in answers if verdict == "reliable"]
    widths = [interval.half_width / ideal for _, interval in answers if ideal and interval]
    return len(given) / repeats, sum(truth not in interval for interval in given) / repeats, widths


def main():
    options = arguments(__doc__, 400)
    tasks = [(name, options.repeats, options.seed) for name in EXPERIMENTS]
    scores = in_parallel(score, tasks, options.jobs)
    table(
        ["Experiment", "Called reliable", "Reliable yet missed", "Width ÷ ideal, mean (widest)"],
        [
            [
                name,
                f"{given:.1%}",
                f"{missed:.1%}",
                f"{statistics.fmean(w):.2f} ({max(w):.1f})" if w else "",
            ]
            for name, (given, missed, w) in zip(EXPERIMENTS, scores, strict=True)
        ],
    )


if __name__ == "__main__":
    main()
