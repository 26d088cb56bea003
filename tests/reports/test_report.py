import base64
import hashlib
import html
import json
import re
import shlex
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import polars as pl
import pytest

import advisor
from reports.figures import figure
from tests.benchmarks.whole_study import UNLIKE, clinic_log
from tests.conftest import sample

HOSTILE = "</script><img src=x onerror=alert(1)> $a^$ {{7*7}} & <!--"


def tags_of(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


def test_sections_come_in_order_and_the_page_stands_alone(report):
    page = report.read_text("utf-8")
    assert re.findall("<h2>(.*?)</h2>", page) == [
        "The evidence", "Why", "What was passed over", "How the table was understood",
        "Assumptions and limits", "Audit record", "Glossary", "References",
    ]  # fmt: skip
    assert page.count("<svg") == page.count("<figcaption") == 13
    assert hashlib.sha256((report.parent / "my waits.csv").read_bytes()).hexdigest() in page
    assert "private-folder" not in page
    assert "http" not in page
    ids = [attributes["id"] for _, attributes in tags_of(page) if "id" in attributes]
    assert len(ids) == len(set(ids))


def test_the_printed_means_give_the_textbook_interval(report, original):
    means = np.array(
        re.search(r'(?s)<pre class="means">(.*?)</pre>', report.read_text("utf-8"))[1].split(),
        float,
    )
    calculation = original[1].calculation
    assert means.std(ddof=1) / np.sqrt(len(means)) == pytest.approx(
        calculation.textbook_standard_error, rel=1e-3
    )
    assert means.mean() == pytest.approx(original[1].estimate, rel=1e-3)


def test_the_printed_command_repeats_the_analysis(cli, report, original):
    command = html.unescape(
        re.search("<code>(advisor analyze .*?)</code>", report.read_text("utf-8"))[1]
    )
    (result,) = json.loads(cli(*shlex.split(command)[1:], "--json")[1])["results"]
    assert {"format": 1, **result} == json.loads(original[1].to_json())


def test_a_long_run_keeps_its_spike_and_stays_small():
    values = sample("mm1", 3_000_000)
    values[1_234_567] = 999
    advice = advisor.analyze(values).with_evidence()
    assert max(advice.evidence.curves["series"].high) == 999
    assert len(advice.to_html().encode()) < 400_000


def test_the_same_input_gives_the_same_bytes(cli, report, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    for name in ("a.html", "b.html"):
        cli("analyze", "my waits.csv", "--report", name)
    assert report.with_name("a.html").read_bytes() == report.with_name("b.html").read_bytes()
    assert "1970-01-02" in report.with_name("a.html").read_text("utf-8")


def test_users_text_stays_text(tmp_path):
    advice = advisor.analyze(sample("ar1", 2000), name=HOSTILE, unit=HOSTILE)
    page = advice.to_html(title=HOSTILE, author=HOSTILE, note=HOSTILE, teach=True)
    tags = [tag for tag, _ in tags_of(page + advice._repr_html_())]
    assert (tags.count("script"), tags.count("img")) == (1, 0)
    (tmp_path / "r.html").write_text(page, "utf-8")
    assert advisor.load(tmp_path / "r.html").name == HOSTILE


def test_several_outputs_are_linked_from_a_summary():
    page = advisor.analyze({"a": [1, 2, 3], "b": np.zeros(50)}).to_html()
    assert (
        re.findall('href="#(output-.)"', page)
        == re.findall('id="(output-.)"', page)
        == ["output-1", "output-2"]
    )


@pytest.mark.parametrize(
    ("value", "half_width", "text"),
    [
        (8.9712, 0.635, "8.97"),
        (123456.7, 2345, "123,500"),
        (-0.001, 0.5, "0.00"),
        (3.14159e250, 2e248, "3.142e+250"),
        (1e9 + 0.25, 0.013, "1,000,000,000.250"),
    ],
)
def test_only_supported_digits_are_shown(value, half_width, text):
    assert figure(value, half_width) == text


JARGON = r"(?i)confidence|interval|varian|correlat|signific|standard error|skew|\bp ?=|\bmeans?\b"


def visible(page):
    return html.unescape(re.sub(r"(?s)<(style|script|svg).*?</\1>|<[^>]*>", " ", page))


@pytest.mark.parametrize("name", ["one run", "study"])
def test_the_first_two_depths_are_plain_and_the_paragraph_has_its_items(name):
    rng = np.random.default_rng(1)
    if name == "study":
        results = advisor.analyze(clinic_log(UNLIKE, rng, 10, 400, backlog=60), column="wait")
        items = ["warm-up of", "lasted about 400", "10 independent replications of each"]
    else:
        results = advisor.analyze(sample("mm1", 60_000, backlog=150))
        items = [f"warm-up of {results.warmup:,} obs", "60,000 observations", "on one run"]
    plain, paper, _ = re.split('<h2 id="(?:paper|audit)"', results.to_html())
    assert re.findall(JARGON, visible(plain)) == []
    assert len(re.findall(r"<h3>\d\. ", plain)) == 5
    assert [i for i in (*items, "STRESS guidelines") if i not in visible(paper)] == []


def test_a_chart_is_in_model_time_and_can_be_saved(rng):
    log = {"time (h)": np.cumsum(rng.exponential(1000, 500)), "wait (min)": rng.random(500)}
    page = advisor.analyze(pl.DataFrame(log), kind="observations").to_html()
    saved = base64.b64decode(re.search(r'href="data:image/svg\+xml;base64,(.*?)"', page)[1])
    labels = {text.strip() for text in ElementTree.fromstring(saved).itertext()}
    assert {"time (h)", "wait (min)", "400k"} <= labels


def test_a_large_study_shows_in_full_only_what_matters(cli, tmp_path, rng):
    """The limiting result is examined, late ones keep their figures, and all of it verifies."""
    spreads = {stock: 9.0 if stock == 104 else 1.0 for stock in range(1, 111)}
    rows = (
        f"{stock},{run},{rng.normal(50, spread)}"
        for stock, spread in spreads.items()
        for run in range(1, 21)
    )
    (tmp_path / "sweep.csv").write_text("\n".join(["stock,run,cost", *rows]))
    assert (
        cli("analyze", "sweep.csv", "--by=stock", "--precision=2%", "--report=sweep.html")[0] == 0
    )
    page = (tmp_path / "sweep.html").read_text("utf-8")
    stored = advisor.load(tmp_path / "sweep.html")
    assert stored["cost [stock=104]"].evidence.is_whole
    assert sum(result.evidence.is_whole for result in stored.values()) <= 4
    assert all(result.evidence.data_sha256 for result in stored.values())
    assert page.count("The calculation</h3>") == 61
    assert all(f'<tr><th scope="row">{stock}</th>' in page for stock in spreads)
    assert 0 < page.count("advisor report REPORT --why") < 10
    assert cli("verify", "sweep.html")[0] == 0


def test_a_clock_of_dates_is_shown_as_dates(tmp_path, rng):
    hours = np.datetime64("2024-01-01T00:00") + np.arange(3000) * np.timedelta64(1, "h")
    waits = rng.normal(10 + 40 * np.exp(-np.arange(3000) / 20))
    (file := tmp_path / "dates.csv").write_text(
        "\n".join(["timestamp,wait", *map("{},{}".format, hours, waits)])
    )
    advice = advisor.analyze(advisor.read(file))
    end = str(hours[advice.warmup]).replace("T", " ")
    page = advice.to_html().partition('id="record"')[0]
    assert f"(up to {end})" in " ".join(str(advice).split())
    assert "days from 2024-01-01 00:00" in page
    assert "1,70" not in page
