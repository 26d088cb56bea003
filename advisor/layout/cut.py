"""Cuts a table into pieces, by its layout: one for each output, setting and run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from advisor.errors import InputError
from advisor.layout.checks import run_order
from advisor.layout.derived import Derivation
from advisor.layout.draft import SETTINGS, Draft
from advisor.layout.formulas import unit_of
from advisor.layout.order import clock_of, ever_falls
from advisor.layout.partition import Rows, row_at
from advisor.readers.table import Column, Piece
from advisor.readers.times import past_midnight
from estimators.results import Array
from knowledge.layout import facts

Locate = Callable[[int], str]


def setting_order(draft: Draft, stated: Sequence[str]) -> list[str]:
    """As names give them: what differs between files, the user's or the format's, the rest."""
    leading = [*stated, *draft.table.roles.also_by]

    def place(name: str) -> tuple[bool, int]:
        by_file = draft.files.determines(draft.profiles[name].partition)
        return not by_file, leading.index(name) if name in leading else len(leading)

    return sorted(draft.having(*SETTINGS), key=place)


def pieces(
    draft: Draft,
    by: Sequence[str],
    outputs: Sequence[Column],
    locate: Locate,
    derivation: Derivation | None = None,
) -> Iterator[Piece]:
    table, declared = draft.table, draft.table.roles
    measures = _measures(draft, outputs)
    clock = clock_of(draft)
    times = None if clock is None else clock.column.values
    if clock is not None and clock.column.unit == "s" and not draft.having("run"):
        times = past_midnight(clock.column.values)
    sorter = times if times is not None else _counter_of_parts(draft)
    profiles = [p for name, p in draft.profiles.items() if name not in draft.added]
    seed = next(
        (p.column for p in profiles if p.named == "seed" or _holds_seeds(draft, p.name)), None
    )
    fixed = {name: table[name].label(0) for name in draft.having("parameter")}
    kind = declared.kind or draft.consultation.last(facts.Row, "kind")
    weights, measure = draft.first("weight"), next(iter(draft.having("measure")), "")
    agents, namers = draft.having("agent"), _namers(draft)
    for rows, are_results in _runs(draft, by):
        if sorter is not None and not are_results and np.any(sorter[rows][1:] < sorter[rows][:-1]):
            rows = _indices(rows)[np.argsort(sorter[rows], kind="stable")]
        first = row_at(rows, 0)
        firsts = _indices(rows) if are_results else np.array([first])
        template = Piece(
            "",
            np.zeros(0),
            None if times is None or are_results else times[rows],
            {name: table[name].label(first) for name in by},
            fixed=fixed,
            measure_key=measure,
            seeds=tuple(seed.labels(firsts)) if seed is not None else (),
            run_names=tuple(map(" ".join, zip(*(c.labels(firsts) for c in namers), strict=True))),
            time_unit=unit_of(clock.column) if clock else None,
            kind="replications" if are_results else kind,
            warmup=declared.warmup,
            warmup_time=declared.warmup_time,
        )
        where = partial(_place_of, locate, rows)
        for name, columns in measures.items():
            for column in columns:
                below = column.denominators
                piece = replace(
                    template,
                    measure=name,
                    values=column.values[rows],
                    unit=column.unit,
                    denominators=None if below is None else below[rows],
                )
                if column.final and not are_results:
                    last = piece.values[np.isfinite(piece.values)][-1:]
                    yield replace(piece, values=last, times=None, kind="replications", derived=True)
                elif weights is not None:
                    yield _weighted(piece, weights.column, rows, where)
                else:
                    piece = piece.cleaned(where, padded=len(columns) > 1)
                    yield _averaged(piece) if agents else piece
        if derivation:
            yield from derivation.pieces(template, rows, where)


def _namers(draft: Draft) -> list[Column]:
    """The columns by which a person would find a run: its file or block, and its number."""
    runs = run_order(draft)
    own = [name for name in runs if name not in draft.added]
    return [draft.table[name] for name in runs if name in draft.added or name == own[0]]


def _holds_seeds(draft: Draft, name: str) -> bool:
    return draft.roles.get(name) in ("run", "seed") and draft.profiles[name].like_seeds


def _counter_of_parts(draft: Draft) -> Array | None:
    """Files that continue each other may be given in any order."""
    counter = draft.first("counter")
    if counter is None or not draft.having("part"):
        return None
    values = counter.column.values
    return None if ever_falls(values, draft.cells * draft.by(draft.having("part"))) else values


def _measures(draft: Draft, outputs: Sequence[Column]) -> dict[str, list[Column]]:
    """The columns of each measure: several when the table is wide, with a column for each run."""
    stems = {
        n: fact["stem"] for fact in draft.consultation.all(facts.Across) for n in fact["names"]
    }
    if draft.table.headerless and len(outputs) == 1:
        stems[outputs[0].name] = "value"
    measures: dict[str, list[Column]] = {}
    for column in outputs:
        measures.setdefault(stems.get(column.name, column.name), []).append(column)
    return measures


def _indices(rows: Rows) -> np.ndarray:
    return np.arange(rows.start, rows.stop) if isinstance(rows, slice) else rows


def _place_of(locate: Locate, rows: Rows, index: int) -> str:
    return locate(row_at(rows, index))


def _runs(draft: Draft, by: Sequence[str]) -> Iterator[tuple[Rows, bool]]:
    """The rows of each run; or of a whole setting, when it has one row for each replication."""
    settings, numbering = draft.by(by), run_order(draft)
    runs = draft.by([*by, *numbering])
    given = draft.consultation.last(facts.Row, "row") == "result"
    if not numbering or (runs.is_key and draft.having("weight")):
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


def _averaged(piece: Piece) -> Piece:
    """The mean over the agents at each time."""
    if piece.times is None:
        raise InputError("--agent needs the time of each row. Name its column with --time.")
    if not len(piece.times):
        return piece
    starts = np.flatnonzero(np.append(True, piece.times[1:] != piece.times[:-1]))
    sizes = np.diff(starts, append=len(piece.values))
    return piece.mapped(lambda values: np.add.reduceat(values, starts) / sizes, piece.times[starts])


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
