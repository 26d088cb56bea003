import re
import shutil

import pytest

import advisor
from reports.figures import figure
from reports.page import layout_digest
from tests.conftest import ROOT, edit


def test_verify_accepts_renamed_inputs(cli, report):
    assert cli("verify", report)[0] == 0
    report.with_name("my waits.csv").rename(report.with_name("other.txt"))
    assert cli("verify", report)[0] == 2
    assert cli("verify", report, "other.txt")[0] == 0


def test_verify_finds_changed_data(cli, report):
    edit(report.with_name("my waits.csv"), "\n0.0\n", "\n0.1\n")
    status, out, _ = cli("verify", report)
    assert (status, "The data has changed" in out) == (1, True)


def test_verify_finds_an_edited_figure(cli, report, original):
    shown = figure(original[1].estimate, original[1].interval.half_width)
    edit(report, f": {shown} min on average", ": 1.23 min on average")
    status, out, _ = cli("verify", report)
    assert (status, "The page was edited" in out, "1.23" in out) == (1, True, True)


def test_verify_finds_an_edited_record_even_when_the_page_was_redrawn(cli, report, original):
    edit(report, f'"estimate":{original[1].estimate}', '"estimate":1.23')
    cli("report", report, "--report", "forged.html")
    status, out, _ = cli("verify", "forged.html")
    assert (status, "results[0].estimate is 1.23" in " ".join(out.split())) == (1, True)


def test_verify_finds_a_different_rule_base(cli, report, original):
    edit(report, original[1].versions["rule-base"], "0" * 64)
    status, out, _ = cli("verify", report)
    assert (status, "A different rule base" in out) == (1, True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"name":"my waits.csv"', '"name":"../my waits.csv"'),
        ('"verdict":"reliable"', '"verdict":["x"]'),
        ('"format":1', '"format":2'),
        ('"results":[', '"results":[[[[['),
        ('id="record"', 'id="other"'),
    ],
)
def test_a_damaged_report_is_refused(cli, report, old, new):
    edit(report, old, new)
    status, _, err = cli("verify", report)
    assert (status, err.count("\n")) == (2, 1)


PICTURE = '<svg width="300" height="40"><text y="20">Corrected mean: 1.23</text></svg>'
FORGERIES = {
    "a picture": lambda page: page.replace("<main>", f"<main>{PICTURE}"),
    "a style": lambda page: page.replace("<main>", "<main><style>p{display:none}</style>"),
    "a script": lambda page: page.replace("</svg>", "<script>alert(1)</script></svg>", 1),
    "no charts": lambda page: re.sub(r"(?s)<svg .*?</svg>", "", page),
    "words in a chart": lambda page: page.replace("</svg>", "<text>Mean: 1.23</text></svg>", 1),
    "a paragraph": lambda page: page.replace("<main>", "<main><p>Corrected mean: 1.23</p>"),
}


@pytest.mark.parametrize("excuse", ["jinja2", pytest.param("layout", marks=pytest.mark.slow)])
@pytest.mark.parametrize("forgery", FORGERIES)
def test_nothing_in_a_page_switches_a_check_off(cli, report, original, excuse, forgery):
    own = original[1].versions["jinja2"] if excuse == "jinja2" else layout_digest()
    for form in ('"{}"', "jinja2 {}")[: 2 if excuse == "jinja2" else 1]:
        edit(report, form.format(own), form.format("3.0.1"))
    report.write_text(FORGERIES[forgery](report.read_text("utf-8")), "utf-8")
    status, out, _ = cli("verify", report)
    assert (status, "Verified" in out, "advisor report" in " ".join(out.split())) == (
        1,
        False,
        True,
    )


@pytest.mark.slow
def test_a_version_cannot_carry_a_message(cli, report, original):
    edit(report, f'"numpy":"{original[1].versions["numpy"]}"', '"numpy":"Corrected mean: 1.23"')
    cli("report", report, "--report", "forged.html")
    status, out, _ = cli("verify", "forged.html")
    assert (status, "is no version" in " ".join(out.split())) == (1, True)


def test_the_authors_own_words_are_not_vouched_for(cli, report):
    assert "own words: the title, 'Study'" in " ".join(cli("verify", report)[1].split())


@pytest.mark.parametrize(("error", "words"), [(1e-8, "rounding"), (1e-5, "record differs")])
def test_rounding_is_told_from_a_change(cli, report, original, error, words):
    mean = original[1].raw_mean
    report.with_name("r.json").write_text(original[1].to_json())
    edit(report.with_name("r.json"), f'"raw_mean": {mean}', f'"raw_mean": {mean * (1 + error)}')
    status, out, _ = cli("verify", "r.json")
    assert (status, words in " ".join(out.split())) == (int(error > 1e-6), True)


@pytest.fixture
def first_release(cli, tmp_path):
    shutil.copy(ROOT / "tests" / "fixtures" / "format-1.html", tmp_path / "old.html")
    cli("simulate", "mm1", "-n", 40_000, "--seed=1", "--set=backlog=100", "-o", "waits.csv")
    return tmp_path / "old.html"


def test_a_report_of_the_first_release_is_checked_and_not_accused(cli, first_release):
    status, out, _ = cli("verify", first_release)
    said = " ".join(out.split())
    assert (status, "FAILED" in said, "Verified" in said) == (1, False, False)
    assert all(words in said for words in ("match their hashes", "passages", "From the same data"))


def test_an_edited_figure_in_a_report_of_the_first_release(cli, first_release):
    edit(first_release, ": 3.54 on average", ": 1.23 on average")
    assert "The page was edited" in cli("verify", first_release)[1]


def test_a_study_of_release_1_2_opens_whole_and_is_not_accused(cli, tmp_path):
    for name in ("release-1.2.html", "release-1.2.csv"):
        shutil.copy(ROOT / "tests" / "fixtures" / name, tmp_path / name)
    stored = advisor.load(tmp_path / "release-1.2.html")
    assert list(stored) == ["wait [scenario=base]", "wait [scenario=extra]"]
    assert stored.differences[0].change == "lower"
    assert stored.study.plan.runs
    out = " ".join(cli("verify", "release-1.2.html")[1].split())
    assert ("FAILED" in out, "match their hashes" in out) == (False, True)
    assert cli("report", "release-1.2.html", "--report", "new.html")[0] == 0


def test_another_layout_excuses_nothing_in_a_report_of_this_release(cli, tmp_path):
    cli("simulate", "mm1", "-n", 400, "--seed=1", "-o", "short.csv")
    cli("analyze", "short.csv", "--report", "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    forged = page.replace(layout_digest(), "0" * len(layout_digest()))
    (tmp_path / "r.html").write_text(forged.replace("Why</h2>", "Reliable</h2>"), "utf-8")
    assert "The page was edited" in cli("verify", "r.html")[1]
