"""What simulation libraries return, as one table: records, frames for runs, frames for settings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from advisor.errors import InputError, listed
from advisor.layout.stack import Sheet, alike, unused_name
from advisor.readers.arrays import as_record, holds_tables, is_one_table
from advisor.readers.dialects import recognised
from advisor.readers.frames import as_table, from_records
from advisor.readers.joining import joined
from advisor.readers.table import Table, words_column
from knowledge.layout.names import hint, names_a_run
from reports.record.options import ReadOptions


def as_one_table(data: Any, options: ReadOptions) -> Table:
    """The items of a list are runs, and those of a mapping are settings."""
    named = isinstance(data, dict) and all(map(holds_tables, data.values()))
    if named and all(names_a_run(str(key)) and is_one_table(own) for key, own in data.items()):
        data, named = list(data.values()), False
    given = data if named else {"": data}
    found = [(str(key), *own) for key, each in given.items() for own in _runs(each, options)]
    settings, runs, tables = zip(*found, strict=True)
    if len(groups := alike([Sheet(table, "", "") for table in tables])) > 1:
        one, other = ([c.name for c in group[0].table.columns] for group in groups[:2])
        raise InputError(
            f"one table has the columns {listed(one)}, and another has {listed(other)}. Give "
            "them the same titles, or analyse each on its own."
        )
    table = tables[0] if len(tables) == 1 else joined(list(tables))
    sizes = [len(own) for own in tables]
    if named:
        table, name = _with(table, "setting", settings, sizes)
        table = replace(table, roles=replace(table.roles, also_by=(name, *table.roles.also_by)))
    if any(runs) and not _numbers_its_runs(tables, settings):
        table, name = _with(table, "run", runs, sizes)
        table = replace(table, roles=replace(table.roles, replication=name))
    return table


def _runs(data: Any, options: ReadOptions) -> Iterator[tuple[str, Table]]:
    if not holds_tables(data) or is_one_table(data):
        yield "", _table(data, options)
    else:
        yield from ((str(number), _table(run, options)) for number, run in enumerate(data, 1))


def _table(data: Any, options: ReadOptions) -> Table:
    if not isinstance(data, list | tuple):
        if not (hasattr(data, "columns") or hasattr(data, "to_frame") or isinstance(data, dict)):
            raise InputError(f"a {type(data).__name__} is among the tables. Give only tables.")
        return recognised(as_table(data, options), options)
    records = [record for record in map(as_record, data) if record is not None]
    if len(records) < max(1, len(data)):
        raise InputError("a list of records is empty, or holds something else too. Correct it.")
    return recognised(from_records(records, "list of records", options), options)


def _numbers_its_runs(tables: Sequence[Table], settings: Sequence[str]) -> bool:
    """Whether a column of their own already has another number for each of the frames."""
    for name in (c.name for c in tables[0].columns if hint(c.name) in ("run", "seed")):
        firsts = [table[name].label(0) for table in tables if name in table]
        if len(set(zip(settings, firsts, strict=False))) == len(tables):
            return True
    return False


def _with(table: Table, name: str, labels: Sequence[str], sizes: list[int]) -> tuple[Table, str]:
    name = unused_name(name, [column.name for column in table.columns])
    return table.adding(words_column(name, labels, sizes)), name
