"""JMT's loggers, which write a row whenever a job passes one."""

from dataclasses import replace

import numpy as np
import polars as pl

from advisor.readers.aside import Aside
from advisor.readers.joining import PART
from advisor.readers.table import Column, Roles, Table
from estimators.results import Array
from reports.record.options import ReadOptions

_LOGGER, _TIME, _JOB, _CLASS = "LOGGERNAME", "TIMESTAMP", "JOB_ID", "CLASS_ID"
_GAPS = ("INTERARRIVAL_SAMECLASS", "INTERARRIVAL_ANYCLASS")
_STARTED = "SIMUL_START_TIME"  # by the wall clock, on a run's last row
_JOB_KEY = ("run", "job")
_DIGITS = 11  # of the clock, after its first


def logger(table: Table, options: ReadOptions) -> Table | None:
    """Jobs are paired between loggers, unless the user asks about the passages themselves."""
    if _LOGGER not in table or not table.has_numbers(_TIME):
        return None
    table = replace(table, columns=tuple(c for c in table.columns if c.name != _STARTED))
    passages = _passages(table)
    if passages["run"].n_unique() > 1:
        table = table.adding(Column(PART, passages["run"].to_numpy() + 1.0))
    named = (each.partition("=")[0] for each in (*options.column, *options.where, *options.by))
    if _JOB in table and not {name.strip().upper() for name in named} & {_LOGGER, *_GAPS}:
        passages = passages.with_columns(job=table[_JOB].cells()).drop_nulls()
        passages = passages.filter(pl.col("time").is_finite())
        if paired := _paired(table, passages):
            return paired
    gaps = tuple(name for name in _GAPS if table.has_numbers(name))
    if not gaps:
        return None
    roles = Roles(_TIME, also_by=(_LOGGER,), outputs=gaps, kind="observations", ignored=(_JOB,))
    note = f"A response time needs two loggers that write {_JOB} to one file."
    notes = (note,) if passages["logger"].n_unique() == 1 or _JOB not in table else ()
    return replace(table, layout="JMT log", roles=roles, notes=(*table.notes, *notes))


def _passages(table: Table) -> pl.DataFrame:
    """JMT appends a new run with no header, so only the time falling back shows it."""
    times = pl.Series(table[_TIME].values, nan_to_null=True)
    log = pl.DataFrame({"logger": table[_LOGGER].cells(), "time": times}).with_row_index("row")
    falls = (pl.col("time").diff() < 0).fill_null(False)
    # The loggers' own files may have been joined, one under another.
    one_by_one = log.select((falls & ~falls.over("logger")).any()).item()
    return log.with_columns(run=falls.cum_sum().over("logger") if one_by_one else falls.cum_sum())


def _paired(table: Table, passages: pl.DataFrame) -> Table | None:
    """A row for each job, or for each of its rounds if it passes a logger again."""
    log = passages.sort("time", maintain_order=True).with_columns(
        round=pl.int_range(pl.len()).over(*_JOB_KEY, "logger"),
        to=pl.col("logger").shift(-1).over(_JOB_KEY),
        then=pl.col("time").shift(-1).over(_JOB_KEY),
    )
    if not (log["logger"] != log["to"]).any():
        return None
    log = log.with_columns(first=pl.col("row").first().over(*_JOB_KEY, "round"))
    firsts = log.filter(pl.col("row") == pl.col("first"))["row"].sort().to_numpy().astype(np.intp)
    legs, whole = log.drop_nulls("to"), _end_to_end(log)
    spans: dict[str, Array] = {}
    # Or the clock's rounding errors would make a fixed delay seem to vary.
    digits = _DIGITS - int(np.log10(np.abs(log["time"].to_numpy()).max() or 1))
    for (start, end), own in pl.concat([whole, legs]).group_by("logger", "to", maintain_order=True):
        spans[f"{start} to {end}"] = values = np.full(len(firsts), np.nan)
        gaps = (own["then"] - own["time"]).to_numpy()
        values[np.searchsorted(firsts, own["first"])] = gaps.round(digits)
    jobs = table.take(firsts)
    kept = (column for column in jobs.columns if column.name not in (_LOGGER, *_GAPS))
    routes = [f"{start} to {end}" for start, end in whole["logger", "to"].unique().rows()]
    roles = Roles(
        _TIME,
        also_by=(_CLASS,),
        outputs=tuple(spans),
        kind="observations",
        ignored=(_JOB,),
        moments=(_TIME, "", f"{_TIME}+{routes[0]}") if len(routes) == 1 else (),
    )
    lost = len(table) - len(log)
    unused = [Aside("passages with no logger, time or job", lost)] if lost else []
    return replace(
        jobs,
        columns=(*kept, *(Column(name, values) for name, values in spans.items())),
        layout="JMT log paired by job",
        roles=roles,
        asides=(*table.asides, *unused),
    )


def _end_to_end(log: pl.DataFrame) -> pl.DataFrame:
    """From each job's first passage to its last, if that is at a logger from which none goes on."""
    passed = log.drop_nulls("to")["logger"].unique().to_list()
    ends = log.with_columns(
        to=pl.col("logger").last().over(_JOB_KEY), then=pl.col("time").last().over(_JOB_KEY)
    )
    starts = ends.unique(_JOB_KEY, keep="first", maintain_order=True)
    # Where jobs come round again, a first passage is not of one kind with the later ones.
    again = log.filter(pl.col("round") > 0)["logger"].unique().to_list()
    return starts.filter(
        ~pl.col("to").is_in(passed)
        & pl.col("logger").is_in(passed)
        & ~pl.col("logger").is_in(again)
    )
