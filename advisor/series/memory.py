"""Python data as outputs: series, collections of runs, data frames, and mappings of them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.errors import InputError, listed
from advisor.readers.arrays import as_numbers, holds_tables, is_table, require_finite
from advisor.readers.options import checked_reading
from advisor.series.account import without_marks
from advisor.series.output import Output, Reading
from estimators.results import Array
from reports.record.options import ReadOptions

_NOTHING_STATED = ReadOptions()


def as_outputs(
    data: Any,
    times: Any = None,
    stated: ReadOptions = _NOTHING_STATED,
    *,
    comparing: bool = False,
    whole: bool = False,
) -> list[Output]:
    """`stated` says what a table's columns are. `whole` gives `everything` that is in one."""
    if hasattr(data, "_asdict"):
        data = data._asdict()
    for_tables = replace(stated, kind=None, missing=()) != _NOTHING_STATED
    # A dict of columns is a table if it has a clock, or if its columns are given roles.
    columns = type(data) is dict and not any(
        isinstance(v, Output) or is_table(v) for v in data.values()
    )
    clocked = columns and times is None and "time" in data and len(data) > 1
    framed = holds_tables(data) or (times is None and is_table(data))
    # The tables of a dict are settings, unless each is a frame of one output, named by its key.
    tables = type(data) is dict and bool(data) and all(map(holds_tables, data.values()))
    alone = _each_alone(data) if tables and not for_tables else {}
    if framed or clocked or (columns and for_tables) or (tables and not alone):
        if times is not None and not hasattr(data, "columns") and not columns:
            raise InputError("A table has its times in a column. Name it with time=, not times=.")
        from advisor.series.reading import read_frame

        reading = read_frame(data, stated, comparing=comparing)
        found = reading.everything() if whole else list(reading.values())
        unused = ["times= is not used for a table. Put them in a column, and name it with time=."]
        return [own.noting(unused * (times is not None and not own.times)) for own in found]
    if for_tables:
        raise InputError(
            "column, by, where and the like name the columns of a data frame. For files, give "
            "them to read()."
        )
    if isinstance(data, Mapping) and not data:
        raise InputError("There are no outputs in the data.")
    unusable: tuple[Output, ...] = ()
    if isinstance(data, Mapping):
        entries = alone or {name: _entry(str(name), own, times) for name, own in data.items()}
        found = [each for name, own in entries.items() for each in _named(str(name), own)]
        if whole and isinstance(data, Reading):
            found, unusable = [*data.unasked, *found], data.unusable
    else:
        found = [data if isinstance(data, Output) else as_output(data, times)]
    # What was read has been judged already, perhaps with other options.
    is_read = any(output.origin.inputs or output.origin.layout for output in found)
    if not is_read or stated.missing:
        found = without_marks(found, checked_reading(stated))
    return [*found, *unusable]


def _each_alone(tables: dict[Any, Any]) -> dict[Any, list[Output]]:
    """The outputs under each key; or nothing, unless every one is a frame of one measure."""
    if not all(map(is_table, tables.values())):
        return {}
    found = {}
    for name, frame in tables.items():
        try:
            found[name] = as_outputs(frame)
        except InputError:  # it may be clearer among the others
            return {}
        if len({output.measure for output in found[name]}) != 1:
            return {}
    return found


def _entry(name: str, values: Any, times: Any) -> list[Output]:
    try:
        if is_table(values) or isinstance(values, Output):
            return as_outputs(values, times)
        return [as_output(values, times)]
    except InputError as error:
        raise error.within(name) from None


def _named(name: str, found: list[Output]) -> list[Output]:
    if len(found) == 1:
        return found if found[0].name == name else [found[0].called(name)]
    if len({output.measure for output in found}) > 1:
        raise InputError(f"{name} has several outputs. Give each its own entry.")
    return [replace(output, measure=name) for output in found]


def as_output(data: Any, times: Any = None) -> Output:
    """Copy a series, or a collection of series, so that later changes to it cannot matter."""
    runs = _as_runs(data, "data")
    name = getattr(data, "name", None)
    measure = name if isinstance(name, str) and name else "output"
    if times is None:
        return Output(runs, measure=measure)
    stamps = _as_runs(times, "times")
    if len(stamps) == 1:
        stamps *= len(runs)
    if [len(run) for run in runs] != [len(run) for run in stamps]:
        raise InputError(
            f"The data have {listed(map(len, runs))} values but the times have "
            f"{listed(map(len, stamps))}. Give one time for each value."
        )
    for number, run in enumerate(stamps, 1):
        if (backwards := np.flatnonzero(run[1:] < run[:-1])).size:
            raise InputError(
                f"The times go backwards at index {backwards[0] + 1}{_in_run(number, stamps)}. "
                "Sort by time, and give separate runs as separate series."
            )
    return Output(runs, stamps, measure=measure, time_unit="s" if _is_clock(times) else None)


def _as_runs(data: Any, what: str) -> tuple[Array, ...]:
    if isinstance(data, str | bytes) or hasattr(data, "__fspath__"):
        raise InputError(f"The {what} must be numbers, not text. Read a file with advisor.read().")
    if isinstance(data, Mapping | set | frozenset) or not isinstance(data, Iterable):
        raise InputError(f"The {what} must be a series of numbers, not {type(data).__name__}.")
    if getattr(data, "ndim", 1) not in (1, 2):
        raise InputError(
            f"The {what} have {data.ndim} dimensions. Give one series, or a row for each run."  # type: ignore[attr-defined]
        )
    if not hasattr(data, "__len__"):
        data = list(data)
    first = next(iter(data), 0.0)
    nested = isinstance(first, Iterable) and not isinstance(first, str | bytes)
    runs = tuple(as_numbers(run, what) for run in (data if nested else [data]))
    for number, run in enumerate(runs, 1):
        if not len(run):
            raise InputError(f"There are no values in the {what}{_in_run(number, runs)}.")
        require_finite(run, f"the {what}{_in_run(number, runs)}")
    return runs


def _is_clock(series: Any) -> bool:
    return any(word in str(getattr(series, "dtype", "")).lower() for word in ("date", "delta"))


def _in_run(number: int, runs: tuple[Array, ...]) -> str:
    return f" of run {number}" if len(runs) > 1 else ""
