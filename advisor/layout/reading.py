"""From files or a data frame to outputs: read, stack, consult the rules, cut, merge."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from advisor.errors import listed
from advisor.layout import derived, durations, filenames, sampling, series
from advisor.layout.cut import pieces, setting_order
from advisor.layout.describe import in_one_line, layout_of
from advisor.layout.draft import Draft
from advisor.layout.merge import Found, merge
from advisor.layout.output import Reading
from advisor.layout.placeholders import without_placeholders
from advisor.layout.stack import Sheet, alike, stacked
from advisor.layout.survey import Survey
from advisor.readers.dialects import recognised
from advisor.readers.files import File, blaming, read_each
from advisor.readers.formats import which_sheet
from advisor.readers.frames import as_table
from advisor.readers.source import Pathish
from advisor.readers.table import Column, Contents, Piece
from advisor.records.layout import Layout
from advisor.records.options import ReadOptions, checked_reading
from advisor.records.origin import Origin
from knowledge.layout.facts import Subgroup
from knowledge.trace import Firing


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
    bundles: list[series.Bundle] = []
    for file, stem in zip(files, filenames.stems([f.input.name for f in files]), strict=True):
        with blaming(file.path):
            own = [
                _placed(file, sheet, "" if sheet and len(files) == 1 else stem, options)
                for sheet in file.sheets
            ]
            tables = [each for each in own if isinstance(each, Sheet)]
            if len(alike(tables)) > 1 or 0 < len(tables) < len(own):
                raise which_sheet(list(file.sheets))
        sheets += tables
        bundles += [each for each in own if isinstance(each, series.Bundle)]
    found = []
    for group in alike(sheets):
        with blaming(files[0].path if len(files) == 1 else listed(sheet.file for sheet in group)):
            found.append(_understood(group, options, comparing=comparing))
    if bundles:
        with blaming(listed(bundle.file for bundle in bundles)):
            found.append(_related(bundles, options, comparing=comparing))
    line = " ".join(f"Read {listed(each.files)}: {each.description}." for each in found)
    notes = dict.fromkeys(
        [*(n for f in files for n in f.notes), *(n for f in found for n in f.notes)]
    )
    return _reading(found, Origin(tuple(f.input for f in files), line, options, notes=tuple(notes)))


def _placed(file: File, sheet: str, stem: str, options: ReadOptions) -> Sheet | series.Bundle:
    found, name = file.sheets[sheet], file.input.name
    place = (
        (f"{name}, sheet {sheet}", f"{stem} {sheet}".strip(), "sheet")
        if sheet
        else (name, stem, "file")
    )
    if isinstance(found, Contents):
        return series.Bundle(replace(found, pieces=series.selected(found, options)), *place)
    return Sheet(found, *place)


def read_frame(frame: Any, options: ReadOptions, *, comparing: bool = False) -> Reading:
    """A pandas or polars data frame, or a pandas series, understood as a file's table would be."""
    options = checked_reading(options)
    sheet = Sheet(recognised(as_table(frame, options)), "", "")
    with blaming("The data frame"):
        found = _understood([sheet], options, comparing=comparing)
    line = f"Read a {found.description}."
    return _reading([found], Origin((), line, options, notes=tuple(found.notes)))


def _reading(tables: Sequence[Found], origin: Origin) -> Reading:
    outputs = without_placeholders(merge(tables, origin), origin.read_options.missing)
    reading = Reading({output.name: output for output in outputs})
    reading.layouts = tuple((tuple(found.files), found.layout) for found in tables)
    return reading


def _understood(sheets: Sequence[Sheet], options: ReadOptions, *, comparing: bool) -> Found:
    stack = stacked(sheets, grouped=options.files_are != "settings" and "file" not in options.by)
    survey = Survey(stack, options, comparing=comparing)
    draft = survey.whole_table()
    layout, stated = layout_of(draft), list(survey.stated)
    mended = [
        durations.mended(draft, column, options.missing) for column in _outputs(draft, stated)
    ]
    outputs = [column for column, _ in mended]
    derivation = derived.Derivation(draft, options) if options.derive else None
    by, locate = setting_order(draft, stated), partial(stack.locate, draft.table)
    cut = list(pieces(draft, by, outputs, locate, derivation))
    of_sample = _doubts_of_live_runs(sheets, cut)
    doubts = {column.name: of_values + of_sample for column, of_values in mended}
    if derivation:
        doubts["utilisation"] = derivation.doubts()
    remarks = [*(column.remark for column in outputs), derived.remark(draft, options)]
    return Found(
        cut,
        layout,
        in_one_line(draft, layout),
        [sheet.file for sheet in sheets],
        sheets[0].label,
        (*draft.table.notes, *filter(None, remarks)),
        tuple(fact["name"] for fact in draft.consultation.all(Subgroup)),
        doubts,
    )


def _outputs(draft: Draft, stated: Sequence[str]) -> list[Column]:
    """The user's first, then the format's, then the rest."""
    names = draft.having("output")
    leading = [name for name in (*stated, *(draft.table.roles.outputs or ())) if name in names]
    return [draft.profiles[name].column for name in dict.fromkeys([*leading, *names])]


def _doubts_of_live_runs(sheets: Sequence[Sheet], cut: Sequence[Piece]) -> tuple[Firing, ...]:
    """A saved run is judged as it was when it was live."""
    absent = sum(sheet.table.roles.absent_runs for sheet in sheets)
    doubts = sampling.unfinished(0, absent) if absent else ()
    if sheets[0].table.roles.unnamed and cut and cut[0].kind != "replications":
        doubts += sampling.mixed_in_runs([piece.values for piece in cut])
    return doubts


def _related(bundles: Sequence[series.Bundle], options: ReadOptions, *, comparing: bool) -> Found:
    files = [bundle.file for bundle in bundles]
    found, draft = series.related(bundles, options, comparing=comparing)
    described = bundles[0].contents.layout
    layout = Layout("series")
    if draft is not None:
        layout = layout_of(draft, files_only=True)
        meaning = {"parts": "parts of one run", "groups": "runs of each group"}
        files_are = meaning.get(layout.options.files_are or "", layout.options.files_are)
        described += f" (in the first); the files are {files_are}"
    notes = [note for bundle in bundles for note in bundle.contents.notes]
    return Found(found, layout, described, files, bundles[0].label, notes)
