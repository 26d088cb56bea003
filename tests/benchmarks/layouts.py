"""How tables are understood: queueing studies with known series, saved in many ways.

    python -m tests.benchmarks.layouts [--repeats N] [--seed S]

The studies are awkward on purpose. Waits are correlated and start empty, some outputs are small
whole numbers, seeds may be shared between settings, runs get lost, and factors may count from 1.
"""

import itertools
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

import advisor
from advisor.series.reading import read_files
from reports.record.options import ReadOptions
from tests.benchmarks.common import arguments, in_parallel, table

TELLING = {
    "run": ["run", "Replication", "rep_no", "Lauf"],
    "serial": ["RunId", "sim_id"],
    "seed": ["seed", "rng_seed"],
    "clock": ["time", "minute", "Step"],
    "arrival": ["arrival", "arrival_time"],
    "entity": ["customer", "order_id"],
    "factors": ["clerks", "lanes", "mean_gap", "shift_plan", "stock"],
    "words": ["scenario", "discipline"],
    "outputs": ["wait", "total_cost", "late"],
    "level": ["queue", "in_system"],
    "measure": ["kpi", "variable"],
    "value": ["value"],
}
MUTE = {kind: [f"{kind[:2]}{kind[-1]}q{n}" for n in range(5)] for kind in TELLING}
VOCABULARIES = {"telling names": TELLING, "names that say nothing": MUTE}
WORDS = ["today", "express", "shared line", "self service"]
OUTCOMES = ("right", "asked", "stopped", "wrong")


@dataclass
class Case:
    files: dict[str, pl.DataFrame]
    truth: list[tuple[int, int, float]]  # each series' runs, values, and sum of values
    habits: list[str]


def waits(rng, load, length):
    """M/M/1 from empty, by Lindley's recursion as a walk less its running minimum."""
    gaps = rng.exponential(1 / load, length)
    walk = np.cumsum(rng.exponential(1, length) - gaps)
    return gaps.cumsum(), walk - np.minimum(np.minimum.accumulate(walk), 0)


def one_run(rng, shape, names, load, price):
    length = 300 if shape == "snapshots" else int(rng.integers(250, 400))
    times, wait = waits(rng, load, length)
    cost = price * (1 + wait / 20) + rng.normal(0, 1, length)
    values = dict(zip(names["outputs"], [wait, cost, (wait > 3) * 1.0], strict=True))
    if shape == "results":
        whole = [wait.mean(), cost.mean(), wait.max() // 4]
        return {name: np.round([x], 5) for name, x in zip(values, whole, strict=True)}
    values = {name: each.round(4) for name, each in values.items()}
    if shape == "entities":
        numbers = np.arange(1.0, length + 1)
        return {names["entity"]: numbers, names["arrival"]: times.round(4), **values}
    if shape == "snapshots":
        return {names["clock"]: np.arange(length) * names["step"], **values}
    level = np.abs(rng.choice([-1.0, 1.0], length).cumsum() % 10 - 5) + price // 5
    return {names["clock"]: times.round(4), names["level"]: level}


def factor_values(rng, names):
    values = {}
    for name in names["factors"][: rng.choice(4, p=[0.25, 0.4, 0.25, 0.1])]:
        start, step = [(1, 1), (2, 1), (10, 10), (0.6, 0.1), (0, 1)][rng.integers(5)]
        values[name] = [round(start + step * k, 2) + 0.0 for k in range(rng.integers(2, 4))]
    if values and rng.random() < 0.35:
        values.popitem()
        values[names["words"]] = WORDS[: rng.integers(2, 5)]
    return values


def invent(rng, vocabulary):
    names = {kind: str(rng.choice(words)) for kind, words in vocabulary.items()}
    names["factors"] = vocabulary["factors"]
    names |= {"outputs": vocabulary["outputs"][:3], "step": float(rng.choice([1, 5, 0.5]))}
    shape = str(
        rng.choice(["results", "entities", "snapshots", "changes"], p=[0.4, 0.25, 0.25, 0.1])
    )
    factors = factor_values(rng, names)
    runs = int(rng.choice([5, 10, 15, 30] if shape == "results" else [1, 3, 6, 12]))
    habits = [
        shape,
        *(h for h in ("shared seeds", "lost runs") if runs > 3 and rng.random() < 0.25),
    ]
    seeds, frames = rng.integers(1, 2**32, 10_000), []
    grid = list(itertools.product(*(range(len(values)) for values in factors.values())))
    for setting, places in enumerate(grid):
        price = 20 + np.dot(places, [6, 4, 9][: len(places)])
        for run in range(runs):
            if "lost runs" in habits and run > 1 and rng.random() < 0.06:
                continue
            seed = seeds[run if "shared seeds" in habits else setting * runs + run]
            load = 0.8 - 0.08 * sum(places[:1])
            made = one_run(np.random.default_rng(seed), shape, names, load, price)
            labels = {name: factors[name][at] for name, at in zip(factors, places, strict=True)}
            hidden = {"_setting": setting, "_run": run, "_serial": len(frames), "_seed": int(seed)}
            constants = (pl.lit(value).alias(name) for name, value in (hidden | labels).items())
            frames.append(pl.DataFrame(made).select(*constants, pl.all()))
    whole = pl.concat(frames, how="vertical_relaxed")
    outputs = [names["level"]] if shape == "changes" else names["outputs"][: rng.integers(1, 4)]
    whole = whole.drop(set(names["outputs"]) - set(outputs), strict=False)
    truth = [
        (part["_run"].n_unique(), len(part), part[output].sum())
        for part in whole.partition_by("_setting")
        for output in outputs
    ]
    files = saved(rng, whole, names, list(factors), outputs, habits)
    return Case(files, truth, habits)


def saved(rng, whole, names, factors, outputs, habits):
    shape, several = habits[0], whole["_run"].max() > 0
    one_word = len(factors) == 1 and whole[factors[0]].dtype == pl.String
    ways = {"one file": pl.lit("study")}
    if one_word:
        ways["files named by setting"] = pl.col(factors[0])
    if shape != "results" and several:
        ways["a file for each run"] = pl.format("out{}", "_serial")
        if one_word:
            ways["files named by setting and run"] = pl.format("{}_{}", factors[0], "_run")
    if shape != "results" and not several and not factors:
        ways["one run in parts"] = pl.format("log{}", pl.int_range(pl.len()) * 3 // pl.len())
    way = str(rng.choice(["one file", *ways]))
    whole = whole.with_columns(_file=ways[way]).drop(factors if "named" in way else [])
    numberings = {
        "runs within settings": {names["run"]: pl.col("_run") + int(rng.integers(2))},
        "runs throughout": {names["serial"]: pl.col("_serial")},
        "runs both ways": {names["serial"]: pl.col("_serial"), names["run"]: pl.col("_run")},
        "runs by seed": {names["seed"]: pl.col("_seed")},
        "runs with seeds": {names["run"]: pl.col("_run") + 1, names["seed"]: pl.col("_seed")},
    }
    habits.append(way)
    if several and way in ("one file", "files named by setting"):
        habits.append(numbering := str(rng.choice(list(numberings))))
        whole = whole.with_columns(**numberings[numbering])
    orders = {"nested": whole, "runs outermost": whole.sort("_run", maintain_order=True)}
    if shape == "results":
        orders["shuffled"] = whole[rng.permutation(len(whole))]
    if shape == "snapshots":
        orders["sorted by time"] = whole.sort(names["clock"], maintain_order=True)
    habits.append(order := str(rng.choice(list(orders))))
    extras = [h for h in ("index", "parameter", "long", "mixed columns") if rng.random() < 0.25]
    habits += [h for h in extras if h != "long" or (len(outputs) > 1 and shape != "entities")]
    whole = orders[order].with_columns(horizon=480) if "parameter" in habits else orders[order]
    if "long" in habits:
        kept = [name for name in whole.columns if name not in outputs]
        whole = whole.unpivot(index=kept, variable_name=names["measure"], value_name=names["value"])
    if "mixed columns" in habits:
        whole = whole.select(*map(str, rng.permutation(whole.columns)))
    files = {}
    for (stem,), part in whole.partition_by("_file", as_dict=True).items():
        part = part.select(pl.exclude("^_.*$"))
        files[f"{stem}.csv"] = part.with_row_index("Unnamed: 0") if "index" in habits else part
    return files


def write(case, folder):
    for name, frame in case.files.items():
        frame.write_csv(Path(folder, name))
    return [Path(folder, name) for name in case.files]


def series_of(reading):
    """Results may be taken as the values of one run without harm, so they count as one."""
    return {
        name: (len(output.runs), output.observations, sum(run.sum() for run in output.runs))
        for name, output in reading.items()
    }


def judge(reading, truth):
    def same(found, true):
        runs = 1 if true[0] == true[1] else true[0]
        return found[:2] == (runs, true[1]) and np.isclose(found[2], true[2], rtol=1e-9)

    found = series_of(reading)
    strangers = {
        name: reading[name] for name in found if not any(same(found[name], t) for t in truth)
    }
    verdicts = [advisor.analyze(output).verdict for output in strangers.values()]
    if "reliable" in verdicts:
        return "wrong"
    complete = all(any(same(each, true) for each in found.values()) for true in truth)
    doubted = any(output.origin.layout.doubts for output in reading.values())
    return "right" if complete and not doubted and set(verdicts) <= {"constant"} else "stopped"


def outcome(paths, truth, patience=4, **options):
    """ "asked" means that answering truthfully leads to the right series."""
    try:
        return judge(read_files(paths, ReadOptions(**options)), truth)
    except advisor.Question as question:
        choices = question.choices if patience else ()
        answered = (outcome(paths, truth, patience - 1, **options | c.options) for c in choices)
        return "asked" if {"right", "asked"} & set(answered) else "stopped"
    except advisor.InputError:
        return "stopped"


def case_of(vocabulary, seed, number):
    return invent(np.random.default_rng([seed, number]), VOCABULARIES[vocabulary])


def attempt(vocabulary, seed, number):
    case = case_of(vocabulary, seed, number)
    with tempfile.TemporaryDirectory() as folder:
        return outcome(write(case, folder), case.truth)


def main():
    options = arguments(__doc__, repeats=1000)
    rows = []
    for name in VOCABULARIES:
        tasks = [(name, options.seed, number) for number in range(options.repeats)]
        tally = Counter(in_parallel(attempt, tasks, options.jobs))
        rows.append([name, *(f"{tally[each] / options.repeats:.1%}" for each in OUTCOMES)])
    table(["Columns", *(name.capitalize() for name in OUTCOMES)], rows)


if __name__ == "__main__":
    main()
