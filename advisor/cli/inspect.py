"""`advisor inspect`."""

from typing import Annotated, Any

from typer import Argument

from advisor.cli import console, flags
from advisor.cli.reading import read
from advisor.options.declared import Reading
from advisor.options.typed import keywords


@flags.with_flags(Reading, also="why json")
def inspect(
    files: Annotated[list[str], Argument(help="- is standard input.", metavar="FILE...")],
    **typed: Any,
) -> None:
    """Show how a file is understood, and the options that would say so."""
    given = keywords(typed)
    from advisor.analysis import inspection
    from advisor.readers.source import distinct_names
    from advisor.records.advice import FORMAT
    from advisor.records.serialise import dumps, to_plain
    from reports.commands import to_read
    from reports.text import inspection_text

    tables, names = [], distinct_names(files)
    for table in inspection.inspect(read(files, given)):
        own = {name.partition(", sheet ")[0] for name in table.files} | {*table.files}
        paths = [p for p, name in zip(files, names, strict=True) if name in own]
        tables.append((table, to_read(table, paths)))
    if given["json"]:
        plain = [to_plain(table) | {"command": command} for table, command in tables]
        console.emit(dumps({"format": FORMAT, "tables": plain}))
    else:
        texts = (inspection_text(*each, console.width(), why=given["why"]) for each in tables)
        console.emit("\n\n".join(texts))
