"""JSON and JSON Lines: numbers, lists of runs, records, or named columns."""

import json
import re
from typing import Any

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.formats.binary import from_rows
from advisor.readers.frames import from_polars, from_records
from advisor.readers.source import Source
from advisor.readers.table import Contents, Piece, Table
from estimators.results import Array
from reports.record.options import ReadOptions

_START = re.compile(rb'\s*(\{\s*["}]|\[\s*([-\d\[{\]"]|null|true|false|NaN))')


def read(source: Source, options: ReadOptions) -> Table | Contents | None:
    if not _START.match(source.text):
        return None
    try:
        document = _parse(source.text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"the JSON is cut short or damaged at line {error.lineno:,} ({error.msg}). Export it "
            "again."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or a number is too long.") from None
    try:
        return _interpret(document, options)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError, RecursionError, pl.exceptions.PolarsError):
        raise _unknown() from None


def _unknown() -> InputError:
    return InputError(
        "no series was found in the JSON. Use a list of numbers, of runs or of records, or an "
        "object with a list for each column."
    )


def _parse(text: bytes) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
    return json.loads(b"[" + re.sub(rb"(?<=\S)([ \t]*\n\s*)(?=\S)", rb",\1", text) + b"]")


def _numbers(values: list[Any]) -> Array:
    numbers = np.array([np.nan if value is None else value for value in values], dtype=np.float64)
    if numbers.ndim != 1:
        raise _unknown()
    return numbers


def _series(name: str, values: list[Any]) -> pl.Series:
    scalars = [None if isinstance(value, list | dict) else value for value in values]
    if any(isinstance(value, str) for value in scalars):
        return pl.Series(name, [None if value is None else str(value) for value in scalars])
    return pl.Series(name, _numbers(scalars))


def _interpret(document: Any, options: ReadOptions) -> Table | Contents:
    if isinstance(document, dict):
        return _interpret_object(document, options)
    if not document:
        raise _unknown()
    if all(isinstance(item, dict) for item in document):
        return from_records(document, "JSON records", options)
    runs = document if isinstance(document[0], list) else [document]
    return from_rows([_numbers(run) for run in runs], "JSON list", options)


def _interpret_object(document: dict[str, Any], options: ReadOptions) -> Table | Contents:
    if "format" in document and ("results" in document or "trace" in document):
        raise InputError("this is a saved record. Render it with `advisor report`.")
    if {"columns", "data"} <= document.keys():  # pandas, orient="split"
        rows = [dict(zip(document["columns"], row, strict=True)) for row in document["data"]]
        return _interpret(rows, options)
    lists = {name: value for name, value in document.items() if isinstance(value, list) and value}
    nested = {name: value for name, value in document.items() if isinstance(value, dict)}
    if not lists and nested and all(key.isdigit() for v in nested.values() for key in v):
        lists = {name: list(value.values()) for name, value in nested.items()}  # pandas' default
    if not lists and len(nested) == 1:
        return _interpret(next(iter(nested.values())), options)
    if not lists:
        raise _unknown()
    firsts = [value[0] for value in lists.values()]
    if len(lists) == 1 and isinstance(firsts[0], dict):
        return _interpret(next(iter(lists.values())), options)
    if len({len(value) for value in lists.values()}) == 1 and not isinstance(firsts[0], list):
        frame = pl.DataFrame([_series(name, value) for name, value in lists.items()])
        return from_polars(frame, "JSON columns", options)
    pieces = [
        Piece(name, _numbers(run)).cleaned()
        for name, value in lists.items()
        for run in (value if isinstance(value[0], list) else [value])
    ]
    return Contents("JSON lists by name", pieces)
