"""Coverage and cost of sequential control, and the gain from a second worker."""

import statistics
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import advisor
from advisor.models import build
from tests.benchmarks.common import arguments, in_parallel, table

QUEUES = [(load, precision) for precision in (0.15, 0.075, 0.05) for load in (0.7, 0.8, 0.9)]
PAPERS = ["SpectralAnalysis", "BatchMeansAnalysis"]
LAWS = {
    "normal": (1.0, lambda rng: rng.normal(1, 0.3)),
    "exponential": (1.0, lambda rng: rng.exponential()),
}


def one_run(load, precision, procedure, repeats, seed):
    """Coverage, and the mean length over the ideal."""
    model, rng = (
        build("mm1", {"load": load}),
        np.random.default_rng([seed, int(load * 10), int(precision * 1000)]),
    )
    found = [
        advisor.run(model.chunks(rng, 2**14), precision=precision, procedure=procedure)
        for _ in range(repeats)
    ]
    intervals = [
        a.calculation.textbook_interval if procedure else a.interval for a in found if a.interval
    ]
    ideal = model.long_run_variance * (1.96 / precision / model.mean) ** 2
    covered = sum(model.mean in interval for interval in intervals) / repeats
    return covered, statistics.fmean(advice.observations for advice in found) / ideal


def replications(law, precision, repeats, seed):
    truth, model = LAWS[law]
    found = [
        advisor.replicate(model, precision=precision, seed=seed * 10**6 + i) for i in range(repeats)
    ]
    return statistics.fmean(truth in a.interval for a in found), statistics.fmean(
        a.runs for a in found
    )


def busy_model(rng):
    """A fifth of a second of processor time."""
    end = time.process_time() + 0.2
    while time.process_time() < end:
        pass
    return rng.normal(10, 1)


def seconds(workers):
    start = time.perf_counter()
    with ProcessPoolExecutor(workers) as pool:
        advisor.replicate(busy_model, seed=1, executor=pool)
    return time.perf_counter() - start


def main():
    options = arguments(__doc__, 500)
    tasks = [(*queue, None) for queue in QUEUES] + [(0.8, 0.075, name) for name in PAPERS]
    scores = in_parallel(
        one_run, [(*task, options.repeats, options.seed) for task in tasks], options.jobs
    )
    table(
        ["Procedure", "Load", "Wanted", "Coverage", "Length ÷ ideal"],
        [
            [name or "rule base", load, f"±{precision:.1%}", f"{covered:.1%}", f"{length:.2f}"]
            for (load, precision, name), (covered, length) in zip(tasks, scores, strict=True)
        ],
    )
    tasks = [(law, precision) for law in LAWS for precision in (0.2, 0.1)]
    scores = in_parallel(
        replications, [(*task, options.repeats, options.seed) for task in tasks], options.jobs
    )
    table(
        ["Results", "Wanted", "Coverage", "Mean runs"],
        [
            [law, f"±{p:.0%}", f"{covered:.1%}", f"{runs:.0f}"]
            for (law, p), (covered, runs) in zip(tasks, scores, strict=True)
        ],
    )
    print(f"Two workers are {seconds(1) / seconds(2):.2f} times as fast as one.")


if __name__ == "__main__":
    main()
