"""One output of a simulation, and the conversion of Python data into one."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from advisor.errors import InputError, listed
from advisor.readers.arrays import as_numbers, require_finite
from advisor.records.origin import Origin
from estimators.results import Array


@dataclass(frozen=True, eq=False)
class Output:
    """The values of one measure, with an array for each independent run."""

    runs: tuple[Array, ...]
    times: tuple[Array, ...] | None = None
    measure: str = "output"
    group: str = ""  # the scenario, resource or node that it belongs to
    unit: str | None = None
    setting: str = ""  # every setting that its file gives, whether or not it varies
    time_unit: str | None = None
    kind: str | None = None  # as marked by the layout it was read from
    warmup: int | None = None  # likewise
    warmup_time: float | None = None
    hint: str = ""  # the file's name, when the values have none of their own
    seeds: tuple[str, ...] = ()  # of each replication, where they are known
    stride: int = 1  # observations behind each value, when a live run was rebatched
    origin: Origin = field(default_factory=Origin)

    @property
    def name(self) -> str:
        return f"{self.measure} [{self.group}]" if self.group else self.measure

    @property
    def observations(self) -> int:
        return sum(map(len, self.runs)) * self.stride


class Reading(dict[str, Output]):
    """The outputs found, by name. `str()` says in one line how the input was understood."""

    def __str__(self) -> str:
        return next(iter(self.values())).origin.reading

    def __repr__(self) -> str:
        return f"Reading({list(self)})"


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
