"""Runs a rulebook in experta, in a fixed order, recording what fires."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

from knowledge.compat import DepthStrategy, Fact, InitialFact, KnowledgeEngine, Rule
from knowledge.facts import Request, RuledOut
from knowledge.network import Network
from knowledge.rulebook import Chapter, Entry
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
        facts = self.all(kind)
        return facts[-1][name] if facts else default

    def reasons(self, kind: type[Fact]) -> list[Firing]:
        return [firing for fact, firing in self.facts if type(fact) is kind and firing]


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
    """Chapters in order of priority, compiled to an experta engine."""

    def __init__(self, title: str, chapters: Sequence[Chapter]) -> None:
        self.title = title
        self.chapters = chapters
        self._idle: list[Any] = []

    def __iter__(self) -> Iterator[Entry]:
        return (entry for chapter in self.chapters for entry in chapter.entries)

    def consult(self, facts: Iterable[Fact], serve: Server = lambda request: ()) -> Consultation:
        """Declare the facts and run. Each request is served before any further rule fires."""
        return self.consult_in_stages(lambda consultation: [facts], serve)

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
                fresh = list(facts)
                consultation.facts.extend((fact, None) for fact in fresh)
                if fresh:
                    engine.declare(*fresh)
                engine.run()
                if not engine.requests:
                    break
                facts = [fact for request in engine.requests for fact in serve(request)]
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
            entry.id: _Rule(*entry.conditions, salience=-rank)(_recorded(entry))
            for rank, entry in enumerate(self)
        }
        members = {"__strategy__": _TotalOrder, "__matcher__": Network, **rules}
        engine = type("Engine", (KnowledgeEngine,), members)()
        # No other DefFacts are used; experta would look for them by inspecting every attribute.
        engine.get_deffacts = lambda: [_initial_fact]
        return engine


def _initial_fact() -> list[Fact]:
    return [InitialFact()]


# experta inspects it at every reset.
_initial_fact.__signature__ = inspect.Signature()  # type: ignore[attr-defined]


def _recorded(entry: Entry) -> Callable[..., None]:
    def fire(engine: Any, **values: Any) -> None:
        facts = list(entry.action(*(values[name] for name in entry.parameters)))
        ruled_out = [name for fact in facts if type(fact) is RuledOut for name in fact["options"]]
        firing = entry.firing(values, tuple(ruled_out))
        engine.consultation.trace.append(firing)
        for fact in facts:
            engine.consultation.facts.append((fact, firing))
            if type(fact) is Request:
                engine.requests.append(fact)
                engine.halt()
            else:
                engine.declare(fact)

    fire.__name__ = entry.id
    return fire
