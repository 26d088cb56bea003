"""The papers' further figures and procedures: do they hold, and what do they gain?"""

from functools import partial

import numpy as np
import polars as pl
from scipy import signal

import advisor
from advisor.models import build
from tests.benchmarks.common import arguments, in_parallel, table


def _model(name, length, **settings):
    return lambda rng: build(name, settings).sample(rng, length)


# What is drawn, its true variance, and how it is read.
VARIANCES = {
    "30 normal results": (lambda rng: rng.normal(10, 2, 30), 4, "replications"),
    "100 exponential results": (lambda rng: rng.exponential(2, 100), 4, "replications"),
    "AR(1), 5,000 values": (_model("ar1", 5000, start=10), 1 / 0.19, "observations"),
    "M/M/1 at load 0.7, 5,000 waits": (_model("mm1", 5000, load=0.7), 0.91 / 0.09, "observations"),
    "The same, 100,000 waits": (_model("mm1", 100_000, load=0.7), 0.91 / 0.09, "observations"),
}


def variances(name, repeats, seed):
    """The shares called reliable, and called so yet missed."""
    rng, (draw, truth, kind) = np.random.default_rng(seed), VARIANCES[name]
    found = [advisor.analyze(draw(rng), kind=kind, variance=True).variance for _ in range(repeats)]
    sure = [own for own in found if own.verdict == "reliable"]
    return len(sure) / repeats, sum(truth not in own.interval for own in sure) / repeats


def queue_log(rng, load, length):
    """M/M/1 with a mean service time of 1."""
    arrival, service = rng.exponential(1 / load, length).cumsum(), rng.exponential(1, length)
    before = np.cumsum(service) - service
    start = before + np.maximum.accumulate(arrival - before)
    wait = np.where(start - arrival > 1e-7, start - arrival, 0)
    log = {"arrival": arrival, "start": arrival + wait, "end": arrival + wait + service}
    return pl.DataFrame(log | {"wait": wait, "time_in_system": wait + service})


def gains(load, repeats, seed):
    """The variance that the indirect time in the system and queue's length save, over many runs."""
    rng, rows = np.random.default_rng(seed), []
    for _ in range(repeats):
        log = queue_log(rng, load, 5000)
        wait = log["wait"].mean()
        rate = len(log) / log["arrival"].max()
        rows.append((wait, log["time_in_system"].mean(), load * wait, rate * wait))
    spread = np.var(rows, axis=0)
    return 1 - spread[0] / spread[1], 1 - spread[2] / spread[3]


def _autoregression(mean, rng):
    state = np.zeros(1)
    while True:
        values, state = signal.lfilter([1], [1, -0.8], rng.normal(size=1000), zi=state)
        yield values + mean


def endless(*means):
    return {f"S{i}": partial(_autoregression, mean) for i, mean in enumerate(means)}


def raw_selection(procedure, repeats, seed):
    """The best of four leads by exactly the zone. The share right, and the observations used."""
    right, used = [], []
    for number in range(repeats):
        found = advisor.select(
            endless(0, 0.1, 0.1, 0.1),
            best="min",
            indifference=0.1,
            procedure=procedure,
            seed=seed * 10**4 + number,
        )
        right.append(found.best == "S0")
        used.append(sum(found.replications.values()))
    return np.mean(right), np.mean(used)


def stopping(procedure, model, repeats, seed):
    """Under --textbook, to ±5%: the coverage, and the typical length."""
    rng, built = np.random.default_rng(seed), build(*model)
    found = [
        advisor.run(built.sample(rng, 10**6), procedure=procedure, textbook=True)
        for _ in range(repeats)
    ]
    lengths = [own.observations for own in found]
    return np.mean([built.mean in own.interval for own in found]), np.median(lengths)


def false_alarms(variance, phi, repeats, seed):
    rng, model = np.random.default_rng(seed), build("ar1", {"phi": phi, "start": 10})
    runs = (model.sample(rng, 2000) for _ in range(repeats))
    return np.mean([advisor.bias_test(run, variance=variance).rejected for run in runs])


def main():
    options = arguments(__doc__, 400)

    def rows(function, cases, *forms, fewer=1):
        tasks = [(*case, options.repeats // fewer, options.seed) for case in cases]
        found = map(np.atleast_1d, in_parallel(function, tasks, options.jobs))
        return [[*case, *map(format, own, forms)] for case, own in zip(cases, found, strict=True)]

    table(
        ["Variance of", "Reliable", "Reliable, and missed"],
        rows(variances, [[name] for name in VARIANCES], ".1%", ".1%"),
    )
    table(
        ["Load", "Saved on the time in the system", "On the queue's length"],
        rows(gains, [[0.3], [0.5], [0.7], [0.9]], ".0%", ".0%"),
    )
    table(
        ["Procedure", "Right", "Observations"],
        rows(raw_selection, [["rinott-raw"], ["kn-raw"]], ".1%", ",.0f", fewer=2),
    )
    models = ("mm1", {"load": 0.7}), ("ar1", {"phi": 0.99})
    cases = [[name, model] for name in ("ASAP", "ASAP2") for model in models]
    table(
        ["Procedure", "Model", "Coverage", "Length"],
        rows(stopping, [*cases, ["RegenerativeAnalysis", models[0]]], ".1%", ",.0f", fewer=2),
    )
    cases = [[name, phi] for name in ("autoregressive", "batch-means") for phi in (0.5, 0.95)]
    table(["Variance", "φ", "False alarms"], rows(false_alarms, cases, ".1%"))


if __name__ == "__main__":
    main()
