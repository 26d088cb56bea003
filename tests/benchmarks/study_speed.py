"""Speed on whole studies, beside the pandas script that people write instead.

It writes 800 MB to a temporary folder, and needs a system with `wait4`.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl

import advisor
from advisor.models import build
from tests.benchmarks.common import table

SCRIPT = """
import sys, pandas as pd
from scipy import stats
runs = pd.read_csv(sys.argv[1]).drop(columns="time").groupby(["scenario", "run"]).mean()
each = runs.groupby("scenario")
print(each.mean(), each.sem() * stats.t.ppf(0.975, each.count() - 1))
"""
SWEEP_SCRIPT = """
import sys, pandas as pd
from scipy import stats
each = pd.read_csv(sys.argv[1]).drop(columns="run").groupby(["agents", "rate"])
print(each.mean(), each.sem() * stats.t.ppf(0.975, each.count() - 1))
"""
RUNS, OUTPUTS = 12, 8


def write_study(path, settings, rows):
    """Half the outputs are queues that start empty, and half autoregressions that start far off."""
    rng = np.random.default_rng(1)
    with path.open("wb") as file:
        for setting, load in enumerate(np.linspace(0.5, 0.8, settings)):
            models = [build("ar1", {"phi": load, "start": 0}), build("mm1", {"load": load})]
            name = f"design {setting}" if setting else "base"
            for run in range(1, RUNS + 1):
                outputs = {f"y{i}": models[i % 2].sample(rng, rows) for i in range(OUTPUTS)}
                keys = {"scenario": name, "run": run, "time": np.arange(1, rows + 1)}
                frame = pl.DataFrame(keys | outputs)
                frame.write_csv(file, include_header=not file.tell(), float_precision=4)


def whole_process(*words):
    """Its seconds, and its peak memory in MiB."""
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, *map(str, words)], **quiet) as child:
        _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, words
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def write_sweep(path, settings):
    """Two factors, with one row for each of ten runs and three outputs."""
    rng = np.random.default_rng(2)
    levels = np.meshgrid(np.arange(1, settings // 50 + 1) * 5, np.arange(1, 51) / 100, range(10))
    agents, rate, run = (own.ravel() for own in levels)
    outputs = {
        "wait": rng.gamma(9, (20 + agents / 10 + 40 * rate) / 9),
        "cost": rng.normal(100 + agents / 5 + 100 * rate, 5),
        "served": rng.poisson(300 + 100 * rate),
    }
    pl.DataFrame({"agents": agents, "rate": rate, "run": run, **outputs}).write_csv(path)


def side_by_side(title, file, script, rounds):
    """The three take turns, so that a slow spell of the machine falls on them all."""
    page, analyze = file.with_suffix(".html"), ("-m", "advisor", "analyze", file)
    works = [("-c", script, file), analyze, (*analyze, "--report", page)]
    turns = [[whole_process(*words) for words in works] for _ in range(rounds)]
    (script, _), (plain, memory), (report, _) = np.median(turns, axis=0)
    return [
        title,
        f"{script:.2f} s",
        f"{plain:.2f} s ({plain / script:.2f})",
        f"{report:.2f} s ({report / script:.2f})",
        f"{memory:,.0f} MiB",
        f"{page.stat().st_size / 1e6:.1f} MB",
    ]


def studies(file):
    for settings, rows, rounds in ((5, 10_000, 9), (5, 100_000, 3), (50, 10_000, 3)):
        write_study(file, settings, rows)
        yield side_by_side(f"{settings} × {RUNS} × {rows:,} × {OUTPUTS}", file, SCRIPT, rounds)
    for settings, rounds in ((200, 5), (2000, 3)):
        write_sweep(file, settings)
        yield side_by_side(f"{settings:,} × 10 × 1 × 3", file, SWEEP_SCRIPT, rounds)


def main():
    # As an installation does; pandas has been.
    for package in ("advisor", "estimators", "knowledge", "reports"):
        compileall.compile_dir(Path(advisor.__file__).parents[1] / package, quiet=1)
    titles = ["Settings × runs × rows × outputs", "The script", "`advisor analyze`"]
    with tempfile.TemporaryDirectory() as scratch:
        rows = list(studies(Path(scratch) / "study.csv"))
    table([*titles, "With `--report`", "Peak memory", "Report"], rows)


if __name__ == "__main__":
    main()
