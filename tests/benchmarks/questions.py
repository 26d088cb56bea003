"""What matters, where it tips, which design is enough, and whether it is like life.

python -m tests.benchmarks.questions [--repeats N] [--seed S]
"""

import itertools

import numpy as np
import polars as pl

import advisor
from advisor.models import build
from tests.benchmarks.common import arguments, in_parallel, table

FACTORS = {"servers": (1, 2, 4), "buffer": (5, 20), "order": ("fifo", "lifo"), "colour": (0, 7)}


def grid(runs, **factors):
    rows = itertools.product(*factors.values(), range(1, runs + 1))
    return pl.DataFrame(list(rows), schema=[*factors, "run"], orient="row")


def delay(cells):
    """Two factors matter, each through the other. Its mean falls by 18.75 from 1 server to 4."""
    return 20 / cells["servers"].to_numpy() * np.where(cells["buffer"] == 5, 1.5, 1)


def factorial(runs, shape, *, luck=0.0, lost=0.0, missing=0.0):
    def trial(rng):
        cells = grid(runs, **FACTORS)
        shared = 1 + luck * rng.uniform(-1, 1, runs)[cells["run"].to_numpy() - 1]
        noise = rng.gamma(shape, 1 / shape, len(cells))
        kept = (rng.random(len(cells)) >= lost) & np.repeat(rng.random(24) >= missing, runs)
        log = cells.with_columns(delay=delay(cells) * shared * noise).filter(kept)
        found = advisor.analyze(log, by=list(FACTORS), replication="run").effects
        servers = next(effect for effect in found if effect.factors == ("servers",))
        inert = any(own.clear and {*own.factors} & {"order", "colour"} for own in found)
        # With cells missing, the average over the other factors is another one.
        yield servers.clear, not inert and (missing or -18.75 in servers.interval)

    return trial


def nothing_matters(rng):
    cells = grid(3, **FACTORS)
    noise = {name: rng.exponential(size=len(cells)) for name in ("wait", "cost", "loss")}
    found = advisor.analyze(cells.with_columns(**noise), by=list(FACTORS)).effects
    yield True, not any(effect.clear for effect in found)


def sampled(rng):
    rate, size, idle, other = rng.uniform(0.2, 0.85, 150), *rng.lognormal(0, 1, (3, 150))
    wait = rate / (1 - rate) * (1 + np.exp(-(np.log(size) ** 2))) * rng.gamma(20, 0.05, 150)
    columns = {"rate": rate, "size": size, "idle": idle, "other": other, "wait": wait}
    found = advisor.analyze(pl.DataFrame(columns), inputs=list(columns)[:-1]).effects
    clear = {factor for effect in found if effect.clear for factor in effect.factors}
    yield clear >= {"rate", "size"}, clear <= {"rate", "size"}


def scattered(settings, draw):
    """Three of five factors multiply, at settings that are drawn at random and run six times."""

    def trial(rng):
        points = np.unique(draw(rng, (settings, 5)), axis=0)
        cells = dict(zip("abcde", np.repeat(points, 6, axis=0).T, strict=True))
        cost = rng.normal(5 + 4 * cells["a"] * cells["b"] / cells["c"], 0.3)
        log = pl.DataFrame({**cells, "run": np.tile(range(6), len(points)), "cost": cost})
        found = advisor.analyze(log, by=list(cells), replication="run").effects
        clear = {factor for effect in found if effect.clear for factor in effect.factors}
        yield clear >= {*"abc"}, clear <= {*"abc"}

    return trial


def along(rng, curve, runs, levels=range(13)):
    cells = grid(runs, dose=levels)
    response = curve(cells["dose"].to_numpy()) + rng.normal(0, 0.25, len(cells))
    (effect,) = advisor.analyze(cells.with_columns(gain=response), by="dose").effects
    return effect.response


def tipping(runs, levels):
    def trial(rng):
        found = along(rng, lambda x: 10 / (1 + np.exp(8.4 - 2 * x)), runs, levels)
        ends = [float(end) for end in found.steepest]
        yield bool(ends), found.shape == "rises" and (not ends or ends[0] <= 4.2 <= ends[1])

    return trial


def best_value(rng):
    found = along(rng, lambda x: -((x - 7) ** 2) / 8, 6)
    yield found.shape == "peak", not found.turn or int(found.turn[0]) <= 7 <= int(found.turn[1])


def straight(rng):
    found = along(rng, lambda x: x / 4, 6)
    yield found.shape == "rises", not (found.turn or found.steepest or found.level_from)


def on_the_line(draw, settings, runs):
    def trial(rng):
        cells = grid(runs, design=[f"d{n}" for n in range(settings)])
        noise = draw(rng, (settings, runs)).ravel()
        found = advisor.analyze(cells.with_columns(wait=noise), targets="wait < 9.999").decision
        yield True, all(each.standing != "meets" for each in found.standings)

    return trial


def one_noisy(rng, size):
    return 10 + rng.normal(size=size) * np.append(5, np.ones(size[0] - 1))[:, None]


def cheapest(rng):
    cells = grid(8, servers=(1, 2, 4), buffer=(5, 20))
    cost = 10 * cells["servers"] + cells["buffer"] / 4 + rng.normal(0, 1, len(cells))
    log = cells.with_columns(delay=delay(cells) * rng.gamma(100, 0.01, len(cells)), cost=cost)
    found = advisor.analyze(log, targets="delay < 12.5", least="cost").decision
    yield found.choice is not None, found.choice in (None, {"servers": "2", "buffer": "20"})


def reality(gap, wanted):
    """The tolerance is 1, and both the model and the real series are correlated."""

    def trial(rng):
        own, real = (build("ar1", {"phi": 0.7, "mean": mean}) for mean in (5 + gap, 5))
        found = advisor.analyze(own.sample(rng, 5000), observed=real.sample(rng, 800), tolerance=1)
        (standing,) = (each.standing for each in found.agreements)
        yield wanted is None or standing == wanted, standing != "agrees" or gap < 1

    return trial


CASES = {
    "effects, 24 settings of 4 lopsided runs": factorial(4, 4),
    "the same with shared seeds": factorial(6, 20, luck=0.4),
    "with runs and settings missing": factorial(4, 10, lost=0.2, missing=0.15),
    "with one run of each": factorial(1, 100),
    "no effect on 3 exponential outputs": nothing_matters,
    "4 drawn inputs, one through a hump": sampled,
    "60 settings drawn from a grid of 1,024": scattered(60, lambda r, n: r.integers(2, 6, n)),
    "60 settings drawn from five ranges": scattered(60, lambda r, n: r.uniform(2, 5, n)),
    "where 13 levels of 6 runs tip": tipping(6, range(13)),
    "where 49 single runs tip": tipping(1, np.arange(49) / 4),
    "where the best value lies": best_value,
    "a straight line, with no more claimed": straight,
    "12 settings of 5 runs just over a target": on_the_line(
        lambda r, n: r.gamma(3, 10 / 3, n), 12, 5
    ),
    "the same, one of them 5 times as noisy": on_the_line(one_noisy, 12, 5),
    "the cheapest of 6 that meets a target": cheapest,
    "a model that matches reality": reality(0, "agrees"),
    "one just beyond the tolerance": reality(1.001, None),
    "one twice as far": reality(2, "differs"),
}


def score(name, repeats, seed):
    """The shares of studies in which the finding is made, and in which anything is wrong."""
    rng = np.random.default_rng([seed, *name.encode()])
    found, right = np.array([own for _ in range(repeats) for own in CASES[name](rng)], bool).T
    return found.mean(), np.mean(~right)


def main():
    options = arguments(__doc__, 300)
    tasks = [(name, options.repeats, options.seed) for name in CASES]
    scores = zip(CASES, in_parallel(score, tasks, options.jobs), strict=True)
    rows = [[name, f"{found:.1%}", f"{wrong:.1%}"] for name, (found, wrong) in scores]
    table(["Question", "Found", "Some claim is wrong"], rows)


if __name__ == "__main__":
    main()
