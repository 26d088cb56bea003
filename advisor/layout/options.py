"""The options of a reading, gathered and checked once."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import Any

from advisor.errors import InputError, choose
from advisor.records.options import KINDS, MEANINGS, SEPARATORS, ReadOptions

Names = str | Iterable[str]
Conditions = str | Iterable[str] | Mapping[str, object]


def several(given: Any) -> tuple[Any, ...]:
    one = isinstance(given, str | os.PathLike) or not isinstance(given, Iterable)
    return () if given is None else (given,) if one else tuple(given)


def gathered(given: Mapping[str, Any]) -> ReadOptions:
    """From a function's arguments of the same names. A frame's columns may be named by numbers."""
    values = {f.name: given[f.name] for f in fields(ReadOptions) if given.get(f.name) is not None}
    if isinstance(values.get("where"), Mapping):
        values["where"] = [f"{name}={value}" for name, value in values["where"].items()]
    for name, value in values.items():
        listing = name in ("column", "by", "where")
        values[name] = tuple(map(str, several(value))) if listing else str(value)
    return ReadOptions(**values)


def checked(options: ReadOptions) -> ReadOptions:
    spelt = {name: mark for mark, name in SEPARATORS.items()} | {"\\t": "\t", "whitespace": " "}
    separator = spelt.get((options.separator or "").lower(), options.separator)
    if separator is not None and (len(separator.encode()) != 1 or separator in '"\r\n'):
        raise InputError(
            f"The separator must be one character, or tab or space, not {separator!r}."
        )
    decimal = {"comma": ",", "point": ".", "dot": "."}.get(options.decimal or "", options.decimal)
    for condition in options.where:
        if "=" not in condition:
            raise InputError(f"--where takes NAME=VALUE, not {condition!r}.")
    return replace(
        options,
        separator=separator,
        decimal=decimal and choose("decimal mark", decimal, ".,"),
        kind=options.kind and choose("kind", options.kind, KINDS),
        dates=options.dates and choose("date order", options.dates, ("day-first", "month-first")),
        files_are=options.files_are
        and choose("meaning of files", options.files_are, [*MEANINGS, "groups"]),
        blocks_are=options.blocks_are and choose("meaning of blocks", options.blocks_are, MEANINGS),
    )
