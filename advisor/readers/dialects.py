"""Ordinary tables whose column names show which simulation library wrote them."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import numpy as np

from advisor.readers import ciw, jmt
from advisor.readers.sumo import csv_form
from advisor.readers.table import Column, Roles, Table
from knowledge import thresholds as T
from knowledge.vocabulary import words
from reports.record.options import ReadOptions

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
    salabim_monitor,
    ns3_change_trace,
    jmt_samples,
    matsim_trips,
    csv_form,
)
# What a row of these stands for depends on what is asked.
_LOGS: tuple[Callable[[Table, ReadOptions], Table | None], ...] = (ciw.records, jmt.logger)


def recognised(table: Table, options: ReadOptions) -> Table:
    """The table with the roles that its writer implies, if one is known."""
    attempts = chain((log(table, options) for log in _LOGS), (each(table) for each in DIALECTS))
    return next((found for found in attempts if found is not None), table)
