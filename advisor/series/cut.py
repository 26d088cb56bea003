"""Cuts a table into pieces, by its layout alone: one for each output, setting and run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from advisor.errors import InputError
from advisor.layout.partition import Partition, Rows, row_at
from advisor.readers.members import Members
from advisor.readers.table import Column, Piece, Table
from advisor.readers.times import past_midnight
from advisor.series.derived import Derivation
from estimators.diagnostics.groups import evenly_spaced
from estimators.results import Array, Indices
from knowledge.vocabulary import words
from reports.record.layout import Layout

Locate = Callable[[int], str]


def pieces(
    table: Table, layout: Layout, outputs: Sequence[Column], derivation: Derivation | None = None
) -> Iterator[Piece]:
    key, declared = layout.key, table.roles
    clock = table[key.clock] if key.clock else None
    times = None if clock is None else clock.values
    if clock is not None and clock.unit == "s" and not key.runs:
        times = past_midnight(clock.values)
    sorter = table[key.order].values if key.order else times
    per_run = {column.name for column in layout.columns if column.per_run}
    totals = {column.name for column in layout.columns if column.total}
    happening = {column.name for column in layout.columns if column.happens}
    added = {column.name for column in layout.columns if not column.in_file}
    # A person finds a run by its file or block, and its number.
    own = [name for name in key.runs if name not in added][:1]
    namers = [table[name] for name in key.runs if name in (*added, *own)]
    snapshots = layout.row == "snapshot"
    seen: set[tuple[str, ...]] = set()
    for rows, are_results in _runs(table, layout):
        if sorter is not None and not are_results and np.any(sorter[rows][1:] < sorter[rows][:-1]):
            rows = _indices(rows)[np.argsort(sorter[rows], kind="stable")]
        first = row_at(rows, 0)
        firsts = _indices(rows) if are_results else np.array([first])
        setting = {name: table[name].label(first) for name in key.settings}
        template = Piece(
            "",
            np.zeros(0),
            setting=setting,
            implied={name: table[name].label(first) for name in key.implied},
            called={n: c.called[int(c.values[first])] for n in setting if (c := table[n]).called},
            measure_key=key.measure,
            seeds=tuple(table[key.seeds].labels(firsts)) if key.seeds else (),
            run_names=tuple(map(" ".join, zip(*(c.labels(firsts) for c in namers), strict=True))),
            inputs={name: table[name].values[firsts] for name in key.inputs},
            time_unit=clock.time_unit if clock else None,
            kind="replications" if are_results else key.kind,
            warmup=declared.warmup,
            warmup_time=declared.warmup_time,
        )
        repeated = tuple(setting.values()) in seen
        seen.add(tuple(setting.values()))
        for column in (column for column in outputs if not (column.once and repeated)):
            taken = _completed(table, column, rows)
            where = partial(_place_of, table, taken)
            below = None if column.denominators is None else column.denominators[taken]
            values = column.values[taken]
            piece = replace(
                template,
                measure=column.name,
                values=values,
                times=None if times is None or are_results else times[taken],
                unit=column.unit,
                denominators=below,
                rows=len(values),
                lists=_lists(column.take(taken)) if column.listed and are_results else (),
                unasked=column.name in totals,
            )
            if column.name in happening and are_results:
                yield _whether(piece)
            if (column.final or column.name in per_run) and not are_results:
                yield _as_result(piece.cleaned(where), lambda own: own[-1:])
            elif key.weight:
                yield _weighted(piece, table[key.weight], taken, where)
            elif key.agent:
                yield _averaged(piece.cleaned(where))
            else:
                yield _with_gaps(piece.cleaned(where)) if snapshots else piece.cleaned(where)
        if derivation:
            yield from derivation.pieces(template, rows, partial(_place_of, table, rows))


def _indices(rows: Rows) -> Indices:
    return np.arange(rows.start, rows.stop) if isinstance(rows, slice) else rows


def _completed(table: Table, column: Column, rows: Rows) -> Rows:
    """The rows from which this output is taken."""
    roles, source = table.roles, column.name.partition("=")[0]
    if not roles.completed or words(source) == words(roles.outcome or ""):
        return rows
    completed: Indices = _indices(rows)[table[roles.completed].values[rows] == 1]
    return completed


def _place_of(table: Table, rows: Rows, index: int) -> str:
    return table.place(row_at(rows, index))


def _runs(table: Table, layout: Layout) -> Iterator[tuple[Rows, bool]]:
    """The rows of each run; or of a whole setting, when it has one row for each replication."""
    key, given = layout.key, layout.row == "result"
    settings, runs = (
        Partition.by(table, key.settings),
        Partition.by(table, (*key.settings, *key.runs)),
    )
    if not key.runs or (runs.is_key and key.weight):
        yield from ((rows, given) for rows in settings)
        return
    ends = np.cumsum(np.bincount(settings.at(runs.firsts))).tolist()
    in_order = None if runs.is_key else list(runs)
    for size, start, end in zip(settings.sizes.tolist(), [0, *ends], ends, strict=False):
        if size == end - start or in_order is None:
            yield runs.firsts[start:end], True
        elif given:
            yield np.concatenate([_indices(rows) for rows in in_order[start:end]]), True
        else:
            yield from ((rows, False) for rows in in_order[start:end])


def _as_result(piece: Piece, reduce: Callable[[np.ndarray], np.ndarray]) -> Piece:
    """A run's one result."""
    found = piece.mapped(reduce, None) if len(piece.values) else replace(piece, times=None)
    return replace(found, kind="replications", derived=True, gaps=())


def _lists(column: Column) -> tuple[Array, ...]:
    """Those that have a mean, as the results that are kept do."""
    cells = column.items().filter(np.isfinite(column.values))
    return tuple(cell.drop_nulls().to_numpy() for cell in cells)


def _whether(piece: Piece) -> Piece:
    """1 for each run that has a value, and 0 for the others."""
    values, name = np.isfinite(piece.values).astype(np.float64), f"share with {piece.measure}"
    return replace(piece, measure=name, values=values, unit=None, derived=True, unasked=True)


def _with_gaps(piece: Piece) -> Piece:
    """Snapshots that are missing leave uneven times, which make no level of the rest."""
    even = not piece.skipped or piece.times is None or evenly_spaced(np.diff(piece.times))
    return piece if even else replace(piece, kind=piece.kind or "observations")


def _averaged(piece: Piece) -> Piece:
    """The mean over the agents at each time, or with no clock over all of a run's."""
    if piece.times is None:
        members = Members(piece.values, np.array([len(piece.values)]), None)
        return _as_result(replace(piece, members=members), lambda own: own.mean(keepdims=True))
    if not len(piece.times):
        return piece
    starts = np.flatnonzero(np.append(True, piece.times[1:] != piece.times[:-1]))
    sizes = np.diff(starts, append=len(piece.values))
    times = piece.times[starts]
    piece = replace(piece, members=Members(piece.values, sizes, times))
    return piece.mapped(lambda values: np.add.reduceat(values, starts) / sizes, times)


def _weighted(piece: Piece, column: Column, rows: Rows, where: Locate) -> Piece:
    """A level that holds each value for as long as its weight, closed by a last row."""
    weights = column.values[rows]
    if (negative := np.flatnonzero(weights < 0)).size:
        raise InputError(
            f"the weight {column.name} is negative at {where(int(negative[0]))}. Correct it."
        )
    piece = replace(piece, times=weights, kind="level", time_unit=column.unit).cleaned(where)
    assert piece.times is not None
    if not len(piece.values):
        return piece
    times = np.append(0, np.cumsum(piece.times))
    return piece.mapped(lambda values: np.append(values, values[-1]), times)
