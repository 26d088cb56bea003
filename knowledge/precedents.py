"""What experta chose before, for facts that fall on the same side of every check.

Which rule fires next depends on the facts only through the checks that the network makes of them.
A `Witness` notes those checks. A later case that gives each the same outcome would fire the same
rule, so it follows the precedent, with its own values. At the first that differs, experta runs.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import eq, itemgetter
from typing import Any

from knowledge.compat import Fact, L, TwoInputNode, W, WhereNode
from knowledge.facts import Finding
from knowledge.network import Branch, Network, below
from knowledge.rulebook import Done, Entry

Values = list[Any]  # of all a case's facts, in order. The first is None, for an unbound name.
Literals = Mapping[type[Fact], Mapping[str, Mapping[object, int]]]
Outline = tuple[object, ...]
_MOST_STEPS = 50_000  # kept for a rulebook, at about 1 KB each
Check = tuple[Callable[..., object], Callable[[Values], Sequence[Any]], bool]


@dataclass(eq=False)
class Step:
    """After facts of some outline, and if these checks come out alike, `entry` fires.

    `places` are those of the values that it matched. With no entry, nothing is left to fire.
    """

    checks: Sequence[Check]
    entry: Entry | None = None
    places: Mapping[str, int] = field(default_factory=dict)
    next: dict[Outline, list["Step"]] = field(default_factory=dict)
    _last: tuple[str, Done] | None = None

    def taken(self, values: Values) -> Done | None:
        """Most rules match the same values for every result of a study."""
        if self.entry is None:
            return None
        matched = {name: values[place] for name, place in self.places.items()}
        key, last = repr(matched), self._last  # which tells 1 from 1.0, as the wording does
        if last is None or last[0] != key:
            self._last = last = key, self.entry.fire(matched)
        return last[1]

    def holds_for(self, values: Values) -> bool:
        for check, arguments, outcome in self.checks:
            if bool(check(*arguments(values))) is not outcome:
                return False
        return True


@dataclass(eq=False)
class Precedents:
    """Every consultation so far, as a tree of steps."""

    literals: Literals = field(default_factory=dict)
    first: dict[Outline, list[Step]] = field(default_factory=dict)
    size: int = 0

    def with_those_of(self, witness: "Witness") -> "Precedents":
        """These, and the consultation that it has just seen. If these are too many, only that."""
        kept = self if 0 < self.size < _MOST_STEPS else Precedents(witness.literals)
        witness.close_step(None, {})
        case = Case(kept)
        for facts, step in witness.steps:
            kept.size += case.step_after(facts, otherwise=step) is step
        return kept


class Case:
    """One consultation, on its way through the precedents."""

    def __init__(self, precedents: Precedents) -> None:
        self._literals, self._open = precedents.literals, precedents.first
        self.values: Values = [None]
        self._seen: dict[type[Fact], list[Fact]] = {}

    def step_after(self, facts: Iterable[Fact], otherwise: Step | None = None) -> Step | None:
        """What followed such facts before. If nothing did, `otherwise` becomes the precedent."""
        outline = self._admit(facts)
        for step in self._open.get(outline, ()):
            if step.holds_for(self.values):
                break
        else:
            if otherwise is None:
                return None
            self._open.setdefault(outline, []).append(step := otherwise)
        self._open = step.next
        return step

    def _admit(self, facts: Iterable[Fact]) -> Outline:
        """Their types and fields, and which of the rules' literals they equal."""
        outline: list[object] = []
        for fact in facts:
            kind = type(fact)
            literals = self._literals.get(kind)
            if literals is None or fact in (alike := self._seen.setdefault(kind, [])):
                continue  # no rule reads it, or experta drops it as a fact that it has already
            alike.append(fact)
            self.values += fact.values()
            outline += (kind, *fact)
            for name, known in literals.items():
                outline.append(known.get(fact.get(name)))
        return tuple(outline)


class Bound(tuple[Any]):
    """A matched value and its place. It hashes and compares as the value alone does."""

    place = 0


_UNBOUND = Bound([None])


class Witness(Network):
    """A network that notes each check other than of a literal, and the places of its arguments."""

    def build_network(self) -> None:
        super().build_network()
        self.literals: dict[type[Fact], dict[str, dict[object, int]]] = {}
        for kind, branch in self.branches.items():
            self._watch(branch, self.literals.setdefault(kind, {}))
        for node in below(self.root_node):
            if isinstance(node, WhereNode):
                node.matcher = self._test(node.matcher)
            elif isinstance(node, TwoInputNode):
                node.matcher = self._join

    def reset(self) -> None:
        super().reset()
        self.steps: list[tuple[list[Fact], Step]] = []  # each after the facts that led to it
        self._offered: list[Fact] = []
        self._checks: dict[tuple[object, ...], Check] = {}
        self._places: dict[str, int] = {}  # of the fields of the fact on offer
        self._count = 1

    def close_step(self, entry: Entry | None, matched: Mapping[str, Bound]) -> dict[str, Any]:
        """Note that this fires, and give the values that it matched."""
        places = {name: bound.place for name, bound in matched.items()}
        self.steps.append((self._offered, Step(list(self._checks.values()), entry, places)))
        self._offered, self._checks = [], {}
        return {name: bound[0] for name, bound in matched.items()}

    def offer(self, branch: Branch, fact: Fact) -> None:
        if isinstance(fact, Finding):  # and not experta's own first fact
            self._offered.append(own := fact.copy())
            self._places = {name: self._count + place for place, name in enumerate(own)}
            self._count += len(own)
        super().offer(branch, fact)

    def _noted(self, check: Callable[..., object], arguments: Sequence[Bound]) -> bool:
        outcome = bool(check(*(bound[0] for bound in arguments)))
        places = [bound.place for bound in arguments]
        self._checks[check, *places] = (check, _picker(places), outcome)
        return outcome

    def _test(self, test: Any) -> Callable[[Mapping[str, Bound]], bool]:
        return lambda known: self._noted(
            test.test, [known.get(name, _UNBOUND) for name in test.parameters]
        )

    def _join(self, left: Mapping[str, Bound], right: Mapping[str, Bound]) -> bool:
        return all(self._noted(eq, (left[name], right[name])) for name in right if name in left)

    def _watch(self, branch: Branch, literals: dict[str, dict[object, int]]) -> None:
        for place, ((name, how, _, expected), after) in enumerate(branch.checks):
            if isinstance(how, L):
                known = literals.setdefault(name, {})
                known.setdefault(how.value, len(known))
            else:
                branch.checks[place] = (name, how, self._on_field(name, how), expected), after
            self._watch(after, literals)

    def _on_field(self, name: str, how: Any) -> Callable[[Any, Any], object]:
        """A pattern's field is a literal, a variable or a predicate, and never two of these."""

        def check(value: Any, _: Any) -> object:
            bound = Bound([value])
            bound.place = self._places[name]
            return {how.__bind__: bound} if isinstance(how, W) else self._noted(how.match, [bound])

        return check


def _picker(places: Sequence[int]) -> Callable[[Values], Sequence[Any]]:
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))
