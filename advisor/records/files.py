"""Writing files: whole or not at all, and never over an input."""

import io
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TextIO

from advisor.errors import InputError


def exists(word: str) -> bool:
    """Whether any text at all, such as a word of a command, names a file."""
    return os.path.isfile(word)  # noqa: PTH113 - Path raises on names that are too long


def check_targets(targets: Iterable[Path | None], inputs: Iterable[str | Path] = ()) -> None:
    """Refuse before any work is done, so that none is lost."""
    taken = [Path(path) for path in inputs]
    for target in filter(None, targets):
        for other in taken:
            both_exist = target.exists() and other.exists()
            if target.samefile(other) if both_exist else target.resolve() == other.resolve():
                raise InputError(f"Writing {target} would overwrite {other}. Choose another name.")
        if target.is_dir():
            raise InputError(f"{target} is a folder. Give the name of a file to write.")
        if not target.parent.is_dir():
            raise InputError(f"The folder {target.parent} does not exist. Create it first.")
        taken.append(target)


@contextmanager
def writing_bytes(target: Path) -> Iterator[BinaryIO]:
    """The target appears only once the block has finished."""
    try:
        if target.exists() and not target.is_file():  # a device or a pipe cannot be replaced
            with target.open("wb") as stream:
                yield stream
            return
        real = target.resolve()
        draft = real.with_name(f".{secrets.token_hex(6)}.part")
        try:
            with draft.open("xb") as stream:
                yield stream
            os.replace(draft, real)  # noqa: PTH105
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"{target} cannot be written ({error.strerror}). Choose another place."
        ) from None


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
