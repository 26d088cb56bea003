"""Joins pieces into outputs. Runs are pooled only within one setting."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from advisor.errors import InputError
from advisor.layout.judge import Doubt
from advisor.readers.members import Members
from advisor.readers.table import Piece, one_unit
from advisor.series.account import in_doubt, without_marks
from advisor.series.ledger import Ledger
from advisor.series.output import Output, spelt
from estimators.results import Array
from knowledge.omissions import EMPTY_CELLS
from reports.figures import count
from reports.record.layout import Layout, RowsLeftOut
from reports.record.origin import Origin

_PROBLEMS_SHOWN = 3


@dataclass(frozen=True, eq=False)
class Found:
    """The pieces of files that have the same titles, and how those were understood."""

    pieces: Sequence[Piece]
    layout: Layout
    description: str
    files: Sequence[str]
    label: str  # of the first file
    notes: Sequence[str] = ()
    doubts: Sequence[Doubt] = ()
    ledger: Ledger | None = None  # none for a format's own series
    untitled: bool = False  # its one output is called value


Omitted = tuple[RowsLeftOut, ...]
Groups = dict[tuple[str, tuple[tuple[str, str], ...]], dict[Found, list[Piece]]]


def merge(tables: Sequence[Found], origin: Origin) -> tuple[list[Output], list[Output]]:
    """The outputs, and those that cannot be analysed, which have no runs."""
    pieces = [piece for found in tables for piece in found.pieces]
    keys = dict.fromkeys(key for piece in pieces for key in piece.setting)
    varying = [key for key in keys if len({p.setting.get(key) for p in pieces} - {None}) > 1]
    grouped: Groups = {}
    spellings: dict[str, str] = {}
    for found in tables:
        for piece in found.pieces:
            factors = tuple((key, piece.setting[key]) for key in varying if key in piece.setting)
            measure = "value" if found.untitled else piece.measure
            # A measure that was asked for alone is called by its own name.
            if piece.measure_key in piece.setting and piece.measure_key not in varying:
                measure = piece.setting[piece.measure_key]
            if len(origin.inputs) > 1:
                measure = spellings.setdefault(measure.casefold(), measure)
            grouped.setdefault((measure, factors), {}).setdefault(found, []).append(piece)

    @cache  # a sweep's thousands of outputs share a few
    def origin_of(found: Found, measure: str, skipped: int, used: int, rest: Omitted) -> Origin:
        layout = found.layout.about(measure)
        return replace(origin, skipped=skipped, layout=layout, rows_used=used, left_out=rest)

    outputs: list[Output] = []
    unjudged: list[Output] = []
    unusable: list[Output] = []
    problems = []
    for (measure, factors), by_table in grouped.items():
        for found, members in by_table.items():
            # Files with other titles were written by another program or model.
            apart = {"file": found.label} if len(by_table) > 1 else {}
            skipped, column = sum(piece.skipped for piece in members), members[0].measure
            used = sum(p.rows - p.skipped if p.rows else len(p.values) for p in members)
            rest: Omitted = (RowsLeftOut(*EMPTY_CELLS, skipped),) if skipped else ()
            rest = found.ledger.left_out(members) if found.ledger else rest
            own = origin_of(found, column, skipped, used, rest)
            named = _named(measure, apart | dict(factors), members[0], found, own)
            try:
                output = _filled(named, members)
            except InputError as problem:
                problems.append(str(problem))
                unusable += [named] * (not named.unasked)
                continue
            output = in_doubt(output, [doubt for doubt in found.doubts if doubt[0] == column])
            (outputs if found.ledger else unjudged).append(output)
    outputs += without_marks(unjudged, origin.read_options) if unjudged else []
    if not outputs:
        raise InputError(
            problems[0] if problems else "No series with values was found. Record one."
        )
    notes = [f"Not analysed: {problem}" for problem in problems[:_PROBLEMS_SHOWN]]
    if len(problems) > _PROBLEMS_SHOWN:
        notes.append(f"{len(problems) - _PROBLEMS_SHOWN} more were not analysed.")
    skipping = _skipped_cells(grouped, outputs)
    return [
        output.noting([*skipping.get(output.measure, ()), *notes]) for output in outputs
    ], unusable


def _skipped_cells(grouped: Groups, outputs: Sequence[Output]) -> dict[str, list[str]]:
    """One note for each measure, however many settings it has."""
    gappy: dict[str, list[Piece]] = {}
    for (measure, _), by_table in grouped.items():
        gappy.setdefault(measure, []).extend(p for ps in by_table.values() for p in ps if p.skipped)
    empty: Counter[str] = Counter()
    for output in outputs:
        rest = output.origin.left_out
        empty[output.measure] += sum(own.rows for own in rest if own.reason == EMPTY_CELLS[1])
    notes = {}
    events = {
        output.measure for output in outputs if (own := output.origin.layout) and own.row == "event"
    }
    for measure, cells in (+empty).items():
        if measure in events:
            notes[measure] = ["Each duration is of the entities that had both of its events."]
            continue
        all_empty = cells == sum(piece.skipped for piece in gappy[measure])
        where = f", the first at {gappy[measure][0].first_skipped}" if all_empty else ""
        notes[measure] = [f"Skipped cells with no number, for {measure}: {cells:,}{where}."]
    return notes


def _named(
    measure: str, factors: dict[str, str], first: Piece, found: Found, origin: Origin
) -> Output:
    quantity = factors.get(first.measure_key, "")
    return Output(
        runs=(),
        measure=measure,
        group=", ".join(first.called.get(key) or spelt({key: own}) for key, own in factors.items()),
        quantity=quantity,
        factors={key: value for key, value in factors.items() if key != first.measure_key},
        implied=first.implied,
        hint=quantity or (found.label if measure == "value" else ""),
        origin=origin,
        subgroups=tuple(key for key in found.layout.key.subgroups if key in factors),
        unasked=first.unasked,
    )


def _filled(named: Output, members: list[Piece]) -> Output:
    name, stated = named.name, named.origin.read_options
    where = next((piece.first_skipped for piece in members if piece.skipped), "")
    if infinite := sum(piece.infinite for piece in members):
        raise InputError(
            f"{name} has {count(infinite, 'infinite value')} (the first unusable cell is at "
            f"{where}). Leaving that out would bias its mean. Find out why, and correct it."
        )
    pieces = [piece for piece in members if len(piece.values)]
    if not pieces:
        raise InputError(f"{name} has no values.")
    one_unit(name, (piece.unit for piece in pieces))
    first = pieces[0]
    runs, denominators = _values(name, pieces)
    times = tuple(piece.times for piece in pieces if piece.times is not None)
    seeded = all(piece.seeds for piece in pieces)
    return replace(
        named,
        runs=runs,
        times=times if len(times) == len(pieces) else None,
        unit=first.unit if first.derived else stated.unit or first.unit,
        time_unit=first.time_unit,
        kind=first.kind if first.derived else stated.kind or first.kind,
        seeds=tuple(seed for piece in pieces for seed in piece.seeds) if seeded else (),
        run_names=tuple(name for piece in pieces for name in piece.run_names),
        gaps=tuple(gap for piece in pieces for gap in piece.gaps),
        warmup=first.warmup,
        warmup_time=first.warmup_time,
        denominators=denominators,
        derived=first.derived,
        doubts=first.doubts,
        members=_members(pieces),
        loose_end=max(piece.loose_end for piece in pieces),
        lists=tuple(own for piece in pieces for own in piece.lists),
        inputs={n: np.concatenate([p.inputs[n] for p in pieces]) for n in first.inputs},
    )


def _members(pieces: list[Piece]) -> tuple[Members, ...]:
    found = tuple(piece.members for piece in pieces if piece.members)
    if not found or pieces[0].kind != "replications":
        return found
    values, sizes = (
        np.concatenate(own) for own in zip(*((m.values, m.sizes) for m in found), strict=True)
    )
    return (Members(values, sizes, None),)


def _values(name: str, pieces: list[Piece]) -> tuple[tuple[Array, ...], tuple[Array, ...] | None]:
    """The runs, and their denominators unless those never change."""
    runs = [piece.values for piece in pieces]
    below = [piece.denominators for piece in pieces if piece.denominators is not None]
    if below and not sum(float(run.sum()) for run in below):
        raise InputError(f"{name} divides by a mean of zero.")
    if below and all(np.all(run == below[0][0]) for run in below):
        runs, below = [run / below[0][0] for run in runs], []
    if pieces[0].kind == "replications":
        runs, below = [np.concatenate(runs)], [np.concatenate(below)] if below else []
    return tuple(runs), tuple(below) or None
