"""A file's bytes: size limit, hash, decompression and decoding."""

import codecs
import gzip
import hashlib
import io
import os
import re
import sys
import zlib
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO

from advisor.errors import InputError
from advisor.readers.encodings import decoded
from knowledge import thresholds as T
from reports.record.origin import Input

# About 200 million values at full precision. Reading takes up to five times this in memory.
MOST_BYTES = 4 * 2**30
MOST_VALUES = MOST_BYTES // 8  # for formats that store numbers in binary
_CHUNK = 2**24
_HEAD = 2**17
_MOST_HEAD = 2**22
_ROW = re.compile(rb"(?m)^(?![#%]|//)(?:[^\n]{0,200}?[,;\t ])?\"?[-+]?\.?\d")
# Numbers compress 2 to 30 times; only repetition goes further. Small files are let off.
_ORDINARY_EXPANSION = 30
_MOST_EXPANSION = 200
_SMALL = 2**26
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_BYTES = bytes([*range(9), *range(14, 26), *range(28, 32)])

Pathish = str | os.PathLike[str]


class NoResults(InputError):
    """A file that is empty, or only the index of another."""


@dataclass
class Source:
    name: str
    data: bytes  # after decompression
    size: int
    sha256: Future[str]
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def input(self) -> Input:
        return Input(self.name, self.size, self.sha256.result())

    @cached_property
    def text(self) -> bytes:
        """UTF-8 with no byte-order mark, and lines that end in LF."""
        data = self._as_utf8()
        if self.data.endswith(b"\x1a"):  # DOS's mark for the end of a file
            data = data.rstrip(b"\x1a")
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if b"\0" in data:
            line = data.count(b"\n", 0, data.index(b"\0")) + 1
            raise InputError(
                f"line {line:,} holds zero bytes, so the file is damaged. Export it again."
            )
        return data

    @cached_property
    def head(self) -> list[str]:
        """The first lines, for recognising a layout."""
        # A long preamble or a long line of titles must not fill them.
        row = _ROW.search(self.text, 0, _MOST_HEAD)
        start = row.start() if row else 0
        end = self.text.find(b"\n", start + _HEAD, _MOST_HEAD)
        return self.text[: end if end > 0 else _MOST_HEAD].decode(errors="ignore").split("\n")

    def _as_utf8(self) -> bytes:
        data = self.data
        encoding = self.encoding or _marked_encoding(data)
        if encoding is None:
            start = data[:_HEAD]
            controls = len(start) - len(start.translate(None, _CONTROL_BYTES))
            if controls > T.MOST_CONTROL_SHARE * len(start):
                raise InputError(
                    "this is a binary file of no known format. Export the values as text or CSV."
                )
            if data.isascii():
                return data
            try:
                data.decode()
            except UnicodeDecodeError:
                text, guess = decoded(data)
                self.notes.append(f"Names were read as {guess}; --encoding changes that.")
                data = text.encode()
            return data.replace(codecs.BOM_UTF8, b"")
        try:
            return data.decode(encoding).replace("\ufeff", "").encode()
        except LookupError:
            raise InputError(f"there is no encoding {encoding!r}. Try utf-8 or cp1252.") from None
        except UnicodeError:
            raise InputError(
                f"the text is not valid {encoding}. It may be cut short; if not, give --encoding."
            ) from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:_HEAD:2], data[1:_HEAD:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and letters.count(0) < 0.01 * len(letters):
            return encoding
    return None


def too_large(what: str) -> InputError:
    return InputError(
        f"{what} is over the limit of {MOST_BYTES // 2**30} GiB or {MOST_VALUES:,} values. Keep "
        "only the columns that you need, or stream the values through `advisor run`."
    )


def check_expansion(packed: int, unpacked: int, what: str) -> None:
    if unpacked > MOST_BYTES:
        raise too_large(f"once decompressed, {what}")
    if unpacked > max(_SMALL, _MOST_EXPANSION * packed):
        raise InputError(
            f"{what} expands to over {_SMALL // 2**20} MiB and over {_MOST_EXPANSION} times its "
            "size, which is the limit. If it does hold a simulation's output, unpack it first."
        )


def load(path: Pathish, encoding: str | None = None) -> Source:
    """`-` is standard input."""
    try:
        if os.fspath(path) == "-":
            if sys.stdin is None or sys.stdin.isatty():
                raise InputError("nothing is piped in. Give a file, or pipe values to the command.")
            raw = _read_all(sys.stdin.buffer)
        elif (file := Path(path)).is_file():
            if file.stat().st_size > MOST_BYTES:
                raise too_large("the file")
            raw = file.read_bytes()
        else:
            with file.open("rb") as stream:
                raw = _read_all(stream)
    except FileNotFoundError:
        raise InputError("there is no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError("this is a folder. Name the files in it instead.") from None
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}).") from None
    # hashlib releases the interpreter lock, so a large file is hashed while it is parsed.
    pool = ThreadPoolExecutor(1)
    sha256 = pool.submit(lambda: hashlib.sha256(raw).hexdigest())
    pool.shutdown(wait=False)
    data = _gunzip(raw) if raw.startswith(b"\x1f\x8b") else raw
    if not data[:_HEAD].strip(b" \t\r\n\xef\xbb\xbf") and len(data) <= _HEAD:
        raise NoResults("the file is empty. Check that the simulation wrote its output.")
    return Source(display_name(path), data, len(raw), sha256, encoding)


def describe(path: Path) -> Input:
    """Without loading the file, which may be over the limit for reading."""
    with path.open("rb") as stream:
        sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
    return Input(display_name(path), path.stat().st_size, sha256)


def display_name(path: Pathish) -> str:
    """No folder, so that a report does not reveal one."""
    return Path(path).name.encode(errors="replace").decode()


def distinct_names(paths: Sequence[Pathish]) -> list[str]:
    """With as few folders as tell apart the files of one name, and any folders that group them."""
    parts = [Path(os.path.abspath(path)).parts[1:] for path in paths]  # noqa: PTH100
    folders = {each[:-1] for each in parts}
    grouping = len(folders) < len(set(parts))
    depth = 1
    while len({each[-depth:] for each in parts}) < len(set(parts)) or (
        grouping and len({each[-depth:-1] for each in parts}) < len(folders)
    ):
        depth += 1
    return ["/".join(map(display_name, each[-depth:])) for each in parts]


def _read_all(stream: IO[bytes]) -> bytes:
    kept = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        kept.write(chunk)
        if kept.tell() > MOST_BYTES:
            raise too_large("the input")
    return kept.getvalue()


def _gunzip(raw: bytes) -> bytes:
    packed, kept = io.BytesIO(raw), io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=packed) as stream:
            used = 0
            while chunk := stream.read(_CHUNK):
                kept.write(chunk)
                ratio, used = len(chunk) / max(1, packed.tell() - used), packed.tell()
                # Ordinary rows predict the rest, so a huge file is refused at once. Zeros do not.
                rest = (len(raw) - used) * (ratio / 2 if ratio < _ORDINARY_EXPANSION else 0)
                check_expansion(len(raw), kept.tell() + round(rest), "the file")
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip data is cut short or damaged. Copy the file again.") from None
    return kept.getvalue()
