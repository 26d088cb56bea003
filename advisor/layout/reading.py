"""From files or a data frame to outputs: read, stack, consult the rules, cut, merge."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from advisor.errors import InputError, listed
from advisor.layout import filenames, series
from advisor.layout.cut import pieces, setting_order
from advisor.layout.describe import in_one_line, layout_of
from advisor.layout.merge import Found, merge
from advisor.layout.options import checked
from advisor.layout.output import Reading
from advisor.layout.stack import Sheet, alike, stacked
from advisor.layout.survey import Survey
from advisor.readers.dialects import recognised
from advisor.readers.formats import read_source, which_sheet
from advisor.readers.frames import as_table
from advisor.readers.source import Pathish, distinct_names, load
from advisor.readers.table import Contents, Table
from advisor.records.layout import Layout
from advisor.records.options import ReadOptions
from advisor.records.origin import Origin


def read_files(
    paths: Sequence[Pathish],
    options: ReadOptions,
    progress: Callable[[str], None] | None = None,
    names: Sequence[str] = (),
    *,
    comparing: bool = False,
) -> Reading:
    """`names` stand in for the files' own, when a record is recomputed from renamed ones."""
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("Give the path of at least one file to read.")
    options, names = checked(options), names or distinct_names(paths)
    inputs, sheets, bundles, described = [], [], [], ""
    notes: list[str] = []
    for path, name, stem in zip(paths, names, filenames.stems(names), strict=True):
        if progress:
            progress(f"Reading {name}")
        with _blaming(os.fspath(path)):
            source = load(path, options.encoding)
            source.name = name
            parts = read_source(source, options)
            own = []
            for sheet, found in parts.items():
                label = " ".join([stem] * (len(paths) > 1 or not sheet) + [sheet]).strip()
                place = (
                    f"{name}, sheet {sheet}" if sheet else name,
                    label,
                    "sheet" if sheet else "file",
                )
                if isinstance(found, Contents):
                    bundles.append(series.Bundle(series.selected(found, options), *place))
                    notes, described = [*notes, *found.notes], described or found.layout
                else:
                    own.append(Sheet(found, *place))
            if len(parts) > 1 and (len(alike(own)) > 1 or 0 < len(own) < len(parts)):
                raise which_sheet(list(parts))
        sheets += own
        notes += source.notes
        inputs.append(source.input)
    tables = []
    for group in alike(sheets):
        with _blaming(os.fspath(paths[0]) if len(paths) == 1 else listed(s.file for s in group)):
            tables.append(_understood(group, options, comparing=comparing))
    if bundles:
        tables.append(_related(bundles, described, options, comparing=comparing))
    line = " ".join(f"Read {listed(found.files)}: {found.description}." for found in tables)
    notes += [note for found in tables for note in found.notes]
    return _reading(tables, Origin(tuple(inputs), line, options, notes=tuple(dict.fromkeys(notes))))


def read_frame(frame: Any, options: ReadOptions, *, comparing: bool = False) -> Reading:
    """A pandas or polars data frame, or a pandas series, understood as a file's table would be."""
    options = checked(options)
    sheet = Sheet(recognised(as_table(frame, options)), "", "")
    with _blaming("The data frame"):
        found = _understood([sheet], options, comparing=comparing)
    line = f"Read a {found.description}."
    return _reading([found], Origin((), line, options, notes=tuple(found.notes)))


def _reading(tables: Sequence[Found], origin: Origin) -> Reading:
    reading = Reading({output.name: output for output in merge(tables, origin)})
    reading.layouts = tuple((tuple(found.files), found.layout) for found in tables)
    return reading


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(place) from None


def _understood(sheets: Sequence[Sheet], options: ReadOptions, *, comparing: bool) -> Found:
    stack = stacked(sheets, grouped=options.files_are != "settings" and "file" not in options.by)
    survey = Survey(stack, options, comparing=comparing)
    draft = survey.whole_table()
    table: Table = draft.table
    layout = layout_of(draft)
    stated = list(survey.stated)
    outputs = draft.having("output")
    leading = [name for name in (*stated, *(table.roles.outputs or ())) if name in outputs]
    outputs = list(dict.fromkeys([*leading, *outputs]))
    cut = pieces(draft, setting_order(draft, stated), outputs, partial(stack.locate, table))
    remarks = [draft.profiles[name].column.remark for name in outputs]
    return Found(
        list(cut),
        layout,
        in_one_line(draft, layout),
        [sheet.file for sheet in sheets],
        sheets[0].label,
        (*table.notes, *filter(None, remarks)),
    )


def _related(
    bundles: Sequence[series.Bundle], described: str, options: ReadOptions, *, comparing: bool
) -> Found:
    files = [bundle.file for bundle in bundles]
    with _blaming(listed(files)):
        found, draft = series.related(bundles, options, comparing=comparing)
    layout = Layout("series")
    if draft is not None:
        layout = layout_of(draft, files_only=True)
        meaning = {"parts": "parts of one run", "groups": "runs of each group"}
        files_are = meaning.get(layout.options.files_are or "", layout.options.files_are)
        described += f" (in the first); the files are {files_are}"
    return Found(found, layout, described, files, bundles[0].label)
