"""Tells one command or model from another, so that only its own saved run is resumed."""

import hashlib
import inspect
import json
import re
from functools import partial
from types import FunctionType


def digest(*described: object) -> str:
    """The file holds only this, since a command may name folders or secrets."""
    return hashlib.sha256(json.dumps(described).encode()).hexdigest()[:12]


def model_name(model: object) -> str:
    """Not its code, so that a model can be mended and its run resumed. A lambda has no name."""
    if isinstance(model, FunctionType) and model.__name__ == "<lambda>":
        used = inspect.getclosurevars(model)
        values = (*model.__code__.co_consts, *(model.__defaults__ or ()))
        values += (*used.nonlocals.values(), *used.globals.values())
        plain = [value for value in values if isinstance(value, int | float | str)]
        return f"{model.__code__.co_names} {plain}"
    if isinstance(model, partial):
        given = re.sub(r" at 0x\w+", "", f"{model.args} {model.keywords}")
        return f"{model_name(model.func)}{given}"
    return str(getattr(model, "__qualname__", type(model).__qualname__))
