"""Gives each setting to the truncation rule, method, procedure or model that it belongs to.

A name that two of them have is written in full, as in `R7.batches`.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from advisor.errors import InputError, choose
from advisor.records.arguments import checked_setting, parameters
from estimators.methods import METHODS, TEXTBOOK_METHODS
from estimators.truncation import TEXTBOOK_RULES, TRUNCATION_RULES
from reports.record.options import Options

Exposed = Mapping[str, Mapping[str, inspect.Parameter]]  # by owner, then by name
Owned = dict[str, dict[str, Any]]

_OF_THE_DATA = ("period",)  # so one value serves both the rule and the method
_IN_OUTPUT_UNITS = ("state", "highest_state", "width")
_SEARCH = ("reference_size", "tested_batches", "lags", "correlation_level")
# Settings that would make the others idle: each owner's, with the values that do not.
_OVERRULING: dict[str, list[tuple[str, tuple[Any, ...], tuple[str, ...]]]] = {
    "R3": [("relaxation_time", (), ("load", "arrival_scv", "service_scv"))],
    "R11": [("guess", (), ("guess_rule", "count")), ("guess_rule", ("R5",), ("count",))],
    "batch-means": [
        ("sizing", ("fixed",), ("batch_size",)),
        ("sizing", ("fixed", "at-least"), ("batches",)),
        ("period", (1,), ("batch_size",)),
    ],
    "overlapping-batch-means": [("batch_size", (), ("batches",))],
    "autoregressive": [("order", (), ("order_level",))],
}
# Settings that are idle without another, or without a certain value of it.
_NEEDING: dict[str, list[tuple[tuple[str, ...], str, Any]]] = {
    "R3": [(("arrival_scv", "service_scv"), "load", None)],
    "batch-means": [(_SEARCH, "sizing", "search")],
    "regenerative": [(("highest_state",), "state", None)],
    "fishman-cycles": [(("highest_state",), "state", None)],
}


@dataclass(frozen=True)
class Shared:
    """A bare name that two have, and which of them it was given to."""

    name: str
    owner: str
    other: str


@dataclass(frozen=True)
class Assigned:
    by_owner: Owned
    spelt: dict[str, Any]  # as they were given, but canonical
    shared: tuple[Shared, ...] = ()

    def of(self, owner: str, scale: float = 1.0) -> dict[str, Any]:
        """For values that have been divided by `scale`."""
        own = self.by_owner.get(owner, {})
        return {name: v / scale if name in _IN_OUTPUT_UNITS else v for name, v in own.items()}


def rules_and_methods(*, textbook: bool) -> dict[str, Callable[..., Any]]:
    return TEXTBOOK_RULES | TEXTBOOK_METHODS if textbook else TRUNCATION_RULES | METHODS


def of_options(options: Options) -> Assigned:
    """Outside --textbook a shared name has a usual owner, on which released programs rely."""
    if not options.settings:
        return Assigned({}, {})
    known = rules_and_methods(textbook=options.textbook)
    named = filter(None, (options.truncation, options.method))
    exposed = {name: parameters(known[name]) for name in named}
    if not any(exposed.values()):
        raise InputError("Settings need a chosen truncation rule or method that has parameters.")

    def usual_owner(name: str, owners: list[str]) -> list[str]:
        if name in _OF_THE_DATA:
            return owners
        if options.textbook:
            return []
        return owners[:1] if name == "batch_size" else owners[1:]

    found = assigned(options.settings, exposed, usual_owner)
    if found.of("replications").get("cuts") == "own" and not options.truncation:
        raise InputError("cuts=own applies a rule to each run. Name that with --truncation.")
    return found


def assigned(
    given: Mapping[str, Any],
    exposed: Exposed,
    usual_owner: Callable[[str, list[str]], list[str]] = lambda name, owners: [],
) -> Assigned:
    """`usual_owner` says who gets a bare name that several have; if none does, it is refused."""
    by_owner: Owned = {owner: {} for owner in exposed}
    spelt, shared = {}, []
    for key, value in given.items():
        prefix, _, bare = str(key).rpartition(".")
        if prefix:
            owners = [choose("chosen rule or method", prefix.replace("_", "-"), exposed)]
            name = choose(f"setting of {owners[0]}", bare, exposed[owners[0]])
        else:
            name = choose("setting", bare, {n: None for own in exposed.values() for n in own})
            having = [owner for owner in exposed if name in exposed[owner]]
            having = [o for o in having if not _is_given_in_full(given, o, name)] or having
            owners = having if len(having) == 1 else usual_owner(name, having)
            if not owners:
                raise InputError(
                    f"{' and '.join(having)} each have a setting {name}. Say whose it is: "
                    f"{' or '.join(f'{owner}.{name}' for owner in having)}."
                )
            shared += [Shared(name, owners[0], other) for other in having if other not in owners]
        for owner in owners:
            if name in by_owner[owner]:
                raise InputError(f"The setting {name} of {owner} is given twice. Give it once.")
            by_owner[owner][name] = checked_setting(name, value, exposed[owner][name])
        spelt[f"{owners[0]}.{name}" if prefix else name] = by_owner[owners[0]][name]
    for owner, own in by_owner.items():
        refuse_idle(owner, own)
    return Assigned(by_owner, spelt, tuple(shared))


def _is_given_in_full(given: Mapping[str, Any], owner: str, name: str) -> bool:
    def plain(key: object) -> str:
        return str(key).casefold().replace("_", "-")

    return plain(f"{owner}.{name}") in map(plain, given)


def refuse_idle(owner: str, own: Mapping[str, Any]) -> None:
    """A setting that would have no effect is refused, not ignored."""
    for name, harmless, others in _OVERRULING.get(owner, ()):
        idle = [other for other in others if other in own]
        if idle and name in own and own[name] not in harmless:
            raise InputError(
                f"With {name}={own[name]}, {owner} has no use for {idle[0]}. Give only one of them."
            )
    for names, needed, value in _NEEDING.get(owner, ()):
        idle = [name for name in names if name in own]
        if idle and (needed not in own or value not in (None, own[needed])):
            wanted = f"{needed}={value}" if value else needed
            raise InputError(f"{owner} uses {idle[0]} only with {wanted}. Give that too.")
