"""Ordinary tables whose column names show which simulation library wrote them."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np
import polars as pl

from advisor.readers.roles import RESTARTS, combined, is_named, restarts
from advisor.readers.table import Column, Roles, Table
from knowledge.vocabulary import words

_CIW_FIRST_LAYOUT = (
    "id_number customer_class node arrival_date waiting_time service_start_date service_time "
    "service_end_date time_blocked exit_date"
)
_ROUNDING = 1e-9  # relative to the clock
_MOST_EVENT_TYPES = 12


def _present(table: Table, *names: str) -> tuple[str, ...]:
    return tuple(name for name in names if name in table)


def _simmer(table: Table, name: str, roles: Roles) -> Table:
    replication = next(iter(_present(table, "replication")), None)
    named = [c.name for c in table.columns if is_named(c, "group") or c.name == "key"]
    found = replace(roles, replication=replication, also_by=tuple(named))
    return replace(table, layout=f"simmer {name}", roles=found)


def simmer_arrivals(table: Table) -> Table | None:
    table = table.respelt("start_time", "end_time", "activity_time", "finished", "replication")
    if not table.has_numbers("start_time", "end_time", "activity_time"):
        return None
    start, end = table["start_time"].values, table["end_time"].values
    stay = np.where((start >= 0) & (end >= 0), end - start, np.nan)
    if table.has_numbers("finished"):  # those who left early are skipped, and so counted
        stay[table["finished"].values == 0] = np.nan
    wait = stay - table["activity_time"].values
    wait[np.abs(wait) < _ROUNDING * np.maximum(1, end)] = 0
    table = table.adding(Column("wait", wait), Column("time_in_system", stay))
    outputs = ("wait", "time_in_system", "activity_time")
    return _simmer(
        table, "arrivals", Roles(time="start_time", outputs=outputs, kind="observations")
    )


def simmer_resources(table: Table) -> Table | None:
    table = table.respelt("resource", "time", "server", "queue", "system", "replication")
    if "resource" not in table or not table.has_numbers("time", "server", "queue"):
        return None
    table = table.adding(Column("system", table["server"].values + table["queue"].values))
    outputs = ("server", "queue", "system")
    return _simmer(table, "resources", Roles(time="time", outputs=outputs, kind="level"))


def ciw_records(table: Table) -> Table | None:
    names = [words(column.name).replace(" ", "_") for column in table.columns]
    if table.headerless and len(names) == len(_CIW_FIRST_LAYOUT.split()):
        arrival, wait, start = (column.numbers for column in table.columns[3:6])
        if arrival is not None and wait is not None and start is not None:
            names = _CIW_FIRST_LAYOUT.split() if np.allclose(arrival + wait, start) else names
    if not {"node", "arrival_date", "waiting_time", "service_time"} <= set(names):
        return None
    renamed = (replace(c, name=n, title=c.name) for c, n in zip(table.columns, names, strict=True))
    table = replace(table, columns=tuple(renamed), headerless=False)
    if not table.has_numbers("arrival_date", "waiting_time"):
        return None
    if "record_type" in table and (kinds := table["record_type"].text) is not None:
        served = kinds.eq("service").fill_null(False).to_numpy()
        table = (
            table.keep(served, "records other than a completed service") if served.any() else table
        )
    outputs = _present(
        table, "waiting_time", "service_time", "time_blocked", "queue_size_at_arrival"
    )
    roles = Roles(time="arrival_date", also_by=("node",), outputs=outputs, kind="observations")
    return replace(table, layout="Ciw records", roles=roles)


def salabim_monitor(table: Table) -> Table | None:
    monitors = tuple(
        c.name for c in table.columns if c.name.endswith(".x") and c.numbers is not None
    )
    if not monitors or not table.has_numbers("t"):
        return None
    return replace(table, layout="salabim monitor", roles=Roles(time="t", outputs=monitors))


def ns3_change_trace(table: Table) -> Table | None:
    """Time, old value and new value, where each old value is the new one of the row before."""
    if not table.headerless or len(table.columns) != 3 or len(table) < 3:
        return None
    time, old, new = table.columns
    if time.numbers is None or old.numbers is None or new.numbers is None:
        return None
    if np.mean(old.values[1:] == new.values[:-1]) < 0.9 or np.mean(old.values == new.values) > 0.5:
        return None
    roles = Roles(time=time.name, by=(), outputs=(new.name,), kind="level")
    return replace(table, layout="ns-3 trace of old and new values", roles=roles)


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


def jmt_samples(table: Table) -> Table | None:
    """Each sample has a weight: one for a response time, or the time that a level lasted."""
    if not table.has_numbers("TIMESTAMP", "SAMPLE", "WEIGHT"):
        return None
    weights, roles = np.nan_to_num(table["WEIGHT"].values), Roles(by=(), outputs=("SAMPLE",))
    if (weights == 1).all():
        return replace(table, layout="JMT samples", roles=replace(roles, kind="observations"))
    table = table.adding(Column("elapsed weight", np.cumsum(weights) - weights))
    return replace(
        table,
        layout="JMT weighted samples",
        roles=replace(roles, time="elapsed weight", kind="level"),
    )


DIALECTS: tuple[Callable[[Table], Table | None], ...] = (
    simmer_arrivals,
    simmer_resources,
    ciw_records,
    salabim_monitor,
    ns3_change_trace,
    jmt_samples,
    event_log,
)


def recognised(table: Table, wanted: tuple[str, ...] = ()) -> Table:
    """The table with the roles that its writer implies, if one is known.

    An event log stays unpaired when the `wanted` outputs are columns of its own.
    """
    own = {column.name.casefold() for column in table.columns}
    as_it_is = any(name.casefold() in own for name in wanted)
    attempts = (dialect(table) for dialect in DIALECTS if not (as_it_is and dialect is event_log))
    return next((found for found in attempts if found is not None), table)
