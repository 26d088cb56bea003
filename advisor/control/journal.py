"""A live run's file. Each result is appended as it arrives, so that a killed run can go on."""

import csv
import hashlib
import inspect
import io
import json
import os
import re
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import BinaryIO

import numpy as np
import polars as pl

from advisor.errors import InputError, SaveError
from advisor.readers.formats.saved_run import Mark, Saved, inert, parse
from advisor.records import destinations, files
from estimators.results import Array

Key = tuple[str, int]  # the system, or "" if there is one, and the replication from 0
Result = Array | dict[str, Array] | None  # None if it ran out of time

_SYNC_SECONDS = 1  # the most that a power cut can cost
_FIRST_RELEASE = r"(run,|time,)?value\n([-\d.e]+,)?-?\d+[.e][-\d.e]+\n"
_FEW_ROWS = 50  # are formatted quicker without polars


def digest(*described: object) -> str:
    """The file holds only this, since a command may name folders or secrets."""
    return hashlib.sha256(json.dumps(described).encode()).hexdigest()[:12]


def model_name(model: object) -> str:
    """Not its code, so that a model can be mended and its run resumed. A lambda has no name."""
    if isinstance(model, FunctionType) and model.__name__ == "<lambda>":
        used = inspect.getclosurevars(model)
        values = (*model.__code__.co_consts, *(model.__defaults__ or ()))
        values += (*used.nonlocals.values(), *used.globals.values())
        plain = [value for value in values if isinstance(value, int | float | str)]
        return f"{model.__code__.co_names} {plain}"
    if isinstance(model, partial):
        given = re.sub(r" at 0x\w+", "", f"{model.args} {model.keywords}")
        return f"{model_name(model.func)}{given}"
    return str(getattr(model, "__qualname__", type(model).__qualname__))


def _may_be_saved(path: Path) -> bool:
    unmarked = re.match(_FIRST_RELEASE, destinations.opening(path))
    return destinations.SAVED.recognises(path) or bool(unmarked)


SORT = destinations.Sort(destinations.SAVED.name, _may_be_saved)


def results_in(saved: Saved) -> dict[Key, tuple[str, Result]]:
    """Each replication's seed and result. Of two attempts, the later counts."""
    form = saved.mark.form if saved.mark else "runs" if saved.titles[1:] == ["value"] else "named"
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
        found[system, int(runs[start]) - 1] = (
            cells[end - 1, -1] if saved.has_seeds else "",
            result,
        )
    return found


class _Appender:
    """Opens its file at the first write, so a command that fails at once costs no earlier run."""

    def __init__(self, path: Path, source: str, *, resume: bool) -> None:
        self.path, self.source = path, source
        self.earlier = self._earlier() if resume else None
        self.set_aside: Path | None = None
        self.broken = False
        self.complete = False  # the run came to its end, so a later one may replace it
        self._stream: BinaryIO | None = None
        self._synced = time.monotonic()

    def _earlier(self) -> Saved | None:
        with files.blaming(self.path):
            data = self.path.read_bytes() if self.path.is_file() else b""
        if b"\n" not in data and (not data or destinations.SAVED_MARK.encode() in data):
            return None
        try:
            saved = parse(data)
        except InputError as error:
            raise error.within(str(self.path)) from None
        if saved.mark is None or saved.mark.source != self.source:
            whose = "another command or model" if saved.mark else "something that cannot be resumed"
            raise InputError(
                f"{self.path} was written by {whose}. Give exactly the same one, or another file."
            )
        return saved

    def _open(self, titles: Sequence[str], mark: Mark) -> BinaryIO:
        if self.earlier:
            return self.path.open("ab", buffering=0)
        if self.path.is_file() and self.path.stat().st_size:
            if _may_be_saved(self.path) and not destinations.is_stamped(self.path):
                self._set_aside()
            files.write(self.path, "")
        stream = self.path.open("wb", buffering=0)
        _write_all(stream, _line([*map(inert, titles), str(mark)]))
        return stream

    def _set_aside(self) -> None:
        """A run that did not finish may be wanted yet. A file like 1.0.0's may be the user's."""
        names = (self.path.with_name(f"{self.path.name}.old{n or ''}") for n in range(10**6))
        self.set_aside = self.path.rename(next(name for name in names if not name.exists()))
        self.path.touch(self.set_aside.stat().st_mode & 0o777)

    def _append(self, titles: Sequence[str], mark: Mark, rows: str) -> None:
        if self.broken:
            return
        try:
            with files.blaming(self.path):
                self._stream = self._stream or self._open(titles, mark)
                _write_all(self._stream, rows)
        except InputError as error:
            self.broken = True
            raise SaveError(str(error).rstrip(".")) from None
        if time.monotonic() > self._synced + _SYNC_SECONDS:
            self._sync()

    def _sync(self) -> None:
        with suppress(OSError):  # a pipe cannot be
            if self._stream:
                os.fsync(self._stream.fileno())
        self._synced = time.monotonic()

    def close(self) -> None:
        self._sync()
        if self._stream:
            self._stream.close()
        self._tidy()
        if self.complete:
            destinations.stamp(self.path)

    def _tidy(self) -> None:
        pass


def _write_all(stream: BinaryIO, text: str) -> None:
    rest = memoryview(text.encode(errors="replace"))
    while rest:
        rest = rest[stream.write(rest) :]


def _line(cells: Sequence[str]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerow(cells)
    return text.getvalue()


class StreamJournal(_Appender):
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


class Journal(_Appender):
    """The columns are `run`, `value` or each output, and `seed`. A selection has `system` too."""

    def __init__(self, path: Path, source: str, seed: int | None, *, resume: bool = False) -> None:
        super().__init__(path, source, resume=resume)
        stored = self.earlier and self.earlier.mark and self.earlier.mark.seed
        if stored and seed is not None and str(seed) != stored:
            raise InputError(
                f"{path} was made with seed {stored}, not {seed}. Give that seed, or another file."
            )
        self.seed = int(stored) if stored else seed
        if self.seed is None:
            self.seed = int(str(np.random.SeedSequence().entropy))
        found = results_in(self.earlier) if self.earlier else {}
        # One that ran out of time is tried again.
        self._entries = {key: entry for key, entry in found.items() if entry[1] is not None}
        self._waiting: list[Key] = []
        if self._entries:
            self._rewrite()
        else:
            self.earlier = None

    @property
    def finished(self) -> dict[Key, Result]:
        return {key: result for key, (_, result) in self._entries.items()}

    def _shape(self) -> tuple[list[str], Mark] | None:
        """Known from the first result."""
        for (system, _), (_, result) in self._entries.items():
            if result is not None:
                names = list(result) if isinstance(result, dict) else ["value"]
                form = "systems" if system else "named" if isinstance(result, dict) else "runs"
                titles = ["system"] * bool(system) + ["run", *names, "seed"]
                return titles, Mark(self.source, form, str(self.seed))
        return None

    def add(self, key: Key, seed: str, result: Result) -> None:
        self._entries[key] = seed, result
        self._waiting.append(key)
        if shape := self._shape():
            waiting, self._waiting = self._waiting, []
            self._append(*shape, "".join(self._rows(each, shape[0]) for each in waiting))

    def _rows(self, key: Key, titles: list[str]) -> str:
        (system, number), (seed, result) = key, self._entries[key]
        names = titles[2 if system else 1 : -1]
        named = result if isinstance(result, dict) else {} if result is None else {"value": result}
        if named and set(named) != set(names):
            return ""  # which ends the run with a message of its own
        label = _line([inert(system)] * bool(system) + [str(number + 1)])[:-1]
        columns = [named.get(name, np.zeros(0)) for name in names]
        return "".join(f"{label},{row},\n" for row in _padded(columns))[:-1] + f"{seed}\n"

    def _rewrite(self) -> None:
        if shape := self._shape():
            titles, mark = shape
            with files.writing(self.path) as stream:
                stream.write(_line([*map(inert, titles), str(mark)]))
                stream.writelines(self._rows(key, titles) for key in sorted(self._entries))

    def _tidy(self) -> None:
        """In the order of their seeds, the file is the same however it was come by."""
        if not self.broken and list(self._entries) != sorted(self._entries) and self.path.is_file():
            with suppress(InputError):  # it is complete as it is
                self._rewrite()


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
    save: str | os.PathLike[str] | None, source: str, seed: int | None, *, resume: bool
) -> Iterator[Journal | None]:
    """For a function's `save` and `resume`."""
    if save is None:
        if resume:
            raise InputError("resume goes on from a saved file. Give that as save.")
        yield None
        return
    destinations.check([(Path(save), SORT)])
    with closing(Journal(Path(save), source, seed, resume=resume)) as journal:
        yield journal
    if journal.set_aside:
        warnings.warn(f"What {save} held before is now in {journal.set_aside}.", stacklevel=4)
