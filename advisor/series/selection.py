"""The rows that --where keeps, and the formulas and measures that --column names."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from advisor.errors import InputError, choose
from advisor.layout.long import Long
from advisor.layout.melt import VALUE
from advisor.readers.aside import Aside
from advisor.readers.table import Column, Table
from advisor.series.formulas import OPERATORS, categories, evaluated, matching, rows_with
from knowledge.layout.names import hint, run_in_title
from reports.record.options import NONE, ReadOptions


def selected(long: Long, options: ReadOptions) -> tuple[Long, ReadOptions]:
    """The options come back in terms of the table's columns, which now include the formulas."""
    table, melted = long.table, {name.casefold() for name in long.melted}
    stems = (
        (run_in_title(name) or [VALUE])[0] if name.casefold() in melted else name
        for name in options.column
    )
    options = replace(options, column=tuple(dict.fromkeys(stems)))
    for condition in options.where:
        kept = table.keep(
            rows_with(table, condition), Aside(f"rows without {condition}", by_user=True)
        )
        table = replace(kept, layout=f"{table.layout}, rows with {condition}")
    unknown = [name for name in options.column if not table.has(name)]
    if unknown and (measure := _holder_of_measures(table, unknown, options)):
        wanted = np.logical_or.reduce([matching(measure, name.strip()) for name in unknown])
        table = table.keep(wanted, Aside("rows of other measures", by_user=True))
        columns = tuple(name for name in options.column if name not in unknown)
        options = replace(options, column=columns, measure=measure.name)
    else:
        table, options = _with_formulas(table, options)
    return replace(long, table=table), replace(options, stamps=_stamps(table, options.stamps))


def _with_formulas(table: Table, options: ReadOptions) -> tuple[Table, ReadOptions]:
    names = [
        each
        for name in options.column
        for each in (table.has(name) and categories(table[name])) or [name]
    ]
    formulas = [evaluated(table, name) for name in names if not table.has(name)]
    # Categories whose shares are wanted are outcomes, and must not split the table as settings do.
    sources = (formula.name.partition("=")[0] for formula in formulas)
    named = (*options.by, *options.replications, *names, options.time or "")
    counted = {table[name].name for name in sources if table.has(name)}
    counted -= {table[name].name for name in named if table.has(name)}
    kept = replace(table, columns=tuple(c for c in table.columns if c.name not in counted))
    return kept.adding(*formulas), replace(options, column=tuple(names))


def _holder_of_measures(table: Table, names: list[str], options: ReadOptions) -> Column | None:
    columns = [table[options.measure]] if options.measure not in (None, NONE) else table.columns
    for column in (column for column in columns if column.text is not None or column.words):
        held = [matching(column, name.strip()).any() for name in names]
        if any(held) or hint(column.name) == "measure":
            for name in (name for name, found in zip(names, held, strict=True) if not found):
                if any(mark in name for mark in OPERATORS):
                    return None
                labels = column.cells().drop_nulls().unique(maintain_order=True).to_list()
                choose("column or measure", name, [*labels, *(c.name for c in table.columns)])
            return column
    return None


def _stamps(table: Table, given: Sequence[str]) -> tuple[str, ...]:
    """A formula for each of the arrival, the start and the end, or "" for one that is lacking."""
    parts = [part.strip() for part in (given[0].split(",") if len(given) == 1 else given)]
    if len(parts) not in (0, 3):
        raise InputError(
            f"--stamps takes three times, not {len(parts)}: ARRIVAL,START,END. Put {NONE} for "
            "one that the log lacks."
        )
    return tuple("" if part == NONE else evaluated(table, part).name for part in parts)
