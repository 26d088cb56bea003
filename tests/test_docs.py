"""Runs the manual's examples. Each line under a console command must be in its output."""

import os
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SLOW = (
    "experiments.md",
    "studies.md",
    "run-control.md",
    "teaching.md",
    "teach.md",
    "warm-up.md",
    "how-many-runs.md",
)


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name in SLOW))
        for page in PAGES
        if blocks(page, "console")
    ],
)
def test_commands(cli, page, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    if page.name == "README.md":
        cli("demo", "study")
    for file in page.parent.glob("*.out"):
        shutil.copy(file, file.name)
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, *expected = example.splitlines()
        status, out, err = cli(*shlex.split(command)[1:])
        assert status == 0, err
        said = " ".join(out.split())
        assert [line for line in expected if " ".join(line.split()) not in said] == [], out


@pytest.mark.parametrize(
    "code",
    [
        pytest.param(code, id=page.name, marks=[pytest.mark.slow] * (page.name == "experiments.md"))
        for page in PAGES
        for code in blocks(page, "python")
    ],
)
def test_python(code, tmp_path, monkeypatch):
    assert "assert " in code
    monkeypatch.chdir(tmp_path)
    exec(code, {})


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / target).exists()
        if anchor:
            assert (
                f"# {anchor.replace('-', ' ')}\n"
                in (page.parent / target).read_text("utf-8").lower()
            )
