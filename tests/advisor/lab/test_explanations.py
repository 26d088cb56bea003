import json
import os
import re
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from advisor.analysis.settings import rules_and_methods
from advisor.control import pawlikowski, sequential
from advisor.lab import explanations, reference
from advisor.lab.explanations import procedures, trials
from advisor.lab.explanations.example import shown
from advisor.records.arguments import parameters
from knowledge import topics
from knowledge.topics.guides import GUIDES, SEQUENTIAL
from knowledge.topics.guides.settings import TRANSIENT_SEARCH
from tests.conftest import ROOT


def test_every_rule_and_method_has_a_guide_with_every_setting():
    assert set(GUIDES) == {*topics.TRUNCATION, *topics.METHODS}
    for name, guide in GUIDES.items():
        forms = [rules_and_methods(textbook=each).get(name) for each in (False, True)]
        assert set(guide.settings) == {key for f in forms if f for key in parameters(f)}, name
    for name, guide in SEQUENTIAL.items():
        shared = TRANSIENT_SEARCH if name in pawlikowski.PROCEDURES else {}
        assert {*shared, *guide.settings} == set(sequential.exposed(name))


@pytest.mark.slow
@pytest.mark.parametrize("name", SEQUENTIAL)
def test_a_procedures_example_is_what_its_command_gives(cli, monkeypatch, name):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    worked = procedures.worked(name)
    (result,) = json.loads(cli("run", "--json", *shlex.split(worked.command)[2:])[1])["results"]
    assert f"It stops after {result['observations']:,} values." == worked.steps[-1]
    assert result["warmup"] == worked.followed.procedure.cut


@pytest.mark.parametrize("name", GUIDES)
def test_a_worked_example_is_what_its_command_gives(cli, tmp_path, name):
    worked = explanations.example(name)
    assert worked.values.size == 12
    np.savetxt(tmp_path / "dozen.csv", worked.values.T, "%g", ",")
    status, out, err = cli(
        "analyze", "dozen.csv", *explanations.options_for(name, worked), "--json"
    )
    assert status == 0, err
    (result,) = json.loads(out)["results"]
    found = [result["warmup"]] if name in topics.TRUNCATION else list(result["interval"].values())
    assert found == pytest.approx(worked.result)
    if name in topics.METHODS:  # the steps arrive at the method's own error
        error, steps = result["calculation"]["standard_error"], " ".join(worked.steps[:-1])
        assert f"= {shown(error)}." in steps or f"= {shown(error**2)}." in steps


@pytest.mark.parametrize("name", ["R4", "regenerative"])
def test_a_measured_figure_is_what_its_command_gives(cli, name):
    for trial in trials.measured(name):
        row = json.loads(cli(*shlex.split(trial.command)[1:], "--json")[1])["results"][0]
        assert (
            f"{row['dropped']:.1%}" if name == "R4" else f"{row['coverage']:.0%}"
        ) in trial.finding


def test_explain_has_every_part(cli):
    out = cli("explain", "r4")[1]
    headings = re.findall(r"(?m)^  (\w[\w ]*):", out)
    wanted = "Idea,Steps,Formula,Worked example,When it works,When it fails,Settings,Source"
    assert [heading for heading in headings if heading in wanted.split(",")] == wanted.split(",")
    assert "window=30: k" in out
    assert "growth=1.5: γₐ" in cli("explain", "SpectralAnalysis")[1]


def test_procedures_and_terms_are_explained():
    for name in (*topics.PROCEDURES, *topics.TERMS):
        headings = {line.split(":")[0].strip() for line in reference.explain(name.lower())}
        assert {"Idea", "Formula", "When it fails", "Source"} <= headings


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=[pytest.mark.slow] * (n == "reference.md")) for n in reference.PAGES],
)
def test_generated_pages_are_current(name):
    text = (ROOT / "docs" / name).read_text("utf-8")
    assert text == reference.PAGES[name](), "run: python -m advisor.lab.reference"


@pytest.mark.slow
def test_the_references_pictures_are_all_there():
    kept = {f"pictures/{path.name}": path for path in (ROOT / "docs" / "pictures").iterdir()}
    assert kept.keys() == reference.pictures().keys()
    assert all(ElementTree.parse(path).getroot().tag.endswith("svg") for path in kept.values())
