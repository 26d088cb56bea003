"""A simulation that is another program, and the numbers that it prints."""

import codecs
import math
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.random import SeedSequence

from advisor.control.calls import Call
from advisor.control.executors import abandonment
from advisor.control.named import EXCERPT, has_names, named_results, shows_its_form
from advisor.control.processes import READ_BYTES, printed_by
from advisor.errors import ModelError
from estimators.results import Array
from reports import shell

SEED_MARK = "{seed}"
_MOST_NAMED_BYTES = 2**26
_ONE_NUMBER = "one number (for a time and a value, use --kind level)"
_ONE_OR_NAMED = "one number (for several outputs, print a JSON object, or CSV with a header)"


def numbers_from(command: Sequence[str], columns: int = 1) -> Generator[Array, None, None]:
    """Arrays with a row for each line printed. A title line, blanks and # comments are passed over.

    Anything else, or a crash, raises ModelError once every good line before it has been yielded.
    """
    with closing(printed_by(command)) as blocks:
        yield from _numbers(blocks, columns, _ONE_NUMBER if columns == 1 else "a time and a value")


def _numbers(blocks: Iterable[bytes], columns: int, wanted: str) -> Iterator[Array]:
    rest, before, started = b"", 0, False
    for block in blocks:
        *lines, rest = (rest + (block or b"\n")).split(b"\n")
        if len(rest) > READ_BYTES:
            lines.append(rest)
        if lines and not before:  # or the first number would pass for a title
            lines[0] = lines[0].removeprefix(codecs.BOM_UTF8)
        rows, bad = _parse(lines, columns, titled=not started)
        started = started or not all(map(_is_remark, lines))
        if len(rows):
            yield rows
        if bad is not None:
            text = lines[bad][:EXCERPT].decode(errors="replace").strip()
            raise ModelError(
                f"line {before + bad + 1:,} of the simulation's output is {text!r}, not {wanted}"
            )
        before += len(lines)


def _is_remark(line: bytes) -> bool:
    return line.strip()[:1] in (b"", b"#")


def _until(blocks: Iterator[bytes], enough: Callable[[bytearray], bool]) -> list[bytes]:
    taken, whole = [], bytearray()
    while not enough(whole) and (block := next(blocks, None)) is not None:
        taken.append(block)
        whole += block
    return taken


def _is_telling(opening: bytearray) -> bool:
    return len(opening) > READ_BYTES or shows_its_form(opening.decode(errors="replace"))


def _parse(lines: list[bytes], columns: int, *, titled: bool) -> tuple[Array, int | None]:
    """The rows up to the first bad line, and that line's index."""
    if columns == 1:
        with suppress(ValueError):
            quick = np.array(list(map(float, lines)))
            if np.isfinite(quick).all():
                return quick[:, None], None
    rows: list[list[float]] = []
    for index, line in enumerate(lines):
        if _is_remark(line):
            continue
        try:
            row = [float(word) for word in line.replace(b",", b" ").split()]
        except ValueError:
            row = []
        if len(row) == columns and np.isfinite(row).all():
            rows.append(row)
        elif row or not titled or line.strip()[:1].isdigit():
            return np.array(rows).reshape(-1, columns), index
        titled = False
    return np.array(rows).reshape(-1, columns), None


def command_seed(seed: SeedSequence) -> int:
    """Positive and under 2³¹, which every simulator accepts."""
    return int(seed.generate_state(1)[0]) % (2**31 - 1) + 1


@dataclass(frozen=True)
class SeededCommand:
    """One replication: the command with its seed filled in, printing one output or several."""

    words: tuple[str, ...]
    timeout: float | None = None
    read_named: Callable[[str], Any] = named_results

    def _filled(self, seed: SeedSequence) -> list[str]:
        return [word.replace(SEED_MARK, str(command_seed(seed))) for word in self.words]

    def call(self, name: str, make: Callable[[], object], seed: SeedSequence) -> Call:
        again = f"type: {shell.command(self._filled(seed))}"
        return Call(name, make, str(command_seed(seed)), again)

    def __call__(self, seed: SeedSequence) -> Any:
        """None if it ran out of time."""
        deadline, is_abandoned = time.monotonic() + (self.timeout or math.inf), abandonment()
        blocks = printed_by(
            self._filled(seed), lambda: time.monotonic() > deadline or is_abandoned()
        )
        try:
            with closing(blocks):
                return _result(blocks, self.read_named)
        except TimeoutError:
            return None


def _result(blocks: Iterator[bytes], read_named: Callable[[str], Any]) -> Any:
    read = _until(blocks, _is_telling)
    if has_names(b"".join(read).decode(errors="replace")):
        read += _until(blocks, lambda whole: len(whole) > _MOST_NAMED_BYTES)
        if read[-1]:
            raise ModelError(
                f"the simulation printed over {_MOST_NAMED_BYTES // 2**20} MiB of named "
                "outputs in one run. Write them to files, and analyse those"
            )
        return read_named(b"".join(read).decode(errors="replace"))
    found = [rows[:, 0] for rows in _numbers(chain(read, blocks), 1, _ONE_OR_NAMED)]
    if not found:
        raise ModelError("the simulation printed no number")
    return np.concatenate(found)
