"""Runs a rulebook in experta, in a fixed order, recording what fires."""

import inspect
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

from knowledge.compat import DepthStrategy, Fact, InitialFact, KnowledgeEngine, Rule
from knowledge.facts import Request
from knowledge.network import Network
from knowledge.precedents import Case, Precedents, Witness
from knowledge.rulebook import Chapter, Done, Entry
from knowledge.trace import Firing

Server = Callable[[Request], Iterable[Fact]]


@dataclass
class Consultation:
    """Every fact that was declared, with the firing that declared it, and the trace."""

    facts: list[tuple[Fact, Firing | None]] = field(default_factory=list)
    trace: list[Firing] = field(default_factory=list)

    def all(self, kind: type[Fact]) -> list[Fact]:
        return [fact for fact, _ in self.facts if type(fact) is kind]

    def last(self, kind: type[Fact], name: str, default: Any = None) -> Any:
        for fact, _ in reversed(self.facts):
            if type(fact) is kind:
                return fact[name]
        return default

    def reasons(self, kind: type[Fact]) -> list[Firing]:
        return [firing for fact, firing in self.facts if type(fact) is kind and firing]

    def given(self, facts: Iterable[Fact]) -> list[Fact]:
        fresh = list(facts)
        self.facts += [(fact, None) for fact in fresh]
        return fresh

    def record(self, done: Done) -> None:
        self.trace.append(done.firing)
        self.facts += done.credited


Stages = Callable[[Consultation], Iterable[Iterable[Fact]]]


class _TotalOrder(DepthStrategy):  # type: ignore[misc]
    """experta breaks ties at random, and looks for a cancelled activation in only three places.

    Each rule has its own salience, and one rule's activations are ordered by the age of their
    facts, so no two keys are equal. Cancellation searches the whole agenda.
    """

    def get_key(self, activation: Any) -> tuple[int, ...]:
        ages = sorted([-fact["__factid__"] for fact in activation.facts])
        return activation.rule.salience, *ages

    def update_agenda(self, agenda: Any, added: list[Any], removed: list[Any]) -> None:
        if not added and not removed:
            return
        for activation in added:
            activation.key = self.get_key(activation)
        cancelled = set(map(self.get_key, removed))
        kept = [activation for activation in agenda.activations if activation.key not in cancelled]
        agenda.activations[:] = sorted(kept + added, key=attrgetter("key"))


class _Rule(Rule):  # type: ignore[misc]
    """experta hashes all of a rule's conditions for each activation. Its salience is as unique."""

    def __hash__(self) -> int:
        return hash(self.salience)


class Rulebook:
    """Chapters in order of priority, compiled to an experta engine.

    One that is `recurring`, as for each result of a study, keeps its `precedents`.
    """

    def __init__(self, title: str, chapters: Sequence[Chapter], *, recurring: bool = False) -> None:
        self.title = title
        self.chapters = chapters
        self.recurring = recurring
        self._idle: list[Any] = []
        self._precedents = Precedents()

    def __iter__(self) -> Iterator[Entry]:
        return (entry for chapter in self.chapters for entry in chapter.entries)

    def consult(self, facts: Iterable[Fact], serve: Server = lambda request: ()) -> Consultation:
        """Declare the facts and run. Each request is served before any further rule fires."""
        given = list(facts)
        if not self.recurring:
            return self.consult_in_stages(lambda consultation: [given], serve)
        answers: deque[list[Fact]] = deque()
        if consultation := self._as_before(given, serve, answers):
            return consultation
        # Up to where this case is new, experta asks the same, and nothing is measured twice.
        return self.consult_in_stages(
            lambda consultation: [given],
            lambda request: answers.popleft() if answers else serve(request),
        )

    def _as_before(
        self, given: list[Fact], serve: Server, answers: deque[list[Fact]]
    ) -> Consultation | None:
        """The whole consultation, if there is a precedent for each of its steps."""
        case, consultation = Case(self._precedents), Consultation()
        facts = consultation.given(given)
        while step := case.step_after(facts):
            if (done := step.taken(case.values)) is None:
                return consultation
            consultation.record(done)
            facts = list(done.facts)
            for request in done.requests:
                answers.append(consultation.given(serve(request)))
                facts += answers[-1]
        return None

    def consult_in_stages(self, stages: Stages, serve: Server = lambda request: ()) -> Consultation:
        """Each stage's facts are measured only once the rules have finished with the last."""
        # Building the network costs more than running it, so engines are kept. One is put back
        # only after a clean run: an exception leaves activations that survive reset().
        engine = self._take()
        engine.reset()
        engine.consultation = consultation = Consultation()
        for facts in stages(consultation):
            while True:
                engine.requests = []
                _declare(engine, consultation.given(facts))
                engine.run()
                if not engine.requests:
                    break
                facts = [fact for request in engine.requests for fact in serve(request)]
        if self.recurring:
            self._precedents = self._precedents.with_those_of(engine.matcher)
        self._idle.append(engine)
        return consultation

    def prepare(self) -> None:
        """Compile an engine ahead of need."""
        self._idle.append(self._take())

    def _take(self) -> Any:
        try:
            return self._idle.pop()  # atomic, so no two threads share an engine
        except IndexError:
            return self._build()

    def _build(self) -> Any:
        rules = {
            entry.id: _Rule(*entry.conditions, salience=-rank)(_acting(entry, self.recurring))
            for rank, entry in enumerate(self)
        }
        matcher = Witness if self.recurring else Network
        members = {"__strategy__": _TotalOrder, "__matcher__": matcher, **rules}
        engine = type("Engine", (KnowledgeEngine,), members)()
        # No other DefFacts are used; experta would look for them by inspecting every attribute.
        engine.get_deffacts = lambda: [_initial_fact]
        return engine


def _initial_fact() -> list[Fact]:
    return [InitialFact()]


# experta inspects it at every reset.
_initial_fact.__signature__ = inspect.Signature()  # type: ignore[attr-defined]


def _declare(engine: Any, facts: Sequence[Fact]) -> None:
    """experta writes its number into a fact, so it gets copies, and a fact can be used again."""
    if facts:
        engine.declare(*[fact.copy() for fact in facts])


def _acting(entry: Entry, witnessed: bool) -> Callable[..., None]:
    def fire(engine: Any, **values: Any) -> None:
        if witnessed:
            values = engine.matcher.close_step(entry, values)
        engine.consultation.record(done := entry.fire(values))
        _declare(engine, done.facts)
        if done.requests:
            engine.requests = done.requests
            engine.halt()

    fire.__name__ = entry.id
    return fire
