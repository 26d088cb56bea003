"""The options of a reading, from a Python function's arguments."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from reports.record.options import SHEETS, ReadOptions

Names = str | Iterable[str]
Numbers = float | str | Iterable[float | str]
Conditions = str | Iterable[str] | Mapping[str, object]


def several(given: Any) -> tuple[Any, ...]:
    one = isinstance(given, str | os.PathLike) or not isinstance(given, Iterable)
    return () if given is None else (given,) if one else tuple(given)


def gathered(given: Mapping[str, Any]) -> ReadOptions:
    """From a function's arguments of the same names. A frame's columns may be named by numbers."""
    values = {f.name: given[f.name] for f in fields(ReadOptions) if given.get(f.name) is not None}
    if isinstance(values.get("where"), Mapping):
        values["where"] = [f"{name}={value}" for name, value in values["where"].items()]
    if "sheet" in values:
        values["sheet"] = SHEETS.join(map(str, several(values["sheet"])))
    for name, value in values.items():
        listing = name in ("column", "by", "where", "derive", "stamps", "missing", "inputs")
        values[name] = tuple(map(str, several(value))) if listing else str(value)
    return ReadOptions(**values)
