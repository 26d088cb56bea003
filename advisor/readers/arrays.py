"""Python's own series, as arrays of floats, and how to tell them from its tables."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from numbers import Number
from typing import Any

import numpy as np

from advisor.errors import InputError, listed
from estimators.results import Array

_POSITIONS_SHOWN = 5


def as_numbers(series: Any, what: str) -> Array:
    """A new one-dimensional array of floats. Dates and durations become seconds."""
    try:
        if isinstance(series, np.ma.MaskedArray):
            series = np.ma.filled(series.astype(np.float64), np.nan)
        raw = np.asarray(series)
        if raw.dtype.kind in "mM":
            since = raw - np.datetime64(0, "s") if raw.dtype.kind == "M" else raw
            raw = since / np.timedelta64(1, "s")
        if raw.ndim == 1 and raw.dtype.kind in "biufO":
            return np.array(raw, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    items = series if isinstance(series, Iterable) else [series]
    odd = (i for i, item in enumerate(items) if not isinstance(item, Number | np.bool_))
    where = "" if (index := next(odd, None)) is None else f", but the one at index {index} is not"
    raise InputError(f"The {what} must be real numbers in one series for each run{where}.")


def refuse_tuple(given: object) -> None:
    """A model's (wait, utilisation) must not be averaged as if it were a series."""
    if isinstance(given, tuple):
        raise InputError(
            f"A tuple of {len(given)} may hold different measures. Give one number, or a list or "
            "array for a series."
        )


def require_finite(values: Array, where: str) -> None:
    if np.isfinite(values).all():
        return
    bad = np.flatnonzero(~np.isfinite(values))
    more = ", ..." if len(bad) > _POSITIONS_SHOWN else ""
    noun = "values" if len(bad) > 1 else "value"
    raise InputError(
        f"Found {len(bad):,} missing (NaN) or infinite {noun} in {where}, at "
        f"index {listed(bad[:_POSITIONS_SHOWN])}{more}. Find out why, then remove or correct them."
    )


def is_table(data: Any) -> bool:
    """A data frame, or a pandas series of numbers whose index is named or has several levels."""
    names = getattr(getattr(data, "index", None), "names", [None])
    return hasattr(data, "columns") or (list(names) != [None] and data.dtype != object)


def as_record(item: Any) -> Mapping[Any, Any] | None:
    """The fields of a dict, a named tuple or a dataclass."""
    if is_dataclass(item) and not isinstance(item, type):
        return {field.name: getattr(item, field.name) for field in fields(item)}
    return item._asdict() if hasattr(item, "_asdict") else item if isinstance(item, dict) else None


def is_one_table(data: Any) -> bool:
    """A data frame, or a list of records."""
    return hasattr(data, "columns") or as_record(_first(data)) is not None


def holds_tables(data: Any) -> bool:
    return is_one_table(data) or is_one_table(_first(data))


def _first(data: Any) -> Any:
    return data[0] if isinstance(data, list | tuple) and data else None
