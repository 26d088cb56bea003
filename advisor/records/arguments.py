"""Checks on single arguments, and on the settings that estimators and models expose."""

import inspect
import math
import typing
from collections.abc import Callable
from numbers import Real
from typing import Any

from advisor.errors import InputError, choose, within_limit

_FRACTIONS = (
    "residue",
    "level",
    "independence_level",
    "normality_level",
    "correlation_level",
    "order_level",
    "warmup_share",
    "load",
)
_MAY_BE_ZERO = ("guess", "order", "degree", "discarded", "least_step", "arrival_scv", "service_scv")
_MAY_BE_ONE = ("period", "warmup_share")
_ABOVE_ONE = ("period", "growth")
_LARGEST_SETTING = 10**15  # beyond any run, and short of overflowing an index


def number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """`value` as a float strictly between the bounds."""
    if isinstance(value, bool) or not isinstance(value, Real) or not low < float(value) < high:
        span = f" above {low:g}" if low > -math.inf else ""
        span += f" and below {high:g}" if high < math.inf else ""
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


def checked_setting(
    name: str, value: Any, parameter: inspect.Parameter, *, signed: bool = False
) -> Any:
    """The value as its parameter's type. Unless `signed`, a number must be positive."""
    annotation = parameter.annotation
    if typing.get_origin(annotation) is typing.Literal:
        return choose(name, value, typing.get_args(annotation))
    if annotation is bool:
        return choose(name, value, ("true", "false")) == "true"
    if int in (annotation, *typing.get_args(annotation)):
        whole = whole_number(name, value, 0 if signed or name in _MAY_BE_ZERO else 1)
        within_limit(name, whole, _LARGEST_SETTING)
        return whole
    if signed or name in ("state", "highest_state") or (name in _MAY_BE_ZERO and value == 0):
        return number(name, value)
    if name in _MAY_BE_ONE and value == 1:
        return 1.0
    if name in _FRACTIONS:
        return number(name, value, 0, 1)
    most = math.inf if name == "width" else _LARGEST_SETTING  # which is in the output's units
    return number(name, value, 1 if name in _ABOVE_ONE else 0, most)
