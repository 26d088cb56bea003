"""Simulation models whose true answer is known, for teaching and for measuring the advisor."""

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from advisor.errors import InputError, choose
from advisor.models import chains, queues, signals
from advisor.models.model import Model
from advisor.records.arguments import checked_setting, parameters

MODELS: dict[str, Callable[..., Model]] = {
    "mm1": queues.mms,
    "mms": partial(queues.mms, servers=3),
    "mg1": queues.mg1,
    "lifo": queues.lifo,
    "tandem": queues.tandem,
    "overloaded": partial(queues.mms, load=1.05),
    "ar1": signals.ar1,
    "ar2": signals.ar2,
    "independent": signals.independent,
    "cyclic": signals.cyclic,
    "hidden-drift": signals.hidden_drift,
    "rare-event": signals.rare_event,
    "random-walk": signals.random_walk,
    "inventory": chains.inventory,
    "production": chains.production,
    "machine-repair": chains.machine_repair,
}

__all__ = ["MODELS", "Model", "build", "exposed"]


def _factory(name: str) -> Callable[..., Model]:
    return MODELS[choose("model", name.replace("/", ""), MODELS)]


def exposed(name: str) -> dict[str, inspect.Parameter]:
    """The parameters of the model of that name."""
    return parameters(_factory(name))


def build(name: str, settings: Mapping[str, Any] | None = None) -> Model:
    """The model of that name, with its parameters changed by `settings`."""
    own = exposed(name)
    named = {choose("setting", key, own): value for key, value in (settings or {}).items()}
    try:
        return _factory(name)(
            **{key: checked_setting(key, v, own[key], signed=True) for key, v in named.items()}
        )
    except ArithmeticError:
        raise InputError(
            f"Those settings give {name} no meaning. Try nearer its defaults."
        ) from None
