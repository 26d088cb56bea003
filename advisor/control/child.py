"""A simulation that is another program. No shell is involved, and none is left running."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np
from numpy.random import SeedSequence

from advisor.errors import InputError, ModelError
from estimators.results import Array

SEED_MARK = "{seed}"
_READ_BYTES = 2**18
_GRACE_SECONDS = 2
_EXCERPT = 40
_running: set["subprocess.Popen[bytes]"] = set()
_lock = threading.Lock()


def _stop(child: "subprocess.Popen[bytes]") -> None:
    """Ask, then insist. On POSIX that includes whatever the child itself started."""
    if sys.platform == "win32":
        child.kill()
    else:
        for request in (signal.SIGTERM, signal.SIGKILL):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.pid, request)
            with suppress(subprocess.TimeoutExpired):
                child.wait(_GRACE_SECONDS)
    child.wait()


def stop_all() -> None:
    """For children that other threads are waiting on."""
    with _lock:
        children = list(_running)
    for child in children:
        _stop(child)


@contextmanager
def _started(command: Sequence[str]) -> Iterator["subprocess.Popen[bytes]"]:
    try:
        with _lock:
            child = subprocess.Popen(
                command,
                bufsize=0,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                start_new_session=True,
            )
            _running.add(child)
    except OSError as error:
        raise InputError(
            f"{command[0]} cannot be started ({error.strerror}). Check the command."
        ) from None
    with child:
        try:
            yield child
        finally:
            _stop(child)
            _running.discard(child)


def numbers_from(command: Sequence[str], columns: int = 1) -> Generator[Array, None, None]:
    """Arrays with a row for each line printed. A title line, blanks and # comments are passed over.

    Anything else, or a crash, raises ModelError once every good line before it has been yielded.
    """
    with _started(command) as child:
        assert child.stdout is not None
        rest, before, started = b"", 0, False
        while True:
            block = child.stdout.read(_READ_BYTES)
            if not block and (status := child.wait()):  # an unfinished last line is not trusted
                how = (
                    f"was killed by signal {-status}"
                    if status < 0
                    else f"exited with status {status}"
                )
                raise ModelError(f"the simulation {how}")
            *lines, rest = (rest + (block or b"\n")).split(b"\n")
            if len(rest) > _READ_BYTES:
                lines.append(rest)
            rows, bad = _parse(lines, columns, titled=not started)
            started = started or any(line.strip()[:1] not in b"#" for line in lines)
            if len(rows):
                yield rows
            if bad is not None:
                wanted = (
                    "one number (for a time and a value, use --kind level)"
                    if columns == 1
                    else "a time and a value"
                )
                text = lines[bad][:_EXCERPT].decode(errors="replace").strip()
                raise ModelError(
                    f"line {before + bad + 1:,} of the simulation's output is {text!r}, not "
                    f"{wanted}"
                )
            if not block:
                return
            before += len(lines)


def _parse(lines: list[bytes], columns: int, *, titled: bool) -> tuple[Array, int | None]:
    """The rows up to the first bad line, and that line's index."""
    if columns == 1:
        with suppress(ValueError):
            quick = np.array(list(map(float, lines)))
            if np.isfinite(quick).all():
                return quick[:, None], None
    rows: list[list[float]] = []
    for index, line in enumerate(lines):
        if line.strip()[:1] in b"#":
            continue
        try:
            row = [float(word) for word in line.replace(b",", b" ").split()]
        except ValueError:
            row = []
        if len(row) == columns and np.isfinite(row).all():
            rows.append(row)
        elif row or not titled or any(map(str.isdigit, line.strip()[:1].decode("latin-1"))):
            return np.array(rows).reshape(-1, columns), index
        titled = False
    return np.array(rows).reshape(-1, columns), None


def command_seed(seed: SeedSequence) -> int:
    """Positive and under 2³¹, which every simulator accepts."""
    return int(seed.generate_state(1)[0]) % (2**31 - 1) + 1


@dataclass(frozen=True)
class SeededCommand:
    """One replication: the command with its seed filled in, printing a result or a series."""

    words: tuple[str, ...]

    def __call__(self, seed: SeedSequence) -> Array:
        command = [word.replace(SEED_MARK, str(command_seed(seed))) for word in self.words]
        blocks = [rows[:, 0] for rows in numbers_from(command)]
        if not blocks:
            raise ModelError("the simulation printed no number")
        return np.concatenate(blocks)
