"""Runs that end: the rules' choice of horizon, and the accuracy of what they then give.

python -m tests.benchmarks.endings [--repeats N] [--seed S]
"""

from functools import cache

import numpy as np
import polars as pl
from scipy import stats

import advisor
from advisor.models import build
from advisor.models.epidemic import Epidemic
from tests.benchmarks.common import arguments, in_parallel, table

EPIDEMIC = Epidemic()


def log(runs, **labels):
    return pl.concat(pl.DataFrame({**labels, "run": n, **own}) for n, own in enumerate(runs, 1))


def outbreaks(rng, runs, model=EPIDEMIC, **labels):
    return log((model.run(rng) for _ in range(runs)), **labels)


def drift(rng, steps=400):
    """A neutral allele among 30 copies. Its mean share stays at the 0.3 that it starts from."""
    shares = [0.3]
    for _ in range(steps):
        shares.append(rng.binomial(30, shares[-1]) / 30)
    return {"step": range(steps + 1), "share": shares}


def census(rng, load, length=300):
    """A queue at each tick, with the number served so far."""
    queue, served = [0], [0]
    for arrivals, room in zip(rng.poisson(load, length), rng.poisson(1, length), strict=True):
        served.append(served[-1] + int(min(room, queue[-1] + arrivals)))
        queue.append(int(max(0, queue[-1] + arrivals - room)))
    return {"time": range(length + 1), "queue": queue, "cum_served": served}


@cache
def overloaded_truth():
    rng = np.random.default_rng(0)
    return np.mean([np.mean(census(rng, 1.3)["queue"]) for _ in range(20_000)])


def _held(figure, truth):
    return figure.verdict == "reliable", bool(figure.interval) and truth in figure.interval


def unaided(runs):
    def trial(rng):
        found = {own.name: own for own in advisor.analyze(outbreaks(rng, runs)).results()}
        yield from (_held(found[name], truth) for name, truth in EPIDEMIC.truth.items())

    return trial


def fixation(rng):
    found = advisor.analyze(log(drift(rng) for _ in range(40)))
    yield _held(found, 0.3) if found.per_run == "final" else (False, False)


def neutral_curve(rng):
    found = advisor.analyze(log(drift(rng) for _ in range(40)))
    yield from (_held(part, 0.3) for part in found.profile)


def overloaded(rng):
    found = advisor.analyze(log(census(rng, 1.3) for _ in range(12)))
    yield (True, False) if found.interval else _held(found.over_the_run, overloaded_truth())


def short_queue(rng):
    runs = [build("mm1", {"load": 0.9}).sample(rng, n) for n in rng.integers(60, 200, 12)]
    yield advisor.analyze(runs).per_run is not None, False


def equal_curves(rng):
    both = pl.concat(outbreaks(rng, 15, scenario=name) for name in ("base", "same"))
    yield True, all(each.change == "unclear" for each in advisor.analyze(both).study.partings)


def one_more(law, runs):
    def trial(rng):
        found = advisor.analyze(law.rvs(runs, random_state=rng), kind="replications").spread
        yield from ((True, found.low <= x <= found.high) for x in law.rvs(20, random_state=rng))

    return trial


def tail_differences(rng):
    days = (
        log(({"wait": rng.exponential(scale, 60)} for _ in range(15)), scenario=name)
        for name, scale in (("base", 1), ("slow", 1.5))
    )
    found = advisor.analyze(pl.concat(days), horizon="finite", quantiles=[0.9], exceeds=[2])
    (change,) = found.differences
    yield _held(change.quantiles[0.9], 0.5 * np.log(10))
    yield _held(change.exceedances[2], np.exp(-2 / 1.5) - np.exp(-2))


CASES = {
    "total, peak and end time of 12 epidemics": unaided(12),
    "the same of 50": unaided(50),
    "final share of an allele, 40 runs": fixation,
    "the parts of its curve": neutral_curve,
    "overloaded queue beside a running total, as run": overloaded,
    "short queues of unequal length, taken to end": short_queue,
    "equal epidemics, with no parting claimed": equal_curves,
    "one more of 10 results, gamma of shape 2": one_more(stats.gamma(2), 10),
    "one more of 25 lognormal results": one_more(stats.lognorm(1), 25),
    "differences of a quantile and a share": tail_differences,
}


def score(name, repeats, seed):
    """The shares of figures that are given as reliable, and that are so and wrong."""
    rng = np.random.default_rng([seed, *name.encode()])
    given, right = np.array([each for _ in range(repeats) for each in CASES[name](rng)]).T
    return given.mean(), np.mean(given & ~right)


def main():
    options = arguments(__doc__, 300)
    tasks = [(name, options.repeats, options.seed) for name in CASES]
    scores = zip(CASES, in_parallel(score, tasks, options.jobs), strict=True)
    rows = [[name, f"{given:.1%}", f"{wrong:.1%}"] for name, (given, wrong) in scores]
    table(["Figure", "Given", "Given yet wrong"], rows)


if __name__ == "__main__":
    main()
