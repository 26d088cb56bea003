"""How a rule is written down: conditions, action, wording and source in one place."""

import string
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from knowledge import thresholds
from knowledge.compat import Fact
from knowledge.facts import Request, RuledOut
from knowledge.trace import Firing, Value
from knowledge.vocabulary import OBSTACLES, OPTION_NAMES

Facts = Iterable[Fact]
Action = Callable[..., Facts]


@dataclass(frozen=True)
class Done:
    """What one firing did. `credited` are its facts and requests in order, each beside it."""

    firing: Firing
    facts: Sequence[Fact]
    requests: Sequence[Request]
    credited: Sequence[tuple[Fact, Firing]]


@dataclass(frozen=True)
class Entry:
    """One rule. Its wording is filled from the values that it matched, and from thresholds."""

    id: str
    conditions: tuple[Any, ...]
    action: Action
    finding: str
    evidence: str
    consequence: str
    source: str
    prominent: bool

    @property
    def name(self) -> str:
        return self.action.__name__.replace("_", "-")

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        code = self.action.__code__
        return code.co_varnames[: code.co_argcount]

    @cached_property
    def thresholds(self) -> dict[str, float]:
        wording = f"{self.finding}{self.evidence}{self.consequence}"
        names = [name for _, name, _, _ in string.Formatter().parse(wording) if name]
        return {name: float(getattr(thresholds, name)) for name in names if name.isupper()}

    def wording(self) -> tuple[str, ...]:
        """Finding, evidence and consequence, with ‹name› where a matched value would stand."""

        def part(text: str, name: str | None, style: str | None, _: object) -> str:
            if name is None:
                return text
            known = name in self.thresholds
            return text + (format(self.thresholds[name], style or "") if known else f"‹{name}›")

        texts = (self.finding, self.evidence, self.consequence)
        return tuple(
            "".join(part(*piece) for piece in string.Formatter().parse(text)) for text in texts
        )

    def fire(self, values: Mapping[str, Any]) -> Done:
        """An action depends on nothing but the values that were matched."""
        made = list(self.action(*[values[name] for name in self.parameters]))
        barred = [name for fact in made if type(fact) is RuledOut for name in fact["options"]]
        firing = self._firing(values, tuple(barred))
        return Done(
            firing,
            [fact for fact in made if type(fact) is not Request],
            [fact for fact in made if type(fact) is Request],
            [(fact, firing) for fact in made],
        )

    def _firing(self, values: Mapping[str, Value], rules_out: tuple[str, ...]) -> Firing:
        worded = {**values, **self.thresholds}
        for name, words in (("obstacle", OBSTACLES), ("option", OPTION_NAMES)):
            if name in values:
                worded[name] = words.get(str(values[name]), values[name])
        return Firing(
            self.id,
            self.name,
            self.finding.format_map(worded),
            self.evidence.format_map(worded),
            self.consequence.format_map(worded),
            self.source,
            {name: value for name, value in sorted(values.items()) if not isinstance(value, tuple)},
            self.thresholds,
            rules_out,
            self.prominent,
        )


@dataclass
class Chapter:
    """Rules on one subject. When several could fire, the one written first does."""

    title: str
    entries: list[Entry] = field(default_factory=list)

    def rule(
        self,
        id: str,
        *conditions: Any,
        finding: str,
        evidence: str = "",
        consequence: str,
        source: str,
        prominent: bool = False,
    ) -> Callable[[Action], Action]:
        """Register an action, which takes matched values by name and yields new facts."""

        def register(action: Action) -> Action:
            self.entries.append(
                Entry(id, conditions, action, finding, evidence, consequence, source, prominent)
            )
            return action

        return register
