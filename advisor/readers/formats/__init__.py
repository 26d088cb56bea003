"""File formats, recognised by content. A reader returns None for a file that is not its own."""

from collections.abc import Callable
from dataclasses import replace

from advisor.errors import Choice, InputError, Question, listed
from advisor.readers.delimited import read_table
from advisor.readers.dialects import recognised
from advisor.readers.formats import (
    arena,
    binary,
    cmdstan,
    jaamsim,
    json_values,
    netlogo,
    omnetpp_csv,
    omnetpp_vec,
    simio,
    xvg,
)
from advisor.readers.source import Source
from advisor.readers.table import Contents, Table
from advisor.records.options import ReadOptions

Reader = Callable[[Source, ReadOptions], Table | Contents | None]

# The first that recognises a file reads it. Anything else is a plain text table.
FORMATS: tuple[Reader, ...] = (
    binary.read_parquet,
    binary.read_npy,
    binary.refuse_others,
    omnetpp_vec.read,
    omnetpp_csv.read_records,
    jaamsim.read_log,
    jaamsim.read_summary,
    arena.read_statistic,
    arena.read_summary,
    netlogo.read,
    simio.refuse,
    xvg.read,
    cmdstan.read,
    omnetpp_csv.read_spreadsheet,
    json_values.read,
)


def read_source(source: Source, options: ReadOptions) -> dict[str, Table | Contents]:
    """By sheet. A file with one table has it under the name ""."""
    sheets = binary.workbook_as_text(source, options)
    if sheets is None:
        return {"": _read(source, options)}
    try:
        found = {
            name: _read(text, replace(options, separator=",")) for name, text in sheets.items()
        }
    except InputError:
        if len(sheets) > 1:
            raise which_sheet(list(sheets)) from None
        raise
    if len(found) > 1:
        return {name: _called(each, "table") for name, each in found.items()}
    ((name, only),) = found.items()
    return {"": _called(only, f"sheet {name}")}


def which_sheet(names: list[str]) -> Question:
    return Question(
        f"the sheets {listed(names)} hold different tables. Which is the simulation's output?",
        [Choice(name, {"sheet": name}) for name in names],
    )


def _called(found: Table | Contents, what: str) -> Table | Contents:
    return replace(found, layout=found.layout.replace("comma-separated table", what))


def _read(source: Source, options: ReadOptions) -> Table | Contents:
    attempts = (reader(source, options) for reader in FORMATS)
    read = next((attempt for attempt in attempts if attempt is not None), None)
    if read is None:
        read = read_table(source.text, source.head, options)
    return read if isinstance(read, Contents) else recognised(read)
