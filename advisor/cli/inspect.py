"""`advisor inspect`."""

from typing import Annotated

from typer import Argument

from advisor.cli import console
from advisor.cli import options as o
from advisor.cli.reading import read


def inspect(
    files: Annotated[list[str], Argument(help="- is standard input.", metavar="FILE...")],
    column: o.Column = None,
    kind: o.Kind = None,
    time: o.Time = None,
    replication: o.Replication = None,
    by: o.By = None,
    where: o.Where = None,
    files_are: o.FilesAre = None,
    blocks_are: o.BlocksAre = None,
    measure: o.Measure = None,
    agent: o.Agent = None,
    weight: o.Weight = None,
    derive: o.Derive = None,
    capacity: o.Capacity = None,
    stamps: o.Stamps = None,
    missing: o.Missing = None,
    inputs: o.Inputs = None,
    sheet: o.Sheet = None,
    unit: o.Unit = None,
    separator: o.Separator = None,
    decimal: o.Decimal = None,
    encoding: o.Encoding = None,
    dates: o.Dates = None,
    why: o.Why = False,
    json: o.Json = False,
) -> None:
    """Show how a file is understood, and the options that would say so."""
    given = dict(locals())
    from advisor.analysis import inspection
    from advisor.readers.source import distinct_names
    from advisor.records.advice import FORMAT
    from advisor.records.serialise import dumps, to_plain
    from reports.commands import to_read
    from reports.text import inspection_text

    tables = []
    for table in inspection.inspect(read(files, given)):
        own = {name.partition(", sheet ")[0] for name in table.files} | {*table.files}
        paths = [p for p, name in zip(files, distinct_names(files), strict=True) if name in own]
        tables.append((table, to_read(table, paths)))
    if json:
        plain = [to_plain(table) | {"command": command} for table, command in tables]
        console.emit(dumps({"format": FORMAT, "tables": plain}))
    else:
        texts = (inspection_text(*each, console.width(), why=why) for each in tables)
        console.emit("\n\n".join(texts))
