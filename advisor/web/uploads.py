"""What the user has handed over. A request names it only by a random key."""

import secrets
import shutil
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from advisor.errors import InputError
from advisor.readers.source import distinct_names
from advisor.web.folders import UNPACKING_FAULTS, opened
from advisor.web.guard import MOST_FILES, MOST_UPLOAD_BYTES, TOO_MUCH

PASTED = "pasted.txt"
_MOST_KEPT = 20
_SHOWN_BYTES = 2000
_SHOWN_LINES = 6


@dataclass(frozen=True)
class Upload:
    key: str
    paths: tuple[Path, ...]  # numbered, so that no name of the user's reaches the disk
    names: tuple[str, ...]
    made_here: bool  # pasted or simulated, so the user has no such file yet
    passed_over: tuple[str, ...] = ()  # of a folder's files

    def told(self, error: InputError) -> str:
        """With the user's names for the files, in place of ours."""
        message = str(getattr(error, "question", error))
        names = dict(zip(map(str, self.paths), self.names, strict=True))
        for path in sorted(names, key=len, reverse=True):  # that of file 1 begins that of file 10
            message = message.replace(path, names[path])
        return message

    def pasted(self) -> str:
        is_pasted = self.made_here and self.names == (PASTED,)
        return self.paths[0].read_text("utf-8") if is_pasted else ""

    def first_lines(self) -> list[str]:
        """Nothing, if the file is not text."""
        with self.paths[0].open("rb") as stream:
            start = stream.read(_SHOWN_BYTES)
        return [] if b"\0" in start else start.decode(errors="replace").splitlines()[:_SHOWN_LINES]


class Uploads:
    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._kept: dict[str, Upload] = {}

    def get(self, key: str) -> Upload | None:
        return self._kept.get(key)

    def add(self, files: Iterable[tuple[str, IO[bytes]]], *, made_here: bool = False) -> Upload:
        key = secrets.token_hex(8)
        paths: list[Path] = []
        found: list[tuple[str, ...]] = []
        passed_over: list[str] = []
        try:
            (self._folder / key).mkdir()
            size = 0
            for parts, stream in opened(files, passed_over):
                paths.append(self._folder / key / str(len(paths)))
                found.append(_distinct(parts, found))
                with paths[-1].open("wb") as target:
                    shutil.copyfileobj(stream, target)
                    size += target.tell()
                if size > MOST_UPLOAD_BYTES or len(paths) > MOST_FILES:
                    raise InputError(TOO_MUCH)
            if not paths:
                raise InputError(
                    "There is no file of results in that. Give those that the model wrote."
                )
        except (OSError, InputError, *UNPACKING_FAULTS) as error:
            shutil.rmtree(self._folder / key, ignore_errors=True)
            raise _as_told(error) from None
        # A folder's files come in any order, and the first setting may become the baseline.
        order = list(range(len(paths)))
        if passed_over or max(map(len, found)) > 1:
            order.sort(key=found.__getitem__)
        names = distinct_names(["/".join(("", *found[place])) for place in order])
        upload = Upload(
            key, tuple(paths[p] for p in order), tuple(names), made_here, tuple(passed_over)
        )
        with self._lock:
            self._kept[key] = upload
            for old in list(self._kept)[:-_MOST_KEPT]:
                del self._kept[old]
                shutil.rmtree(self._folder / old, ignore_errors=True)
        return upload


def _as_told(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, OSError):
        return InputError(f"The files could not be kept ({error.strerror}).")
    return InputError(
        "The zip is damaged, locked, or packed in an unusual way. Unpack it, and drop its folder."
    )


def _distinct(parts: tuple[str, ...], taken: list[tuple[str, ...]]) -> tuple[str, ...]:
    own, bare, copies = parts, Path(parts[-1]), 1
    while own in taken:
        copies += 1
        own = (*parts[:-1], f"{bare.stem} ({copies}){bare.suffix}")
    return own
