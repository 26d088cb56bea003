import hashlib
import json
import re
import shlex
import shutil
from html import unescape
from html.parser import HTMLParser

import jsonschema
import numpy as np
import pytest

import advisor
from advisor import files
from reports.figures import figure
from tests.conftest import ROOT, sample, write_column

HOSTILE = "</script><img src=x onerror=alert(1)> $a^$ {{7*7}} & <!--"
FIXTURES = ROOT / "tests" / "fixtures"


def tags_of(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("private-folder")
    data = write_column(folder / "my waits.csv", sample("mm1", 30_000, backlog=100))
    advice = advisor.analyze(advisor.read(data, unit="min"), method="batch-means", quantiles=[0.9])
    (folder / "r.html").write_text(advice.to_html(title="Study", author="A & B"), "utf-8")
    return folder, advice


@pytest.fixture
def report(original, tmp_path):
    shutil.copytree(original[0], tmp_path, dirs_exist_ok=True)
    return tmp_path / "r.html"


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def test_sections_come_in_order_and_the_page_stands_alone(report):
    page = report.read_text("utf-8")
    assert re.findall("<h2>(.*?)</h2>", page) == [
        "The evidence", "Why", "What was passed over", "Assumptions and limits", "Audit record",
        "Glossary", "References",
    ]  # fmt: skip
    assert page.count("<svg") == page.count("<figcaption") == 9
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
    command = unescape(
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


def test_a_failed_write_leaves_the_old_file(tmp_path):
    target = tmp_path / "r.html"
    target.write_text("old")

    def fail():
        with files.writing(target) as stream:
            stream.write("new")
            raise OSError(28, "No space left on device")

    with pytest.raises(advisor.InputError, match="No space"):
        fail()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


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


def test_a_saved_record_renders_without_the_data(cli, report, original):
    cli(
        "analyze",
        "my waits.csv",
        "--unit=min",
        "--method=batch-means",
        "--quantiles=0.9",
        "--record",
        "r.json",
    )
    report.with_name("bare.json").write_text(original[1].to_json())
    report.with_name("my waits.csv").unlink()
    assert advisor.load(report.with_name("r.json")).to_html(
        title="Study", author="A & B"
    ) == report.read_text("utf-8")
    assert advisor.load(report.with_name("bare.json")) == original[1]
    assert cli("report", "bare.json", "--report", "bare.html")[0] == 0


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("format-1*")), ids=lambda path: path.name)
def test_stored_files_of_format_1_open_whole(path):
    """Never regenerate these: they stand for what users have stored."""
    text = path.read_text("utf-8")
    stored = json.loads(text.rpartition('id="record">')[2].partition("</script>")[0])
    jsonschema.validate(stored, json.loads((ROOT / "docs" / "record.schema.json").read_text()))
    loaded = advisor.load(path)
    assert holds(loaded.document()["results"], stored["results"])
    assert "</html>" in loaded.to_html()


def holds(loaded, stored):
    if isinstance(stored, dict):
        return all(holds(loaded[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return all(holds(*pair) for pair in zip(loaded, stored, strict=True))
    return loaded == stored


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
