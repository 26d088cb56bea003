"""The options of a record, from a Python function's keywords."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from reports.record.options import SHEETS, Options, ReadOptions, asked_horizon


def several(given: Any) -> tuple[Any, ...]:
    one = isinstance(given, str | os.PathLike) or not isinstance(given, Iterable)
    return () if given is None else (given,) if one else tuple(given)


def reading_of(given: Mapping[str, Any]) -> ReadOptions:
    """A frame's columns may be named by numbers."""
    defaults = {field.name: field.default for field in fields(ReadOptions)}
    values = {name: given[name] for name in defaults if given.get(name) is not None}
    if isinstance(values.get("where"), Mapping):
        values["where"] = [f"{name}={value}" for name, value in values["where"].items()]
    if "sheet" in values:
        values["sheet"] = SHEETS.join(map(str, several(values["sheet"]))) or None
    for name, value in values.items():
        if value is not None:
            values[name] = tuple(map(str, several(value))) if defaults[name] == () else str(value)
    return ReadOptions(**values)


def analysis_of(given: Mapping[str, Any]) -> Options:
    """They are still to be checked."""
    values = {field.name: given[field.name] for field in fields(Options) if field.name in given}
    values["settings"] = values.get("settings") or {}
    return Options(**values | asked_horizon(values.get("horizon")))
