"""What simulation libraries return in Python."""

from collections import namedtuple
from dataclasses import make_dataclass

import numpy as np
import pandas as pd
import polars as pl
import pytest

import advisor
from tests.benchmarks.layouts import waits

Visit = namedtuple("Visit", "arrival wait cost")
CIW = "id_number customer_class node arrival_date waiting_time service_time destination record_type"


def visits(rng, load=0.5):
    times, wait = waits(rng, load, 400)
    return [Visit(*row) for row in zip(times, wait, rng.gamma(2, 1, 400), strict=True)]


def summary(results):
    return {r.name: (r.runs, pytest.approx(r.raw_mean)) for r in results.results()}


@pytest.mark.parametrize(
    "form", [lambda v: v, Visit._asdict, lambda v: make_dataclass("Visit", v._fields)(*v)]
)
def test_records_are_rows_and_no_runs(rng, form):
    log = visits(rng)[:60]
    _, wait, cost = np.mean(log, axis=0)
    assert summary(advisor.analyze([*map(form, log)])) == {"wait": (1, wait), "cost": (1, cost)}


def test_the_records_of_ciw(rng):
    record = namedtuple("DataRecord", CIW)
    log = visits(rng)
    records = [record(n, "Customer", 1, *visit, False, "service") for n, visit in enumerate(log)]
    found = advisor.analyze(records, column="waiting_time")
    assert "Ciw records" in found.origin.reading
    assert found.raw_mean == pytest.approx(np.mean([visit.wait for visit in log]))


def test_the_dicts_of_a_mesa_batch(rng):
    ginis = rng.uniform(0.4, 0.7, 20)
    rows = [
        {"RunId": run, "iteration": run % 10, "Step": 50, "n": 5 + 5 * (run // 10), "Gini": gini}
        | {"AgentID": agent, "Wealth": int(rng.poisson(2)), "pos": (agent, 3), "path": [1, 2]}
        for run, gini in enumerate(ginis)
        for agent in range(5 + 5 * (run // 10))
    ]
    results = advisor.analyze(rows)
    assert summary(results)["Gini [n=10]"] == (10, ginis[10:].mean())
    assert "Not analysed, since a cell holds a list: path." in results["Gini [n=5]"].origin.notes


@pytest.mark.parametrize("frame", [pd.DataFrame, lambda log: pl.DataFrame(log, orient="row"), list])
def test_a_list_of_tables_is_runs_and_a_dict_of_them_settings(rng, frame):
    logs = {name: [visits(rng, load) for _ in range(3)] for name, load in (("a", 0.3), ("b", 0.6))}
    truth = {name: np.mean(own, axis=(0, 1))[1] for name, own in logs.items()}
    given = {name: [*map(frame, own)] for name, own in logs.items()}
    assert summary(advisor.analyze(given["a"]))["wait"] == (3, truth["a"])
    assert summary(advisor.analyze(given))["wait [setting=b]"] == (3, truth["b"])
    assert len(advisor.analyze({name: own[0] for name, own in given.items()})) == 4
    assert advisor.compare(given, column="wait", best="min").best == "a"


def test_frames_that_number_their_own_runs(rng):
    frames = [pd.DataFrame(visits(rng)).assign(seed=seed) for seed in (11, 25, 37)]
    assert advisor.analyze(frames)["wait"].origin.layout.key.runs == ("seed",)


def test_frames_of_one_output_keep_the_names_of_their_keys(rng):
    given = {name: pd.DataFrame({"wait": rng.normal(9, 1, 300)}) for name in ("old", "new")}
    assert list(advisor.analyze(given)) == ["old", "new"]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([pd.DataFrame({"time": [1, 2], "a": [1, 2]}), pd.DataFrame({"b": [1, 2]})], "same titles"),
        ([pd.DataFrame({"a": [1, 2]}), 3], "Give only tables"),
        ([{"a": 1}, 2], "holds something else"),
    ],
)
def test_tables_that_do_not_go_together(given, message):
    with pytest.raises(advisor.InputError, match=message):
        advisor.analyze(given)
