"""Ciw's records: a row for each visit to a node, and another for each interruption of one."""

from dataclasses import replace

import numpy as np
import polars as pl

from advisor.readers.table import Column, Roles, Table
from knowledge.vocabulary import words
from reports.record.options import ReadOptions

_FIRST_LAYOUT = (
    "id_number customer_class node arrival_date waiting_time service_start_date service_time "
    "service_end_date time_blocked exit_date"
)
_LATER_FIELDS = (
    "original_customer_class destination queue_size_at_arrival queue_size_at_departure server_id "
    "record_type"
)
_MEASURES = ("waiting_time", "service_time", "time_blocked", "queue_size_at_arrival")
# One who is blocked keeps the server, and one who reneges has no other end than the exit.
_MOMENTS = ("arrival_date", "service_start_date", "exit_date")
_TYPE, _SERVED, _JOINED = "record_type", "served", "queue_entry_date"
_SERVICE, _INTERRUPTED = "service", "interrupted service"


def records(table: Table, options: ReadOptions) -> Table | None:
    names = [_field(column.name) for column in table.columns]
    if table.headerless and len(names) == len(_FIRST_LAYOUT.split()):
        arrival, wait, start = (column.numbers for column in table.columns[3:6])
        if arrival is not None and wait is not None and start is not None:
            names = _FIRST_LAYOUT.split() if np.allclose(arrival + wait, start) else names
    if not {"node", "arrival_date", "waiting_time", "service_time"} <= set(names):
        return None
    renamed = (replace(c, name=n, title=c.name) for c, n in zip(table.columns, names, strict=True))
    table = replace(table, columns=tuple(renamed), headerless=False)
    if not table.has_numbers("arrival_date", "waiting_time"):
        return None
    roles = Roles(
        time="arrival_date",
        also_by=("node",),
        outputs=tuple(name for name in _MEASURES if table.has_numbers(name)),
        kind="observations",
        moments=_MOMENTS if table.has_numbers(*_MOMENTS) else (),
    )
    table = replace(table, layout="Ciw records", roles=roles)
    return _by_type(table, options) if _TYPE in table and table[_TYPE].text is not None else table


def _field(title: str) -> str:
    return words(title).replace(" ", "_")


def _types(table: Table) -> pl.Series:
    return table[_TYPE].cells().fill_null("none").str.to_lowercase().str.replace(r"\W+$", "")


def _by_type(table: Table, options: ReadOptions) -> Table:
    """Times are of completed services, unless the user picks the types. Levels are of everybody."""

    def names_type(given: tuple[str, ...]) -> bool:
        return any(_field(each.partition("=")[0]) == _TYPE for each in given)

    types = _types(table)
    if options.derive:
        table = _with_returns(table, types)
    if names_type((*options.where, *options.by)):
        return table
    others = types.filter(types != _SERVICE).unique(maintain_order=True).to_list()
    reasons = {kind: f"records of type {kind}" for kind in others if _SERVICE in types}
    if not options.derive and not names_type(options.column):
        for kind, reason in reasons.items():
            table = table.keep((_types(table) != kind).to_numpy(), reason)
        note = f"Times are of completed services; --column {_TYPE} gives the share of each type."
        return replace(table, notes=(*table.notes, note)) if reasons else table
    # These rows do count in the shares of the types, so the account must not try them there.
    untyped = replace(table, columns=tuple(c for c in table.columns if c.name != _TYPE))
    timed = not options.column or not all(names_type((name,)) for name in options.column)
    asides = [
        untyped.aside((types == kind).to_numpy(), f"{reason}, except in shares and levels")
        for kind, reason in reasons.items()
        if timed
    ]
    asides = [replace(aside, only=_SERVED) for aside in asides]
    served = ((types == _SERVICE) | (_SERVICE not in types)).to_numpy().astype(np.float64)
    ignored = (*table.roles.ignored, _TYPE, _SERVED)
    roles = replace(table.roles, completed=_SERVED, outcome=_TYPE, ignored=ignored)
    table = table.adding(Column(_SERVED, served))
    return replace(table, roles=roles, asides=(*table.asides, *asides))


def _with_returns(table: Table, types: pl.Series) -> Table:
    """Each record of one visit repeats its arrival, but it is back in the queue only once it has
    been interrupted."""
    if not table.roles.moments:
        return table
    arrival, start, leaving = (table[name].values for name in _MOMENTS)
    joined = arrival
    if _INTERRUPTED in types:
        own = f"{_FIRST_LAYOUT} {_LATER_FIELDS}".split()
        labels = [c for c in table.columns if c.name not in own or c.name in ("id_number", "node")]
        keys = {str(place): column.cells() for place, column in enumerate(labels)}
        keys = {name: cells for name, cells in keys.items() if cells.n_unique() < len(table)}
        visit = [*keys, "arrival"]
        frame = pl.DataFrame({**keys, "arrival": arrival, "left": leaving, "type": types})
        stopped = pl.when(pl.col("type") == _INTERRUPTED).then("left")
        back = frame.select(stopped.shift().over(visit, order_by="left")).to_series().to_numpy()
        joined = np.where(np.isnan(back), arrival, np.fmin(back, start))
    roles = replace(table.roles, moments=(_JOINED, *_MOMENTS[1:]), ignored=(_JOINED,))
    return replace(table.adding(Column(_JOINED, joined)), roles=roles)
