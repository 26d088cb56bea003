"""NetLogo's BehaviorSpace output, as a table or as a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.delimited import parse
from advisor.readers.sniff import Row, Shape, filled, split
from advisor.readers.source import Source
from advisor.readers.table import Column, Roles, Table
from advisor.records.options import ReadOptions

_RUN, _STEP = "[run number]", "[step]"
_EVERY_STEP = "[all run data]"
_DATA = (_EVERY_STEP, "[initial & final values]", "[final value]", "[final values]")
_LIST = r"^\[\s*(?:[-+]?\d+\.?\d*(?:[eE][-+]?\d+)?\s*)*\]$"
_NO_RUNS = "this BehaviorSpace file has no runs. Let the experiment finish."
_SAMPLE = 100


def read(source: Source, options: ReadOptions) -> Table | None:
    head = source.head
    starts = (i for i, line in enumerate(head[:12]) if line.lstrip('" ').lower().startswith(_RUN))
    if (start := next(starts, None)) is None:
        return None
    after = head[start].lstrip('" ')[len(_RUN) :].lstrip('" ')[:1]
    separator = options.separator or (after if after and after in ",;\t" else ",")
    titles = [t.lower() if t.lower() in (_RUN, _STEP) else t for t in split(head[start], separator)]
    if _STEP not in titles:
        return _spreadsheet(source, separator, start, options)
    rows = [split(line, separator) for line in head[start + 1 : start + _SAMPLE] if line.strip()]
    shape = Shape(separator, start + 1, rows, titles[: filled(titles)])
    return _described(parse(source.text, shape, options), "table")


def _described(table: Table, what: str) -> Table:
    """Parameters stand before the step, and measures after it."""
    if not table.has_numbers(_RUN, _STEP):
        raise InputError(_NO_RUNS)
    step = [column.name for column in table.columns].index(_STEP)
    measures = [_list_means(column) for column in table.columns[step + 1 :]]
    outputs = tuple(column.name for column in measures if column.numbers is not None)
    if not outputs:
        raise InputError(
            "none of this experiment's reporters gives a number, or a plain list of numbers. Add "
            "one that does."
        )
    roles = Roles(_STEP, _RUN, tuple(c.name for c in table.columns[1:step]), outputs=outputs)
    columns = (*table.columns[: step + 1], *measures)
    return replace(table, columns=columns, layout=f"NetLogo BehaviorSpace {what}", roles=roles)


def _list_means(column: Column) -> Column:
    if column.text is None or not column.text.drop_nulls().str.contains(_LIST).all():
        return column
    items = column.text.str.extract_all(r"[^\[\]\s]+").cast(pl.List(pl.Float64), strict=False)
    remark = f"Each cell of {column.name} is a list, and its mean is taken."
    means = items.list.mean().to_numpy().astype(np.float64)
    return replace(column, numbers=means, text=None, remark=remark)


def _spreadsheet(source: Source, separator: str, start: int, options: ReadOptions) -> Table:
    """Turned into the table layout. It has a block of columns for each run."""
    lines = source.text.decode().split("\n")[start:]
    try:
        frame = [split(line, separator) for line in lines]
    except csv.Error:
        raise InputError("this BehaviorSpace spreadsheet is damaged. Export it again.") from None
    data = next((i for i, row in enumerate(frame) if row and row[0].lower() in _DATA), None)
    if data is None:
        raise InputError(_NO_RUNS)
    text = io.StringIO()
    titles, *rows = _as_table(frame[:data], frame[data:])
    if not rows:
        raise InputError(_NO_RUNS)
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    table = parse(text.getvalue().encode(), Shape(separator, 0, rows[:_SAMPLE], titles), options)
    table = _described(table, "spreadsheet")
    if len(rows) == len(np.unique(table[_RUN].values)):
        return table
    # The spreadsheet gives each run's final values too.
    measures = [table[name] for name in table.roles.outputs or ()]
    finals = [replace(c, name=f"{c.name} [final]", title="", final=True) for c in measures]
    outputs = tuple(column.name for column in (*measures, *finals))
    return replace(table.adding(*finals), roles=replace(table.roles, outputs=outputs))


def _as_table(above: list[Row], data: list[Row]) -> Iterator[Row]:
    numbers, reporters = above[0], data[0]

    def cell(row: Row, place: int) -> str:
        return row[place] if place < len(row) else ""

    parameters = [row for row in above[1:] if row and row[0] and not re.match(r"\[.*\]$", row[0])]
    last = next(
        (row for row in above if row and row[0].lower() in ("[steps]", "[total steps]")), []
    )
    runs = [list(own) for _, own in groupby(range(1, filled(numbers)), numbers.__getitem__)]
    names = [cell(reporters, place) for own in runs[:1] for place in own]
    measured = [index for index, name in enumerate(names) if name.lower() != _STEP]
    yield [_RUN, *(row[0] for row in parameters), _STEP, *(names[index] for index in measured)]
    for own in (own for own in runs if len(own) == len(names)):
        labels = [numbers[own[0]], *(cell(row, own[0]) for row in parameters)]
        clock = [place for index, place in enumerate(own) if index not in measured]
        for count, row in enumerate(data[1:]):
            step = str(count) if reporters[0].lower() == _EVERY_STEP else cell(last, own[0]) or "0"
            if any(values := [cell(row, own[index]) for index in measured]):
                yield [*labels, cell(row, clock[0]) if clock else step, *values]
