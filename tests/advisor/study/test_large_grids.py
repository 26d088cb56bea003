"""What the screen leads with when the settings are too many to name."""

import itertools
import re

import numpy as np
import polars as pl
import pytest

import advisor


def grid(rng, servers=8, loads=5):
    """Priority cuts the wait by a fifth. The system jams less often with more servers."""
    cells = itertools.product(range(1, servers + 1), range(1, loads + 1), ("fifo", "priority"))
    rows = [(*cell, run) for cell in cells for run in range(1, 7)]
    frame = pl.DataFrame(rows, ["servers", "load", "policy", "run"], orient="row")
    mean = frame["load"] * 20 / frame["servers"] * np.where(frame["policy"] == "fifo", 1, 0.8)
    jams = rng.random(len(frame)) < np.where(frame["servers"] < 4, 0.7, 0.02)
    return frame.with_columns(wait=rng.gamma(100, mean / 100), jammed=jams * 1)


def test_a_baseline_of_one_factor_is_answered_over_the_others(rng):
    first = advisor.analyze(grid(rng), column="wait", baseline="fifo").findings[0]
    assert first.kind == "factor"
    share = re.search(r"with “?priority”? \((\d+)% less\)", first.text)
    assert int(share[1]) == pytest.approx(20, abs=2)


def test_in_a_small_grid_each_change_is_told(rng):
    found = advisor.analyze(grid(rng, 2, 2), column="wait", baseline="fifo")
    assert found.findings[0].kind == "change"


def test_the_likely_contenders_come_before_the_cheap_ones(rng):
    found = advisor.analyze(grid(rng), column="jammed", targets="jammed < 10%", least="servers")
    servers = [int(setting["servers"]) for setting in found.decision.contenders]
    assert (servers[0], min(servers)) == (4, 1)


def test_runs_with_no_result_are_on_the_screen(rng):
    frame = grid(rng).with_columns(loss=rng.lognormal(0, 2, 480), fee=rng.pareto(1, 480))
    failed = (pl.col("servers") == 2) & (pl.col("load") == 3) & (pl.col("policy") == "fifo")
    blank = failed | (pl.int_range(480) < 5)
    frame = frame.with_columns(pl.when(~blank).then(pl.col("wait", "jammed", "loss", "fee")))
    assert "has no values" in " ".join(str(advisor.analyze(frame)).split())


def test_the_mark_for_no_data_can_be_confirmed_as_it_is_printed(rng):
    values = np.append(rng.normal(5, 1, 40), np.finfo(float).max)
    frame = pl.DataFrame({"run": range(41), "x": values})
    (mark,) = re.findall(r"--missing (x=\S+)\. ", advisor.analyze(frame).remedy)
    assert advisor.analyze(frame, missing=mark).verdict == "reliable"
