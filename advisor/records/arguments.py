"""Checks on single arguments, and on the settings that estimators and models expose."""

import inspect
import math
import typing
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

from advisor.errors import InputError, choose

_FRACTIONS = ("residue", "level", "independence_level", "normality_level")
_MAY_BE_ZERO = ("guess", "order", "arrival_scv", "service_scv")


def number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """`value` as a float strictly between the bounds."""
    if isinstance(value, bool) or not isinstance(value, Real) or not low < float(value) < high:
        span = f" above {low:g}" * (low > -math.inf) + f" and below {high:g}" * (high < math.inf)
        hint = " Write 95% as 0.95 and 5% as 0.05." if high == 1 else ""
        raise InputError(f"{name} must be a number{span}, not {value!r}.{hint}")
    return float(value)


def whole_number(name: str, value: object, least: int = 0) -> int:
    real = isinstance(value, Real) and not isinstance(value, bool)
    if not real or not least <= float(value) < math.inf or float(value) % 1:  # type: ignore[arg-type]
        raise InputError(f"{name} must be a whole number from {least} up, not {value!r}.")
    return int(value)  # type: ignore[call-overload,no-any-return]


def parameters(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    """The settings that an estimator exposes: its keyword-only parameters."""
    found = inspect.signature(function).parameters
    return {name: p for name, p in found.items() if p.kind is inspect.Parameter.KEYWORD_ONLY}


def settings_for(function: Callable[..., Any], settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name in parameters(function)}


def checked_settings(
    settings: Mapping[str, Any], exposed: Mapping[str, inspect.Parameter], *, signed: bool = False
) -> dict[str, Any]:
    """Each value as its parameter's type. Unless `signed`, numbers must be positive."""
    named = {choose("setting", name, exposed): value for name, value in settings.items()}
    return {
        name: _setting(name, value, exposed[name].annotation, signed)
        for name, value in named.items()
    }


def _setting(name: str, value: Any, annotation: Any, signed: bool) -> Any:
    if typing.get_origin(annotation) is typing.Literal:
        return choose(name, value, typing.get_args(annotation))
    if annotation is bool:
        return choose(name, value, ("true", "false")) == "true"
    if int in (annotation, *typing.get_args(annotation)):
        return whole_number(name, value, 0 if signed or name in _MAY_BE_ZERO else 1)
    if signed or name == "state" or (name in _MAY_BE_ZERO and value == 0):
        return number(name, value)
    if name == "period":
        return max(1.0, number(name, value, 0))
    return number(name, value, 0, 1 if name in _FRACTIONS else math.inf)
