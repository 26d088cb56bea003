"""Joins files and sheets with the same titles into one table, which says where each row was."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np
import polars as pl

from advisor.errors import InputError, listed
from advisor.layout import filenames
from advisor.layout.draft import Added
from advisor.readers.delimited import PART
from advisor.readers.table import Column, Roles, Table
from knowledge.layout.names import hint

_KEYS = ("run", "seed", "iteration", "clock", "tick", "calendar", "arrival", "setting", "measure")


@dataclass(frozen=True, eq=False)
class Sheet:
    """One table as it was read."""

    table: Table
    file: str  # as the user is told
    label: str  # as a setting would be called
    what: str = "file"


@dataclass(frozen=True, eq=False)
class Stack:
    table: Table
    added: dict[str, Added]
    sheets: Sequence[Sheet]

    def locate(self, table: Table, row: int) -> str:
        """`table` is this one, perhaps with fewer rows."""
        file = self._files[self._source(table, row)]
        return f"line {table.line(row):,} of {file or 'the table'}"

    def _source(self, table: Table, row: int) -> tuple[str, ...]:
        names = (name for name, added in self.added.items() if added.what != "block")
        return tuple(table[name].label(row) for name in names)

    @cached_property
    def _files(self) -> dict[tuple[str, ...], str]:
        firsts = accumulate((len(sheet.table) for sheet in self.sheets), initial=0)
        pairs = zip(self.sheets, firsts, strict=False)
        return {self._source(self.table, first): sheet.file for sheet, first in pairs}


def alike(sheets: Sequence[Sheet]) -> list[list[Sheet]]:
    """Groups of tables with the same titles. An output that is empty in one makes no difference."""
    groups: list[tuple[set[str], list[Sheet]]] = []
    for sheet in sheets:
        own = {column.name.casefold() for column in sheet.table.columns} - {PART}
        for titles, members in groups:
            nested = (own <= titles or titles <= own) and not sheet.table.headerless
            if own == titles or (nested and not any(hint(t) in _KEYS for t in own ^ titles)):
                titles |= own
                members.append(sheet)
                break
        else:
            groups.append((own, [sheet]))
    return [members for _, members in groups]


def unused_name(wanted: str, taken: Collection[str]) -> str:
    known = {name.casefold() for name in taken}
    return next(name for n in range(len(known) + 1) if (name := wanted + "'" * n) not in known)


def stacked(sheets: Sequence[Sheet], *, grouped: bool = True) -> Stack:
    """`grouped` allows names such as base_run1 to be taken apart."""
    table = sheets[0].table if len(sheets) == 1 else _joined([sheet.table for sheet in sheets])
    added = {PART: Added("block")} if PART in table else {}
    if len(sheets) == 1:
        return Stack(table, added, sheets)
    names, what = [sheet.label for sheet in sheets], sheets[0].what
    sources = {what: (names, Added(what, filenames.naming(names)))}
    if grouped and (parts := filenames.split(names)):
        sources = {
            "group": (parts.groups, Added(what, filenames.naming(parts.groups), grouping=True)),
            what: (parts.numbers, Added(what, parts.naming)),
        }
    elif len(set(names)) < len(names):  # one file given twice
        sources = {what: ([f"{n} ({i})" for i, n in enumerate(names, 1)], Added(what))}
    for wanted, (labels, source) in sources.items():
        codes = {label: code for code, label in enumerate(dict.fromkeys(labels))}
        numbers = np.repeat([float(codes[n]) for n in labels], [len(s.table) for s in sheets])
        name = unused_name(wanted, [column.name for column in table.columns])
        table, added[name] = table.adding(Column(name, numbers, words=tuple(codes))), source
    return Stack(table, added, sheets)


def _joined(tables: list[Table]) -> Table:
    found = [{column.name.casefold(): column for column in table.columns} for table in tables]
    keys = dict.fromkeys(key for columns in found for key in columns)
    sizes = [len(table) for table in tables]
    columns = tuple(_column([each.get(key) for each in found], sizes) for key in keys)
    spelt = {column.name.casefold(): column.name for column in columns}
    lines = [t.first_line + np.arange(len(t)) if t.lines is None else t.lines for t in tables]
    return replace(
        tables[0],
        columns=columns,
        roles=_declared([table.roles for table in tables], spelt),
        notes=tuple(dict.fromkeys(note for table in tables for note in table.notes)),
        lines=np.concatenate(lines),
    )


def _declared(declared: list[Roles], spelt: dict[str, str]) -> Roles:
    def union(given: list[tuple[str, ...] | None]) -> tuple[str, ...] | None:
        names = (spelt.get(name.casefold()) for each in given for name in each or ())
        return None if given[0] is None else tuple(dict.fromkeys(filter(None, names)))

    return replace(
        declared[0],
        by=union([roles.by for roles in declared]),
        outputs=union([roles.outputs for roles in declared]),
    )


def _column(parts: list[Column | None], sizes: list[int]) -> Column:
    present = [part for part in parts if part is not None]
    first = present[0]
    if len(units := {part.unit for part in present} - {None}) > 1:
        raise InputError(
            f"{first.name} is in different units: {listed(sorted(map(str, units)))}. Use one."
        )
    first = replace(first, unit=next(iter(units), None))
    if all(part.text is None for part in present):
        blank = 1.0 if first.name == PART else np.nan
        values = [
            np.full(n, blank) if p is None else p.values for p, n in zip(parts, sizes, strict=True)
        ]
        return replace(first, numbers=np.concatenate(values))
    texts = [_as_text(part, size) for part, size in zip(parts, sizes, strict=True)]
    return replace(first, numbers=None, text=pl.concat(texts, rechunk=True))


def _as_text(part: Column | None, size: int) -> pl.Series:
    if part is not None and part.text is not None:
        return part.text.alias("")
    numbers = pl.Series(np.full(size, np.nan) if part is None else part.values, nan_to_null=True)
    return numbers.cast(pl.String).str.strip_suffix(".0")
