"""Joins the pieces from every file into outputs. Runs are pooled only within one setting."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from advisor.errors import InputError, choose, listed
from advisor.layout.output import Output
from advisor.readers.table import Contents, Piece
from advisor.records.options import ReadOptions
from advisor.records.origin import Input, Origin


def selected(contents: Contents, options: ReadOptions) -> list[Piece]:
    """Apply --column and --where to a format whose series are not columns of a table."""
    pieces = list(contents.pieces)
    if contents.selected:
        return pieces
    if options.time or options.replication:
        raise InputError("this format has its own times and runs. Drop --time and --replication.")
    for condition in options.where:
        name, _, wanted = condition.partition("=")
        key = choose("setting", name, dict.fromkeys(k for p in pieces for k in p.setting))
        value = choose(f"{key} of", wanted, dict.fromkeys(p.setting.get(key, "") for p in pieces))
        pieces = [piece for piece in pieces if piece.setting.get(key) == value]
    if not options.column:
        return pieces
    names = dict.fromkeys([p.measure for p in pieces] + [a for p in pieces for a in p.aliases])
    wanted_names = {choose("column", name, names) for name in options.column}
    return [piece for piece in pieces if wanted_names & {piece.measure, *piece.aliases}]


def merge(files: Sequence[tuple[Input | None, list[Piece]]], origin: Origin) -> list[Output]:
    pieces = [piece for _, found in files for piece in found]
    keys = dict.fromkeys(key for piece in pieces for key in piece.setting)
    varying = [
        key for key in keys if len({piece.setting.get(key) for piece in pieces} - {None}) > 1
    ]
    grouped: dict[tuple[str, str], list[tuple[str, Piece]]] = {}
    spellings: dict[str, str] = {}
    for source, found in files:
        for piece in found:
            group = ", ".join(
                f"{key}={piece.setting[key]}" for key in varying if key in piece.setting
            )
            measure = (
                spellings.setdefault(piece.measure.casefold(), piece.measure)
                if len(files) > 1
                else piece.measure
            )
            grouped.setdefault((measure, group), []).append((source.name if source else "", piece))
    outputs, problems = [], []
    for (measure, group), members in grouped.items():
        try:
            outputs.append(_output(measure, group, members, origin))
        except InputError as problem:
            problems.append(str(problem))
    if not outputs:
        raise InputError(
            problems[0] if problems else "No series with values was found. Record one."
        )
    notes = [f"Not analysed: {problem}" for problem in problems[:3]]
    notes += [f"{len(problems) - 3} more were not analysed."] * (len(problems) > 3)
    return [replace(o, origin=replace(o.origin, notes=(*o.origin.notes, *notes))) for o in outputs]


def _output(measure: str, group: str, members: list[tuple[str, Piece]], origin: Origin) -> Output:
    name = f"{measure} [{group}]" if group else measure
    skipping = [(file, piece) for file, piece in members if piece.skipped]
    where = "".join(
        f"{piece.first_skipped} of {file or 'the table'}" for file, piece in skipping[:1]
    )
    if infinite := sum(piece.infinite for _, piece in members):
        raise InputError(
            f"{name} has {infinite:,} infinite values (the first unusable cell is at {where}), and "
            "leaving them out would bias its mean. Find out why, then correct them."
        )
    pieces = [piece for _, piece in members if len(piece.values)]
    if not pieces:
        raise InputError(f"{name} has no values.")
    if len(units := {piece.unit for piece in pieces} - {None}) > 1:
        raise InputError(
            f"{name} is in different units: {listed(sorted(map(str, units)))}. Use one."
        )
    if skipped := sum(piece.skipped for _, piece in skipping):
        note = f"Skipped cells with no number, for {measure}: {skipped:,}, the first at {where}."
        origin = replace(origin, skipped=skipped, notes=(*origin.notes, note))
    first = pieces[0]
    runs = tuple(piece.values for piece in pieces)
    times = tuple(piece.times for piece in pieces if piece.times is not None)
    return Output(
        runs=(np.concatenate(runs),) if first.kind == "replications" else runs,
        times=times if len(times) == len(runs) else None,
        measure=measure,
        group=group,
        setting=", ".join(f"{key}={value}" for key, value in first.setting.items()),
        unit=origin.read_options.unit or first.unit,
        time_unit=first.time_unit,
        kind=origin.read_options.kind or first.kind,
        seeds=tuple(seed for p in pieces for seed in p.seeds)
        if all(p.seeds for p in pieces)
        else (),
        hint=Path(members[0][0]).stem if measure == "value" else "",
        warmup=first.warmup,
        warmup_time=first.warmup_time,
        origin=origin,
    )
