"""File formats, recognised by content. A reader returns None for a file that is not its own."""

from collections.abc import Callable
from dataclasses import replace

from advisor.errors import Choice, InputError, Question, listed
from advisor.readers.delimited import read_sheet
from advisor.readers.dialects import recognised
from advisor.readers.formats import (
    arena,
    arena_results,
    binary,
    cmdstan,
    declined,
    jaamsim,
    json_values,
    lammps,
    named_values,
    netlogo,
    omnetpp_csv,
    omnetpp_vec,
    saved_run,
    sumo,
    workbook,
    xvg,
)
from advisor.readers.lines import unwrapped
from advisor.readers.source import Source
from advisor.readers.table import Contents, Table
from reports.record.options import SHEETS, ReadOptions

Reader = Callable[[Source, ReadOptions], Table | Contents | None]

# The first that recognises a file reads it. Anything else is a plain text table.
_BINARY: tuple[Reader, ...] = (
    binary.read_parquet,
    binary.read_npy,
    arena.read_binary,
    arena_results.read_database,
    declined.refuse_binary,
)
_TEXT: tuple[Reader, ...] = (
    declined.refuse_text,
    saved_run.read,
    sumo.read_xml,
    omnetpp_vec.read,
    omnetpp_csv.read_records,
    jaamsim.read_log,
    jaamsim.read_summary,
    arena.read_text,
    arena_results.read_report,
    arena_results.read_summary,
    arena_results.read_sheet,
    netlogo.read,
    xvg.read,
    cmdstan.read,
    lammps.read,
    omnetpp_csv.read_spreadsheet,
    json_values.read,
    arena.read_bare,
    named_values.read,
)


def read_source(source: Source, options: ReadOptions) -> dict[str, Table | Contents]:
    """By sheet. A file with one table has it under the name ""."""
    if not workbook.is_workbook(source):
        return {"": _read(source, options)}
    every, as_csv = workbook.sheets_as_text(source, options), replace(options, separator=",")
    if report := arena_results.read_workbook({n: text for n, (text, _) in every.items()}, as_csv):
        return {"": report}
    sheets = {name: text for name, (text, _) in every.items()}
    if not options.sheet:
        sheets, notes = workbook.main_sheets(every)
        source.notes += notes
    found = {}
    for name, text in sheets.items():
        try:
            found[name] = _read(text, as_csv)
        except InputError as error:
            if options.sheet or len(sheets) == 1:
                raise error.within(f"sheet {name}") if len(sheets) > 1 else error from None
    if unread := [name for name in sheets if name not in found]:
        # Only several like sheets show that the rest are workings.
        titles = {tuple(c.name for c in t.columns) for t in found.values() if isinstance(t, Table)}
        if len(found) < 2 or len(titles) != 1:
            raise which_sheet([[name] for name in sheets])
        source.notes += workbook.passed_over(unread)
    if len(found) > 1:
        return {name: _called(each, "table") for name, each in found.items()}
    ((name, only),) = found.items()
    return {"": _called(only, f"sheet {name}")}


def which_sheet(groups: list[list[str]]) -> Question:
    """Each group is of sheets with the same titles."""
    names = [name for group in groups for name in group]
    return Question(
        f"the sheets {listed(names)} hold different tables. Which is the simulation's output?",
        [Choice(listed(group), {"sheet": SHEETS.join(group)}) for group in groups],
    )


def _called(found: Table | Contents, what: str) -> Table | Contents:
    return replace(found, layout=found.layout.replace("comma-separated table", what))


def _read(source: Source, options: ReadOptions) -> Table | Contents:
    read = _first_to_read(_BINARY, source, options)
    if read is None and (text := unwrapped(source.text, source.head)) is not None:
        source = replace(source, data=text, encoding="utf-8")
    if read is None:
        read = _first_to_read(_TEXT, source, options)
    if read is None:
        read = read_sheet(source.text, source.head, options)
    return read if isinstance(read, Contents) else recognised(read, options)


def _first_to_read(
    readers: tuple[Reader, ...], source: Source, options: ReadOptions
) -> Table | Contents | None:
    attempts = (reader(source, options) for reader in readers)
    return next((attempt for attempt in attempts if attempt is not None), None)
