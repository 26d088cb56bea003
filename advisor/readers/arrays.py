"""Python's own series, as arrays of floats."""

from collections.abc import Iterable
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
