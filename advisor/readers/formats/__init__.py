"""File formats, recognised by content. A reader returns None for a file that is not its own."""

from collections.abc import Callable
from dataclasses import replace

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


def read_source(source: Source, options: ReadOptions) -> Table | Contents:
    if sheet := binary.workbook_as_text(source, options):
        found = read_source(sheet[0], replace(options, separator=","))
        return replace(found, layout=found.layout.replace("comma-separated table", sheet[1]))
    attempts = (reader(source, options) for reader in FORMATS)
    read = next((attempt for attempt in attempts if attempt is not None), None)
    if read is None:
        read = read_table(source.text, source.head, options)
    return read if isinstance(read, Contents) else recognised(read)
