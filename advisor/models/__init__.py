"""Simulation models whose true answer is known, for teaching and for measuring the advisor."""

import inspect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from advisor.errors import InputError, choose
from advisor.models import chains, queues, signals
from advisor.models.epidemic import Epidemic
from advisor.models.model import Model
from advisor.records.arguments import checked_setting, parameters

Built = TypeVar("Built")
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

ENDING = "epidemic"  # the model whose runs end, so that it gives a table and no endless series

__all__ = ["ENDING", "MODELS", "Model", "build", "build_epidemic", "exposed"]


def _factory(name: str) -> Callable[..., Model]:
    return MODELS[choose("model", name.replace("/", ""), MODELS)]


def exposed(name: str) -> dict[str, inspect.Parameter]:
    """The parameters of the model of that name."""
    return parameters(_factory(name))


def build(name: str, settings: Mapping[str, Any] | None = None) -> Model:
    """The model of that name, with its parameters changed by `settings`."""
    return _built(name, _factory(name), settings or {})


def build_epidemic(settings: Mapping[str, Any]) -> Epidemic:
    return _built(ENDING, Epidemic, settings)


def _built(name: str, factory: Callable[..., Built], settings: Mapping[str, Any]) -> Built:
    own = parameters(factory)
    named = {choose("setting", key, own): value for key, value in settings.items()}
    try:
        return factory(
            **{key: checked_setting(key, v, own[key], signed=True) for key, v in named.items()}
        )
    except ArithmeticError:
        raise InputError(
            f"Those settings give {name} no meaning. Try nearer its defaults."
        ) from None
