"""What the user's options and the file's format say about a table, as facts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from advisor.errors import InputError, choose, listed
from advisor.layout.draft import Draft
from advisor.layout.formulas import (
    OPERATORS,
    categories,
    evaluated,
    is_column,
    matching,
    numeric,
    rows_with,
)
from advisor.readers.table import Column, Table
from advisor.records.options import MEANINGS, NONE, ReadOptions
from knowledge.compat import Fact
from knowledge.layout import facts
from knowledge.layout.names import hint

ACROSS = "columns"  # as --replication: each column is a run
BLOCK = "block"


def selected(table: Table, options: ReadOptions) -> tuple[Table, ReadOptions]:
    """The rows that --where keeps, and the formulas and measures that --column names.

    The options come back with any measure's name replaced by the column that holds it.
    """
    for condition in options.where:
        kept = table.keep(rows_with(table, condition))
        table = replace(kept, layout=f"{table.layout}, rows with {condition}")
    unknown = [name for name in options.column if not is_column(table, name)]
    if unknown and (measure := _holder_of_measures(table, unknown, options)):
        wanted_rows = np.logical_or.reduce([matching(measure, name.strip()) for name in unknown])
        columns = tuple(name for name in options.column if name not in unknown)
        return table.keep(wanted_rows), replace(options, column=columns, measure=measure.name)
    names = [
        each
        for name in options.column
        for each in (name not in unknown and categories(table[name])) or [name]
    ]
    formulas = [evaluated(table, name) for name in names if not is_column(table, name)]
    if not formulas:
        return table, options
    # Categories whose shares are wanted are outcomes, and must not split the table as settings do.
    counted = {
        table[c.name.partition("=")[0]].name
        for c in formulas
        if is_column(table, c.name.partition("=")[0])
    }
    named = (*options.by, *names, options.time or "", options.replication or "")
    counted -= {table[name].name for name in named if is_column(table, name)}
    columns_kept = (c for c in table.columns if c.name not in counted)
    table = replace(table, columns=tuple(columns_kept)).adding(*formulas)
    return table, replace(options, column=tuple(names))


def _holder_of_measures(table: Table, names: list[str], options: ReadOptions) -> Column | None:
    columns = [table[options.measure]] if options.measure not in (None, NONE) else table.columns
    for column in (column for column in columns if column.text is not None):
        held = [matching(column, name.strip()).any() for name in names]
        if any(held) or hint(column.name) == "measure":
            assert column.text is not None
            for name in (name for name, found in zip(names, held, strict=True) if not found):
                if any(mark in name for mark in OPERATORS):
                    return None
                labels = column.text.drop_nulls().unique(maintain_order=True).to_list()
                choose("column or measure", name, [*labels, *(c.name for c in table.columns)])
            return column
    return None


def _names_a_column(table: Table, given: str | None) -> bool:
    return bool(given) and (given not in (NONE, ACROSS) or given in table)


def stated_roles(draft: Draft, options: ReadOptions) -> dict[str, str]:
    """By column. The files and the blocks can be named as if they were columns."""
    table, roles = draft.table, {}
    given = [
        *((name, "setting") for name in options.by),
        (options.replication, "run"),
        (options.time, "clock"),
        (options.measure, "measure"),
        (options.agent, "agent"),
        (options.weight, "weight"),
        *((name, "output") for name in options.column),
    ]
    for name, role in given:
        if name == BLOCK and name not in table and role in MEANINGS.values():
            roles[name] = role
        elif name and (role == "output" or _names_a_column(table, name)):
            is_number = role in ("clock", "weight", "output")
            found = (numeric(table, name) if is_number else table[name]).name
            if {roles.setdefault(found, role), role} == {"setting", "measure"}:
                roles[found] = "measure"
            elif roles[found] != role:
                raise InputError(
                    f"{found} is given both as the {roles[found]} and as the {role}. Choose one."
                )
    return roles


def stated_meanings(
    draft: Draft, options: ReadOptions, roles: dict[str, str], *, comparing: bool
) -> dict[str, str]:
    """For each divider whose meaning is given: a run column, the blocks, the files."""
    meanings = {name: role for name, role in roles.items() if role == "run" or name in draft.added}
    if not options.replication and draft.table.roles.replication:
        meanings[draft.table.roles.replication] = "run"
    files = options.files_are or ("runs" if options.by == (NONE,) else None)
    if files == "groups" and not any(added.grouping for added in draft.added.values()):
        raise InputError(
            "the files' names do not fall into groups, as base_1, base_2, new_1 and new_2 do. "
            "Rename them, or give --files-are runs or --files-are settings."
        )
    for name, added in draft.added.items():
        if added.what == "block":
            meaning = MEANINGS.get(options.blocks_are or "") or roles.get(BLOCK)
            meaning = meaning or ("part" if options.replication == NONE else None)
        elif files == "groups":
            meaning = "setting" if added.grouping else "run"
        else:
            meaning = None if files == "parts" and added.grouping else MEANINGS.get(files or "")
        if (
            not meaning
            and added.what != "block"
            and draft.table.roles.files_are_runs
            and not comparing
        ):
            meaning = "run"
        if meaning:
            meanings.setdefault(name, meaning)
    return meanings


def given_facts(draft: Draft, options: ReadOptions, roles: dict[str, str]) -> Iterator[Fact]:
    table, declared = draft.table, draft.table.roles
    own = {name: role for name, role in roles.items() if name in table and name not in draft.added}
    yield from (facts.Stated(name=name, role=role) for name, role in own.items())
    within = {fact["name"] for fact in draft.consultation.all(facts.Subgroup)}
    apart = [name for name in options.by if name not in draft.added and name != BLOCK]
    closed = {
        "setting": any(not is_column(table, n) or table[n].name not in within for n in apart),
        "run": options.replication,
        "block": options.replication == NONE and NONE not in table and not options.blocks_are,
        "clock": options.time or declared.time,
        "weight": options.weight or declared.outputs,
        "measure": options.measure,
        "output": options.column or declared.outputs,
    }
    yield from (facts.Closed(role=role) for role, shut in closed.items() if shut)
    if options.capacity and is_column(table, options.capacity):
        yield facts.Capacity(name=table[options.capacity].name)
    varying = {name for name, profile in draft.profiles.items() if profile.levels > 1}
    settings = [name for name in (*declared.also_by, *(declared.by or ())) if name in varying]
    by_role: dict[str, Sequence[str | None]] = {
        "clock": [] if options.time else [declared.time],
        "run": [] if options.replication else [declared.replication],
        # A setting that the user leaves out still parts the rows, and is checked.
        "label" if closed["setting"] else "setting": settings,
        "measure": [declared.measure],
        "output": [] if options.column else list(declared.outputs or ()),
        "ignored": declared.ignored,
    }
    if declared.by is not None and declared.outputs:
        taken = {name for names in by_role.values() for name in names} | {declared.replication}
        by_role["ignored"] = [name for name in draft.profiles if name in varying - taken]
    for role, given in by_role.items():
        names = tuple(n for n in given if n and n not in own and n not in draft.added)
        if names:
            yield facts.Declared(names=names, shown=listed(names), role=role, format=table.layout)
