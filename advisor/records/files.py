"""Writing a file, whole or not at all."""

import errno
import io
import os
import secrets
import stat
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TextIO

from advisor.errors import InputError


def exists(word: str) -> bool:
    """Whether any text at all, such as a word of a command, names a file."""
    return os.path.isfile(word)  # noqa: PTH113 - Path raises on names that are too long


def is_special(target: Path) -> bool:
    """A device or a pipe, which is written to and never replaced."""
    return target.exists() and not target.is_file()


def draft_beside(target: Path) -> Path:
    try:
        return target.resolve().with_name(f".{secrets.token_hex(6)}.part")
    except RuntimeError:  # how Python reports a loop of links, before 3.13
        raise OSError(errno.ELOOP, os.strerror(errno.ELOOP)) from None


@contextmanager
def blaming(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Choose another place."
        if error.errno == errno.ENOSPC:
            remedy = "Make room, or choose another place."
        elif isinstance(error, PermissionError) and sys.platform == "win32":
            remedy = "If it is open in another program, close it."
        raise InputError(f"{target} cannot be written ({error.strerror}). {remedy}") from None


@contextmanager
def writing_bytes(target: Path) -> Iterator[BinaryIO]:
    """The target appears only once the block has finished. One that it replaces keeps its mode."""
    with blaming(target):
        if is_special(target):
            with suppress(BrokenPipeError), target.open("wb") as stream:
                yield stream
            return
        draft, real = draft_beside(target), target.resolve()
        mode = stat.S_IMODE(real.stat().st_mode) if real.exists() else None
        try:
            draft.touch(0o666 if mode is None else 0o600, exist_ok=False)
            with draft.open("wb") as stream:
                yield stream
            if mode is not None:
                with suppress(PermissionError):  # some file systems have no modes
                    draft.chmod(mode)
                    if sys.platform == "win32":  # which replaces no read-only file
                        real.chmod(mode | stat.S_IWUSR)
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def writing(target: Path) -> Iterator[TextIO]:
    with (
        writing_bytes(target) as stream,
        io.TextIOWrapper(stream, "utf-8", errors="replace", newline="") as text,
    ):
        yield text


def write(target: Path, text: str) -> None:
    with writing(target) as stream:
        stream.write(text)


def write_each(contents: Mapping[Path, bytes]) -> dict[Path, str]:
    """One that fails does not stop the rest. Gives the message for each of those."""
    problems = {}
    for target, content in contents.items():
        try:
            with writing_bytes(target) as stream:
                stream.write(content)
        except InputError as error:
            problems[target] = str(error)
    return problems
