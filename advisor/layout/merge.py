"""Joins pieces into outputs. Runs are pooled only within one setting."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from advisor.errors import InputError
from advisor.layout.output import Output, spelt
from advisor.readers.table import Piece, one_unit
from advisor.records.layout import Layout
from advisor.records.origin import Origin
from estimators.results import Array
from knowledge.trace import Firing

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
    subgroups: tuple[str, ...] = ()
    doubts: Mapping[str, tuple[Firing, ...]] = field(default_factory=dict)  # by measure


Groups = dict[tuple[str, tuple[tuple[str, str], ...]], dict[Found, list[Piece]]]


def merge(tables: Sequence[Found], origin: Origin) -> list[Output]:
    pieces = [piece for found in tables for piece in found.pieces]
    keys = dict.fromkeys(key for piece in pieces for key in piece.setting)
    varying = [key for key in keys if len({p.setting.get(key) for p in pieces} - {None}) > 1]
    grouped: Groups = {}
    spellings: dict[str, str] = {}
    for found in tables:
        for piece in found.pieces:
            factors = tuple((key, piece.setting[key]) for key in varying if key in piece.setting)
            measure = piece.measure
            # A measure that was asked for alone is called by its own name.
            if piece.measure_key in piece.setting and piece.measure_key not in varying:
                measure = piece.setting[piece.measure_key]
            if len(origin.inputs) > 1:
                measure = spellings.setdefault(measure.casefold(), measure)
            grouped.setdefault((measure, factors), {}).setdefault(found, []).append(piece)

    @cache  # a sweep's thousands of outputs share a few
    def origin_of(found: Found, measure: str, skipped: int) -> Origin:
        return replace(origin, skipped=skipped, layout=found.layout.about(measure))

    outputs, problems = [], []
    for (measure, factors), by_table in grouped.items():
        for found, members in by_table.items():
            # Files with other titles were written by another program or model.
            apart = {"file": found.label} if len(by_table) > 1 else {}
            own = origin_of(found, members[0].measure, sum(piece.skipped for piece in members))
            try:
                outputs.append(_output(measure, apart | dict(factors), members, found, own))
            except InputError as problem:
                problems.append(str(problem))
    if not outputs:
        raise InputError(
            problems[0] if problems else "No series with values was found. Record one."
        )
    notes = [f"Not analysed: {problem}" for problem in problems[:_PROBLEMS_SHOWN]]
    if len(problems) > _PROBLEMS_SHOWN:
        notes.append(f"{len(problems) - _PROBLEMS_SHOWN} more were not analysed.")
    skipping = _skipped_cells(grouped)
    return [_noting(output, [*skipping[output.measure], *notes]) for output in outputs]


def _noting(output: Output, notes: list[str]) -> Output:
    if not notes:
        return output
    return replace(output, origin=replace(output.origin, notes=(*output.origin.notes, *notes)))


def _skipped_cells(grouped: Groups) -> dict[str, list[str]]:
    """One note for each measure, however many settings it has."""
    gappy: dict[str, list[Piece]] = {}
    for (measure, _), by_table in grouped.items():
        gappy.setdefault(measure, []).extend(p for ps in by_table.values() for p in ps if p.skipped)
    return {
        measure: [
            f"Skipped cells with no number, for {measure}: {sum(p.skipped for p in pieces):,}, "
            f"the first at {first.first_skipped}."
            for first in pieces[:1]
        ]
        for measure, pieces in gappy.items()
    }


def _output(
    measure: str, factors: dict[str, str], members: list[Piece], found: Found, origin: Origin
) -> Output:
    name = f"{measure} [{spelt(factors)}]" if factors else measure
    where = next((piece.first_skipped for piece in members if piece.skipped), "")
    if infinite := sum(piece.infinite for piece in members):
        raise InputError(
            f"{name} has {infinite:,} infinite values (the first unusable cell is at {where}), and "
            "leaving them out would bias its mean. Find out why, then correct them."
        )
    pieces = [piece for piece in members if len(piece.values)]
    if not pieces:
        raise InputError(f"{name} has no values.")
    one_unit(name, (piece.unit for piece in pieces))
    first = pieces[0]
    runs, denominators = _values(name, pieces)
    times = tuple(piece.times for piece in pieces if piece.times is not None)
    seeded = all(piece.seeds for piece in pieces)
    quantity = factors.get(first.measure_key, "")
    return Output(
        runs=runs,
        times=times if len(times) == len(pieces) else None,
        measure=measure,
        group=spelt(factors),
        quantity=quantity,
        factors={key: value for key, value in factors.items() if key != first.measure_key},
        setting=spelt({**first.fixed, **first.setting}),
        unit=first.unit if first.derived else origin.read_options.unit or first.unit,
        time_unit=first.time_unit,
        kind=first.kind if first.derived else origin.read_options.kind or first.kind,
        seeds=tuple(seed for piece in pieces for seed in piece.seeds) if seeded else (),
        run_names=tuple(name for piece in pieces for name in piece.run_names),
        gaps=tuple(gap for piece in pieces for gap in piece.gaps),
        hint=quantity or (found.label if measure == "value" else ""),
        warmup=first.warmup,
        warmup_time=first.warmup_time,
        origin=origin,
        denominators=denominators,
        subgroups=tuple(key for key in found.subgroups if key in factors),
        doubts=found.doubts.get(first.measure, ()),
        derived=first.derived,
        loose_end=max(piece.loose_end for piece in pieces),
    )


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
