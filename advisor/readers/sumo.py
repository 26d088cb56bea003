"""What the attributes of SUMO's output mean, in its XML or in the CSV made of that."""

from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.table import Column, Roles, Table
from advisor.readers.times import durations

_CLOCKS = {"tripinfo": "depart", "step": "time", "interval": "begin"}
# The rest of a trip's attributes are places, and the rest of a step's are running totals.
_OUTPUTS = {
    "tripinfo": "duration waitingTime timeLoss departDelay waitingCount waitSteps routeLength",
    "step": "running waiting halting stopped meanSpeed meanSpeedRelative walking riding jammed",
}
_UNITS = dict.fromkeys(("depart", "arrival", "time", "begin", "duration", "departDelay"), "s")
_UNITS |= {"waitingTime": "s", "timeLoss": "s", "routeLength": "m", "meanSpeed": "m/s"}
_UNITS |= dict.fromkeys(("meanTravelTime", "meanOverlapTravelTime", "meanTimeLoss"), "s")
# With --human-readable-time, days come first once there are any, and "not yet" is -00:00:01.
_READABLE = r"^-?(\d+:)?\d+:\d\d:\d\d(\.\d+)?$"


def csv_form(table: Table) -> Table | None:
    """Each attribute's name has its element's in front."""
    attempts = (described(table, element, f"{element}_") for element in _CLOCKS)
    return next((found for found in attempts if found is not None), None)


def described(table: Table, element: str, prefix: str) -> Table | None:
    clock = prefix + _CLOCKS[element]
    if clock not in table:
        return None
    if table[clock].unit == "s" or table[clock].text is not None:
        table = table.replacing(*map(_in_seconds, table.columns))
    own = {c.name.removeprefix(prefix): c for c in table.columns if c.name.startswith(prefix)}
    others = [name for name in own if name not in ("begin", "end", "id")]
    wanted = _OUTPUTS[element].split() if element in _OUTPUTS else others
    outputs = tuple(prefix + name for name in wanted if table.has_numbers(prefix + name))
    if not outputs or not table.has_numbers(clock):
        return None
    units = {prefix + name: unit for name, unit in _UNITS.items()}
    columns = tuple(replace(c, unit=c.unit or units.get(c.name)) for c in table.columns)
    detectors = (prefix + "id",) if element == "interval" and "id" in own else ()
    used = (clock, *outputs, *detectors)
    roles = Roles(
        clock,
        also_by=detectors,
        outputs=outputs,
        kind="observations",
        no_data=() if element == "tripinfo" else (-1,),  # a mean over no vehicles
        ignored=tuple(column.name for column in own.values() if column.name not in used),
    )
    table = replace(table, columns=columns, layout=f"SUMO {element} output", roles=roles)
    return _trips(table, prefix) if element == "tripinfo" else table


def _in_seconds(column: Column) -> Column:
    """Elsewhere the last of four parts may be a fraction of a second, so this is SUMO's alone."""
    if column.text is None and not (column.unit == "s" and column.blanks().any()):
        return column
    cells = column.cells()
    readable = cells.str.contains(_READABLE)
    if (
        not readable.any()
        or not (readable | cells.cast(pl.Float64, strict=False).is_not_null()).all()
    ):
        return column
    spelt = cells.str.strip_prefix("-").str.replace(r"^(\d+):(\d+:\d+:)", "${1} days ${2}")
    seconds = durations(spelt) * np.where(cells.str.starts_with("-").fill_null(False), -1, 1)
    plain = cells.cast(pl.Float64, strict=False).to_numpy()
    numbers = np.where(np.isnan(seconds), plain, seconds)
    return replace(column, numbers=numbers, text=None, unit="s", problem=None)


def _trips(table: Table, prefix: str) -> Table:
    """A vehicle that was removed, or was still on its way, has only part of a trip."""
    depart, arrival, delay, removed = (
        prefix + name for name in ("depart", "arrival", "departDelay", "vaporized")
    )
    table = table.keep(~(table[depart].values < 0), "vehicles that never set off")
    if not len(table):
        raise InputError("no vehicle set off in this SUMO run. Let it run for longer.")
    if not table.has_numbers(arrival):
        return table
    partial = table[arrival].values < 0
    if removed in table and table[removed].text is not None:
        partial |= ~table[removed].blanks()
    blanked = {*(table.roles.outputs or ())} - {delay}
    columns = tuple(
        replace(c, numbers=np.where(partial, np.nan, c.values)) if c.name in blanked else c
        for c in table.columns
    )
    wished = f"{depart}-{delay}" if table.has_numbers(delay) else depart
    roles = replace(table.roles, moments=(wished, depart, arrival))
    return replace(table, columns=columns, roles=roles)
