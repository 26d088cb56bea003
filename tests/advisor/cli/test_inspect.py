"""`advisor inspect`, questions at the command line, and the layout in a record."""

import io
import json
import shlex
import sys

import numpy as np
import polars as pl
import pytest

from tests.advisor.layout.test_studies import series, sweep
from tests.conftest import edit


@pytest.fixture
def study(tmp_path, rng):
    sweep(rng, **{"open desks": [2, 3]}).with_columns(days=60).write_csv(tmp_path / "study.csv")
    return "study.csv"


@pytest.fixture
def unlike(tmp_path, rng):
    for number in range(3):
        pl.DataFrame(series(rng, 5 + number)).write_csv(tmp_path / f"out{number}.csv")
    return [f"out{number}.csv" for number in range(3)]


def test_inspect_shows_roles_and_a_command_that_reads_the_same(cli, study):
    status, out, _ = cli("inspect", study)
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert (status, lines[0]) == (0, "study.csv: Each row is the result of one run.")
    assert "days ignored days never changes. (COLUMN-07)" in lines
    assert {"open desks runs values of each output", "3 12 12"} <= set(lines)
    stated, inferred = (
        [(r["name"], r["interval"]) for r in json.loads(cli(*words, "--json")[1])["results"]]
        for words in (shlex.split(lines[-1])[1:], ["analyze", study])
    )
    assert stated == inferred


def test_inspect_as_json(cli, study):
    (table,) = json.loads(cli("inspect", study, "--json")[1])["tables"]
    roles = {column["name"]: column["role"] for column in table["layout"]["columns"]}
    assert roles == {"open desks": "setting", "run": "run", "wait": "output", "days": "ignored"}
    assert [(each["setting"], each["runs"]) for each in table["series"]] == [
        ({"open desks": desks}, 12) for desks in "23"
    ]


@pytest.mark.parametrize("command", ["analyze", "inspect"])
def test_without_a_terminal_the_choices_are_printed(cli, unlike, command):
    status, out, err = cli(command, *unlike)
    assert (status, out) == (2, "")
    assert "  2. 3 designs: --files-are settings\n" in err


@pytest.mark.parametrize(("typed", "status"), [("seven\n2\n", 0), ("", 2)])
def test_at_a_terminal_the_question_is_asked(cli, unlike, monkeypatch, typed, status):
    keyboard = io.StringIO(typed)
    keyboard.isatty = lambda: True
    monkeypatch.setattr(sys, "stdin", keyboard)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    found, out, err = cli("analyze", *unlike, "--record", "r.json")
    assert (found, "Are these 3 files repeats of one design, or 3 designs?" in err) == (
        status,
        True,
    )
    if typed:
        assert "next time, add: --files-are settings" in err
        assert ("3 settings" in out, cli("verify", "r.json")[0]) == (True, 0)


def test_the_layout_is_in_why_the_rules_and_the_report(cli, study, tmp_path):
    assert "LABEL-01" in cli("analyze", study, "--why", "--report", "r.html")[1]
    assert "LABEL-01" in cli("rules")[1]
    assert "<td>setting</td>" in (tmp_path / "r.html").read_text("utf-8")
    assert "understood as the record says" in cli("verify", "r.html")[1]


def test_verify_uses_the_recorded_layout(cli, study, tmp_path):
    cli("analyze", study, "--record", "r.json")
    edit(tmp_path / "r.json", '"row": "result"', '"row": "entity"')
    status, out, _ = cli("verify", "r.json")
    assert (status, "layout in the record, the inputs give the same" in out) == (1, True)


def test_each_file_is_a_system_whatever_labels_it_holds(cli, tmp_path, rng):
    for name, mean in (("one_dock", 9), ("two_docks", 5)):
        frame = {"wait": rng.exponential(mean, 800), "cargo": np.repeat(["bulk", "boxes"], 400)}
        pl.DataFrame(frame).write_csv(tmp_path / f"{name}.csv")
    out = cli("compare", "one_dock.csv", "two_docks.csv", "--best=min")[1]
    assert out.startswith("two_docks is best")
