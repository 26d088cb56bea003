"""`advisor.read`: files as people have them, to outputs ready for analysis."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from advisor.errors import InputError, choose, listed
from advisor.layout.cut import contents
from advisor.layout.events import paired
from advisor.layout.merge import merge, selected
from advisor.layout.output import Reading
from advisor.readers.dialects import recognised
from advisor.readers.formats import read_source
from advisor.readers.frames import as_polars, from_polars
from advisor.readers.sniff import SEPARATORS
from advisor.readers.source import Pathish, display_name, load
from advisor.readers.table import Table
from advisor.records.options import KINDS, ReadOptions
from advisor.records.origin import Origin


def read(
    *files: Pathish | Iterable[Pathish],
    column: str | Iterable[str] = (),
    time: str | None = None,
    replication: str | None = None,
    by: str | Iterable[str] = (),
    where: str | Iterable[str] | dict[str, object] = (),
    kind: str | None = None,
    sheet: str | None = None,
    unit: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    dates: str | None = None,
) -> Reading:
    """Read simulation output. Several files are replications; `-` is standard input.

    The format is recognised by content. Every keyword overrides a guess: `column` may be a
    difference such as "end - start", `where` keeps the rows with NAME=VALUE, `time` may be
    "none", and `replication` may be "columns" for a table with a column for each run.
    """
    if isinstance(where, dict):
        where = [f"{name}={value}" for name, value in where.items()]
    paths = [path for given in files for path in _several(given)]
    options = ReadOptions(
        column=_several(column),
        time=time,
        replication=replication,
        by=_several(by),
        where=_several(where),
        kind=kind,
        sheet=sheet,
        unit=unit,
        separator=separator,
        decimal=decimal,
        encoding=encoding,
        dates=dates,
    )
    return read_files(paths, options)


def read_files(
    paths: Sequence[Pathish],
    options: ReadOptions,
    progress: Callable[[str], None] | None = None,
    names: Sequence[str] = (),
) -> Reading:
    """`names` stand in for the files' own, when a record is recomputed from renamed ones."""
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("Give the path of at least one file to read.")
    options = _checked(options)
    files, layouts, notes = [], [], []
    for index, path in enumerate(paths):
        if progress:
            progress(f"Reading {display_name(path)}")
        try:
            source = load(path, options.encoding)
            source.name = names[index] if names else source.name
            found = read_source(source, options)
            if isinstance(found, Table):
                found = contents(paired(found, options.column), options)
            pieces = selected(found, options)
        except InputError as error:
            raise InputError(f"{os.fspath(path)}: {error}") from None
        files.append((source.input, pieces))
        layouts.append(found.layout)
        notes += [*source.notes, *found.notes]
    inputs = tuple(source for source, _ in files)
    line = f"{listed(source.name for source in inputs)}: {layouts[0]}"
    if len(paths) > 1:
        line += " (in the first); files with the same settings are replications"
    origin = Origin(inputs, f"Read {line}.", options, notes=tuple(dict.fromkeys(notes)))
    return Reading({output.name: output for output in merge(files, origin)})


def read_frame(frame: Any) -> Reading:
    """A pandas or polars data frame, understood as a table from a file would be."""
    options = ReadOptions()
    found = contents(
        paired(recognised(from_polars(as_polars(frame), "data frame", options))), options
    )
    origin = Origin(reading=f"Read a {found.layout}.", notes=found.notes)
    return Reading({output.name: output for output in merge([(None, list(found.pieces))], origin)})


def _several(given: Any) -> tuple[Any, ...]:
    one = isinstance(given, str | os.PathLike) or not isinstance(given, Iterable)
    return () if given is None else (given,) if one else tuple(given)


def _checked(options: ReadOptions) -> ReadOptions:
    spelt = {name: mark for mark, name in SEPARATORS.items()} | {"\\t": "\t", "whitespace": " "}
    separator = spelt.get((options.separator or "").lower(), options.separator)
    if separator is not None and (len(separator.encode()) != 1 or separator in '"\r\n'):
        raise InputError(
            f"The separator must be one character, or tab or space, not {separator!r}."
        )
    decimal = {"comma": ",", "point": ".", "dot": "."}.get(options.decimal or "", options.decimal)
    for condition in options.where:
        if "=" not in condition:
            raise InputError(f"--where takes NAME=VALUE, not {condition!r}.")
    return replace(
        options,
        separator=separator,
        decimal=decimal and choose("decimal mark", decimal, ".,"),
        kind=options.kind and choose("kind", options.kind, KINDS),
        dates=options.dates and choose("date order", options.dates, ("day-first", "month-first")),
    )
