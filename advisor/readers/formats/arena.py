"""One of Arena's statistics through its replications, as text or as a binary .dat."""

import re
from dataclasses import replace

import numpy as np

from advisor.errors import InputError
from advisor.readers.delimited import parse, read_table
from advisor.readers.encodings import decoded_names
from advisor.readers.sniff import Shape, split
from advisor.readers.source import Source
from advisor.readers.table import Column, Roles, Table
from estimators.results import Array
from reports.record.options import ReadOptions

_BINARY = re.compile(
    rb"(?s)(\d{3}) *\r?\nOutput file for:.{0,400}?Data for:([^\r\n]*).{0,400}?\x1a"
)
_KINDS = {b"201": "level", b"204": "replications"}  # a tally's code has not been seen
_LAST_ROW = re.compile(rb"\n *-\d+(\.0*)?[ ,;\t]+(0|-1)(\.0*)?\s*$")
_PAIR = 16  # bytes of a time and a value


def read_binary(source: Source, options: ReadOptions) -> Table | None:
    if (header := _BINARY.match(source.data)) is None:
        return None
    count = (len(source.data) - header.end()) // _PAIR
    times, values = np.frombuffer(source.data, "<f8", 2 * count, header.end()).reshape(-1, 2).T
    name = decoded_names(header[2], options.encoding).strip() or "observation"
    columns = (Column("Time", times.copy()), Column(name, values.copy()))
    return _in_runs(Table(columns, "Arena binary statistic"), _KINDS.get(header[1]))


def read_text(source: Source, options: ReadOptions) -> Table | None:
    head = source.head[:20]
    titles = (
        re.match(r'(?i)\W*Time[ "]*([,;\t]| (?=[ "]*Obs))\W*Observation', line) for line in head
    )
    start, header = next(((i, found) for i, found in enumerate(titles) if found), (0, None))
    item = next((line for line in head[:start] if re.match(r"(?i)\W*Data item\s*:", line)), None)
    if item is None or header is None:
        return None
    label, *cells = split(item, header[1])
    name = label.partition(":")[2].strip() or "".join(cells[:1]) or "observation"
    name = (item.partition(":")[2].strip(' "') or name) if header[1] == " " else name
    rows = [split(line, header[1]) for line in source.head[start + 1 : start + 100] if line.strip()]
    table = parse(source.text, Shape(header[1], start + 1, rows, ["Time", name]), options)
    if len(table.columns) < 2 or any(column.numbers is None for column in table.columns):
        raise InputError("this Arena file has no times and values. Run the model again.")
    return _in_runs(replace(table, layout="Arena statistic"), None)


def read_bare(source: Source, options: ReadOptions) -> Table | None:
    """The same rows without Arena's header, known by the rows that close the runs."""
    if not _LAST_ROW.search(source.text[-100:]):
        return None
    table = read_table(source.text, source.head, options)
    if len(table.columns) != 2 or any(column.numbers is None for column in table.columns):
        return None
    times = table.columns[0].values
    marks = times[times < 0]
    in_order = np.all((times[1:] >= times[:-1]) | (times[1:] < 0))
    if not in_order or 2 * len(marks) > len(times) or np.any(marks != -1 - np.arange(len(marks))):
        return None
    return _in_runs(replace(table, layout="Arena statistic"), None) if len(marks) else None


def _in_runs(table: Table, kind: str | None) -> Table:
    """Run k is closed by a row at time -k. One that is not closed was broken off."""
    clock, output = table.columns[:2]
    marks = clock.values < 0
    closed = np.arange(len(marks)) <= (np.flatnonzero(marks)[-1] if marks.any() else len(marks))
    runs = np.cumsum(marks, dtype=np.float64) + 1
    table = table.adding(Column("replication", runs)).keep(closed, "rows of an unfinished last run")
    table = table.take(np.flatnonzero(~marks[closed]))  # the marks are punctuation
    if not len(table) or not np.isfinite(table[clock.name].values).all():
        raise InputError("this Arena file has no observations, or is damaged. Run the model again.")
    kind = kind or _kind(table[clock.name].values, table["replication"].values)
    roles = Roles(clock.name, "replication", by=(), outputs=(output.name,), kind=kind)
    return replace(table, roles=roles)


def _kind(times: Array, runs: Array) -> str | None:
    """Arena writes a level at the start and the end of every run, and a tally only as it comes."""
    firsts = np.flatnonzero(np.diff(runs, prepend=0))
    if len(firsts) == 1:
        return None
    if len(firsts) == len(times):
        return "replications"
    starts, ends = times[firsts], times[np.append(firsts[1:], len(times)) - 1]
    if np.ptp(starts) == np.ptp(ends) == 0:
        return "level" if starts[0] == 0 < ends[0] else None
    return "observations" if np.ptp(starts) and np.ptp(ends) else None
