"""NetLogo BehaviorSpace tables."""

from dataclasses import replace

from advisor.errors import InputError
from advisor.readers.delimited import parse
from advisor.readers.sniff import Shape, split
from advisor.readers.source import Source
from advisor.readers.table import Roles, Table
from advisor.records.options import ReadOptions

_RUN, _STEP = "[run number]", "[step]"


def read(source: Source, options: ReadOptions) -> Table | None:
    head = source.head
    start = next((i for i, line in enumerate(head[:12]) if line.lstrip('"').startswith(_RUN)), None)
    if start is None:
        return None
    separator = options.separator or head[start].lstrip('"')[len(_RUN) :].lstrip('"')[:1] or ","
    titles = split(head[start], separator) if separator in ",;\t" else []
    rows = [
        split(line, separator) for line in head[start + 1 : start + 100] if line.strip() and titles
    ]
    if _STEP not in titles:
        raise InputError(
            "this is BehaviorSpace's spreadsheet output. Export its table output instead."
        )
    table = parse(source.text, Shape(separator, start + 1, rows, titles), options)
    names = [column.name for column in table.columns]
    if not table.has_numbers(_RUN, _STEP):
        raise InputError("this BehaviorSpace table has no runs. Let the experiment finish.")
    step = names.index(_STEP)
    roles = Roles(
        time=_STEP,
        replication=_RUN,
        by=tuple(names[1:step]),
        outputs=tuple(c.name for c in table.columns[step + 1 :] if c.numbers is not None),
    )
    return replace(table, layout="NetLogo BehaviorSpace table", roles=roles)
