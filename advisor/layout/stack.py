"""Joins files and sheets with the same titles into one table, which says where each row was."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from advisor.layout import filenames
from advisor.layout.draft import Added
from advisor.readers.joining import PART, joined
from advisor.readers.table import Column, Table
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
    table = sheets[0].table if len(sheets) == 1 else joined([sheet.table for sheet in sheets])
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
