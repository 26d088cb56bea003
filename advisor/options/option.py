"""What a declaration says, and the signatures that are made from declarations."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from typing import Annotated, Any, ParamSpec, TypeVar, get_origin, get_type_hints

P = ParamSpec("P")
R = TypeVar("R")


class Panel(StrEnum):
    """In the order of `--help`, and of the page."""

    EVERYDAY = "Everyday"
    QUESTIONS = "Questions to settle"
    MORE = "More to estimate"
    TABLE = "What the table means"
    FILE = "How the file was saved"
    OVERRIDES = "Limits, and overriding the rules"
    SCRIPTS = "Reports and scripts"


@dataclass(frozen=True)
class Option:
    """`label` names its control on the page. With no `metavar`, it is a switch.

    `typed` is what its text becomes, and `many` that it can be repeated. `flags` replace the one
    that is made of its name.
    """

    panel: Panel
    label: str
    help: str
    metavar: str = ""
    typed: type = str
    many: bool = False
    default: Any = None
    flags: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()

    @property
    def unstated(self) -> Any:
        """Its default in Python."""
        return () if self.many and self.default is None else self.default

    def flags_for(self, name: str) -> tuple[str, ...]:
        return self.flags or (f"--{name.replace('_', '-')}",)


def _declared(group: type) -> Iterator[tuple[str, Any, Option]]:
    for name, hint in get_type_hints(group, include_extras=True).items():
        if get_origin(hint) is Annotated:
            yield name, hint.__origin__, hint.__metadata__[0]


def options_in(*groups: type) -> dict[str, Option]:
    return {name: option for group in groups for name, _, option in _declared(group)}


def taking(group: type, **defaults: Any) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """For a function of `**keywords`, which then lists them and refuses any other."""

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        declared = {name: option.unstated for name, option in options_in(group).items()}
        declared |= defaults
        added = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=declared.get(name),
                annotation=hint,
            )
            for name, hint in get_type_hints(group).items()
        ]
        whole = signature.replace(parameters=[*own, *added])

        @wraps(function)
        def checked(*arguments: P.args, **keywords: P.kwargs) -> R:
            for name in keywords.keys() - whole.parameters.keys():
                raise TypeError(
                    f"{function.__name__}() got an unexpected keyword argument {name!r}"
                )
            return function(*arguments, **keywords)

        checked.__signature__ = whole  # type: ignore[attr-defined]
        return checked

    return decorate
