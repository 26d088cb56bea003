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
from advisor.readers.cells import Spelling, typed
from advisor.readers.delimited import parse
from advisor.readers.sniff import Row, Shape, filled, split
from advisor.readers.source import Source
from advisor.readers.table import Column, Roles, Table
from reports.record.options import ReadOptions

_RUN, _STEP = "[run number]", "[step]"
_EVERY_STEP = "[all run data]"
_DATA = (_EVERY_STEP, "[initial & final values]", "[final value]", "[final values]")
_LIST = r"^\[\s*(?:[-+]?\d+\.?\d*(?:[eE][-+]?\d+)?\s*)*\]$"
_NO_RUNS = "this BehaviorSpace file has no runs. Let the experiment finish."
# In place of a reporter's value.
_ERROR = r"^(<[\w.$ ]*(Exception|Error)[^<>]*>$|org\.nlogo\.[\w.$]*Exception)"
_LAST_STEP = "final step"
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
    return _described(parse(source.text, shape, options), "table", shape, options)


def _described(table: Table, what: str, shape: Shape, options: ReadOptions) -> Table:
    """Parameters stand before the step, and measures after it."""
    if not table.has_numbers(_RUN, _STEP):
        raise InputError(_NO_RUNS)
    step = [column.name for column in table.columns].index(_STEP)
    reported = table.columns[step + 1 :]
    mended = {c.name: own for c in reported if (own := _without_errors(c, options)) is not None}
    measures = [_list_means(mended.get(column.name, column)) for column in reported]
    if (shape.titles or [])[-1:] == [_STEP]:
        measures = [_last_step(table)]
    outputs = tuple(column.name for column in measures if column.numbers is not None)
    if not outputs:
        raise InputError(
            "none of this experiment's reporters gives a number, or a plain list of numbers. Add "
            "one that does."
        )
    parameters = tuple(column.name for column in table.columns[1:step])
    roles = Roles(_STEP, _RUN, parameters, outputs=outputs, failing=tuple(mended))
    columns = (*table.columns[: step + 1], *measures)
    return replace(table, columns=columns, layout=f"NetLogo BehaviorSpace {what}", roles=roles)


def _without_errors(column: Column, options: ReadOptions) -> Column | None:
    """None if the reporter never failed."""
    if column.text is None and not column.blanks().any():
        return None
    cells = column.cells()
    if not (errors := cells.str.contains(_ERROR).fill_null(False)).any():
        return None
    if column.text is None:
        return column
    own = replace(column, text=cells.set(errors, None), written=None, problem=None)
    return typed([own], Spelling(options.decimal))[0]


def _last_step(table: Table) -> Column:
    """An experiment with no reporters asks how long its runs last."""
    steps = pl.DataFrame({"run": table[_RUN].values, "step": table[_STEP].values})
    ends = steps.group_by("run").max()["step"]
    longest = ends.filter(ends == ends.max())
    remark = "There are no reporters, so each run's final step is its result."
    if len(longest) > 1:
        remark += (
            f" {len(longest):,} runs end at step {longest[0]:,.0f}, the latest; if that is the "
            "time limit, they would have lasted longer."
        )
    return Column(_LAST_STEP, table[_STEP].values, final=True, remark=remark)


def _list_means(column: Column) -> Column:
    if column.text is None or not column.text.drop_nulls().str.contains(_LIST).all():
        return column
    text = column.text
    column = replace(column, written=lambda: text, listed=True)
    remark = f"Each cell of {column.name} is a list, and its mean is taken."
    means = column.items().list.mean().to_numpy().astype(np.float64)
    return replace(column, numbers=means, text=None, remark=remark)


def _spreadsheet(source: Source, separator: str, start: int, options: ReadOptions) -> Table:
    """Turned into the table layout. It has a block of columns for each run."""
    lines = source.text.decode().split("\n")[start:]
    try:
        frame = [split(line, separator) for line in lines]
    except csv.Error:
        raise InputError("this BehaviorSpace spreadsheet is damaged. Export it again.") from None
    data = next((i for i, row in enumerate(frame) if row and row[0].lower() in _DATA), None)
    text = io.StringIO()
    titles, *rows = _as_table(frame[:data], frame[data:] if data else [])
    if not rows:
        raise InputError(_NO_RUNS)
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    shape = Shape(separator, 0, rows[:_SAMPLE], titles)
    table = parse(text.getvalue().encode(), shape, options)
    table = _described(table, "spreadsheet", shape, options)
    if len(rows) == len(np.unique(table[_RUN].values)) or _LAST_STEP in table:
        return table
    # The spreadsheet gives each run's final values too.
    measures = [table[name] for name in table.roles.outputs or ()]
    finals = [_final(table, column) for column in measures]
    outputs = tuple(column.name for column in (*measures, *finals))
    return replace(table.adding(*finals), roles=replace(table.roles, outputs=outputs))


def _final(table: Table, column: Column) -> Column:
    """A run whose reporter fails at its last step has no final value, whatever it gave before."""
    if column.name in table.roles.failing:
        rows = pl.DataFrame({"run": table[_RUN].values, "value": column.values})
        lasts = rows.select(pl.col("value").last().over("run")).to_series()
        column = replace(column, numbers=lasts.to_numpy(), written=None)
    return replace(column, name=f"{column.name} [final]", title="", final=True)


def _as_table(above: list[Row], data: list[Row]) -> Iterator[Row]:
    numbers, reporters = above[0], data[0] if data else []

    def cell(row: Row, place: int) -> str:
        return row[place] if place < len(row) else ""

    parameters = [row for row in above[1:] if row and row[0] and not re.match(r"\[.*\]$", row[0])]
    last = next(
        (row for row in above if row and row[0].lower() in ("[steps]", "[total steps]")), []
    )
    runs = [list(own) for _, own in groupby(range(1, filled(numbers)), numbers.__getitem__)]
    names = [cell(reporters, place) for own in runs[:1] for place in own]
    measured = [index for index, name in enumerate(names) if name and name.lower() != _STEP]
    yield [_RUN, *(row[0] for row in parameters), _STEP, *(names[index] for index in measured)]
    for own in (own for own in runs if len(own) == len(names)):
        labels = [numbers[own[0]], *(cell(row, own[0]) for row in parameters)]
        clock = [place for index, place in enumerate(own) if names[index].lower() == _STEP]
        # Several columns to a run were meant for reporters, so that file is cut short.
        if not measured and len(own) == 1 and cell(last, own[0]):
            yield [*labels, cell(last, own[0])]
        for count, row in enumerate(data[1:]):
            step = str(count) if reporters[0].lower() == _EVERY_STEP else cell(last, own[0]) or "0"
            if any(values := [cell(row, own[index]) for index in measured]):
                yield [*labels, cell(row, clock[0]) if clock else step, *values]
