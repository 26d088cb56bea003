"""Speed on one series of M/M/1 waits at load 0.9, beside ArviZ, kim-convergence and pymbar.

Needs: pip install arviz kim-convergence pymbar. It writes 200 MB to a temporary folder.
"""

import logging
import multiprocessing
import subprocess
import sys
import tempfile
import time
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
import polars as pl

import advisor
from advisor.models import build
from tests.benchmarks.common import table

MODEL = build("mm1", {"load": 0.9})
TRIES = 15
PATIENCE = 60  # seconds that a peer gets


def waits(length, seed=1):
    chunks = MODEL.chunks(np.random.default_rng(seed), min(length, 10**6))
    return np.concatenate([next(chunks) for _ in range(max(1, length // 10**6))])


def best_of(times, work):
    def once():
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(times))


def arviz_work(values):
    import arviz

    return lambda: (arviz.ess(values[None, :]), arviz.mcse(values[None, :]))


def kim_work(values):
    import kim_convergence as kim

    def work():
        cut = kim.mser_m(values)[1]
        kim.estimate_equilibration_length(values[cut:], fft=True, nskip=max(1, len(values) // 200))

    return work


def pymbar_work(values):
    from pymbar import timeseries

    return lambda: timeseries.detect_equilibration(values)


def _time_peer(prepare, length, pipe):
    warnings.simplefilter("ignore")
    logging.disable(logging.CRITICAL)
    work = prepare(waits(length))
    pipe.send("ready")
    for _ in range(TRIES):
        pipe.send(best_of(1, work))


def peer_seconds(prepare, length):
    """The best of several, in a process that can be stopped. None if it took too long."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_time_peer, args=(prepare, length, theirs))
    process.start()
    theirs.close()
    ours.recv()
    times = []
    while len(times) < TRIES and sum(times) < PATIENCE / 6 and ours.poll(PATIENCE):
        times.append(ours.recv())
    process.kill()
    return min(times, default=None)


def command_seconds(*words, times=5):
    return best_of(
        times,
        lambda: subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True),
    )


def against_peers():
    rows, peers = [], dict.fromkeys([arviz_work, kim_work, pymbar_work], True)
    for length in (10**4, 10**5, 10**6, 10**7):
        values = waits(length)
        ours = best_of(TRIES, lambda values=values: advisor.analyze(values))
        peers = {peer: finished and peer_seconds(peer, length) for peer, finished in peers.items()}
        cells = [f"{s:.4f} s" if s else f"over {PATIENCE} s" for s in peers.values()]
        rows.append([f"{length:,}", f"{ours:.4f} s", *cells, f"{peers[arviz_work] / ours:.2f}"])
    table(
        ["Values", "advisor.analyze", "ArviZ", "kim-convergence", "pymbar", "ArviZ ÷ advisor"], rows
    )


def the_rest(folder):
    values, file = waits(10**7), folder / "waits.csv"
    tracemalloc.start()
    advisor.analyze(values)
    extra = tracemalloc.get_traced_memory()[1] / values.nbytes
    tracemalloc.stop()
    pl.DataFrame({"wait": values}).write_csv(file)
    bare = command_seconds("-c", f"import polars; polars.read_csv({str(file)!r})")
    plain = command_seconds("-m", "advisor", "analyze", file)
    report = command_seconds(
        "-m", "advisor", "analyze", file, "--report", folder / "r.html", times=3
    )
    floor, helping = (
        command_seconds(*words, times=15)
        for words in (("-c", "import typer, rich.console"), ("-m", "advisor", "--help"))
    )
    table(
        ["Work", "Measured", "Against"],
        [
            ["Extra memory, 10 million values", f"{extra:.2f} times the array", ""],
            [
                "`advisor analyze`, 10 million rows",
                f"{plain:.2f} s",
                f"{plain / bare:.1f} times polars alone ({bare:.2f} s)",
            ],
            ["A report on top", f"{report - plain:.2f} s", ""],
            [
                "`advisor --help`",
                f"{helping:.3f} s",
                f"{helping / floor:.1f} times importing typer and rich ({floor:.3f} s)",
            ],
            ["A million M/M/1 waits, simulated", f"{best_of(3, lambda: waits(10**6)):.3f} s", ""],
        ],
    )


def growth():
    shapes = {
        "10 million → 100 million values": lambda scale: waits(10**7 * scale),
        "50 → 500 outputs of 10,000": lambda scale: {
            str(i): waits(10**4, i) for i in range(50 * scale)
        },
        "1,000 → 10,000 replications of 5,000": lambda scale: [
            waits(5000, i) for i in range(1000 * scale)
        ],
    }
    rows = []
    for name, make in shapes.items():
        seconds, peaks = [], []
        for data in map(make, (1, 10)):
            seconds.append(best_of(2, lambda data=data: advisor.analyze(data)))
            tracemalloc.start()
            advisor.analyze(data)
            peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
            tracemalloc.stop()
        rows.append(
            [name, "{:.2f} → {:.2f} s".format(*seconds), "{:,.0f} → {:,.0f} MiB".format(*peaks)]
        )
    table(["Ten times the data", "Time", "Extra memory"], rows)


if __name__ == "__main__":
    against_peers()
    with tempfile.TemporaryDirectory() as scratch:
        the_rest(Path(scratch))
    growth()
