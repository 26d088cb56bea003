import argparse
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor


def arguments(description, repeats):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--repeats", type=int, default=repeats)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    return parser.parse_args()


def table(titles, rows):
    lines = [titles, ["---"] * len(titles), *rows]
    print("\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines), end="\n\n")
    sys.stdout.flush()


def in_parallel(function, tasks, jobs):
    """Workers are spawned, since polars hangs in a fork."""
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(function, *zip(*tasks, strict=True)))
