"""Finds the files that a report was made from."""

from collections.abc import Sequence
from pathlib import Path

from advisor.audit.checks import Check, Status
from advisor.errors import InputError
from advisor.readers.source import describe
from reports.record.origin import Input


def locate(
    inputs: Sequence[Input], files: Sequence[str], folder: Path
) -> tuple[dict[Input, str], list[Check]]:
    """Each input's path. Files are matched by content, so they may be renamed or reordered."""
    candidates = list(files)
    for name in () if files else dict.fromkeys(source.name for source in inputs):
        # Only a bare name is followed: a report must not steer the reader to other folders.
        plain = name.isprintable() and len(name.encode()) < 256 and Path(name).name == name != "-"
        near = [str(path) for path in (folder / name, Path(name)) if plain and path.is_file()]
        if not near:
            raise InputError(
                f"The input {name} is not beside the report. Give its path after the report's."
            )
        candidates += near
    hashes = {}
    for path in candidates:
        if not Path(path).is_file():
            raise InputError(f"{path}: there is no such file. Check the name and the folder.")
        try:
            hashes[describe(Path(path)).sha256] = path
        except OSError as error:
            raise InputError(f"{path}: it cannot be read ({error.strerror}).") from None
    changed = [
        Check(
            Status.FAILED,
            f"The data has changed: no file has the SHA-256 recorded for {source.name}.",
        )
        for source in inputs
        if source.sha256 not in hashes
    ]
    return {source: hashes[source.sha256] for source in inputs if not changed}, changed
