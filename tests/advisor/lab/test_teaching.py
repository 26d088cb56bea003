import csv
import json
import re

import pytest

import advisor
from advisor.lab.coverage import Case, Contender, measure
from knowledge.library import entries
from knowledge.topics import TOPICS
from reports.mathml import mathml
from tests.benchmarks import papers
from tests.conftest import sample


def test_simulate_is_seeded_states_the_truth_and_reads_back(cli, tmp_path):
    words = [
        "simulate",
        "mms",
        "-n",
        "50",
        "--runs",
        "3",
        "--seed",
        "4",
        "--set",
        "servers=2",
        "--set",
        "load=0.5",
    ]
    status, out, err = cli(*words)
    assert (status, "true mean wait is 0.333333" in err) == (0, True)
    cli(*words, "-o", "w.csv")
    assert (tmp_path / "w.csv").read_text() == out
    assert [len(run) for run in advisor.read(tmp_path / "w.csv")["wait"].runs] == [50] * 3


def test_coverage_of_the_naive_interval_is_what_theory_says():
    (outcome,) = measure(
        [Case("ar1", 2000, {"start": 10})], [Contender("naive")], repeats=1000, seed=1
    )
    row = outcome.row()
    assert row.coverage_low < 0.347 < row.coverage_high  # P(|Z| < 1.96/√19)
    assert row.squared_error == pytest.approx(100 / 2000, rel=0.15)


@pytest.mark.slow
def test_coverage_as_table_csv_and_page_on_any_number_of_jobs(cli, tmp_path):
    words = ["coverage", "mm1", "-n", "3000", "--repeats", "30", "--truncation", "none,mser"]
    status, out, _ = cli(*words, "--csv", "c.csv", "--report", "c.html")
    assert (status, "mser + batch-means" in out) == (0, True)
    rows = list(csv.DictReader((tmp_path / "c.csv").read_text().splitlines()))
    assert [row["contender"] for row in rows][::2] == ["naive", "batch-means", "advisor"]
    assert (tmp_path / "c.html").read_text("utf-8").count("<svg") == 5
    parallel = json.loads(cli(*words, "--jobs", "2", "--json")[1])["results"]
    assert [str(row["misled"]) for row in parallel] == [row["misled"] for row in rows]


def test_every_rule_is_listed_and_explained(cli):
    assert set(entries()) <= set(re.findall(r"[A-Z]+-\d\d", cli("rules")[1]))
    assert "a warm-up needs 3." in " ".join(cli("explain", "warm-01")[1].split())
    assert "count=25" in cli("explain", "R5")[1]
    assert "Did you mean 'spectral'" in cli("explain", "spectrum")[2]


def test_teach_puts_this_datas_numbers_in_the_formulas():
    advice = advisor.analyze(sample("mm1", 50_000, backlog=100))
    steps = advice.to_html(teach=True).split("Worked example")[1].split("The evidence")[0]
    assert all(
        text in steps
        for text in (TOPICS[advice.method].formula, f"{advice.estimate:.6g}", f"{advice.warmup:,}")
    )


def test_mathml():
    assert "<mfrac><mrow><msup><mi>s</mi><mn>2</mn></msup></mrow><mi>n</mi></mfrac>" in mathml(
        r"\frac{s^2}n"
    )


@pytest.mark.slow
def test_the_papers_experiments_show_their_main_effects():
    assert papers.schruben(1, False, 300, 1)[0] == pytest.approx(10, abs=5)
    assert papers.schruben(1, True, 300, 1)[0] > 30
    wabr, _, abr, _, single, _, jackknife, _ = papers.koksalan(papers.ar1, 80, 200, 1)
    assert single < abr < wabr == pytest.approx(0.9, abs=0.06)
    assert jackknife < 0.5
    wabr, *_, least_squares, _ = papers.koksalan(papers.queue, 200, 200, 1)
    assert least_squares < 0.75 < wabr


def test_coverage_gives_each_setting_to_its_owner(cli):
    def names(*words):
        out = cli("coverage", "cyclic", "-n", "600", "--repeats", "2", "--json", *words)[1]
        return json.loads(out)["description"], [r["contender"] for r in json.loads(out)["results"]]

    both = ["--truncation", "R7", "--method", "batch-means,lbatch"]
    assert names(*both, "--set", "period=6", "--set", "R7.batches=3", "--set", "batches=9") == (
        "a cycle of 6 under correlated noise",
        ["R7 batches=3 + batch-means batches=9", "R7 batches=3 + lbatch batches=9"],
    )
    assert "Say whose it is" in cli("coverage", *both, "--set", "batches=9")[2]
    assert "Did you mean 'load'" in cli("coverage", "--set", "lod=0.5")[2]
