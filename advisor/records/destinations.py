"""Which files may be written over: empty ones, and earlier outputs of the same sort."""

import json
import os
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from advisor.errors import InputError
from advisor.records import files

PRODUCT = "Output Advisor"
SAVED_MARK = "#advisor"  # begins the last title of a saved run
# The last title is one of ours, so that a column which the user has added is not lost.
_TABLE_TITLES = (
    rf"(<!--|%) {PRODUCT} table\b|output,(.*,)?estimate,low,high,"
    r"(runs|verdict,unit,confidence,runs,observations,warmup,warmup_time,reason,name"
    r"(,.*(verdict|per_run|next_run_high|against observed|[<>≤≥]=? ?[-+\d.,e%]+\"?))?)\n"
)
_OPENING_BYTES = 2**16
_MICROSECONDS = 10**6


@dataclass(frozen=True)
class Sort:
    name: str
    recognises: Callable[[Path], bool]


def opening(path: Path) -> str:
    with path.open("rb") as stream:
        raw = stream.read(_OPENING_BYTES)
    return raw.decode(json.detect_encoding(raw), "replace").replace("\r\n", "\n")


def _beginning(pattern: str) -> Callable[[Path], bool]:
    return lambda path: bool(re.match(pattern, opening(path)))


def _is_table(path: Path) -> bool:
    """A workbook that a spreadsheet has saved since may hold the user's own work."""
    if not zipfile.is_zipfile(path):
        return _beginning(_TABLE_TITLES)(path)
    with (
        suppress(zipfile.BadZipFile, KeyError, zlib.error),
        zipfile.ZipFile(path) as book,
        book.open("docProps/core.xml") as properties,
    ):
        return f"<cp:lastModifiedBy>{PRODUCT}<".encode() in properties.read(_OPENING_BYTES)
    return False


PAGE = Sort("report", _beginning(rf'(?s)<!DOCTYPE html>.*<p class="product">{PRODUCT}</p>'))
RECORD = Sort("record", _beginning(r'\s*\{\s*"format":\s*\d+,\s*"(results":\s*\[\s*\{\s*")?name"'))
TABLE = Sort("table of results", _is_table)
COVERAGE = Sort("coverage table", _beginning("model,length,runs,contender,repeats,"))
SAVED = Sort("saved run", _beginning(rf".*,{SAVED_MARK} "))


def _checksum(path: Path) -> int:
    return zlib.crc32(f"{path.stat().st_size} {opening(path)}".encode()) % _MICROSECONDS


def stamp(path: Path) -> None:
    """Marks a file as replaceable, where its content cannot, as with a column of waits.

    A checksum goes into the microseconds of its time of change, so any edit removes the mark.
    """
    with suppress(OSError):
        if path.is_file():
            moment = (int(path.stat().st_mtime) * _MICROSECONDS + _checksum(path)) * 1000
            os.utime(path, ns=(moment, moment))


def is_stamped(path: Path) -> bool:
    return path.stat().st_mtime_ns // 1000 % _MICROSECONDS == _checksum(path)


def check(
    targets: Iterable[tuple[Path | None, Sort]],
    inputs: Iterable[str | Path] = (),
    *,
    force: bool | None = None,
) -> None:
    """Refuse before any work is done, so that none is lost. `force` is None if not on offer."""
    taken = [Path(path) for path in inputs]
    for target, sort in targets:
        if target is None:
            continue
        with files.blaming(target):
            _check_place(target, taken)
            if target.is_file() and not force:
                _check_content(target, sort, "." if force is None else ", or give --force.")
            if not files.is_special(target):
                _try_writing(target)
        taken.append(target)


def _check_place(target: Path, taken: Iterable[Path]) -> None:
    for other in taken:
        both_exist = target.exists() and files.exists(str(other))
        same_name = os.path.realpath(target) == os.path.realpath(other)
        if target.samefile(other) if both_exist else same_name:
            raise InputError(f"Writing {target} would overwrite {other}. Choose another name.")
    if target.is_dir():
        raise InputError(f"{target} is a folder. Give the name of a file to write.")
    if not target.parent.is_dir():
        raise InputError(f"The folder {target.parent} does not exist. Create it first.")


def _check_content(target: Path, sort: Sort, ending: str) -> None:
    found = target.stat()
    if not found.st_mode & stat.S_IWUSR or not os.access(target, os.W_OK):
        raise InputError(f"{target} is read-only. Choose another name{ending}")
    if found.st_size and not sort.recognises(target):
        raise InputError(
            f"{target} exists, and is not known to be an earlier {sort.name}, so it was left "
            f"alone. Choose another name{ending}"
        )


def _try_writing(target: Path) -> None:
    draft = files.draft_beside(target)
    try:
        draft.write_bytes(b"\n")  # an empty file would fit on a full disk
    finally:
        with suppress(OSError):
            draft.unlink()
    if os.access(target, os.W_OK):  # on Windows, fails while a spreadsheet has it open
        target.open("r+b").close()
