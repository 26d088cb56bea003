"""Ordinary tables whose column names show which simulation library wrote them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from advisor.readers.sumo import csv_form
from advisor.readers.table import Column, Roles, Table
from knowledge import thresholds as T
from knowledge.vocabulary import words

_CIW_FIRST_LAYOUT = (
    "id_number customer_class node arrival_date waiting_time service_start_date service_time "
    "service_end_date time_blocked exit_date"
)
_ROUNDING = 1e-9  # relative to the clock


def _simmer(table: Table, name: str, roles: Roles) -> Table:
    replication = "replication" if "replication" in table else None
    named = [c.name for c in table.columns if words(c.name) in ("resource", "key", "scenario")]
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
        served = kinds.str.contains(r"(?i)^service\W*$").fill_null(False).to_numpy()
        table = (
            table.keep(served, "records other than a completed service") if served.any() else table
        )
    measures = ("waiting_time", "service_time", "time_blocked", "queue_size_at_arrival")
    outputs = tuple(name for name in measures if table.has_numbers(name))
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
    if (
        np.mean(old.values[1:] == new.values[:-1]) < T.CHAINED_ROWS
        or np.mean(old.values == new.values) > T.HALF
    ):
        return None
    roles = Roles(time=time.name, by=(), outputs=(new.name,), kind="level")
    return replace(table, layout="ns-3 trace of old and new values", roles=roles)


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


def matsim_trips(table: Table) -> Table | None:
    """One simulated day, listed by person. Its trips or legs are no series in time."""
    if "person" not in table or not table.has_numbers("dep_time", "trav_time"):
        return None
    measures = ("trav_time", "wait_time", "traveled_distance", "euclidean_distance", "distance")
    outputs = tuple(name for name in measures if table.has_numbers(name))
    return replace(
        table, layout="MATSim trips", roles=Roles(by=(), agent="person", outputs=outputs)
    )


DIALECTS: tuple[Callable[[Table], Table | None], ...] = (
    simmer_arrivals,
    simmer_resources,
    ciw_records,
    salabim_monitor,
    ns3_change_trace,
    jmt_samples,
    matsim_trips,
    csv_form,
)


def recognised(table: Table) -> Table:
    """The table with the roles that its writer implies, if one is known."""
    attempts = (dialect(table) for dialect in DIALECTS)
    return next((found for found in attempts if found is not None), table)
