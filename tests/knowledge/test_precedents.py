"""A rulebook that keeps precedents against the same one that runs experta every time."""

import pytest

import advisor
from knowledge import precedents
from knowledge.analysis.facts import Cut, Doubt, Kind, Warmup
from knowledge.compat import NOT, TEST, P
from knowledge.engine import Rulebook
from knowledge.facts import Chosen, ask
from knowledge.library import RULEBOOKS
from knowledge.rulebook import Chapter
from tests.conftest import sample

CHAPTER = Chapter("")


def rule(id, *conditions, finding="f"):
    return CHAPTER.rule(id, *conditions, finding=finding, consequence="c", source="s")


rule("LITERAL", Kind(kind="level"), NOT(Doubt()))(lambda: [Doubt(reason="kind")])
rule("PREDICATE", Warmup(extent=P(lambda extent: extent > 2)))(lambda: [ask("cut", "R1")])
rule("JOIN", Chosen.bind("option"), Cut.bind("option", "point"), finding="{point}")(
    lambda point: [Warmup(extent=point)]
)
rule(
    "TEST",
    Warmup.bind("extent"),
    Cut.bind("point", "option"),
    NOT(Chosen.bind("option")),
    TEST(lambda extent, point: extent < point),
    finding="{extent} {point}",
)(lambda: [Doubt(reason="short")])


def case(rng):
    def one():
        option, number = f"R{rng.integers(3)}", [int, float][rng.integers(2)](rng.integers(5))
        kinds = Kind(kind=["level", "other"][rng.integers(2)]), Warmup(extent=number)
        return [*kinds, Chosen(option=option), Cut(option=option, point=number)][rng.integers(4)]

    return [one() for _ in range(rng.integers(1, 5))], [one()]


def outcome(rulebook, given, answer):
    asked = []
    found = rulebook.consult(given, lambda request: asked.append(request) or answer)
    return repr((found.trace, found.facts, asked))


@pytest.mark.parametrize("most", [20, precedents._MOST_STEPS])
def test_any_facts_get_the_same_trace_and_ask_the_same(rng, monkeypatch, most):
    monkeypatch.setattr(precedents, "_MOST_STEPS", most)
    plain, keeping = Rulebook("", [CHAPTER]), Rulebook("", [CHAPTER], recurring=True)
    for given, answer in (case(rng) for _ in range(1500)):
        assert outcome(keeping, given, answer) == outcome(plain, given, answer)
    assert keeping._precedents.size < most + 20


def test_experta_runs_again_only_for_facts_on_another_side_of_a_check(monkeypatch):
    rulebook, runs = Rulebook("", [CHAPTER], recurring=True), []
    take = rulebook._take
    monkeypatch.setattr(rulebook, "_take", lambda: runs.append(extent) or take())
    for extent in (0, 1, 2, 3, 4, 1.5, 9):
        rulebook.consult([Warmup(extent=extent)])
    assert runs == [0, 3]


def test_a_study_is_the_same_without_them(rng, monkeypatch):
    laws = (rng.normal, rng.exponential, rng.poisson, rng.lognormal)
    sweep = {f"y{n}": laws[n % 4](1, size=(3, 10, 40)[n % 3]) for n in range(60)}
    series = {str(seed): sample("mm1", 2000, seed, load=0.6) for seed in range(8)}

    def records():
        found = advisor.analyze(sweep, kind="replications"), advisor.analyze(series, quantiles=0.9)
        return [each.to_json() for each in found]

    by_precedent = records()
    for rulebook in RULEBOOKS:
        monkeypatch.setattr(rulebook, "recurring", False)
        monkeypatch.setattr(rulebook, "_idle", [])
    assert records() == by_precedent


def test_every_pattern_is_of_a_form_that_a_witness_follows():
    """Each field is a literal, a predicate or a variable, and binds its variable only once."""
    for entry in (entry for rulebook in RULEBOOKS for entry in rulebook):
        for condition in entry.conditions:
            pattern = condition[0] if isinstance(condition, NOT) else condition
            fields = [] if isinstance(pattern, TEST) else list(pattern.values())
            kinds = {type(own).__name__ for own in fields if type(own).__module__[:7] == "experta"}
            names = [own.__bind__ for own in fields if getattr(own, "__bind__", None)]
            assert kinds <= {"P", "W"}, entry.id
            assert len(names) == len(set(names)) == sum(type(f).__name__ == "W" for f in fields)
