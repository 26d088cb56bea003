"""Arena's statistics as text, and its SummaryStats.csv."""

import re
from dataclasses import replace

import numpy as np

from advisor.errors import InputError
from advisor.readers.delimited import parse, read_table
from advisor.readers.sniff import Shape, split
from advisor.readers.source import Source
from advisor.readers.table import Column, Contents, Piece, Roles, Table
from advisor.records.options import ReadOptions

_SUMMARY_HEADER = re.compile(r"(?i)\W*Statistic Name\W+Statistic Type")


def read_statistic(source: Source, options: ReadOptions) -> Table | None:
    head = source.head[:20]
    if any("ARENA Simulation Results" in line for line in head):
        raise InputError(
            "this is Arena's summary report. Export SummaryStats.csv, or write the statistic as "
            "text."
        )
    item = next(
        filter(None, (re.match(r'(?i)\W*Data item\s*:[\s",;]*([^",;]*)', line) for line in head)),
        None,
    )
    titles = (re.match(r'(?i)\W*Time[ "]*([,;\t])\W*Observation', line) for line in head)
    start, header = next(((i, found) for i, found in enumerate(titles) if found), (0, None))
    if item is None or header is None:
        return None
    name = item[1].strip() or "observation"
    rows = [split(line, header[1]) for line in source.head[start + 1 : start + 100] if line.strip()]
    table = parse(source.text, Shape(header[1], start + 1, rows, ["Time", name]), options)
    if len(table.columns) < 2 or any(column.numbers is None for column in table.columns):
        raise InputError("this Arena file has no times and values. Run the model again.")
    ends = table.columns[0].values < 0  # run k ends with a row at time -k
    if ends.all():
        raise InputError("this Arena file has no observations. Run the model for longer.")
    roles = Roles(time="Time", replication="replication", by=(), outputs=(table.columns[1].name,))
    table = table.adding(Column("replication", np.cumsum(ends, dtype=np.float64) + 1)).keep(~ends)
    return replace(table, layout="Arena statistic", roles=roles)


def read_summary(source: Source, options: ReadOptions) -> Contents | None:
    if not any(map(_SUMMARY_HEADER.match, source.head[:10])):
        return None
    table = read_table(source.text, source.head, options)
    runs = [
        c.values
        for c in table.columns
        if re.fullmatch(r"(?i)Rep \d+", c.name) and c.numbers is not None
    ]
    if not runs:
        raise InputError(
            "this Arena summary has no replications. Export it with every replication."
        )
    pieces = [
        Piece(table.columns[0].label(row), results, kind="replications").cleaned()
        for row, results in enumerate(np.column_stack(runs))
    ]
    return Contents(f"Arena summary, {len(pieces)} statistics of {len(runs)} replications", pieces)
