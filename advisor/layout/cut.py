"""Cuts a table into pieces: one for each output, setting and run."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from advisor.errors import InputError, listed
from advisor.layout.roles import RUN, SEED, combined, infer, is_named
from advisor.readers.table import Column, Contents, Piece, Table
from advisor.readers.times import past_midnight
from advisor.records.options import ReadOptions
from knowledge.vocabulary import words

ACROSS = "columns"  # as --replication: each column is a run
NONE = "none"  # as --time, rows stay in the file's order; as --by, nothing is split
_WIDE = re.compile(rf"(.*?) ?\b(?:{RUN}) ?(?:no |number )?\d+ ?(.*)")

Rows = NDArray[np.intp] | slice


def contents(table: Table, options: ReadOptions) -> Contents:
    table = _with_labels_filled(infer(_as_asked(table, options)))
    roles = table.roles
    columns = [table[name] for name in options.column or roles.outputs or ()]
    columns = [_numeric(column, table) for column in columns]
    if not columns:
        raise InputError("no column holds an output. Name one with --column.")
    measures = _measures(columns, table, across=options.replication == ACROSS)
    pieces = list(_pieces(table, measures))
    single = len(pieces) > len(columns) == len(measures) and all(len(p.values) == 1 for p in pieces)
    if roles.by and single:
        raise InputError(
            "there is one row for each scenario, so nothing shows how much runs vary. Export the "
            "result of each replication instead."
        )
    return Contents(
        _described(table, measures),
        pieces,
        (*table.notes, *filter(None, (c.remark for c in columns))),
        selected=True,
    )


def _as_asked(table: Table, options: ReadOptions) -> Table:
    """Apply the user's overrides to the table and its roles."""
    for condition in options.where:
        name, _, wanted = condition.partition("=")
        column = table[name]
        matches = _matching(column, wanted.strip())
        if not matches.any():
            _, rows = np.unique(column.codes(), return_index=True)
            found = listed(column.label(int(row)) for row in rows)
            raise InputError(f"no row has {condition}. The values of {column.name} are: {found}.")
        table = replace(table.keep(matches), layout=f"{table.layout}, rows with {condition}")
    for name in options.column:
        if difference := _difference(table, name):
            table = table.adding(difference)
    roles = table.roles
    if options.time == NONE and NONE not in table:
        clocks = [
            c for c in table.columns if c.dated or is_named(c, "clock") or is_named(c, "moment")
        ]
        rest = tuple(c for c in table.columns if c not in clocks or c.name in options.column)
        table, roles = replace(table, columns=rest or table.columns), replace(roles, time=None)
    elif (
        not options.time
        and len(
            clocks := [c for c in table.columns if re.fullmatch(r"(time|t) \d+", words(c.name))]
        )
        > 1
    ):
        if all(c.numbers is not None and not np.any(np.diff(c.values) < 0) for c in clocks):
            names = listed(c.name for c in clocks)
            raise InputError(
                f"there are several clocks: {names}. Give --time and --column for one pair."
            )
    elif options.time:
        roles = replace(roles, time=_numeric(table[options.time], table).name)
    if options.replication and options.replication != ACROSS:
        roles = replace(roles, replication=table[options.replication].name)
    if options.by == (NONE,) and NONE not in table:
        roles = replace(roles, by=())
    elif options.by:
        roles = replace(roles, by=tuple(table[name].name for name in options.by))
    if options.column:
        roles = replace(roles, outputs=tuple(table[name].name for name in options.column))
    return replace(table, roles=roles)


def _with_labels_filled(table: Table) -> Table:
    """A label written once for a block of rows holds for them all. A few gaps are a footer."""
    for name in filter(None, (*(table.roles.by or ()), table.roles.replication)):
        column = table[name]
        blank = np.isnan(column.values) if column.text is None else column.text.is_null().to_numpy()
        if blank.mean() >= 0.5 and not blank[0]:
            filled = column.take(np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank)))))
            table = replace(
                table, columns=tuple(filled if c is column else c for c in table.columns)
            )
        elif name == table.roles.replication and not blank.all():
            table = table.keep(~blank, "rows with no run number")
    return table


def _constants(table: Table) -> dict[str, str]:
    """Settings that hold throughout this file, and may differ in the next."""

    def is_setting(column: Column) -> bool:
        if is_named(column, "replication") or is_named(column, "iteration") or column.dated:
            return False
        if column.text is not None:
            return (
                is_named(column, "group") or is_named(column, "text group")
            ) and column.text.n_unique() == 1
        first = column.values[0]
        return bool(
            first == column.values[-1]
            and (first or is_named(column, "parameter"))
            and (column.values == first).all()
        )

    several = len(table) > 1 and len(table.columns) > 1
    return {c.name: c.label(0) for c in table.columns if several and is_setting(c)}


def _matching(column: Column, wanted: str) -> NDArray[np.bool_]:
    if column.text is not None:
        return column.text.str.to_lowercase().eq(wanted.lower()).fill_null(False).to_numpy()
    number = pl.Series([{"true": "1", "false": "0"}.get(wanted.lower(), wanted)])
    matches: NDArray[np.bool_] = column.values == number.cast(pl.Float64, strict=False).to_numpy()
    return matches


def _difference(table: Table, name: str) -> Column | None:
    """ "end - start", unless a column has that very name."""
    known = {column.name.casefold() for column in table.columns}
    for dash in [] if name.casefold() in known else re.finditer("-", name):
        sides = name[: dash.start()].strip(), name[dash.end() :].strip()
        if any(side.casefold() in known for side in sides):
            end, start = (_numeric(table[side], table) for side in sides)
            return Column(name, end.values - start.values, unit=end.unit)
    return None


def _numeric(column: Column, table: Table) -> Column:
    if column.numbers is None:
        raise InputError(
            f"column {column.name!r} holds text, such as {column.label(0)!r} on line "
            f"{table.line(0):,}. Choose a column of numbers."
        )
    return column


def _measures(columns: list[Column], table: Table, *, across: bool) -> dict[str, list[Column]]:
    """The columns of each measure: several when the table is wide, with a column for each run."""
    if across or (table.headerless and len(columns) == 1):
        return {"value": columns}
    stems: dict[str, list[Column]] = {}
    for column in columns:
        wide = _WIDE.fullmatch(words(column.name))
        stem = (" ".join(filter(None, wide.groups())) or "value") if wide else column.name
        stems.setdefault(stem, []).append(column)
    return {stem if len(found) > 1 else found[0].name: found for stem, found in stems.items()}


def _split(codes: NDArray[np.int64], rows: NDArray[np.intp]) -> list[NDArray[np.intp]]:
    ordered = rows[np.argsort(codes[rows], kind="stable")]
    return np.split(ordered, np.flatnonzero(np.diff(codes[ordered])) + 1)


def _pieces(table: Table, measures: dict[str, list[Column]]) -> Iterator[Piece]:
    roles = table.roles
    by = [table[name] for name in roles.by or ()]
    clock = table[roles.time] if roles.time else None
    times = None if clock is None else clock.values
    if clock is not None and clock.unit == "s" and not roles.replication:
        times = past_midnight(clock.values)
    seed = next((c for c in table.columns if re.fullmatch(SEED, words(c.name))), None)
    constants = _constants(table)
    for setting, rows, are_results in _runs(table, by):
        if times is not None and not are_results and np.any(times[rows][1:] < times[rows][:-1]):
            rows = np.arange(len(table))[rows][np.argsort(times[rows], kind="stable")]
        firsts = [0] if isinstance(rows, slice) else rows if are_results else rows[:1]
        template = Piece(
            "",
            np.zeros(0),
            None if times is None or are_results else times[rows],
            constants | setting,
            seeds=tuple(seed.label(int(row)) for row in firsts) if seed is not None else (),
            time_unit=None if clock is None else clock.unit,
            kind="replications" if are_results else roles.kind,
            warmup=roles.warmup,
            warmup_time=roles.warmup_time,
        )
        for measure, columns in measures.items():
            for column in columns:
                piece = replace(
                    template, measure=measure, values=column.values[rows], unit=column.unit
                )
                yield piece.cleaned(partial(_line_of, table, rows), padded=len(columns) > 1)


def _line_of(table: Table, rows: Rows, index: int) -> str:
    return f"line {table.line(index if isinstance(rows, slice) else int(rows[index])):,}"


def _runs(table: Table, by: list[Column]) -> Iterator[tuple[dict[str, str], Rows, bool]]:
    """The rows of each run; or of a whole setting, when it has one row for each replication."""
    if not by and not table.roles.replication:
        yield {}, slice(None), table.roles.kind == "replications"
        return
    runs = table[table.roles.replication].codes() if table.roles.replication else None
    for rows in _split(combined(by, len(table)), np.arange(len(table))):
        setting = {column.name: column.label(int(rows[0])) for column in by}
        parts = [rows] if runs is None else _split(runs, rows)
        if table.roles.kind == "replications" or (runs is not None and len(parts) == len(rows)):
            yield setting, np.concatenate(parts), True
        else:
            yield from ((setting, part, False) for part in parts)


def _described(table: Table, measures: dict[str, list[Column]]) -> str:
    roles = table.roles
    used = {roles.time, roles.replication, *(roles.by or ())}
    used |= {column.name for columns in measures.values() for column in columns}
    unused = [column.name for column in table.columns if column.name not in used]
    wide = any(len(columns) > 1 for columns in measures.values())
    parts = [
        f"{table.layout}, {len(table):,} rows",
        roles.time and f"time from {roles.time}",
        roles.replication and f"runs from {roles.replication}",
        wide and "a column for each run",
        roles.by and f"split by {listed(roles.by)}",
        unused and f"not analysed: {listed(unused)}",
    ]
    return "; ".join(str(part) for part in parts if part)
