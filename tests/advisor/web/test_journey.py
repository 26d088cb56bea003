"""The whole journey in Chromium. SCREENSHOTS names a folder for a picture of each step."""

import json
import os
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.benchmarks.whole_study import UNLIKE, clinic_log
from tests.conftest import sample, write_column
from tests.reports.test_browser import browser  # noqa: F401

pytestmark = pytest.mark.browser


class Journey:
    def __init__(self, page, address, name):
        self.page, self.name, self.steps, self.faults = page, name, 0, []
        own = (address.partition("?")[0], "data:")
        page.set_default_timeout(120_000)
        page.on("pageerror", self.faults.append)
        page.on("console", lambda said: "Policy" in said.text and self.faults.append(said.text))
        page.on("request", lambda sent: sent.url.startswith(own) or self.faults.append(sent.url))
        page.goto(address)

    def at(self, heading):
        """Waits for the step, and checks that it is accessible, offline and fits a phone."""
        page = self.page
        page.get_by_role("heading", name=heading, level=1).wait_for()
        page.wait_for_load_state()
        page.evaluate(Path(os.environ["AXE_CORE"]).read_text("utf-8"))
        self.steps += 1
        for width in (375, 1100):
            page.set_viewport_size({"width": width, "height": 750})
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            if folder := os.environ.get("SCREENSHOTS"):
                page.screenshot(
                    path=f"{folder}/{self.name}-{self.steps}-{width}.png", full_page=True
                )
        assert not re.search(r"--[a-z]", page.inner_text("body"))
        violations = page.evaluate("axe.run()")["violations"]
        assert [(v["id"], v["nodes"][0]["html"]) for v in violations] + self.faults == []

    def press(self, name):
        self.page.get_by_role("button", name=name).first.press("Enter")

    def download(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=name).click()
        download.value.save_as(download.value.suggested_filename)
        return Path(download.value.suggested_filename)

    def by_command(self, cli, *more):
        return cli(*shlex.split(self.page.text_content("#command"))[1:], *more)[1]


@pytest.fixture
def journey(browser, address, request):  # noqa: F811
    with browser.new_page() as page:
        yield Journey(page, address, request.node.name.removeprefix("test_"))


def test_one_series(journey, cli, tmp_path):
    page = journey.page
    journey.at("What did")
    data = write_column(tmp_path / "my waits.csv", sample("mm1", 40_000, backlog=100))
    page.set_input_files("#files", data)
    journey.press("Read my data")
    journey.at("your table")
    journey.press("go on")
    journey.at("What do you want")
    page.fill("#precision", "five")
    journey.press("Show the results")
    page.get_by_role("alert").wait_for()
    journey.at("What do you want")
    page.fill("#precision", "5")
    journey.press("Show the results")
    journey.at("Results")
    figure = page.inner_text(".headline").split()[1]
    assert f"wait: {figure} on average" in journey.by_command(cli)

    box = page.locator("#slider").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 4, box["y"] + box["height"] / 2)
    page.locator("#effect").wait_for()
    journey.at("Results")
    record = json.loads(journey.download("Record").read_text("utf-8"))["results"][0]
    assert record["options"]["warmup"] == pytest.approx(10_000, abs=700)
    assert (
        json.loads(journey.by_command(cli, "--json"))["results"][0]["interval"]
        == record["interval"]
    )
    page.reload()
    assert page.input_value("#cut") == str(record["warmup"])
    page.go_back()
    assert page.inner_text(".headline").split()[1] == figure


def test_a_study(journey, cli):
    page = journey.page
    journey.press("A study")
    journey.at("your table")
    page.get_by_role("group", name="role of stay").get_by_role("button", name="Not used").click()
    page.get_by_text("Outputs: wait.").wait_for()
    journey.at("your table")
    journey.press("go on")
    journey.at("What do you want")
    assert page.input_value("#baseline") == "scenario=baseline"
    journey.press("Show the results")
    journey.at("Results")
    journey.download("The data")
    printed = journey.by_command(cli)
    figures = page.locator(".study a").all_inner_texts()
    assert (len(figures), [figure for figure in figures if figure not in printed]) == (3, [])
    page.locator(".study a").nth(1).click()
    page.locator("details[open] p").first.wait_for()
    page.locator("#slider").press("PageUp")
    page.locator("#effect").wait_for()
    journey.at("Results")
    assert "--warmup-time" in page.text_content("#command")
    assert journey.download("Table as CSV").read_text("utf-8").count("\n") == 4


def test_a_question(journey):
    journey.page.fill("#pasted", "\n".join(f"{(7 * n) % 11 + 1},{n % 9 + 1}" for n in range(60)))
    journey.press("Read my data")
    journey.at("unclear")
    journey.press("One number")
    journey.at("your table")
    assert journey.page.inner_text(".rows tbody tr") == "1.1"


def test_a_bad_file(journey, tmp_path):
    page = journey.page
    (tmp_path / "notes.txt").write_text("Remember to run\nthe model\n")
    page.set_input_files("#files", tmp_path / "notes.txt")
    journey.press("Read my data")
    page.get_by_text("notes.txt: no numbers").wait_for()
    journey.at("What did")
    page.fill("#pasted", "only\twords\nin\tcells")
    journey.press("Read my data")
    page.locator("#problem").wait_for()
    journey.at("What did")
    assert page.input_value("#pasted") == "only\twords\nin\tcells"


DROP = """text => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "sweep.csv"));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
}"""


def test_dropped_work_that_takes_long_is_cancelled(journey, rng):
    desks = ("north", "south", "east", "west", "front", "back", "upper", "lower", "main", "side")
    titles = ",".join(["scenario", "run", *(f"wait_{desk}" for desk in desks)])
    rows = (
        ",".join([f"s{scenario}", str(run), *map("{:.3f}".format, rng.normal(9, 1, len(desks)))])
        for scenario in range(1500)
        for run in range(1, 11)
    )
    journey.page.evaluate(DROP, "\n".join([titles, *rows, ""]))
    journey.press("go on")
    journey.page.fill("#precision", "3")
    journey.press("Show the results")
    journey.page.get_by_text("Analysing wait").wait_for()
    journey.at("Working")
    journey.press("Cancel")
    journey.page.get_by_role("heading", name="What do you want").wait_for()
    assert journey.page.input_value("#precision") == "3"


def with_runs(rng, runs=8):
    """Desks cut the wait and cost money. The rule does nothing."""
    rows = (
        f"{desks},{rule},{run},{24 / desks + rng.normal():.3f},{10 * desks + rng.normal():.2f}"
        for desks in (1, 2, 3, 4, 6)
        for rule in ("fifo", "spt")
        for run in range(1, runs + 1)
    )
    return "\n".join(["desks,rule,run,wait,cost", *rows])


def asking(journey, question):
    journey.page.get_by_role("link", name="3. Questions").click()
    journey.page.get_by_role("radio", name=question).check()


def test_each_question_of_a_design(journey, rng):
    page = journey.page
    page.fill("#pasted", with_runs(rng))
    journey.press("Read my data")
    journey.press("go on")
    journey.at("What do you want")
    assert page.get_by_role("radio", name="How do the runs end").count() == 0
    journey.press("Show the results")
    journey.at("Results")
    assert "desks matters" in page.inner_text(".headline")

    asking(journey, "Which design is enough")
    journey.press("Show the results")
    page.get_by_text("Give a number for a target").wait_for()
    page.fill("#first_limit", "10")
    page.select_option("#best", label="the least desks")
    journey.at("What do you want")
    journey.press("Show the results")
    journey.at("Results")
    assert "The least desks with wait < 10 is at desks=3" in page.inner_text(".headline")

    asking(journey, "match reality")
    page.fill("#real", "12 ± 0.2")
    page.fill("#tolerance", "2.5")
    journey.at("What do you want")
    journey.press("Show the results")
    journey.at("Results")
    assert re.match(r"wait \[desks=2, rule=\w+\] agrees", page.inner_text(".headline"))


def test_how_runs_end(journey):
    journey.press("pidemic")
    journey.press("go on")
    journey.page.get_by_role("radio", name="How do the runs end").check()
    journey.page.select_option("#result", label="Its peak")
    journey.at("What do you want")
    journey.press("Show the results")
    journey.at("Results")
    assert "peak" in journey.page.inner_text(".headline")


def test_derived_measures_percentiles_and_the_textbook(journey, rng, tmp_path):
    page = journey.page
    log = clinic_log({"base": UNLIKE["base"]}, rng, 4, 600).drop("scenario")
    log.write_csv(tmp_path / "log.csv")
    page.set_input_files("#files", tmp_path / "log.csv")
    journey.press("Read my data")
    page.get_by_text("More on how to read it").click()
    journey.at("your table")
    journey.press("go on")
    page.get_by_text("More: percentiles").click()
    page.get_by_role("checkbox", name="throughput").check()
    page.get_by_role("textbox", name="Percentiles").fill("90%")
    journey.at("What do you want")
    journey.press("Show the results")
    journey.at("Results")
    assert {"throughput", "90% quantile"} <= set(
        re.findall(r"throughput|90% \w+", page.inner_text(".study"))
    )
    asking(journey, "the averages")
    page.get_by_role("checkbox", name="By the textbook").check()
    journey.press("Show the results")
    page.get_by_role("heading", name="By the textbook").wait_for()
    journey.at("Results")


@pytest.fixture
def folder(tmp_path, rng):
    for design, mean in (("today", 10), ("new", 7)):
        (tmp_path / "study" / design).mkdir(parents=True)
        for run in range(1, 4):
            write_column(tmp_path / "study" / design / f"run{run}.csv", rng.normal(mean, 1, 300))
    (tmp_path / "study" / "model.py").write_text("print(1)\n")
    return tmp_path / "study"


@pytest.mark.parametrize("way", ["chosen", "dropped", "zipped"])
def test_a_folder(journey, folder, way):
    page = journey.page
    if way == "dropped":
        data = {"items": [], "files": [str(folder)], "dragOperationsMask": 1}
        session = page.context.new_cdp_session(page)
        for kind in ("dragEnter", "dragOver", "drop"):
            session.send("Input.dispatchDragEvent", {"type": kind, "x": 99, "y": 99, "data": data})
    else:
        given = folder if way == "chosen" else shutil.make_archive(folder, "zip", folder)
        page.set_input_files("#folder" if way == "chosen" else "#files", given)
        journey.press("Read my data")
    page.get_by_text("Passed over, as not results: model.py").wait_for()
    journey.at("your table")
    journey.press("go on")
    journey.press("Show the results")
    journey.at("Results")
    assert re.match("Against “today”, “new” cuts wait by (29|30|31)%", page.inner_text(".headline"))
