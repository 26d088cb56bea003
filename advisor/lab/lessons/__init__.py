"""The lessons, each computed afresh from a seed, and the course that they make."""

from collections.abc import Callable

from advisor.lab.lessons import (
    batch_size,
    best_design,
    common_numbers,
    how_many_runs,
    naive,
    one_or_many,
    regeneration,
    runs_that_end,
    time_weighted,
    warm_up,
)
from reports.lesson import Lesson

# A lesson's number is its place here, so new ones go at the end.
LESSONS: dict[str, Callable[[int], Lesson]] = {
    "naive-interval": naive.build,
    "warm-up": warm_up.build,
    "batch-size": batch_size.build,
    "one-run-or-many": one_or_many.build,
    "regeneration": regeneration.build,
    "common-random-numbers": common_numbers.build,
    "how-many-runs": how_many_runs.build,
    "time-weighted-averages": time_weighted.build,
    "best-of-several": best_design.build,
    "runs-that-end": runs_that_end.build,
}
# Each part's title, what it is for, and its lessons in the order in which to take them.
COURSE = [
    (
        "Part 1: what goes wrong",
        "Three ways to get a confident wrong answer from a correct model. Start here.",
        ["naive-interval", "time-weighted-averages", "warm-up"],
    ),
    (
        "Part 2: intervals that hold",
        "Three cures for the trouble in lesson 1. The one on regeneration can be left out.",
        ["batch-size", "one-run-or-many", "regeneration"],
    ),
    (
        "Part 3: experiments that decide something",
        "How much to run, and how to compare designs. These need only lessons 1 and 4.",
        ["how-many-runs", "runs-that-end", "common-random-numbers", "best-of-several"],
    ),
]


def number_of(name: str) -> int:
    return list(LESSONS).index(name) + 1


def file_of(name: str, *, solutions: bool) -> str:
    """Of a lesson, or of the course's "index"."""
    stem = f"{number_of(name)}-{name}" if name in LESSONS else name
    return f"{stem}-solutions.html" if solutions else f"{stem}.html"
