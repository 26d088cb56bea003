"""A folder or a zip, as the files in it that may hold results."""

import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import PureWindowsPath
from typing import IO

from advisor.errors import InputError
from advisor.web.guard import MOST_FILES, MOST_UPLOAD_BYTES, TOO_MUCH

Named = tuple[tuple[str, ...], IO[bytes]]

# What lies beside results in a project's folder: code, models, documents, pictures and litter.
_NOT_RESULTS = re.compile(
    r"(?i)(^|/)(\.|~\$|__MACOSX/|__pycache__/|(readme|licen[sc]e|requirements|thumbs\.db|"
    r"desktop\.ini)[^/]*$)|\.(py|pyc|ipynb|r|rmd|m|jl|java|c|cc|cpp|h|sh|bat|exe|nlogo\w*|doe|ned|"
    r"ini|cfg|ya?ml|toml|md|tex|html?|pdf|docx?|pptx?|png|jpe?g|gif|svg|mp4|zip)$"
)
_LONGEST_PART = 150
_DEEPEST = 8
UNPACKING_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def parts_of(given: str) -> tuple[str, ...]:
    path = PureWindowsPath("".join(filter(str.isprintable, given)))
    # Some browsers send a lone file's whole path, which is no part of the study.
    parts = path.parts[-1:] if path.drive else path.parts[bool(path.root) :]
    kept = tuple(part.strip()[-_LONGEST_PART:] for part in parts if part.strip(". -"))
    return kept[-_DEEPEST:] or ("data",)


def opened(files: Iterable[tuple[str, IO[bytes]]], passed_over: list[str]) -> Iterator[Named]:
    """A file that was chosen by itself is never passed over."""
    for name, stream in files:
        parts = parts_of(name)
        is_zip = len(parts) == 1 and parts[0].lower().endswith(".zip")
        for own, content in _unzipped(stream) if is_zip else [(parts, stream)]:
            if (is_zip or len(own) > 1) and _NOT_RESULTS.search("/".join(own)):
                is_hidden = any(part.startswith((".", "__")) for part in own)
                passed_over += [] if is_hidden else [own[-1]]
            else:
                yield own, content


def _unzipped(stream: IO[bytes]) -> Iterator[Named]:
    """zipfile gives no more of a member than the size that it states."""
    with zipfile.ZipFile(stream) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        size = sum(member.file_size for member in members)
        if len(members) > MOST_FILES or size > MOST_UPLOAD_BYTES:
            raise InputError(TOO_MUCH)
        if any(member.compress_type > zipfile.ZIP_DEFLATED for member in members):
            raise NotImplementedError  # whose expansion zipfile does not bound
        for member in members:
            with archive.open(member) as content:
                yield parts_of(member.filename), content
