"""A live run's file. Each result is appended as it arrives, so that a killed run can go on."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import polars as pl

from advisor.control.appending import SORT, Appender, csv_line, header
from advisor.errors import InputError
from advisor.readers.formats.saved_run import Mark, Saved, inert
from advisor.records import destinations, files
from estimators.results import Array

Key = tuple[str, int]  # the system or setting, or "" if there is one, and the replication from 0
Result = Array | dict[str, Array] | None  # None if it ran out of time

J = TypeVar("J", bound="Journal")

_FEW_ROWS = 50  # are formatted quicker without polars


def results_in(saved: Saved) -> dict[Key, tuple[str, Result]]:
    """Each replication's seed and result. Of two attempts, the later counts."""
    unmarked = "runs" if saved.titles[1:] == ["value"] else "named"
    form = saved.mark.form if saved.mark else unmarked
    cells, first = saved.cells, 2 if form == "systems" else 1
    names = saved.titles[first : -1 if saved.has_seeds else None]
    try:
        runs = cells[:, first - 1].cast(pl.Int64).fill_null(0).to_numpy()
        values = cells[:, first : first + len(names)].cast(pl.Float64).to_numpy().T
    except (pl.exceptions.PolarsError, IndexError):
        raise InputError("this saved run holds something other than numbers.") from None
    last = cells[:, -1].is_not_null().to_numpy() if saved.has_seeds else np.diff(runs, append=0)
    found: dict[Key, tuple[str, Result]] = {}
    ends = (np.flatnonzero(last) + 1).tolist()
    for start, end in zip([0, *ends], ends, strict=False):
        own = [column[np.isfinite(column)] for column in values[:, start:end]]
        result: Result = None
        if own and all(map(len, own)):
            result = dict(zip(names, own, strict=True)) if form == "named" else own[0]
        system = (cells[start, 0] or "").removeprefix("'") if form == "systems" else ""
        seed = cells[end - 1, -1] if saved.has_seeds else ""
        found[system, int(runs[start]) - 1] = seed, result
    return found


class StreamJournal(Appender):
    """The columns are `value`, or `time,value`. `kept` has the rows from before a resumption."""

    def __init__(self, path: Path, source: str, *, resume: bool = False) -> None:
        super().__init__(path, source, resume=resume)
        self.kept = np.zeros((0, 1))
        if self.earlier:
            self.kept = self.earlier.cells.cast(pl.Float64, strict=False).to_numpy()
            with files.blaming(path):
                os.truncate(path, self.earlier.whole_bytes)
        self._known = len(self.kept)

    def __call__(self, values: Array, times: Array | None = None) -> None:
        frame = pl.DataFrame(({} if times is None else {"time": times}) | {"value": values})
        fresh, self._known = frame[self._known :], max(0, self._known - len(frame))
        if len(fresh):
            rows = fresh.write_csv(include_header=False)
            self._append(frame.columns, Mark(self.source, "stream"), rows)


class Journal(Appender):
    """The columns are `run`, `value` or each output, and `seed`. A selection has `system` too."""

    def __init__(self, path: Path, source: str, seed: int | None, *, resume: bool = False) -> None:
        super().__init__(path, source, resume=resume)
        stored = self.earlier.mark.seed if self.earlier and self.earlier.mark else None
        if stored and seed is not None and str(seed) != stored:
            raise InputError(
                f"{path} was made with seed {stored}, not {seed}. Give that seed, or another file."
            )
        self.seed = int(stored) if stored else seed
        if self.seed is None:
            self.seed = int(str(np.random.SeedSequence().entropy))
        found = self._results_in(self.earlier) if self.earlier else {}
        # One that ran out of time is tried again.
        self._entries = {key: entry for key, entry in found.items() if entry[1] is not None}
        self._waiting: list[Key] = []
        if self._entries:
            self._rewrite()
        else:
            self.earlier = None

    def _results_in(self, saved: Saved) -> dict[Key, tuple[str, Any]]:
        return results_in(saved)

    def _in_order(self) -> list[Key]:
        return sorted(self._entries)

    @property
    def finished(self) -> dict[Key, Any]:
        return {key: result for key, (_, result) in self._entries.items()}

    def _shape(self) -> tuple[list[str], Mark] | None:
        """Known from the first result."""
        for (system, _), (_, result) in self._entries.items():
            if result is None:
                continue
            titles = ["run", *_by_name(result), "seed"]
            if system:
                return ["system", *titles], Mark(self.source, "systems", str(self.seed))
            form = "named" if isinstance(result, dict) else "runs"
            return titles, Mark(self.source, form, str(self.seed))
        return None

    def add(self, key: Key, seed: str, result: Any) -> None:
        self._entries[key] = seed, result
        self._waiting.append(key)
        if shape := self._shape():
            waiting, self._waiting = self._waiting, []
            self._append(*shape, "".join(self._rows(each, shape[0]) for each in waiting))

    def _rows(self, key: Key, titles: list[str]) -> str:
        (system, number), (seed, result) = key, self._entries[key]
        names = titles[2 if system else 1 : -1]
        named = {} if result is None else _by_name(result)
        if named and set(named) != set(names):
            return ""  # which ends the run with a message of its own
        run = str(number + 1)
        label = csv_line([inert(system), run] if system else [run])[:-1]
        columns = [named.get(name, np.zeros(0)) for name in names]
        return "".join(f"{label},{row},\n" for row in _padded(columns))[:-1] + f"{seed}\n"

    def _rewrite(self) -> None:
        if shape := self._shape():
            titles, mark = shape
            with files.writing(self.path) as stream:
                stream.write(header(titles, mark))
                stream.writelines(self._rows(key, titles) for key in self._in_order())

    def _tidy(self) -> None:
        """In the order of their seeds, the file is the same however it was come by."""
        if not self.broken and list(self._entries) != self._in_order() and self.path.is_file():
            with suppress(InputError):  # it is complete as it is
                self._rewrite()


def _by_name(result: Array | dict[str, Array]) -> dict[str, Array]:
    return result if isinstance(result, dict) else {"value": result}


def _padded(columns: list[Array]) -> list[str]:
    longest = max(1, *map(len, columns))
    if longest <= _FEW_ROWS:
        cells = [[*map(repr, c.tolist()), *[""] * (longest - len(c))] for c in columns]
        return [",".join(row) for row in zip(*cells, strict=True)]
    padded = (pl.Series(c).extend_constant(None, longest - len(c)) for c in columns)
    frame = pl.DataFrame({str(place): column for place, column in enumerate(padded)})
    return frame.write_csv(include_header=False).split("\n")[:-1]


@contextmanager
def journal_for(
    kind: Callable[..., J],
    save: str | os.PathLike[str] | None,
    source: str,
    seed: int | None,
    *,
    resume: bool,
) -> Iterator[J | None]:
    """For a function's `save` and `resume`."""
    if save is None:
        if resume:
            raise InputError("resume goes on from a saved file. Give that as save.")
        yield None
        return
    destinations.check([(Path(save), SORT)])
    journal = kind(Path(save), source, seed, resume=resume)
    try:
        yield journal
    finally:
        journal.close()
        if journal.set_aside:
            warnings.warn(f"What {save} held before is now in {journal.set_aside}.", stacklevel=4)
