"""From files or a data frame to outputs: one long table, its layout, and the series cut from it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from advisor.errors import InputError, listed
from advisor.layout import filenames
from advisor.layout.long import lengthened
from advisor.layout.stack import Sheet, alike
from advisor.layout.statement import Understood
from advisor.layout.survey import Survey
from advisor.readers.files import File, blaming, read_each
from advisor.readers.formats.workbook import passed_over
from advisor.readers.options import checked_reading
from advisor.readers.source import Pathish
from advisor.readers.table import Column, Contents, Piece, Table
from advisor.series import account, bundles, cut, derived, heed, libraries, members, sampling
from advisor.series.ledger import Ledger
from advisor.series.merge import Found, merge
from advisor.series.output import Reading
from advisor.series.selection import selected
from advisor.series.sheets import of_the_study
from knowledge.layout.names import TIMES, hint
from knowledge.trace import Firing
from reports.figures import some
from reports.record.layout import Layout
from reports.record.options import ReadOptions
from reports.record.origin import Origin


def read_files(
    paths: Sequence[Pathish],
    options: ReadOptions,
    names: Sequence[str] = (),
    *,
    comparing: bool = False,
) -> Reading:
    return understand(read_each(paths, options, names=names), options, comparing=comparing)


def understand(files: Sequence[File], options: ReadOptions, *, comparing: bool = False) -> Reading:
    """`comparing` is whether the files are wanted as systems."""
    options = checked_reading(options)
    sheets: list[Sheet] = []
    own_series: list[bundles.Bundle] = []
    noted = []
    for file, stem in zip(files, filenames.stems([f.input.name for f in files]), strict=True):
        with blaming(file.path):
            chosen = list(file.sheets) if options.sheet or not file.sheets else of_the_study(file)
            own = [_placed(file, n, "" if n and len(files) == 1 else stem, options) for n in chosen]
        sheets += [each for each in own if isinstance(each, Sheet)]
        own_series += [each for each in own if isinstance(each, bundles.Bundle)]
        notes = passed_over(name for name in file.sheets if name not in chosen)
        noted.append(replace(file, notes=(*file.notes, *notes)))
    found = []
    for group in alike(sheets):
        with blaming(files[0].path if len(files) == 1 else some(sheet.file for sheet in group)):
            found.append(_cut(group, options, comparing=comparing))
    if own_series:
        with blaming(some(bundle.file for bundle in own_series)):
            found.append(_related(own_series, options, comparing=comparing))
    line = " ".join(f"Read {listed(each.files)}: {each.description}." for each in found)
    again = partial(understand, files, comparing=comparing)
    tables = [each for file in files for each in file.sheets.values() if isinstance(each, Table)]
    return members.within_reach(
        _reading(found, noted, tables, line, options), files, options, again
    )


def _placed(file: File, sheet: str, stem: str, options: ReadOptions) -> Sheet | bundles.Bundle:
    found, name = file.sheets[sheet], file.input.name
    place = (
        (f"{name}, sheet {sheet}", f"{stem} {sheet}".strip(), "sheet")
        if sheet
        else (name, stem, "file")
    )
    if isinstance(found, Contents):
        return bundles.Bundle(replace(found, pieces=bundles.selected(found, options)), *place)
    return Sheet(found, *place)


def read_frame(frame: Any, options: ReadOptions, *, comparing: bool = False) -> Reading:
    """Frames, records or a pandas series, understood as a file's table would be."""
    options = checked_reading(options)
    with blaming("The data frame"):
        return read_table(libraries.as_one_table(frame, options), options, comparing=comparing)


def read_table(table: Table, options: ReadOptions, *, comparing: bool = False) -> Reading:
    found = _cut([Sheet(table, "", "")], options, comparing=comparing)
    return _reading([found], (), [table], f"Read a {found.description}.", options)


def _reading(
    found: Sequence[Found],
    files: Sequence[File],
    tables: Sequence[Table],
    line: str,
    options: ReadOptions,
) -> Reading:
    notes = dict.fromkeys(chain(*(file.notes for file in files), *(own.notes for own in found)))
    origin = Origin(tuple(f.input for f in files), line, options, notes=tuple(notes))
    outputs, unusable = merge(found, origin)
    if idle := heed.remarks(options, files, tables, [own.layout for own in found], outputs):
        outputs = [output.noting(idle) for output in outputs]
    asked = [output for output in outputs if not output.unasked]
    reading = Reading({o.name: o for o in asked or (replace(o, unasked=False) for o in outputs)})
    reading.unasked = tuple(output for output in outputs if output.unasked and asked)
    reading.unusable = tuple(unusable)
    reading.layouts = tuple((tuple(own.files), own.layout) for own in found)
    return reading


def _cut(sheets: Sequence[Sheet], given: ReadOptions, *, comparing: bool) -> Found:
    understood, options = _understood(sheets, given, comparing=comparing)
    table, layout = understood.table, understood.layout
    outputs = _outputs(table, layout, options)
    for name in layout.key.inputs:
        if (blank := np.flatnonzero(~np.isfinite(table[name].values))).size:
            raise InputError(
                f"the input {name} has no number at {table.place(int(blank[0]))}. Fill it in."
            )
    derivation = derived.Derivation(table, layout.key, options) if options.derive else None
    pieces = list(cut.pieces(table, layout, outputs, derivation))
    pieces = sampling.with_failures(pieces, table.roles.failing)
    pieces = sampling.with_lacking(pieces, [own for s in sheets for own in s.table.roles.lacking])
    pieces = sampling.with_blanks(pieces, [own.name for own in layout.columns if own.happens])
    of_sample = _doubts_of_live_runs(sheets, pieces)
    doubts = [*understood.doubts, *((c.name, None, own) for c in outputs for own in of_sample)]
    doubts += [("utilisation", None, own) for own in (derivation.doubts() if derivation else ())]
    remarks = [*(column.remark for column in outputs), derived.remark(table, layout.key, options)]
    remarks += [
        f"The figures for {own.name} are of only the runs in which it happened."
        for own in layout.columns
        if own.happens
    ]
    return Found(
        pieces,
        layout,
        _in_one_line(f"{table.layout}, {len(table):,} rows", layout),
        [sheet.file for sheet in sheets],
        sheets[0].label,
        (*table.notes, *account.notes(table.asides), *filter(None, remarks)),
        doubts,
        Ledger(table, layout),
        untitled=table.headerless
        and sum(c.role == "output" and not c.total for c in layout.columns) == 1,
    )


def _understood(
    sheets: Sequence[Sheet], given: ReadOptions, *, comparing: bool
) -> tuple[Understood, ReadOptions]:
    """Cells that could not be made numbers are complained of only if they have to be."""
    long = lengthened(sheets, given)
    unread = [column for column in long.table.columns if column.problem]
    try:
        long, options = selected(long, given)
        understood = Survey(long, options, comparing=comparing).whole_table()
    except InputError as error:
        raise next((c.problem for c in unread if c.problem and not given.column), error) from None
    key = understood.layout.key
    for column in (c for c in unread if c.name not in (*key.settings, *key.runs, *key.implied)):
        if column.problem and (not given.column or (hint(column.name) in TIMES and not given.time)):
            raise column.problem
    return understood, options


def _in_one_line(opening: str, layout: Layout) -> str:
    key, timed = layout.key, layout.row != "result"

    def having(*roles: str) -> list[str]:
        return [column.name for column in layout.columns if column.role in roles]

    own = {column.name for column in layout.columns if column.in_file} - {key.agent}
    unused = having("ignored", "entity", *([] if timed else ["clock"]))
    parts = {
        "time from": having("clock") if timed else [],
        "runs from": having("run") or ["the rows"] * (not timed),
        "one run continued through each": having("part"),
        "averaged over": [key.agent] if key.agent else [],
        "weighted by": having("weight"),
        "measures from": having("measure"),
        "drawn for each run:": having("input"),
        "split by": having("setting"),
        "running totals:": [column.name for column in layout.columns if column.total],
        "not analysed:": [name for name in unused if name in own],
    }
    said = (f"{words} {listed(names)}" for words, names in parts.items() if names)
    return "; ".join([opening, *said])


def _outputs(table: Table, layout: Layout, options: ReadOptions) -> list[Column]:
    """The user's first, then the format's, then the rest."""
    names = dict.fromkeys(column.name for column in layout.columns if column.role == "output")
    leading = [*(table[name].name for name in options.column), *(table.roles.outputs or ())]
    return [table[name] for name in dict.fromkeys([*(n for n in leading if n in names), *names])]


def _doubts_of_live_runs(sheets: Sequence[Sheet], pieces: Sequence[Piece]) -> tuple[Firing, ...]:
    """A saved run is judged as it was when it was live."""
    if sheets[0].table.roles.unnamed and pieces and pieces[0].kind != "replications":
        return sampling.mixed_in_runs([piece.values for piece in pieces])
    return ()


def _related(own: Sequence[bundles.Bundle], options: ReadOptions, *, comparing: bool) -> Found:
    own, options = bundles.pooled(bundles.chosen(own, options), options)
    pieces, layout = bundles.related(own, options, comparing=comparing)
    described, notes = own[0].contents.layout, [n for bundle in own for n in bundle.contents.notes]
    if layout.columns:
        meaning = {"parts": "parts of one run", "groups": "runs of each group"}
        files_are = layout.options.files_are or "settings"
        apart = f" of each {listed(layout.key.settings)}" if files_are == "runs" else ""
        described += f" (in the first); the files are {meaning.get(files_are, files_are)}"
        described += apart if layout.key.settings else ""
    notes += bundles.unheeded(pieces, layout, options)
    return Found(pieces, layout, described, [bundle.file for bundle in own], own[0].label, notes)
