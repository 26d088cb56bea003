"""Records to and from JSON, and their JSON Schema, all driven by the dataclasses' annotations."""

import json
import math
import types
import typing
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from enum import Enum
from functools import cache
from typing import Any

from advisor.errors import InputError
from reports.figures import LARGEST

_SCALARS = {bool: "boolean", int: "integer", float: "number", str: "string", type(None): "null"}
_AS_THEY_ARE = {bool, int, str, type(None)}


@cache
def _stored_fields(kind: Any) -> list[tuple[Field[Any], Any]]:
    hints = typing.get_type_hints(kind)
    return [(field, hints[field.name]) for field in fields(kind) if not field.name.startswith("_")]


def _is_required(field: Field[Any]) -> bool:
    return field.default is MISSING and field.default_factory is MISSING


def to_plain(value: Any) -> Any:
    """Only dicts, lists, text and finite numbers."""
    if type(value) in _AS_THEY_ARE:
        return value
    if isinstance(value, float):
        return None if math.isnan(value) else max(-LARGEST, min(float(value), LARGEST))
    if isinstance(value, list | tuple):
        return [to_plain(item) for item in value]
    if isinstance(value, Enum):
        return value.value
    if is_dataclass(value):
        kind: Any = type(value)
        stored = _stored_fields(kind)
        return {field.name: to_plain(getattr(value, field.name)) for field, _ in stored}
    if isinstance(value, Mapping):
        return {str(key): to_plain(item) for key, item in value.items()}
    return value


def dumps(plain: Any) -> str:
    return json.dumps(plain, allow_nan=False, indent=2)


def from_plain(kind: Any, value: Any, where: str = "record") -> Any:
    """Rebuild a record from untrusted JSON, checking every type. Unknown fields are ignored."""
    if type(value) is kind and kind is not float:
        return value
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        options = [k for k in arguments if k is type(value)] or [
            k for k in arguments if k is not type(None)
        ]
        return from_plain(options[0], value, where)
    if isinstance(value, dict) and hasattr(kind, "__dataclass_fields__"):
        found = {}
        for field, hint in _stored_fields(kind):
            if field.name in value:
                found[field.name] = from_plain(hint, value[field.name], f"{where}.{field.name}")
            elif _is_required(field):
                raise InputError(f"The record is damaged: {where} has no {field.name}.")
        return kind(**found)
    if origin is tuple and isinstance(value, list):
        return tuple(from_plain(arguments[0], item, where) for item in value)
    try:
        if origin is Mapping and isinstance(value, dict):
            key, item = arguments
            return {key(k): from_plain(item, v, f"{where}.{k}") for k, v in value.items()}
        if isinstance(kind, type) and issubclass(kind, Enum):
            return kind(value)
        if kind is float and type(value) in (int, float) and math.isfinite(value):
            return value
    except InputError:
        raise
    except (ValueError, OverflowError):
        pass
    raise InputError(f"The record is damaged: {where} holds a value of the wrong type.")


def schema_of(kind: Any, definitions: dict[str, Any]) -> dict[str, Any]:
    """The JSON Schema of a type. Dataclasses are added to `definitions` and referred to."""
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        return {"anyOf": [schema_of(option, definitions) for option in arguments]}
    if origin is tuple:
        return {"type": "array", "items": schema_of(arguments[0], definitions)}
    if origin is Mapping:
        return {"type": "object", "additionalProperties": schema_of(arguments[1], definitions)}
    if kind in _SCALARS:
        return {"type": _SCALARS[kind]}
    if issubclass(kind, Enum):
        return {"enum": [member.value for member in kind]}
    if kind.__name__ not in definitions:
        stored = _stored_fields(kind)
        definitions[kind.__name__] = {}  # so that a record may hold one of its own type
        definitions[kind.__name__] = {
            "type": "object",
            "properties": {field.name: schema_of(hint, definitions) for field, hint in stored},
            "required": [field.name for field, _ in stored if _is_required(field)],
        }
    return {"$ref": f"#/$defs/{kind.__name__}"}
