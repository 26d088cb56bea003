"""Tables one under another, with their columns matched by title."""

from dataclasses import replace
from functools import cache

import numpy as np
import polars as pl

from advisor.readers.table import Column, Roles, Table, one_unit

PART = "part of the file"  # a column added when the titles repeat, as in joined files


def joined(tables: list[Table]) -> Table:
    found = [{column.name.casefold(): column for column in table.columns} for table in tables]
    keys = dict.fromkeys(key for columns in found for key in columns)
    sizes = [len(table) for table in tables]
    columns = tuple(_column([each.get(key) for each in found], sizes) for key in keys)
    spelt = {column.name.casefold(): column.name for column in columns}
    lines = [table.lines_of(np.arange(len(table))) for table in tables]
    return replace(
        tables[0],
        columns=columns,
        roles=_declared([table.roles for table in tables], spelt),
        notes=tuple(dict.fromkeys(note for table in tables for note in table.notes)),
        lines=np.concatenate(lines),
        asides=tuple(aside for table in tables for aside in table.asides),
    )


def _declared(declared: list[Roles], spelt: dict[str, str]) -> Roles:
    def union(given: list[tuple[str, ...] | None]) -> tuple[str, ...] | None:
        names = (spelt.get(name.casefold()) for each in given for name in each or ())
        return None if given[0] is None else tuple(dict.fromkeys(filter(None, names)))

    return replace(
        declared[0],
        by=union([roles.by for roles in declared]),
        outputs=union([roles.outputs for roles in declared]),
        failing=union([roles.failing for roles in declared]) or (),
    )


def _column(parts: list[Column | None], sizes: list[int]) -> Column:
    present = [part for part in parts if part is not None]
    first = present[0]
    blank = 1.0 if first.name == PART else np.nan
    whole = [
        Column("", np.full(size, blank), plain=True) if part is None else part
        for part, size in zip(parts, sizes, strict=True)
    ]

    def cells() -> pl.Series:
        return pl.concat([part.cells() for part in whole], rechunk=True)

    first = replace(
        first,
        unit=one_unit(first.name, (part.unit for part in present)),
        written=cache(cells) if any(part.written for part in whole) else None,
        plain=all(part.plain for part in whole),
        problem=next((part.problem for part in present if part.problem), None),
    )
    if all(part.text is None for part in present):
        return replace(first, numbers=np.concatenate([part.values for part in whole]))
    texts = [part.cells() if part.text is None else part.text.alias("") for part in whole]
    return replace(first, numbers=None, text=pl.concat(texts, rechunk=True))
