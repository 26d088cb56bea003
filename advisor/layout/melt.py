"""Runs or designs that stand in columns, turned into rows."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.layout.filenames import Part, parts
from advisor.layout.partition import Partition
from advisor.layout.stack import Added, column_of, unused_name
from advisor.readers.table import Column, Table
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import hint, run_in_title
from reports.record.options import ACROSS, NONE, ReadOptions

VALUE = "value"
_NO_VALUES = ("index", "counter", "clock", "tick", "calendar", "arrival", "run", "seed", "setting")


def titles(
    table: Table, added: Mapping[str, Added], options: ReadOptions
) -> Iterator[facts.Titles]:
    """What the titles of the columns of numbers have in common."""
    stated = {*options.by, *options.replications, options.time, options.agent, options.weight}
    across = "run" if ACROSS in options.replications else "setting" if ACROSS in options.by else ""
    across = "" if ACROSS in table else across
    own = [c for c in table.columns if c.name not in added and c.name not in stated]
    wanted = [table[name] for name in options.column if table.has(name)]
    numeric = [column for column in wanted or own if column.numbers is not None]
    if table.roles.outputs and not across:
        return
    stems = Counter(run[0] for column in numeric if (run := run_in_title(column.name)))
    of_runs = [c for c in numeric if stems[(run_in_title(c.name) or [""])[0]] > 1]
    chosen = of_runs or [column for column in numeric if wanted or _holds_values(column)]
    if across and len(chosen) < 2:
        raise InputError(
            f"each column was given as a {across}, but there are not two columns of values. Name "
            "them with --column, or drop that option."
        )
    if len(chosen) < 2 or (wanted and not of_runs and not across):
        return
    names = [column.name for column in chosen]
    found = parts(names)
    worded = [column.name for column in own if column.text is not None and len(table) <= T.SAMPLE]
    sizes = np.abs(np.column_stack([column.values[: T.MOST_SETTINGS] for column in chosen]))
    least, most = np.fmin.reduce(sizes, axis=1), np.fmax.reduce(sizes, axis=1)
    with np.errstate(all="ignore"):
        spans = np.nan_to_num(most / least, nan=1).clip(1, 1e6)
    yield facts.Titles(
        names=tuple(names),
        count=len(names),
        stated=across,
        of_runs=bool(of_runs) and NONE not in options.replications,
        counted=table.headerless or _count_from_the_start(names),
        valued=all(part.named == "setting" for part in found) or _are_values(names),
        row_names=bool(worded) * Partition.by(table, worded).count / _rows_of_a_file(table),
        span=float(np.median(spans)),
    )


def _holds_values(column: Column) -> bool:
    head = column.values[: T.SAMPLE]
    rises = len(head) > T.FEWEST_TICKS and bool(np.all(head[1:] > head[:-1]))
    numbers_rows = len(head) > 2 and bool(np.all(head[1:] == head[:-1] + 1))
    titled = hint(column.name) in _NO_VALUES and column.name != "column 1"
    return not (titled or rises or numbers_rows or column.dated)


def _count_from_the_start(names: Sequence[str]) -> bool:
    return any(names == [str(first + n) for n in range(len(names))] for first in (0, 1))


def _are_values(names: Sequence[str]) -> bool:
    """Such as 0.5 and 2, or the tuples that pandas makes of several levels of titles."""
    valued = (re.fullmatch(r"\(.+,.+\)|-?\d+(\.\d+)?", title) for title in names)
    return all(valued) and not _count_from_the_start(names)


def _rows_of_a_file(table: Table) -> float:
    return len(table) / (1 if table.files is None else len(table.files.words))


def melted(table: Table, names: Sequence[str], role: str) -> tuple[Table, dict[str, Added]]:
    """One stretch of rows for each run or design. The other columns are repeated in each."""
    places = {name: (role == "run" and run_in_title(name)) or (VALUE, name) for name in names}
    labels = list(dict.fromkeys(label for _, label in places.values()))
    cells = {place: table[name] for name, place in places.items()}
    beside = [column for column in table.columns if column.name not in places]
    means = [column.name for column in beside if _is_their_mean(column, cells)]
    others = [column for column in beside if column.name not in means]
    rows = np.tile(np.arange(len(table)), len(labels))
    long = replace(table, columns=_told_apart(table, others)).take(rows)
    columns = [replace(column, once=True) for column in long.columns]
    added = {}
    counting = Part(labels, range(1, len(labels) + 1), "run" if role == "run" else "")
    found = [counting] if role == "run" else parts(labels)
    if len(found) == 1 and not found[0].numbers and not found[0].word:
        found = [Part(labels)]
    for part in found:
        name = unused_name(part.word or "design", [column.name for column in columns])
        columns.append(column_of(name, part, [len(table)] * len(labels)))
        added[name] = Added("title", replace(part, equated=role == "setting"))
    empty, lengths = np.full(len(table), np.nan), np.zeros(len(labels), np.intp)
    for stem in dict.fromkeys(stem for stem, _ in cells):
        own = [cells.get((stem, label)) for label in labels]
        grid = np.array([empty if column is None else column.values for column in own])
        lengths = np.maximum(lengths, len(table) - np.argmin(np.isnan(grid[:, ::-1]), axis=1))
        name = unused_name(stem, [column.name for column in columns])
        columns.append(Column(name, grid.ravel(), unit=next(filter(None, own)).unit))
    # A shorter column is padded with empty cells, and those are no rows.
    inside = np.flatnonzero(rows < np.repeat(lengths, len(table)))
    long = replace(long, columns=tuple(columns), headerless=False)
    notes = [f"{name} is the mean of its row, and is not analysed." for name in means]
    return replace(long.take(inside), notes=(*table.notes, *notes)), added


def _is_their_mean(column: Column, cells: Mapping[tuple[str, str], Column]) -> bool:
    if column.numbers is None or column.words:
        return False
    with np.errstate(all="ignore"):
        means = np.mean([own.values for own in cells.values()], axis=0)
        return bool(np.isclose(column.values, means, rtol=T.ROUNDED_FORMULA_ERROR).mean() > T.HALF)


def _told_apart(table: Table, columns: Sequence[Column]) -> tuple[Column, ...]:
    """A row's name that is used twice in a file gets a number, so that its rows are not pooled."""
    worded = [column for column in columns if column.text is not None]
    if not worded or (text := worded[0].text) is None or len(table) > T.SAMPLE:
        return tuple(columns)
    keys = {str(i): c.cells() for i, c in enumerate(columns) if c.text is not None or c.words}
    turns = pl.DataFrame(keys).select(pl.int_range(1, pl.len() + 1).over(list(keys))).to_series()
    if not T.IN_ORDER <= np.mean(turns.to_numpy() == 1) < 1:
        return tuple(columns)
    numbered = (text + " (" + turns.cast(pl.String) + ")").zip_with(turns > 1, text)
    return tuple(Column(c.name, text=numbered) if c is worded[0] else c for c in columns)
