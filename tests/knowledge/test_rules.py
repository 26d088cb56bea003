import ast
import re

import pytest

from estimators.methods import METHODS
from estimators.results import Obstacle
from estimators.truncation import TRUNCATION_RULES
from knowledge import sources, thresholds, topics
from knowledge.analysis.facts import Doubt, Kind, Warmup
from knowledge.compat import NOT
from knowledge.engine import Rulebook
from knowledge.facts import ask
from knowledge.library import RULEBOOKS, entries
from knowledge.rulebook import Chapter
from knowledge.vocabulary import OBSTACLES
from tests.conftest import ROOT
from tests.knowledge import (
    analysis_cases,
    comparison_cases,
    control_cases,
    ending_cases,
    finding_cases,
    layout_cases,
    paper_cases,
    question_cases,
    study_cases,
    textbook_cases,
)

CASES = analysis_cases.CASES | control_cases.CASES | comparison_cases.CASES | layout_cases.CASES
CASES |= study_cases.CASES | textbook_cases.CASES | ending_cases.CASES | question_cases.CASES
CASES |= finding_cases.CASES | paper_cases.CASES
WORDING = {"finding": "f", "consequence": "c", "source": "s"}


def firings(entry, facts):
    """Run one rule alone. A field that a case leaves out is 1."""
    filled = [type(fact)(**dict.fromkeys(fact.FIELDS.split(), 1) | dict(fact)) for fact in facts]
    return Rulebook("", [Chapter("", [entry])]).consult(filled).trace


@pytest.mark.parametrize("id", entries())
def test_it_fires(id):
    (firing,) = firings(entries()[id], CASES[id][:-1])
    assert firing.finding.endswith(".")
    assert firing.consequence.endswith(".")
    assert firing.source


@pytest.mark.parametrize("id", entries())
def test_a_near_miss_does_not(id):
    """The last fact replaces the one of its kind, or is added. None takes the last fact away."""
    *facts, change = CASES[id]
    changed = (
        [*(f for f in facts if type(f) is not type(change)), change]
        if change is not None
        else facts[:-1]
    )
    assert firings(entries()[id], changed) == []


def test_ids_are_unique_and_unlike_the_truncation_rules():
    ids = [entry.id for rulebook in RULEBOOKS for entry in rulebook]
    assert sorted(ids) == sorted(CASES)
    assert all(re.fullmatch(r"[A-Z]{3,}-\d\d", id) for id in ids)


def test_every_threshold_is_used():
    paths = [path for folder in ("knowledge", "advisor") for path in (ROOT / folder).rglob("*.py")]
    code = "".join(path.read_text("utf-8") for path in paths if path.name != "thresholds.py")
    assert [
        name for name in vars(thresholds) if name.isupper() and not re.search(rf"\b{name}\b", code)
    ] == []


def test_no_two_rules_in_a_file_share_a_name():
    for path in (ROOT / "knowledge").rglob("*.py"):
        names = [
            n.name
            for n in ast.parse(path.read_text("utf-8")).body
            if isinstance(n, ast.FunctionDef)
        ]
        assert len(names) == len(set(names)), path


def test_every_estimator_and_obstacle_has_its_words():
    assert list(topics.TRUNCATION) == list(TRUNCATION_RULES)
    assert list(topics.METHODS) == [*METHODS, "naive"]
    assert set(OBSTACLES) == set(Obstacle)


def test_a_misspelt_field_is_refused():
    with pytest.raises(TypeError, match="extnet"):
        Warmup.bind("extnet")


def test_cancelled_rules_never_fire():
    """Plain experta fires some of these after the first has blocked them."""
    chapter = Chapter("")
    for number in range(8):
        chapter.rule(f"T{number}", Warmup(), NOT(Doubt()), **WORDING)(lambda: [Doubt()])
    trace = Rulebook("", [chapter]).consult([Warmup(extent=n) for n in range(5)]).trace
    assert [firing.rule for firing in trace] == ["T0"]


def test_an_exception_leaves_nothing_for_the_next_consultation():
    chapter = Chapter("")
    chapter.rule("ASK", Warmup(), **WORDING)(lambda: [ask("anything")])
    chapter.rule("LATER", Warmup(), **WORDING)(lambda: [])
    rulebook = Rulebook("", [chapter])
    with pytest.raises(ZeroDivisionError):
        rulebook.consult([Warmup(extent=1)], lambda request: 1 / 0)
    assert rulebook.consult([Kind(kind="level")]).trace == []


def test_a_rule_with_a_threshold_of_our_own_does_not_cite_a_paper_alone():
    papers = [short for short in sources.REFERENCES if "Output Advisor" not in short]
    assert [e.id for e in entries().values() if e.source in papers and e.thresholds] == []
