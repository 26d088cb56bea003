import pytest

from reports.figures import figure
from tests.conftest import edit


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
