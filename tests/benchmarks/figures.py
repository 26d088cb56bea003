"""Accuracy of every kind of figure, and how often each rule declines honest data.

python -m tests.benchmarks.figures [--repeats N] [--seed S]
"""

from collections import Counter

import numpy as np
import polars as pl
from scipy import stats

import advisor
from advisor.models import build
from tests.benchmarks.common import arguments, in_parallel, table

SIGNAL = build("ar1", {"phi": 0.6, "mean": 0.0})


def study(**results):
    runs = (
        pl.DataFrame({"scenario": name, "run": range(len(own)), "cost": own})
        for name, own in results.items()
    )
    return pl.concat(runs)


def results(law, runs):
    def trial(rng):
        yield advisor.analyze(law.rvs(runs, random_state=rng), kind="replications"), law.mean()

    return trial


def sweep(law, settings, runs):
    def trial(rng):
        drawn = {f"s{n}": law.rvs(runs, random_state=rng) + 3.0 * n for n in range(settings)}
        for n, advice in enumerate(advisor.analyze(study(**drawn)).results()):
            yield advice, law.mean() + 3 * n

    return trial


def two_ways(rng):
    spreads = rng.random(60) < 0.7
    cases = np.where(spreads, rng.normal(500, 40, 60), rng.geometric(0.25, 60))
    yield advisor.analyze(cases, kind="replications"), 0.7 * 500 + 0.3 * 4


def seldom_matters(chance, runs):
    def trial(rng):
        base = rng.gamma(50, 2, runs)
        new = base - (rng.random(runs) < chance) * rng.exponential(8, runs)
        yield advisor.analyze(study(base=base, new=new)).differences[0], -8 * chance

    return trial


def own_levels(lengths, spread):
    def trial(rng):
        runs = [7 + rng.normal(0, spread) + SIGNAL.sample(rng, n) for n in lengths]
        yield advisor.analyze(runs), 7

    return trial


def days(rng, wait, closing=np.inf):
    """Forty days of a shop. Those who would leave after `closing` have no value."""
    logs = []
    for day in range(40):
        came = np.sort(rng.uniform(0, 400, count := 1 + rng.poisson(rng.uniform(30, 90))))
        waits = wait(count).rvs(count, random_state=rng)
        waits[came + waits > closing] = np.nan
        logs.append(pl.DataFrame({"run": day, "arrival": came, "wait": waits}))
    return pl.concat(logs)


def drained_days(rng):
    log = days(rng, lambda _: stats.gamma(2, scale=10))
    advice = advisor.analyze(log, horizon="finite", quantiles=[0.9], exceeds=[30])
    yield advice, 20
    yield advice.quantiles[0.9], stats.gamma(2, scale=10).ppf(0.9)
    yield advice.exceedances[30], stats.gamma(2, scale=10).sf(30)


def cut_off_days(rng):
    law = stats.gamma(2, scale=50)
    log = days(rng, lambda _: law, closing=400)
    advice = advisor.analyze(log, horizon="finite", quantiles=[0.9], exceeds=[150])
    yield advice.quantiles[0.9], law.ppf(0.9)
    yield advice.exceedances[150], law.sf(150)


def busy_days(rng):
    """With n = 1 + Poisson(U) and waits of n/3, an entity's mean is E[n²]/(3·E[n])."""
    log = days(rng, lambda count: stats.gamma(2, scale=count / 6))
    yield advisor.analyze(log, horizon="finite"), 61 / 3
    yield advisor.analyze(log, horizon="finite", average_over="entities"), (61**2 + 360) / 183


def agents(rng):
    law, (steps, ids) = stats.gamma(3), np.divmod(np.arange(300 * 20), 20)
    log = pl.DataFrame({"tick": steps, "who": ids, "energy": law.rvs(6000, random_state=rng)})
    advice = advisor.analyze(log, quantiles=[0.25], exceeds=[5])
    yield advice.quantiles[0.25], law.ppf(0.25)
    yield advice.exceedances[5], law.sf(5)


def ratio(rng):
    items = rng.poisson(200, 20)
    frame = pl.DataFrame({"run": range(20), "items": items, "cost": rng.gamma(items, 3)})
    yield advisor.analyze(frame, column="cost/items"), 3


def selection(rng):
    models = {"a": lambda own: own.gamma(0.5, 2), "b": lambda own: own.gamma(0.5, 2.8)}
    found = advisor.select(models, best="min", indifference=0.4, seed=int(rng.integers(2**31)))
    yield found, "a"


CASES = {
    "10 results, gamma of shape 2": results(stats.gamma(2), 10),
    "15 results, Weibull of shape 1 above a floor": results(stats.weibull_min(1, 20), 15),
    "20 lognormal results, σ = 0.8": results(stats.lognorm(0.8), 20),
    "20 lognormal results, σ = 1.5": results(stats.lognorm(1.5), 20),
    "8 results, yes in 30%": results(stats.bernoulli(0.3), 8),
    "25 counts of mean 1.5": results(stats.poisson(1.5), 25),
    "20 clustered counts of mean 0.5": results(stats.nbinom(1, 2 / 3), 20),
    "60 runs that end in two ways": two_ways,
    "12 settings of 4 normal results": sweep(stats.norm(50, 2), 12, 4),
    "6 settings of 6 results, gamma of shape 1.5": sweep(stats.gamma(1.5, 30), 6, 6),
    "paired change that matters in 15% of 20 runs": seldom_matters(0.15, 20),
    "paired change that matters in half of 60 runs": seldom_matters(0.5, 60),
    "3 runs with levels of their own": own_levels([1500] * 3, 0.1),
    "6 such runs": own_levels([1500] * 6, 0.1),
    "10 such runs of 400 to 4,000": own_levels(np.geomspace(400, 4000, 10).astype(int), 0.15),
    "mean, quantile and share of drained days": drained_days,
    "quantile and share of days that are cut off": cut_off_days,
    "busy days, over runs and over entities": busy_days,
    "quantile and share over agents": agents,
    "ratio of two results": ratio,
    "selection between two lopsided models": selection,
}


def score(name, repeats, seed):
    """The shares called reliable and reliable yet wrong, and the reasons given for the rest."""
    rng, given, missed, reasons = np.random.default_rng([seed, *name.encode()]), 0, 0, Counter()
    figures = [each for _ in range(repeats) for each in CASES[name](rng)]
    for figure, truth in figures:
        if isinstance(figure, advisor.Comparison):
            given, missed = given + bool(figure.best), missed + (figure.best != truth)
        elif figure.verdict == "reliable":
            given, missed = given + 1, missed + (truth not in figure.interval)
        else:
            said = getattr(figure, "reason", "")
            reasons[
                next((f.rule for f in getattr(figure, "trace", ()) if f.finding == said), "")
            ] += 1
    reasons.pop("", None)
    shares = {rule: count / len(figures) for rule, count in reasons.most_common()}
    return given / len(figures), missed / len(figures), shares


def main():
    options = arguments(__doc__, 400)
    tasks = [(name, options.repeats, options.seed) for name in CASES]
    rows = [
        [
            name,
            f"{given:.1%}",
            f"{missed:.1%}",
            ", ".join(f"{r} {s:.1%}" for r, s in why.items() if s >= 0.005),
        ]
        for name, (given, missed, why) in zip(
            CASES, in_parallel(score, tasks, options.jobs), strict=True
        )
    ]
    table(["Figure", "Called reliable", "Reliable yet missed", "Means declined by"], rows)


if __name__ == "__main__":
    main()
