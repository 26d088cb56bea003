"""What the user has handed over. A request names it only by a random key."""

import secrets
import shutil
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import IO

from advisor.errors import InputError

PASTED = "pasted.txt"
_MOST_KEPT = 20
_LONGEST_NAME = 150
_SHOWN_BYTES = 2000
_SHOWN_LINES = 6


@dataclass(frozen=True)
class Upload:
    key: str
    paths: tuple[Path, ...]  # numbered, so that no name of the user's reaches the disk
    names: tuple[str, ...]
    made_here: bool  # pasted or simulated, so the user has no such file yet

    def told(self, error: InputError) -> str:
        """With the user's names for the files, in place of ours."""
        message = str(getattr(error, "question", error))
        for path, name in reversed(list(zip(self.paths, self.names, strict=True))):
            message = message.replace(str(path), name)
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
        names: list[str] = []
        try:
            (self._folder / key).mkdir()
            for name, stream in files:
                paths.append(self._folder / key / str(len(paths)))
                names.append(_distinct(name, names))
                with paths[-1].open("wb") as target:
                    shutil.copyfileobj(stream, target)
        except OSError as error:
            shutil.rmtree(self._folder / key, ignore_errors=True)
            raise InputError(f"The files could not be kept ({error.strerror}).") from None
        with self._lock:
            self._kept[key] = upload = Upload(key, tuple(paths), tuple(names), made_here)
            for old in list(self._kept)[:-_MOST_KEPT]:
                del self._kept[old]
                shutil.rmtree(self._folder / old, ignore_errors=True)
        return upload


def _distinct(given: str, taken: list[str]) -> str:
    bare = "".join(filter(str.isprintable, PureWindowsPath(given).name))[-_LONGEST_NAME:]
    name = bare = bare.strip() if bare.strip(". -") else "data"
    copies = 1
    while name in taken:
        copies += 1
        name = f"{Path(bare).stem} ({copies}){Path(bare).suffix}"
    return name
