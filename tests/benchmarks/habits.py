"""How tables are understood when a clean study is saved with one of a modeller's habits.

    python -m tests.benchmarks.habits [--repeats N] [--seed S]

A careful person could read every case from its files, or after one question. Each is read with no
options, and again with its roles stated, if `read` has options that can state them.
"""

import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

import advisor
from tests.benchmarks.common import arguments, in_parallel, table
from tests.benchmarks.layouts import OUTCOMES, waits

NAMES = {
    "factor": ["docks", "pickers", "Tellers", "n_agv", "pumps"],
    "design": ["policy", "Layout", "case", "config", "option"],
    "run": ["Run", "trial", "iteration", "replicate", "Lauf"],
    "clock": ["t", "sim_time", "hour", "tick"],
    "output": ["turnaround", "lead_time", "latency_ms", "Sojourn", "Wartezeit"],
    "second": ["revenue", "energy_kwh", "distance"],
    "file": ["summary.csv", "experiment.csv", "sim_output.csv", "kpis_final.csv"],
}
DESIGNS = ["fifo sjf edd", "current proposed", "push pull hybrid kanban", "north south central"]
ODD_LABELS = ["3 3a 4", "2.1 2.10 2.2", "0 15 inf", "-5% as-is +5%", "None 2 4", "1e3 1e4 off"]
LARGE = 5000  # the second output lies above this, so it is known whatever it is called


@dataclass
class Case:
    files: dict[str, pl.DataFrame]
    truth: list[tuple[int, float]]  # the main output's runs and mean, for each setting
    output: str
    stated: dict | None


class Study:
    """`rows` has a row for each run or, in a log, for each step. `levels` are a factor's values."""

    def __init__(self, rng, *, log=False, levels=None, runs=None):
        self.rng = rng
        self.factor = self.pick(NAMES["factor" if levels and levels[0] in range(99) else "design"])
        self.run, self.clock = self.pick(NAMES["run"]), self.pick(NAMES["clock"])
        self.output, self.second = self.pick(NAMES["output"]), self.pick(NAMES["second"])
        first, runs = int(rng.integers(2)), runs or int(rng.integers(*(4, 8) if log else (8, 21)))
        frames, self.truth = [], []
        for place, level in enumerate(levels or self.pick(DESIGNS).split()):
            logs = np.array([waits(rng, 0.7 - 0.08 * place, 300)[1] for _ in range(runs)])
            values = (logs if log else logs.mean(axis=1, keepdims=True)).round(4)
            self.truth.append((runs, values.mean()))
            for number, each in enumerate(values, first):
                clock = {self.clock: np.arange(len(each))} if log else {}
                second = rng.normal(2 * LARGE + 400 * place, 150, len(each)).round(2)
                columns = {self.factor: level, self.run: number, **clock, self.output: each}
                frames.append(pl.DataFrame(columns | {self.second: second}))
        self.rows = pl.concat(frames)
        self.roles = {"by": self.factor, "replication": self.run, "column": self.output}
        self.roles |= {"time": self.clock} if log else {}

    def pick(self, choices):
        return choices[self.rng.integers(len(choices))]

    def split(self, *columns):
        return self.rows.partition_by(*columns, as_dict=True, include_key=False).items()

    def in_one_file(self, rows, **roles):
        return self.in_files({self.pick(NAMES["file"]): rows}, **self.roles | roles)

    def in_files(self, files, **stated):
        stated = {option: value for option, value in stated.items() if value}
        return Case(files, self.truth, self.output, stated or None)


def with_factors_and_seed_in_file_names(rng):
    s = Study(rng, log=True, levels=[0, 1, 2, 3], runs=4)
    form = s.pick(["{f}{a}_cranes{b}_seed{r}", "{f}={a},lifts={b},seed={r}", "{a}{f}-{b}bays-r{r}"])
    name, runs = f"{form}.csv".format, s.split(s.factor, s.run)
    files = {name(f=s.factor, a=2 + k // 2, b=1 + k % 2, r=r): rows for (k, r), rows in runs}
    return s.in_files(files, files_are="groups", column=s.output, time=s.clock)


def with_a_factor_in_file_names(rng):
    s = Study(rng, log=True, levels=[4, 8, 12, 20, 32], runs=1)
    form = s.pick(["{f}_{n}.csv", "yard_with_{n}_{f}.csv", "trace.{f}{n}.csv"])
    files = {form.format(f=s.factor, n=n): rows for (n, _), rows in s.split(s.factor, s.run)}
    return s.in_files(files, files_are="settings", column=s.output, time=s.clock)


def with_a_folder_for_each_setting(rng):
    s = Study(rng, log=rng.random() < 0.5)
    if "time" in s.roles:
        files = {f"{d}/{s.run}{r}.csv": rows for (d, r), rows in s.split(s.factor, s.run)}
        return s.in_files(files, files_are="groups", column=s.output, time=s.clock)
    files = {f"{design}/stats.csv": rows for (design,), rows in s.split(s.factor)}
    return s.in_files(files, files_are="settings", column=s.output, replication=s.run)


def with_measure_and_design_in_file_names(rng):
    s = Study(rng)
    form, title = s.pick(["{m}_{d}.csv", "{d}-{m}.csv"]), s.pick(["value", "result"])
    files = {
        form.format(m=measure, d=design): rows.select(s.run, pl.col(measure).alias(title))
        for (design,), rows in s.split(s.factor)
        for measure in (s.output, s.second)
    }
    return s.in_files(files)


def with_designs_in_columns(rng):
    s = Study(rng)
    wide = s.rows.pivot(s.factor, index=s.run, values=s.output)
    return s.in_files({f"{s.output}.csv": wide}, replication=s.run, column=wide.columns[1:])


def with_runs_in_columns(rng):
    s = Study(rng, log=True)
    title = pl.format(s.pick(["Run {}", "rep_{}", "seed{}"]), s.run)
    wide = s.rows.with_columns(_=title).pivot("_", index=[s.factor, s.clock], values=s.output)
    return s.in_one_file(wide, replication="columns", column=None)


def with_measures_in_rows_beside_their_mean(rng):
    s = Study(rng)
    long = s.rows.unpivot(index=[s.factor, s.run], variable_name=s.pick(["KPI", "Statistic"]))
    titled = long.with_columns(pl.format(s.pick(["Rep {}", "Trial_{}"]), s.run).alias(s.run))
    wide = titled.pivot(s.run, values="value")
    mean = pl.mean_horizontal(wide.columns[2:]).round(3).alias(s.pick(["Average", "mean", "Avg"]))
    return s.in_files({"report.csv": wide.with_columns(mean)})


def with_labels_that_partly_look_like_numbers(rng):
    s = Study(rng, log=rng.random() < 0.3, levels=str(rng.choice(ODD_LABELS)).split())
    return s.in_one_file(s.rows)


def with_a_wall_clock_stamp(rng):
    s = Study(rng, log=rng.random() < 0.3)
    seconds = 1_750_000_000 + rng.integers(1, 40, len(s.rows)).cumsum()
    stamps = s.pick([seconds, seconds.astype("datetime64[s]").astype(str)])
    name = s.pick(["logged_at", "created", "wall_time", "datetime"])
    return s.in_one_file(s.rows.insert_column(0, pl.Series(name, stamps)))


def with_results_repeated_on_each_row(rng):
    s = Study(rng, log=True)
    mean, peak = pl.col(s.second).mean().round(2), pl.col(s.output).max().cast(int)
    results = {s.pick(["run_score", "profit"]): mean, s.pick(["worst", "n_overtime"]): peak}
    repeated = (each.over(s.factor, s.run).alias(name) for name, each in results.items())
    return s.in_one_file(s.rows.with_columns(repeated))


def with_columns_that_move_together(rng):
    s = Study(rng, levels=[2, 3, 4, 6])
    level = pl.col(s.factor)
    tied = {s.pick(["staff", "floor_m2"]): 3 * level + 1, "budget": 1250.5 * level}
    return s.in_one_file(s.rows.with_columns(**tied, penalty=(60 * pl.col(s.output)).round(1)))


def with_a_footer_of_totals(rng):
    s = Study(rng)
    word, figure = s.pick([("Total", pl.sum), ("Overall", pl.mean), ("AVERAGE", pl.mean)])
    place = s.pick([s.factor, s.run])
    footer = s.rows.select(pl.lit(word).alias(place), figure(s.output, s.second).round(4))
    return s.in_one_file(pl.concat([s.rows, footer], how="diagonal_relaxed"))


def with_a_run_id_that_ends_in_no(rng):
    s = Study(rng, log=rng.random() < 0.5)
    name = s.pick(["sim_no", "exp_no", "TrialNo", "Test No", "batch_no"])
    number = s.pick([pl.col(s.run), pl.struct(s.factor, s.run).rle_id() + 1])
    rows = s.rows.with_columns(number.alias(s.run)).rename({s.run: name})
    return s.in_one_file(rows, replication=name)


def with_no_run_column(rng):
    s = Study(rng, levels=[None, [2, 4, 8]][rng.integers(2)])
    rows = s.pick([s.rows, s.rows.sort(s.run, maintain_order=True)])
    return s.in_one_file(rows.drop(s.run), replication=None, kind="replications")


def with_appended_runs(rng):
    s = Study(rng, log=True)
    return s.in_one_file(s.rows.drop(s.run), replication=None, blocks_are="runs")


HABITS = {k[5:].replace("_", " "): habit for k, habit in globals().items() if k.startswith("with_")}


def case_of(habit_name, seed, number):
    return HABITS[habit_name](np.random.default_rng([seed, number, *habit_name.encode()]))


def write(case, folder):
    for name, frame in case.files.items():
        Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
        frame.write_csv(Path(folder, name))
    return [Path(folder, name) for name in case.files]


def judge(results, case):
    # Where no column has the output's name, its results may be called anything.
    titled = any(case.output in frame.columns for frame in case.files.values())

    def same(advice, runs, mean):
        return advice.runs == runs and np.isclose(advice.raw_mean, mean, rtol=1e-7)

    def misread(advice):
        main = advice.output == case.output if titled else advice.raw_mean < 1.5 * LARGE
        return main and not any(same(advice, *true) for true in case.truth)

    if any(advice.verdict == "reliable" and misread(advice) for advice in results):
        return "wrong"
    complete = all(any(same(advice, *true) for advice in results) for true in case.truth)
    return "right" if complete else "stopped"


def outcome(paths, case, options, may_ask=False):
    try:
        return judge(advisor.analyze(advisor.read(paths, **options)).results(), case)
    except advisor.Question as question:
        answered = (outcome(paths, case, choice.options) for choice in question.choices)
        return "asked" if may_ask and "right" in answered else "stopped"
    except advisor.InputError:
        return "stopped"


def attempt(habit_name, seed, number):
    """The outcomes unaided and stated. The second is None if no options can state the roles."""
    case = case_of(habit_name, seed, number)
    with tempfile.TemporaryDirectory() as folder:
        paths = write(case, folder)
        stated = case.stated and outcome(paths, case, case.stated)
        return outcome(paths, case, {}, may_ask=True), stated


def shares(outcomes):
    tally = Counter(unaided for unaided, _ in outcomes)
    stated = [each == "right" for _, each in outcomes if each]
    unaided = (f"{tally[each] / len(outcomes):.1%}" for each in OUTCOMES)
    return [*unaided, f"{np.mean(stated):.1%}" if stated else "-"]


def main():
    options = arguments(__doc__, repeats=20)
    n = options.repeats
    tasks = [(name, options.seed, number) for name in HABITS for number in range(n)]
    done = in_parallel(attempt, tasks, options.jobs)
    rows = [[name.capitalize(), *shares(done[k * n :][:n])] for k, name in enumerate(HABITS)]
    table(["Habit", *map(str.capitalize, OUTCOMES), "Stated"], [*rows, ["Total", *shares(done)]])


if __name__ == "__main__":
    main()
