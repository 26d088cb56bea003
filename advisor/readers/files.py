"""Reads each of several files into its tables or series."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from advisor.errors import InputError, listed
from advisor.readers.formats import read_source
from advisor.readers.options import checked_reading
from advisor.readers.source import NoResults, Pathish, describe, distinct_names, load
from advisor.readers.table import Contents, Table
from reports.record.options import ReadOptions
from reports.record.origin import Input


@dataclass(frozen=True)
class File:
    path: str
    input: Input
    sheets: Mapping[str, Table | Contents]  # a lone table is under ""; none if it is passed over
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
    problems: list[InputError] = []
    for path, name in zip(paths, names or distinct_names(paths), strict=True):
        if progress:
            progress(f"Reading {name}")
        with blaming(os.fspath(path)):
            try:
                source = load(path, options.encoding)
                source.name = name
                sheets = read_source(source, options)
            except NoResults as problem:
                if not Path(path).is_file():
                    raise
                problems.append(problem.within(os.fspath(path)))
                files.append(
                    File(os.fspath(path), replace(describe(Path(path)), name=name), {}, ())
                )
                continue
        files.append(File(os.fspath(path), source.input, sheets, tuple(source.notes)))
    return _passing_over(files, problems[0]) if problems else files


def _passing_over(files: list[File], problem: InputError) -> list[File]:
    """OMNeT++ leaves indexes and empty files among its results. Elsewhere one is a lost run."""
    layouts = [found.layout for file in files for found in file.sheets.values()]
    if not layouts or not all(layout.startswith("OMNeT++") for layout in layouts):
        raise problem
    note = (
        f"Passed over, as an index or empty: {listed(f.input.name for f in files if not f.sheets)}."
    )
    return [file if file.sheets else replace(file, notes=(note,)) for file in files]
