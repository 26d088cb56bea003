"""CmdStan's CSV of draws."""

import re
from dataclasses import replace

from advisor.errors import InputError
from advisor.readers.delimited import read_table
from advisor.readers.source import Source
from advisor.readers.table import Roles, Table
from reports.record.options import ReadOptions


def read(source: Source, options: ReadOptions) -> Table | None:
    if not any(line.lstrip('"')[:4].lower() == "lp__" for line in source.head[:200]):
        return None
    method = re.search(r"(?m)^#\s*method = (\w+)", "\n".join(source.head[:200]))
    if method and method[1] != "sample":
        raise InputError(f"CmdStan's method {method[1]} gives no chain. Run it with method=sample.")
    table = read_table(source.text, source.head, options)
    before, marker, _ = source.text.partition(b"# Adaptation terminated")
    tuning = len(re.findall(rb"(?m)^[-+\d]", before)) if marker else 0
    draws = [c for c in table.columns if c.numbers is not None and not c.name.endswith("__")]
    roles = Roles(
        by=(),
        outputs=tuple(column.name for column in draws),
        kind="observations",
        warmup=tuning if 0 < tuning < len(table) else None,
    )
    return replace(table, layout="CmdStan draws", roles=roles)
