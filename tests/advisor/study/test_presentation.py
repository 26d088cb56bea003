import csv
import json
import re
import zipfile
from itertools import product

import pandas as pd
import polars as pl
import pytest

import advisor
from tests.benchmarks.whole_study import UNLIKE, clinic_log
from tests.conftest import ROOT, edit

FORMULA = "=HYPERLINK(1);+2<b>"


def sweep(rng, outputs=2, **factors):
    rows = [(*values, run) for values in product(*factors.values()) for run in range(1, 11)]
    frame = pl.DataFrame(rows, schema=[*factors, "run"], orient="row")
    return frame.with_columns(**{f"y{n}": rng.normal(20, 1, len(rows)) for n in range(outputs)})


@pytest.fixture
def log(rng, tmp_path):
    frame = clinic_log(UNLIKE, rng, 10, 300, common=True)
    gaps = pl.when(pl.int_range(pl.len()) % 500 > 0).then("stay")
    frame.with_columns(gaps).write_csv(tmp_path / "log.csv")


def test_an_ordinary_study_fits_one_screen_and_says_each_thing_once(cli, log):
    status, out, _ = cli("analyze", "log.csv")
    assert status == 0
    assert len(out.splitlines()) <= 30
    assert max(map(len, out.splitlines())) <= 100
    assert re.match(r"Against “base”, “more” cuts wait by 8\d%", out)
    assert "3 scenarios, 10 runs each, 300 time units a run." in out
    assert re.search(r"(?m)^ +base +more +quicker$", out)
    assert re.search(r"(?m)^wait .* -8\d% ", out)
    assert (out.count("Skipped cells"), out.count("Next: ")) == (1, 1)


@pytest.mark.slow
def test_verify_covers_the_plan_and_the_differences(cli, log, tmp_path):
    words = ["log.csv", "--column=wait", "--baseline=more", "--no-paired", "--record=r.json"]
    assert cli("analyze", *words)[0] == cli("verify", "r.json")[0] == 0
    stored = json.loads((tmp_path / "r.json").read_text())
    assert advisor.load(tmp_path / "r.json").plan.runs == stored["study"]["plan"]["runs"]
    for part, key in (
        (stored["study"]["plan"], "runs"),
        (stored["study"]["differences"][0], "estimate"),
    ):
        part[key] += 1
        (tmp_path / "r.json").write_text(json.dumps(stored))
        status, out, _ = cli("verify", "r.json")
        assert status == 1
        assert f".{key} is" in out


def test_the_report_opens_with_the_findings_and_their_chart_and_then_the_plan(cli, rng, tmp_path):
    sweep(rng, 1, desks=[2, 4, 6], policy=["base", FORMULA]).write_csv(tmp_path / "s.csv")
    assert cli("analyze", "s.csv", "--no-paired", "--report", "r.html")[0] == 0
    page = (tmp_path / "r.html").read_text("utf-8")
    marks = ["no clear sign", "y0 against desks", 'class="study"', "Next: ", 'id="output-1"']
    assert sorted(marks, key=page.index) == marks
    assert all(f'href="#output-{n}"' in page for n in range(1, 7))
    assert "+2<b>" not in page
    assert "--no-paired</code>" in page
    edit(tmp_path / "r.html", "Next: ", "Then: ")
    assert cli("verify", "r.html")[0] == 1


def test_many_settings_become_rows_and_a_big_study_is_summarised(rng):
    text = str(advisor.analyze(sweep(rng, desks=[2, 4, 6], policy=["a", "b"])))
    assert re.search(r"(?m)^desks +policy +y0 +y1$", text)
    big = sweep(rng, 1, desks=range(10, 90, 2)).filter(
        (pl.col("desks") != 50) | (pl.col("run") < 3)
    )
    text = str(advisor.analyze(big))
    assert len(text.splitlines()) <= 30
    assert re.search(r"(?m)^Rough: y0 with desks=50\.", text)


def test_a_notebook_shows_the_same_figures(rng):
    results = advisor.analyze(sweep(rng, scenario=["base", "new"]))
    figures = re.findall(r"\d+\.\d+ ± [\d.]+", str(results).split("\n\n")[1])
    assert len(figures) == 4
    assert all(each in results._repr_html_() for each in figures)


def test_flat_rows_suit_data_frames(rng):
    results = advisor.analyze(sweep(rng, unit=["base", "new"]), quantiles=[0.5])
    for frame in (pl.DataFrame(results.table()), pd.DataFrame(results.table())):
        assert list(frame["estimate"]) == [advice.estimate for advice in results.advice]
        assert list(frame["setting unit"]) == ["base", "base", "new", "new"]
    assert results.table()[-1]["difference"] == results.differences[-1].estimate
    assert len(results.advice[0].table()) == 1


def test_a_table_never_holds_a_formula(cli, rng, tmp_path):
    sweep(rng, 1, **{"@policy": ["base", FORMULA], "shift": [-5, 5]}).write_csv(tmp_path / "s.csv")
    assert cli("analyze", "s.csv", "--table", "t.csv")[0] == 0
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[0][1], rows[1][2], rows[3][1]) == ("'@policy", "-5", "'=HYPERLINK(1);'+2<b>")
    assert cli("analyze", "s.csv", "--table", "t.xlsx")[0] == 0
    with zipfile.ZipFile(tmp_path / "t.xlsx") as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")
    assert pl.read_excel(tmp_path / "t.xlsx", columns=["@policy"])["@policy"][3] == FORMULA
    assert cli("analyze", "s.csv", "--table", "t.pdf")[0] == 2
    assert cli("analyze", "s.csv", "--table", "s.csv")[0] == 2


def test_a_record_stored_without_a_study_still_gets_its_table(tmp_path):
    old = json.loads((ROOT / "tests" / "fixtures" / "format-1.json").read_text("utf-8"))
    first = old["results"][0]
    old["results"] = [first, first | {"name": "other"}]
    (tmp_path / "old.json").write_text(json.dumps(old))
    results = advisor.load(tmp_path / "old.json")
    assert (results.plan, results.differences) == (None, [])
    assert [row["output"] for row in results.table()] == [first["name"], "other"]
    assert "other" in str(results)
    assert 'href="#output-2"' in results.to_html()


@pytest.mark.slow
def test_the_demo_study(cli):
    status, out, _ = cli("demo", "study")
    assert status == 0
    assert "4 of 4 differences" in " ".join(out.split())
    assert cli("verify", "advisor-demo.html")[0] == 0
