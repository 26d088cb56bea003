"""A LAMMPS log, whose tables sit among echoed commands and timings."""

import re
from dataclasses import replace

from advisor.errors import InputError
from advisor.readers.delimited import read_table
from advisor.readers.source import Source
from advisor.readers.table import Table
from reports.record.options import ReadOptions

_BOOKKEEPING = ("Time", "CPU", "CPULeft", "Elapsed", "Elaplong", "Dt", "S/CPU", "T/CPU", "Part")


def read(source: Source, options: ReadOptions) -> Table | None:
    if not re.match(r"LAMMPS \(", source.head[0]):
        return None
    kept, inside, due = [], False, False
    for line in source.text.decode().split("\n"):  # blanks keep the line numbers true
        titles = bool(line.strip()) and (due or line.split()[0] == "Step")
        inside = (inside or titles) and not line.startswith("Loop time of")
        due = line.startswith(("Per MPI rank memory", "Memory usage per processor"))
        kept.append(line if inside else "")
    start = next((number for number, line in enumerate(kept) if line), None)
    if start is None:
        raise InputError("this LAMMPS log has no table. Use thermo_style custom, with thermo N.")
    head = kept[: start + len(source.head)]
    table = read_table("\n".join(kept).encode(), head, replace(options, separator=" "))
    ignored = tuple(name for name in _BOOKKEEPING if name in table and "Step" in table)
    return replace(table, layout="LAMMPS log", roles=replace(table.roles, ignored=ignored))
