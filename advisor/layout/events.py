"""Pairs the rows of an event log into a row for each entity."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import polars as pl

from advisor.layout.roles import RESTARTS, combined, is_named, restarts
from advisor.readers.table import Column, Roles, Table
from knowledge.vocabulary import words

_MOST_EVENT_TYPES = 12


def event_log(table: Table) -> Table | None:
    """Rows of entity, event and time become a row for each entity, with the gaps between events."""

    def find(pattern: str, *, text: bool | None = None) -> Column | None:
        fitting = (c for c in table.columns if text is None or (c.text is not None) == text)
        return next((c for c in fitting if re.fullmatch(pattern, words(c.name))), None)

    event = find(r"event( name)?|activity|action", text=True) or find("event type", text=True)
    entity = find(r"(entity|customer|patient|job|case|order|part|item|agent)( (id|name))?|id|name")
    clock = find(r"(sim(ulation)? |event )?(time|t|now|time ?stamp)", text=False)
    if event is None or entity is None or clock is None or event.codes().max() >= _MOST_EVENT_TYPES:
        return None
    # Entities are numbered afresh in every run and scenario, and those start the clock again.
    keys = [
        c
        for c in table.columns
        if any(is_named(c, role) for role in ("replication", "iteration"))
        or words(c.name) == "scenario"
    ]
    if (parts := restarts(clock.values, np.zeros(len(table), np.int64))) is not None:
        keys.append(Column(RESTARTS, parts))
    who = combined([*keys, entity], len(table))
    if who.max() + 1 > 0.75 * len(table):
        return None
    log = pl.DataFrame({"who": who, "event": event.text, "time": clock.values}).drop_nulls()
    log = log.sort("time", maintain_order=True).unique(
        ["who", "event"], keep="first", maintain_order=True
    )
    places = log.with_columns(place=pl.int_range(pl.len()).over("who")).group_by(
        "event", maintain_order=True
    )
    order = places.agg(pl.col("place").mean()).sort("place", maintain_order=True)["event"].to_list()
    moments = {name: np.full(who.max() + 1, np.nan) for name in order}
    for (name,), rows in log.group_by("event"):
        moments[name][rows["who"].to_numpy()] = rows["time"].to_numpy()
    spans = dict.fromkeys([*pairwise(order), (order[0], order[-1])])
    gaps = [Column(f"{a} to {b}", moments[b] - moments[a], unit=clock.unit) for a, b in spans]
    first_rows = np.unique(who, return_index=True)[1]
    others = [c for c in table.columns if c not in (event, entity, clock)]
    columns = (
        *(c.take(first_rows) for c in others),
        Column("entity id", np.arange(len(first_rows), dtype=np.float64)),
        replace(clock, numbers=moments[order[0]]),
        *gaps,
    )
    repeats = len(table) - len(log)
    notes = [f"Left out repeats of an event for one entity: {repeats:,}."] if repeats else []
    roles = Roles(time=clock.name, outputs=tuple(gap.name for gap in gaps), kind="observations")
    lines = np.array([table.line(int(row)) for row in first_rows])
    return Table(columns, "event log paired by entity", roles, (*table.notes, *notes), lines=lines)


def paired(table: Table, wanted: tuple[str, ...] = ()) -> Table:
    """An event log stays unpaired when the `wanted` outputs are columns of its own."""
    own = {column.name.casefold() for column in table.columns}
    if table.roles.outputs or any(name.casefold() in own for name in wanted):
        return table
    return event_log(table) or table
