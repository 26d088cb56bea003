"""No option is idle in silence. One that a reading cannot obey is refused, or else remarked on."""

from collections.abc import Sequence

from advisor.errors import InputError, choose
from advisor.layout.given import BLOCK
from advisor.readers.files import File
from advisor.readers.table import Table
from advisor.series.output import Output
from reports.record.layout import Layout
from reports.record.options import NONE, ReadOptions


def remarks(
    options: ReadOptions,
    files: Sequence[File],
    tables: Sequence[Table],
    layouts: Sequence[Layout],
    outputs: Sequence[Output],
) -> list[str]:
    """`files` are none for a data frame."""
    blocks = any(layout.options.blocks_are for layout in layouts)
    named = BLOCK in (*options.by, *options.replications) and not any(t.has(BLOCK) for t in tables)
    if not blocks and (options.blocks_are in ("runs", "settings") or (named and tables)):
        raise InputError(
            "The rows were said to come in blocks, but no clock, counter or run number starts "
            "again. Name the column that tells them apart with --by or --replication instead."
        )
    names = dict.fromkeys(n for o in outputs for n in (o.measure, o.quantity, o.hint) if n)
    for value in options.missing:
        if "=" in value and ":" not in value.rpartition("=")[2]:
            choose("output", value.rpartition("=")[0], names)
    left_out = [*(each.left_out for each in layouts), *(o.origin.left_out for o in outputs)]
    marked = any(e.reason.startswith(("values of", "the lines")) for own in left_out for e in own)
    several = len(files) > 1 or any(len(file.sheets) > 1 for file in files)
    clocked = options.time not in (None, NONE)
    idle = {
        "--blocks-are": options.blocks_are and not blocks and "nothing starts again within a run",
        "--files-are": options.files_are and not several and "there is only one table",
        "--missing": set(options.missing) - {NONE}
        and not marked
        and "no row or value is one of those",
        "--time": clocked and not any(o.times for o in outputs) and "each run has one result",
        "--sheet": options.sheet
        and not any("sheet" in each.layout for file in files for each in file.sheets.values())
        and not several
        and "this is no workbook",
        "--dates": options.dates
        and not any(column.dated for table in tables for column in table.columns)
        and "no column holds dates",
    }
    return [f"{option} changes nothing: {why}." for option, why in idle.items() if why]
