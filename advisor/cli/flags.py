"""A command's flags, from the declared options."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from advisor.cli.delivery import Delivery
from advisor.options.declared import Analysing, Comparing, Reading
from advisor.options.option import Option, options_in

T = TypeVar("T")
Command = Callable[..., None]

DECLARED = options_in(Reading, Analysing, Comparing, Delivery)


def flag(name: str) -> Any:
    option = DECLARED[name]
    return typer.Option(
        *option.flags_for(name),
        help=option.help + " Repeatable." * option.many,
        metavar=option.metavar or None,
        show_default=bool(option.default),
    )


def _parameter(name: str, option: Option) -> inspect.Parameter:
    kind: Any = option.typed if option.metavar else bool
    kind = list[kind] if option.many else kind
    default = f"{option.default:.0%}" if isinstance(option.default, float) else option.default
    hint = Annotated[kind | None, flag(name)]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=hint)


def with_flags(*groups: type, also: str = "", but: str = "") -> Callable[[Command], Command]:
    """For a command of `**typed`: those of the groups, and some more or fewer by name."""

    def decorate(command: Command) -> Command:
        signature = inspect.signature(command)
        *own, _ = signature.parameters.values()
        names = dict.fromkeys([*options_in(*groups), *also.split()])
        unwanted = {*but.split(), *signature.parameters}
        every = [*own, *(_parameter(n, DECLARED[n]) for n in names if n not in unwanted)]
        command.__signature__ = signature.replace(parameters=every)  # type: ignore[attr-defined]
        command.__annotations__ = {parameter.name: parameter.annotation for parameter in every}
        return command

    return decorate


def gathered(kind: type[T], given: Mapping[str, Any]) -> T:
    """A dataclass filled from the keywords of the same names."""
    return kind(**{f.name: given[f.name] for f in fields(kind) if f.name in given})  # type: ignore[arg-type]


# For the commands that use only a few, each by itself.
Confidence = Annotated[str, flag("confidence")]
Settings = Annotated[list[str] | None, flag("settings")]
Textbook = Annotated[bool, flag("textbook")]
Report = Annotated[Path | None, flag("report")]
Json = Annotated[bool, flag("json")]
Force = Annotated[bool, flag("force")]
Seed = Annotated[int | None, typer.Option(help="Seed of the random numbers.", min=0, metavar="N")]
Jobs = Annotated[int, typer.Option(help="Local processes to use.", min=1, metavar="N")]
