"""A count that a model does not reset between runs, beside results that were only sorted."""

import numpy as np
import polars as pl
import pytest

import advisor
from tests.conftest import fired


@pytest.mark.parametrize("runs", [5, 10, 40])
def test_a_total_of_like_parts_is_doubted(rng, runs):
    found = advisor.analyze(np.cumsum(rng.poisson(2000, runs)), kind="replications")
    assert "SIZE-19" in fired(found)
    assert found.verdict == "provisional"


def test_a_total_of_unlike_parts_is_known_by_the_runs_numbers(rng):
    log = pl.DataFrame({"run": range(1, 13), "wait": rng.normal(5, 1, 12)})
    found = advisor.analyze(log.with_columns(lost=np.cumsum(rng.exponential(3, 12))))
    assert ["SIZE-19" in fired(found[name]) for name in ("wait", "lost")] == [False, True]


def test_more_runs_are_not_planned_for_such_a_total(rng):
    results = {"wait": rng.normal(5, 1, 12), "served": np.cumsum(rng.poisson(2000, 12))}
    found = advisor.analyze(results, kind="replications")
    assert [own.name for own in found.plan.left_out] == ["served"]


def test_sorted_results_are_left_alone(rng):
    log = pl.DataFrame({"run": range(1, 31), "wait": rng.uniform(0, 9, 30)}).sort("wait")
    assert advisor.analyze(log, column="wait", replication="run").verdict == "reliable"
    assert advisor.analyze(log["wait"].to_numpy(), kind="replications").verdict == "reliable"
