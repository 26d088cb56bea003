"""The file under a journal: found again on resuming, opened late, and written without a buffer."""

import csv
import io
import os
import re
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from advisor.errors import InputError, SaveError
from advisor.readers.formats.saved_run import Mark, Saved, inert, parse
from advisor.records import destinations, files

_SYNC_SECONDS = 1  # the most that a power cut can cost
_FIRST_RELEASE = r"(run,|time,)?value\n([-\d.e]+,)?-?\d+[.e][-\d.e]+\n"


def _may_be_saved(path: Path) -> bool:
    unmarked = re.match(_FIRST_RELEASE, destinations.opening(path))
    return destinations.SAVED.recognises(path) or bool(unmarked)


SORT = destinations.Sort(destinations.SAVED.name, _may_be_saved)


class Appender:
    """Opens its file at the first write, so a command that fails at once costs no earlier run."""

    def __init__(self, path: Path, source: str, *, resume: bool) -> None:
        self.path, self.source = path, source
        self.earlier = self._earlier() if resume else None
        self.set_aside: Path | None = None
        self.broken = False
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
            if _may_be_saved(self.path):
                self._set_aside()
            files.write(self.path, "")
        stream = self.path.open("wb", buffering=0)
        _write_all(stream, header(titles, mark))
        return stream

    def _set_aside(self) -> None:
        """Until the new file is known to hold all its runs."""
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
        with suppress(OSError):
            if self.set_aside and _holds_every_line(self.path, self.set_aside):
                self.set_aside.unlink()
                self.set_aside = None

    def _tidy(self) -> None:
        pass


def _holds_every_line(path: Path, earlier: Path) -> bool:
    """In their order, the titles and their mark included."""
    with path.open("rb") as new, earlier.open("rb") as old:
        return all(line in new for line in old)


def _write_all(stream: BinaryIO, text: str) -> None:
    rest = memoryview(text.encode(errors="replace"))
    while rest:
        rest = rest[stream.write(rest) :]


def header(titles: Sequence[str], mark: Mark) -> str:
    return csv_line([*map(inert, titles), str(mark)])


def csv_line(cells: Sequence[str]) -> str:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerow(cells)
    return text.getvalue()
