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
from tests.benchmarks.speed import best_of

SCRIPT = """
import sys, pandas as pd
from scipy import stats
runs = pd.read_csv(sys.argv[1]).drop(columns="time").groupby(["scenario", "run"]).mean()
each = runs.groupby("scenario")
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


def side_by_side(folder, settings, rows, rounds):
    """The three take turns, so that a slow spell of the machine falls on them all."""
    file, page = folder / "study.csv", folder / "study.html"
    write_study(file, settings, rows)
    analyze = ("-m", "advisor", "analyze", file)
    works = [("-c", SCRIPT, file), analyze, (*analyze, "--report", page)]
    turns = [[whole_process(*words) for words in works] for _ in range(rounds)]
    (script, _), (plain, memory), (report, _) = np.median(turns, axis=0)
    return [
        f"{settings} × {RUNS} × {rows:,} × {OUTPUTS}",
        f"{script:.2f} s",
        f"{plain:.2f} s ({plain / script:.2f})",
        f"{report:.2f} s ({report / script:.2f})",
        f"{memory:,.0f} MiB",
        f"{page.stat().st_size / 1e6:.1f} MB",
    ]


def sweep(settings):
    rng, levels = np.random.default_rng(2), np.repeat(np.arange(settings), 30)
    runs = np.tile(np.arange(1, 31), settings)
    frame = pl.DataFrame({"stock": levels, "run": runs, "cost": rng.normal(100 + levels, 5)})
    seconds = best_of(2, lambda: advisor.analyze(frame, by="stock"))
    return [f"{settings:,} × 30", f"{seconds:.1f} s", f"{1000 * seconds / settings:.2f} ms"]


def main():
    # As an installation does; pandas has been.
    for package in ("advisor", "estimators", "knowledge", "reports"):
        compileall.compile_dir(Path(advisor.__file__).parents[1] / package, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        sizes = ((5, 10_000, 9), (5, 100_000, 1), (50, 10_000, 1))
        rows = [side_by_side(Path(scratch), *size) for size in sizes]
    titles = ["Settings × runs × rows × outputs", "The script", "`advisor analyze`"]
    table([*titles, "With `--report`", "Peak memory", "Report"], rows)
    table(["Settings × results", "advisor.analyze", "For each setting"], map(sweep, (1000, 10_000)))


if __name__ == "__main__":
    main()
