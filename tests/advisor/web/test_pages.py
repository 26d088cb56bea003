"""The pages, without a browser."""

import html
import io
import json
import re
import shlex
import threading
import zipfile
from unittest.mock import Mock

import numpy as np
import pytest

from advisor.lab import reference
from advisor.web import app as pages
from advisor.web import folders, work

HOSTILE = "<img src=x onerror=alert(1)>"


def study_text(scenarios=("today", "new")):
    rng = np.random.default_rng(1)
    rows = (
        f"{name},{run},{rng.normal(10 - 2 * place):.3f},{rng.normal(50):.3f}"
        for place, name in enumerate(scenarios)
        for run in range(1, 31)
    )
    return "\n".join(["scenario,run,wait,cost", *rows, ""])


class Visitor:
    def __init__(self, folder):
        self.client = pages.create_app(folder, "t", 80).test_client()

    def give(self, text, name="study.csv"):
        content = io.BytesIO(text.encode() if isinstance(text, str) else text)
        sent = self.client.post("/?token=t", data={"files": (content, name)})
        self.key = sent.location.split("/")[1]

    def get(self, step, **query):
        address = f"/{self.key}/{step}"
        return self.client.get(address, query_string={"token": "t", **query}, follow_redirects=True)


@pytest.fixture
def visitor(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(pages, "PATIENCE", 100)
    return Visitor(tmp_path_factory.mktemp("uploads"))


def code(page, id):
    return html.unescape(re.search(rf'(?s)<pre id="{id}">(.*?)</pre>', page)[1])


def test_the_command_and_the_python_give_the_pages_record(visitor, cli, tmp_path):
    visitor.give(study_text())
    choices = {"precision": "2", "baseline": "scenario=new", "column": "wait"}
    page = visitor.get("results", **choices).text
    record = visitor.get("download/record.json", **choices).data
    (tmp_path / "study.csv").write_text(study_text())
    cli(*shlex.split(code(page, "command"))[1:], "--record=own.json")
    assert json.loads(record) == json.loads((tmp_path / "own.json").read_text())
    exec(code(page, "python"), names := {})
    assert json.loads(names["results"].to_json(evidence=True)) == json.loads(record)
    (tmp_path / "r.html").write_bytes(visitor.get("download/report.html", **choices).data)
    assert cli("verify", "r.html")[0] == 0


def test_an_upload_is_read_and_analysed_once(visitor, monkeypatch):
    spies = {name: Mock(wraps=getattr(work, name)) for name in ("read_each", "analyze_outputs")}
    for name, spy in spies.items():
        monkeypatch.setattr(work, name, spy)
    visitor.give(study_text())
    downloads = [f"download/{name}" for name in work.DOWNLOADS]
    for step in ("table", "questions", "results", *downloads, "questions", "results"):
        assert visitor.get(step, goal="change", baseline="scenario=new").status_code == 200
    assert [spy.call_count for spy in spies.values()] == [1, 1]


def test_a_click_changes_a_role_unless_the_table_cannot_be_read_so(visitor):
    visitor.give(study_text())
    changed = visitor.get("table", name="cost", role="ignored")
    assert "Outputs: wait." in changed.text
    refused = visitor.get("table", name="scenario", role="clock", column="wait")
    assert (refused.status_code, 'role="alert"' in refused.text) == (400, True)
    assert "Outputs: wait." in refused.text


@pytest.mark.parametrize("precision", ["much", "0", "100", "nan"])
def test_a_bad_answer_is_shown_beside_its_field_and_the_others_are_kept(visitor, precision):
    visitor.give(study_text())
    page = visitor.get("results", precision=precision, baseline="scenario=new").text
    assert f'value="{precision}" aria-invalid="true"' in page
    assert 'value="scenario=new" selected' in page


def test_names_and_cells_stay_text_and_no_path_is_shown(visitor):
    visitor.give(study_text(["today", HOSTILE]).replace("cost", HOSTILE), f"../../{HOSTILE}.csv")
    shown = "".join(visitor.get(step).text for step in ("table", "questions", "results"))
    visitor.give("no numbers\n", HOSTILE)
    shown += visitor.get("table").text
    assert (HOSTILE in shown, html.escape(HOSTILE) in shown, "uploads" in shown) == (
        False,
        True,
        False,
    )


def test_long_work_shows_its_progress_and_can_be_cancelled(visitor, monkeypatch):
    started, ended = threading.Event(), threading.Event()

    def endless(understood, options, show):
        try:
            while not ended.wait(0.01):
                show("Analysing wait")
                started.set()
        finally:
            ended.set()

    visitor.give(study_text())
    visitor.get("table")
    monkeypatch.setattr(pages, "PATIENCE", 0.01)
    monkeypatch.setattr(work, "analyse", endless)
    page = visitor.get("results", precision="3").text
    assert started.wait(60)
    progress, cancel = (
        html.unescape(re.search(f'{a}="(.*?)"', page)[1]) for a in ("from", "action")
    )
    assert visitor.client.get(progress).json == {"done": False, "status": "Analysing wait"}
    assert 'value="3"' in visitor.client.post(cancel, follow_redirects=True).text
    assert ended.wait(60)


@pytest.mark.parametrize(("typed", "meant"), [("1,000", 1000), ("1 000", 1000), ("12,0", 12)])
def test_a_warm_up_may_be_typed_as_the_page_writes_numbers(visitor, rng, typed, meant):
    visitor.give("\n".join(map(str, rng.random(3000))))
    assert visitor.get("download/record.json", warmup=typed).json["results"][0]["warmup"] == meant


def test_pasted_results_of_two_scenarios_can_be_compared_by_clicks_alone(visitor, rng):
    rows = (f"{rng.normal(10):.2f}\t{rng.normal(7):.2f}" for _ in range(15))
    visitor.give("\n".join(["Base\tNew", *rows, ""]))
    assert "--kind" not in visitor.get("results").text
    assert 'name="kind" value="replications"' in visitor.get("table").text
    assert 'value="Base"' in visitor.get("questions", kind="replications").text
    record = visitor.get("download/record.json", kind="replications", baseline="Base").json
    assert record["study"]["differences"][0]["change"] == "lower"


def test_a_rule_is_explained_on_the_page_as_in_the_terminal(visitor):
    assert "/explain/R4?token=t" in visitor.client.get("/explain?token=t").text
    page = html.unescape(visitor.client.get("/explain/R4?token=t").text)
    parts = reference.topic("R4").parts
    assert all(text in page for part in parts for text in (part.text, part.code, *part.steps))
    assert page.count("<img") == 2
    assert visitor.client.get("/explain/R12?token=t").status_code == 404


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_a_zips_names_are_kept_and_none_reaches_the_disk(visitor, tmp_path_factory):
    data = zipped({"../../up/a.csv": study_text(), "__MACOSX/._a.csv": "x", "notes.pdf": "x"})
    visitor.give(data, "study.zip")
    assert "a.csv begins like this" in visitor.get("table").text
    assert not list(tmp_path_factory.getbasetemp().glob("**/up/a.csv"))


def test_a_bad_file_of_a_folder_is_called_by_its_own_name(visitor):
    good = {f"study/run{number}.csv": study_text() for number in range(10)}
    visitor.give(zipped(good | {"study/bad.csv": "no numbers\n"}), "study.zip")
    assert "bad.csv: no rows of numbers" in visitor.get("table").text


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (zipped({f"{n}.csv": "1" for n in range(1001)}), "The limit is"),
        (zipped({"a.csv": "1\n" * 600}), "The limit is"),
        (zipped({"model.py": "x"}), "no file of results"),
        (zipped({"a.csv": "1\n2\n"})[:-30], "The zip is damaged"),
    ],
    ids=["many", "large", "empty", "damaged"],
)
def test_a_bad_zip_gets_one_message(visitor, monkeypatch, data, said):
    monkeypatch.setattr(folders, "MOST_UPLOAD_BYTES", 1100)
    sent = visitor.client.post("/?token=t", data={"files": (io.BytesIO(data), "s.zip")})
    assert (sent.status_code, said in sent.text.partition('id="file-problem"')[2]) == (400, True)


@pytest.mark.parametrize("name", ["real.csv", "1e999"])
def test_what_was_observed_never_names_a_file(visitor, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text("wait\n" + "10\n9\n" * 20)
    visitor.give(study_text())
    asked = {"goal": "reality", "real_name": "wait", "real": name}
    assert "Give a figure such as" in visitor.get("results", **asked).text
    record = visitor.get("download/record.json", observed=name).json
    assert record["study"]["agreements"] == []
