import csv
import json
import re
from xml.etree import ElementTree

import pytest

import advisor
from advisor.lab import reference
from advisor.lab.coverage import Case, Contender, measure
from advisor.lab.lessons import LESSONS
from knowledge.library import entries
from knowledge.topics import TOPICS
from reports.laboratory import lesson_page
from reports.mathml import mathml
from tests.benchmarks import papers
from tests.conftest import ROOT, sample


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
    assert row["coverage_low"] < 0.347 < row["coverage_high"]  # P(|Z| < 1.96/√19)
    assert row["squared_error"] == pytest.approx(100 / 2000, rel=0.15)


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


def test_every_rule_is_listed_and_everything_is_explained(cli):
    assert set(entries()) <= set(re.findall(r"[A-Z]+-\d\d", cli("rules")[1]))
    for name in TOPICS:
        headings = [line.split(":")[0].strip() for line in reference.explain(name.lower())]
        assert {"Idea", "Formula", "When it fails", "Source"} <= set(headings)
    assert "a warm-up needs 3." in " ".join(cli("explain", "warm-01")[1].split())
    assert "count=25" in cli("explain", "R5")[1]
    assert "Did you mean 'spectral'" in cli("explain", "spectrum")[2]


@pytest.mark.parametrize(("name", "text"), reference.pages().items(), ids=list(reference.pages()))
def test_generated_pages_are_current(name, text):
    assert (ROOT / "docs" / name).read_text("utf-8") == text, "run: python -m advisor.lab.reference"


def test_teach_puts_this_datas_numbers_in_the_formulas():
    advice = advisor.analyze(sample("mm1", 50_000, backlog=100))
    steps = advice.to_html(teach=True).split("Worked example")[1].split("The evidence")[0]
    assert all(
        text in steps
        for text in (TOPICS[advice.method].formula, f"{advice.estimate:.6g}", f"{advice.warmup:,}")
    )


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_its_parts_and_hides_its_solutions(name):
    lesson, other = LESSONS[name](1), LESSONS[name](2)
    student, instructor = (lesson_page(1, lesson, 1, solutions=wanted) for wanted in (False, True))
    assert all(
        part in student for part in ("The question", "The experiment", "<svg", "<math", "Exercises")
    )
    assert (student.count("Solution"), instructor.count("Solution")) == (0, 3)
    assert lesson.exercises != other.exercises
    assert "\\" not in "".join(ElementTree.fromstring(mathml(lesson.formula)).itertext())


def test_the_lesson_command(cli, tmp_path):
    assert cli("lesson", "6", "--solutions", "-o", "week")[0] == 0
    assert [path.name for path in (tmp_path / "week").iterdir()] == [
        "6-common-random-numbers-solutions.html"
    ]


def test_mathml():
    assert "<mfrac><mrow><msup><mi>s</mi><mn>2</mn></msup></mrow><mi>n</mi></mfrac>" in mathml(
        r"\frac{s^2}n"
    )


@pytest.mark.slow
def test_the_papers_experiments_show_their_main_effects():
    assert papers.schruben(1, False, 300, 1)[0] == pytest.approx(10, abs=5)
    assert papers.schruben(1, True, 300, 1)[0] > 30
    _, _, abr, _, single, _, exact, _ = papers.koksalan(papers.ar1, 40, 100, 1)
    assert single < abr < exact == pytest.approx(0.9, abs=0.09)
