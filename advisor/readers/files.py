"""Reads each of several files into its tables or series."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from advisor.errors import InputError
from advisor.readers.formats import read_source
from advisor.readers.source import Pathish, distinct_names, load
from advisor.readers.table import Contents, Table
from advisor.records.options import ReadOptions, checked_reading
from advisor.records.origin import Input


@dataclass(frozen=True)
class File:
    path: str
    input: Input
    sheets: Mapping[str, Table | Contents]  # a file with one table has it under ""
    notes: tuple[str, ...]


@contextmanager
def blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(place) from None


def read_each(
    paths: Sequence[Pathish],
    options: ReadOptions,
    progress: Callable[[str], None] | None = None,
    names: Sequence[str] = (),
) -> list[File]:
    """`names` stand in for the files' own, when a record is recomputed from renamed ones."""
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("Give the path of at least one file to read.")
    options, files = checked_reading(options), []
    for path, name in zip(paths, names or distinct_names(paths), strict=True):
        if progress:
            progress(f"Reading {name}")
        with blaming(os.fspath(path)):
            source = load(path, options.encoding)
            source.name = name
            sheets = read_source(source, options)
        files.append(File(os.fspath(path), source.input, sheets, tuple(source.notes)))
    return files
