"""Accuracy on replications, levels, results and quantiles, and whether the advice is enough."""

import math
import statistics

import numpy as np

import advisor
from advisor.models import build
from tests.benchmarks.common import arguments, in_parallel, table

QUEUE = build("mm1", {"load": 0.8})


def queue_length(rng, events, load=0.8):
    """The number in an M/M/1 system, logged at each change. Its mean is load/(1 − load)."""
    walk = np.cumsum(np.where(rng.random(events) < load / (1 + load), 1, -1))
    number = walk - np.minimum.accumulate(np.minimum(walk, 0))
    times = np.cumsum(rng.exponential(1 / (1 + load), events))
    changed = np.diff(number, prepend=-1) != 0
    return number[changed], times[changed]


def runs_of(rng, lengths, **options):
    return advisor.analyze([QUEUE.sample(rng, length) for length in lengths], **options)


def level(rng):
    values, times = queue_length(rng, 100_000)
    return advisor.analyze(values, times=times)


def finite(rng):
    """The mean of the first 20 values of an AR(1) that climbs from 0 to 10."""
    model = build("ar1")
    return advisor.analyze([model.sample(rng, 20) for _ in range(40)], horizon="finite")


def results(rng, count, **options):
    return advisor.analyze(rng.exponential(size=count), kind="replications", **options)


def wait_quantile(p):
    return 5 * math.log(0.8 / (1 - p))


SHAPES = {
    "4 runs of 20,000 waits": (4, lambda rng: runs_of(rng, [20_000] * 4)),
    "100 runs of 600": (4, lambda rng: runs_of(rng, [600] * 100)),
    "12 runs of 1,000 to 10,000": (4, lambda rng: runs_of(rng, rng.integers(1000, 10_000, 12))),
    "300 runs of 80, all still warming up": (4, lambda rng: runs_of(rng, [80] * 300)),
    "queue length, 100,000 events": (4, level),
    "finite horizon, 40 runs": (10 * (1 - 9 * (1 - 0.9**20) / 20), finite),
    "50 exponential results": (1, lambda rng: results(rng, 50)),
    "their 90th percentile, from 200": (
        math.log(10),
        lambda rng: results(rng, 200, quantiles=[0.9]).quantiles[0.9],
    ),
    "median of 100,000 waits": (
        wait_quantile(0.5),
        lambda rng: runs_of(rng, [100_000], quantiles=[0.5]).quantiles[0.5],
    ),
    "their 95th percentile": (
        wait_quantile(0.95),
        lambda rng: runs_of(rng, [100_000], quantiles=[0.95]).quantiles[0.95],
    ),
    "the same from 10 runs of 10,000": (
        wait_quantile(0.95),
        lambda rng: runs_of(rng, [10_000] * 10, quantiles=[0.95]).quantiles[0.95],
    ),
    "probability of a wait over 10": (
        0.8 * math.exp(-2),
        lambda rng: runs_of(rng, [100_000], exceeds=[10]).exceedances[10],
    ),
}


def score(name, repeats, seed):
    """The shares of experiments called reliable, and called reliable yet missed."""
    truth, experiment = SHAPES[name]
    rng = np.random.default_rng([seed, list(SHAPES).index(name)])
    given = [a for _ in range(repeats) if (a := experiment(rng)).verdict == "reliable"]
    return len(given) / repeats, sum(truth not in a.interval for a in given) / repeats


def follow_advice(model_name, settings, pilot, precision, repeats, seed):
    """How often a fresh run of the advised length is enough, and that length over the ideal."""
    model, rng = build(model_name, settings), np.random.default_rng(seed)
    enough, lengths = [], []
    for _ in range(repeats):
        length = advisor.analyze(model.sample(rng, pilot), precision=precision).recommended_length
        if length:
            fresh = advisor.analyze(model.sample(rng, length), precision=precision)
            enough.append(fresh.verdict == "reliable" and fresh.precision_reached)
            lengths.append(length)
    ideal = model.long_run_variance * (1.96 / precision / model.mean) ** 2
    return statistics.fmean(enough), statistics.median(lengths) / ideal


PILOTS = [
    ("mm1", {"load": 0.8}, 20_600, 0.05),
    ("mm1", {"load": 0.5}, 2400, 0.05),
    ("ar1", {}, 4750, 0.01),
    ("independent", {}, 250, 0.04),
]


def main():
    options = arguments(__doc__, 1000)
    scores = in_parallel(
        score, [(name, options.repeats, options.seed) for name in SHAPES], options.jobs
    )
    table(
        ["Shape", "Called reliable", "Reliable yet missed"],
        [[name, f"{a:.1%}", f"{m:.1%}"] for name, (a, m) in zip(SHAPES, scores, strict=True)],
    )
    tasks = [(*pilot, options.repeats // 4, options.seed) for pilot in PILOTS]
    table(
        ["Pilot worth 250 draws", "Wanted", "Fresh run is enough", "Advised ÷ ideal"],
        [
            [
                build(name, settings).description,
                f"±{precision:.0%}",
                f"{enough:.0%}",
                f"{ratio:.2f}",
            ]
            for (name, settings, _, precision), (enough, ratio) in zip(
                PILOTS, in_parallel(follow_advice, tasks, options.jobs), strict=True
            )
        ],
    )


if __name__ == "__main__":
    main()
