"""Plans followed, differences and derived measures, on models whose answers are known."""

import math
from functools import partial

import numpy as np
import polars as pl
from scipy import signal

import advisor
from advisor.models.clinic import Clinic
from tests.benchmarks.common import arguments, in_parallel, table

PRECISION = 0.1


def clinic_log(clinics, rng, runs, hours, *, backlog=0, common=False, columns=("wait", "stay")):
    shared, frames = rng.integers(2**32, size=runs), []
    for name, clinic in clinics.items():
        for run, seed in enumerate(shared if common else rng.integers(2**32, size=runs), 1):
            log = clinic.log(np.random.default_rng(seed), hours, backlog)
            labels = {"scenario": name, "run": run, "arrival": log["arrival"]}
            frames.append(pl.DataFrame(labels | {key: log[key] for key in columns}))
    return pl.concat(frames)


def signals(rng, runs, length):
    """A quick output, a slow one that starts far off, a constant, and one with a mean of zero."""
    n = round(length)

    def ar1(phi, deviation):
        noise = rng.normal(size=(runs, n)) * deviation * math.sqrt(1 - phi**2)
        return signal.lfilter([1], [1, -phi], noise).ravel()

    time = np.tile(np.arange(1, n + 1), runs)
    return pl.DataFrame(
        {
            "run": np.repeat(np.arange(1, runs + 1), n),
            "time": time,
            "quick": 5 + ar1(0.5, 4),
            "slow": 2 + 12 * 0.98**time + ar1(0.98, 2.5),
            "balance": ar1(0.5, 1),
        }
    )


def days(rng, runs, _):
    labels = {"scenario": np.repeat(["base", "new"], runs), "run": np.tile(np.arange(runs), 2)}
    draws = {"cost": rng.gamma(4, 25, 2 * runs), "served": rng.normal(100, 15, 2 * runs)}
    return pl.DataFrame(labels | draws)


TWO = {"base": Clinic(), "more": Clinic(doctors=4)}
# Each model with its pilot's runs and their length.
MODELS = {
    "clinic, 2 scenarios, 10 runs": (partial(clinic_log, TWO), 10, 400),
    "clinic with a backlog, 10 runs": (partial(clinic_log, TWO, backlog=60), 10, 400),
    "clinic, 3 runs": (partial(clinic_log, TWO), 3, 1000),
    "clinic, 1 run": (partial(clinic_log, TWO), 1, 3000),
    "quick, slow and zero-mean signals, 10 runs": (signals, 10, 2000),
    "a result for each of 15 runs": (days, 15, None),
}


def followed(name, seed, repeat):
    """Makes the planned runs afresh, with the warm-up set in the model, and analyses them.

    Gives whether that was enough, the work, and the work that would just have done: what was kept
    of the runs, times the square of the widest interval over the wanted one.
    """
    model, runs, length = MODELS[name]
    rng = np.random.default_rng([seed, repeat, *name.encode()])
    plan = advisor.analyze(model(rng, runs, length), precision=PRECISION).plan
    if plan.runs is None:
        return False, 0, math.inf
    frame, warmup, length = (
        model(rng, plan.runs, plan.run_length),
        plan.warmup_time,
        plan.run_length,
    )
    if warmup:
        frame = frame.filter(pl.col("time" if "time" in frame.columns else "arrival") >= warmup)
    results = [a for a in advisor.analyze(frame).advice if a.output != "balance"]
    widest = max(advice.precision or math.inf for advice in results)
    kept = plan.runs * (length - warmup if length else 1)
    return widest <= PRECISION, plan.runs * (length or 1), kept * (widest / PRECISION) ** 2


def plans(repeats, seed, jobs):
    for name in MODELS:
        tasks = [(name, seed, repeat) for repeat in range(repeats)]
        enough, work, least = np.array(in_parallel(followed, tasks, jobs)).T
        yield name, f"{enough.mean():.0%}", f"{np.median(work) / np.median(least):.2f}"


def results_table(rng, means, runs, law, correlation=0.0):
    shared = rng.normal(size=runs)
    frames = []
    for place, mean in enumerate(means):
        normal = math.sqrt(correlation) * shared + math.sqrt(1 - correlation) * rng.normal(
            size=runs
        )
        labels = {"scenario": f"s{place}" if place else "base", "run": np.arange(1, runs + 1)}
        frames.append(pl.DataFrame(labels | {"y": mean * law(normal)}))
    return pl.concat(frames), {"y": {f"s{i}" if i else "base": m for i, m in enumerate(means)}}


def _normal(z):
    return 1 + 0.2 * z


def _lognormal(z):
    return np.exp(0.8 * z - 0.32)


def clinics_table(rng, clinics, runs, hours, common=False):
    truth = {key: {name: c.truth[key] for name, c in clinics.items()} for key in ("wait", "stay")}
    return clinic_log(clinics, rng, runs, hours, common=common), truth


SAME = dict.fromkeys(["base", "b", "c"], Clinic(rate=4))
UNLIKE = {"base": Clinic(), "more": Clinic(doctors=4), "quicker": Clinic(visit=0.475)}
STUDIES = {
    "2 equal, 10 normal results": lambda r: results_table(r, [1, 1], 10, _normal),
    "5 equal, 10 normal results": lambda r: results_table(r, [1] * 5, 10, _normal),
    "2 equal, 30 lognormal results": lambda r: results_table(r, [1, 1], 30, _lognormal),
    "2 equal, correlated 0.6": lambda r: results_table(r, [1, 1], 10, _normal, 0.6),
    "2 unequal, 30 lognormal results": lambda r: results_table(r, [1, 0.3], 30, _lognormal),
    "2 unequal, lognormal, correlated 0.9": lambda r: results_table(
        r, [1, 0.7], 30, _lognormal, 0.9
    ),
    "3 equal clinics, 10 runs": lambda r: clinics_table(r, SAME, 10, 300),
    "3 unequal clinics, 10 runs": lambda r: clinics_table(r, UNLIKE, 10, 400),
    "3 unequal clinics, common seeds": lambda r: clinics_table(r, UNLIKE, 10, 400, common=True),
    "3 unequal clinics, 1 run": lambda r: clinics_table(r, UNLIKE, 1, 4000),
}


def compared(name, seed, repeat):
    """Whether all differences hold, in units and in percent, and whether any was paired."""
    frame, truth = STUDIES[name](np.random.default_rng([seed, repeat, *name.encode()]))
    found = [d for d in advisor.analyze(frame, by="scenario").differences if d.interval]
    holds, holds_relative = True, True
    for each in found:
        own, base = (truth[each.output][key] for key in (each.setting["scenario"], "base"))
        holds &= own - base in each.interval
        holds_relative &= not each.relative_interval or own / base - 1 in each.relative_interval
    return holds, holds_relative, any(each.paired for each in found)


def differences(repeats, seed, jobs):
    for name in STUDIES:
        count = repeats * (3 if "clinic" in name else 20)
        found = np.array(in_parallel(compared, [(name, seed, n) for n in range(count)], jobs))
        yield name, f"{count:,}", *(f"{share:.1%}" for share in found.mean(axis=0))


LOGS = {"10 runs, all served": (10, 400, False), "1 run, only the finished": (1, 4000, True)}
DERIVED = ("throughput", "queue-length", "number-in-system", "utilisation")


def derived(name, seed, repeat):
    runs, hours, cut_off = LOGS[name]
    clinic, rng = Clinic(rate=4.5), np.random.default_rng([seed, repeat, *name.encode()])
    frame = clinic_log({"a": clinic}, rng, runs, hours, columns=("start", "end", "wait", "stay"))
    frame = frame.filter(pl.col("end") < hours) if cut_off else frame
    results = advisor.analyze(frame, column="wait/stay", derive=DERIVED, capacity=clinic.doctors)
    truth = clinic.truth | {"wait/stay": clinic.truth["wait"] / clinic.truth["stay"]}
    reliable = {
        a.output: truth[a.output] not in a.interval
        for a in results.advice
        if a.verdict == "reliable"
    }
    return [(key in reliable, reliable.get(key, False)) for key in (*DERIVED, "wait/stay")]


def measures(repeats, seed, jobs):
    for name in LOGS:
        found = np.array(in_parallel(derived, [(name, seed, n) for n in range(2 * repeats)], jobs))
        yield name, *(f"{answered:.0%} / {missed:.1%}" for answered, missed in found.mean(axis=0))


def main():
    given = arguments(__doc__, repeats=100)
    run = given.repeats, given.seed, given.jobs
    table(["Pilot", "Plan is enough", "Work ÷ least"], plans(*run))
    table(["Settings", "Studies", "All hold", "In percent", "Paired"], differences(*run))
    table(["Log", *DERIVED, "wait/stay"], measures(*run))


if __name__ == "__main__":
    main()
