"""Pages in headless Chromium. AXE_CORE is the path of axe.min.js; .ci/run sets it."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest

import advisor
from advisor.lab.lessons import LESSONS
from reports.laboratory import lesson_page
from tests.advisor.study.test_presentation import sweep
from tests.benchmarks.whole_study import UNLIKE, clinic_log
from tests.conftest import sample

pytestmark = pytest.mark.browser
LONG_NAME = "<b>" + "Network.node[3].queue_length_at_arrival" * 3

SYSTEMS = {
    name: sample("independent", 30, seed) + seed / 3
    for seed, name in enumerate(["A", LONG_NAME, "C"])
}

PAGES = {
    "comparison": lambda: advisor.compare(
        SYSTEMS, best="min", kind="replications", baseline="A", standard=1
    ).to_html(),
    "checkpoints": lambda: advisor.run(sample("mm1", 100_000), precision=0.1).to_html(),
    **{
        name: lambda build=build: lesson_page(1, build(1), 1, solutions=True)
        for name, build in LESSONS.items()
    },
    "reliable": lambda: advisor.analyze(
        sample("mm1", 60_000, backlog=150), quantiles=[0.9]
    ).to_html(teach=True),
    "provisional": lambda: advisor.analyze(sample("mm1", 2500), precision=0.05).to_html(),
    "too-short": lambda: advisor.analyze([1, 5, 2], name=LONG_NAME, unit=LONG_NAME).to_html(),
    "unsteady": lambda: advisor.analyze(sample("overloaded", 20_000)).to_html(),
    "constant": lambda: advisor.analyze(np.zeros(100)).to_html(),
    "study": lambda: advisor.analyze(
        clinic_log(UNLIKE, np.random.default_rng(1), 10, 200), column="wait", profile=24
    ).to_html(),
    "sweep": lambda: advisor.analyze(
        sweep(np.random.default_rng(1), 1, desks=[2, 4, 6], policy=["base", LONG_NAME])
    ).to_html(),
    "several": lambda: advisor.analyze(
        {LONG_NAME: [sample("ar1", 500, seed) + 1e9 for seed in range(9)], "b": [1, 2]}
    ).to_html(),
}


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_quiet_narrow_accessible_and_prints(browser, tmp_path, name):
    path = tmp_path / "page.html"
    path.write_text(PAGES[name](), "utf-8")
    page, events = browser.new_page(viewport={"width": 375, "height": 700}), []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", events.append)
    page.on("request", lambda request: events.append(request.url))
    page.goto(path.as_uri())
    assert events == [path.as_uri()]
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    for verdict in page.locator(".verdict").all_inner_texts():
        assert any(character.isalpha() for character in verdict), "colour is the only signal"
    page.evaluate(Path(os.environ["AXE_CORE"]).read_text("utf-8"))
    violations = page.evaluate("axe.run()")["violations"]
    assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == []
    page.emulate_media(media="print")
    folded = "[...document.querySelectorAll('details table')].filter(t => !t.checkVisibility())"
    assert page.evaluate(f"{folded}.length") == 0
    assert page.pdf(prefer_css_page_size=True).startswith(b"%PDF")
    page.close()
