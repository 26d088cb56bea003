"""What must not matter: an unrelated column, the name of an unused one, and scenarios' labels."""

import itertools
import re
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import polars as pl
import pytest

import advisor
from tests.benchmarks.layouts import TELLING, WORDS, case_of, write

NAMES = ["time", "run", "seed", "scenario", "weight", "metric", "id", "departure", "seen", "zq"]
NOISE = {
    "fractions": lambda rng, n: rng.random(n).round(4),
    "counts": lambda rng, n: rng.integers(0, 5, n),
    "words": lambda rng, n: rng.choice(["red", "green", "blue"], n),
    "constant": lambda rng, n: np.full(n, 7),
}
LABELS = ["1.1 1.10 1.2 1.20", "1 1b 2 2b", "NA EU null SA", "base +10% +20% -10%", "07 7 x 7.0"]
OUTPUTS = {*TELLING["outputs"], *TELLING["level"]}
NUMBERED_WITHIN = {"runs within settings", "runs both ways", "runs with seeds"}
NUMBERED = NUMBERED_WITHIN | {"runs throughout", "runs by seed"}
UNTOUCHED = {}  # each study's own figures, which many cases share


def seeds(count):
    return [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, count))]


def titles(case):
    return next(iter(case.files.values())).columns


@cache
def studies(tried, most_series):
    cases = (case_of("telling names", 2026, number) for number in range(tried))
    return [case for case in cases if len(case.truth) <= most_series]


def study(rng, seed, suits):
    """Seed 0 is the quick case, so it takes a short study if one suits."""
    suitable = list(filter(suits, studies(600, 12) if seed else studies(81, 4)))
    if not seed:
        suitable = [c for c in suitable if sum(map(len, c.files.values())) < 1600] or suitable
    return suitable[rng.integers(len(suitable))]


def figures(paths, **options):
    results = advisor.analyze(advisor.read(paths, **options)).results()
    return Counter(
        (each.output, each.runs, each.observations, f"{each.raw_mean:.7g}")
        for each in results
        if each.output in OUTPUTS
    )


def readings(case, folder, may_ask):
    """The figures or, where a question is fair, those that each of its answers gives."""
    folder.mkdir()
    paths = write(case, folder)
    try:
        return [figures(paths)]
    except advisor.Question as question:
        if not may_ask:
            raise
        choices = question.choices
    found = []
    for choice in choices:
        try:
            found.append(figures(paths, **choice.options))
        except advisor.InputError:  # a false answer may well be refused
            continue
    return found


def assert_unchanged(case, files, folder, may_ask=False):
    try:
        if id(case) not in UNTOUCHED:
            (UNTOUCHED[id(case)],) = readings(case, folder / "before", may_ask=False)
    except advisor.Question:
        pytest.skip("The study is asked about as it stands.")
    before = UNTOUCHED[id(case)]
    assert before.total() == len(case.truth), case.habits
    after = readings(replace(case, files=files), folder / "after", may_ask)
    # The new column may add results of its own, such as a mean for each of its words.
    assert any(before <= each for each in after), (case.habits, before, after)


def could_be_meant(case, noise, name):
    """Whether a careful person might take the noise for what it is called."""
    shape, habits = case.habits[0], set(case.habits)
    if noise not in ("counts", "words"):
        return False
    if name in ("run", "seed") and not habits & NUMBERED:  # interleaved runs
        return True
    if name in ("scenario", "metric", "id") and shape == "changes":  # interleaved logs
        return True
    if shape == "results" and (noise == "words" or name in ("scenario", "metric")):
        # A factor drawn for each run, unless runs numbered under each setting complete the key.
        return not (habits & NUMBERED_WITHIN and set(titles(case)) & set(TELLING["factors"]))
    return False


def is_free(case, name):
    return name not in map(str.lower, titles(case))


@pytest.mark.parametrize("seed", seeds(4))
@pytest.mark.parametrize(("noise", "name"), list(itertools.product(NOISE, NAMES)))
def test_an_unrelated_column_changes_no_figure(noise, name, seed, tmp_path):
    rng = np.random.default_rng([seed, *f"{noise} {name}".encode()])
    case = study(rng, seed, lambda c: is_free(c, name) and not could_be_meant(c, noise, name))
    place = int(rng.integers(len(titles(case)) + 1))
    files = {
        file: rows.clone().insert_column(place, pl.Series(name, NOISE[noise](rng, len(rows))))
        for file, rows in case.files.items()
    }
    # Weights have no structure to be known by, so only the user can say.
    may_ask = name == "weight" and noise in ("fractions", "counts")
    assert_unchanged(case, files, tmp_path, may_ask)


def unused(case, name):
    """The columns that say nothing new, and still would under that name."""
    spare = ["horizon"]
    # A count of rows may well be a clock, or number the runs or the designs.
    if name not in ("time", "run", "seed", "scenario"):
        spare.append("Unnamed: 0")
    # A second id of the runs, if called scenario, would make a design of each.
    if "runs with seeds" in case.habits and name != "scenario":
        spare += TELLING["seed"]
    if "runs both ways" in case.habits and name not in ("scenario", "time"):
        spare += TELLING["serial"]
    return [title for title in titles(case) if title in spare]


@pytest.mark.parametrize("seed", seeds(6))
@pytest.mark.parametrize("name", NAMES)
def test_renaming_an_unused_column_changes_no_figure(name, seed, tmp_path):
    rng = np.random.default_rng([seed, *name.encode()])
    case = study(rng, seed, lambda case: is_free(case, name) and unused(case, name))
    old = str(rng.choice(unused(case, name)))
    files = {file: rows.rename({old: name}) for file, rows in case.files.items()}
    assert_unchanged(case, files, tmp_path, may_ask=name == "weight")


@pytest.mark.parametrize("seed", seeds(15))
@pytest.mark.parametrize("labels", LABELS)
@pytest.mark.parametrize("place", ["a column", "file names"])
def test_relabelling_the_scenarios_changes_no_figure(place, labels, seed, tmp_path):
    def suits(case):
        if place == "a column":
            return set(titles(case)) & set(TELLING["words"])
        return any(habit.startswith("files named") for habit in case.habits)

    case = study(np.random.default_rng([seed, *labels.encode()]), seed, suits)
    new = dict(zip(WORDS, labels.split(), strict=True))
    relabelled = [pl.col(title).replace(new) for title in titles(case) if title in TELLING["words"]]
    files = {
        re.sub("|".join(WORDS), lambda word: new[word[0]], file): rows.with_columns(relabelled)
        for file, rows in case.files.items()
    }
    # A file called by a bare number does not say what it counts.
    assert_unchanged(case, files, tmp_path, may_ask=place == "file names" and labels[0].isdigit())
