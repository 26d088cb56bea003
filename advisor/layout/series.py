"""Formats that hold finished series. Only what several files are to each other is left open."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.errors import InputError, choose
from advisor.layout.draft import Draft
from advisor.layout.stack import Sheet, stacked
from advisor.layout.survey import Survey
from advisor.readers.table import Column, Contents, Piece, Roles, Table
from advisor.records.options import NONE, ReadOptions

_MOST_SURVEYED = 50  # measures and settings, on which the files are compared
_COLUMNS = ("series", "configuration", "run", "time", "value")


@dataclass(frozen=True, eq=False)
class Bundle:
    """The series of one file or sheet."""

    contents: Contents
    file: str
    label: str
    what: str = "file"


def selected(contents: Contents, options: ReadOptions) -> list[Piece]:
    """Apply --column and --where to a format whose series are not columns of a table."""
    pieces = list(contents.pieces)
    for name in ("time", "replication", "measure", "agent", "weight", "derive"):
        if getattr(options, name):
            raise InputError(f"this format has its own times, runs and measures. Drop --{name}.")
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


def related(
    bundles: Sequence[Bundle], options: ReadOptions, *, comparing: bool
) -> tuple[list[Piece], Draft | None]:
    """The pieces, with files that are settings named and files that continue each other joined."""
    located = [
        [
            replace(p, first_skipped=f"{p.first_skipped} of {bundle.file}")
            for p in bundle.contents.pieces
        ]
        for bundle in bundles
    ]
    sheets = list(_as_sheets(bundles))
    if len(sheets) < max(2, len(bundles)):
        return [piece for pieces in located for piece in pieces], None
    stack = stacked(sheets, grouped=options.files_are != "settings")
    own = ReadOptions(files_are=options.files_are, by=options.by if options.by == (NONE,) else ())
    draft = Survey(stack, own, comparing=comparing).files_only()
    firsts = np.cumsum([0, *(len(sheet.table) for sheet in sheets)]).tolist()
    runs: dict[tuple[object, ...], list[Piece]] = {}
    for pieces, first in zip(located, firsts, strict=False):
        labels = {name: draft.table[name].label(first) for name in draft.added}
        apart = {name: labels[name] for name in draft.having("setting") if name in labels}
        run = tuple(label for name, label in labels.items() if draft.roles[name] != "part")
        seen: dict[str, int] = {}
        for piece in pieces:
            seen[_key(piece)] = place = seen.get(_key(piece), 0) + 1
            named = replace(piece, setting={**apart, **piece.setting})
            runs.setdefault((run, _key(piece), place), []).append(named)
    return [_continued(parts) for parts in runs.values()], draft


def _key(piece: Piece) -> str:
    return repr((piece.measure.casefold(), sorted(piece.setting.items())))


def _as_sheets(bundles: Sequence[Bundle]) -> Iterator[Sheet]:
    """Each file's series as a long table. Its runs are numbered on from the last file's, unless it
    is an experiment of its own."""
    measures: dict[str, int] = {}
    settings: dict[str, int] = {}
    runs = 0
    for bundle in bundles:
        parts: dict[str, list[np.ndarray]] = {name: [] for name in _COLUMNS}
        own, pieces = bundle.contents.is_an_experiment, bundle.contents.pieces
        for piece in pieces:
            measure = measures.setdefault(piece.measure.casefold(), len(measures))
            if measure >= _MOST_SURVEYED or not (count := len(piece.values)):
                continue
            numbers = np.arange(count) if piece.kind == "replications" else np.zeros(count)
            parts["series"].append(np.full(count, float(measure)))
            setting = settings.setdefault(repr(sorted(piece.setting.items())), len(settings))
            parts["configuration"].append(np.full(count, float(setting)))
            parts["run"].append((0 if own else runs) + numbers.astype(np.float64))
            parts["time"].append(np.full(count, np.nan) if piece.times is None else piece.times)
            parts["value"].append(piece.values)
            runs += count if piece.kind == "replications" else 1
        if parts["value"]:
            columns = tuple(Column(name, np.concatenate(each)) for name, each in parts.items())
            roles = Roles(
                time="time",
                replication="run",
                by=("configuration",),
                measure="series",
                outputs=("value",),
                files_are_runs=not own and all(piece.setting for piece in pieces),
            )
            yield Sheet(
                Table(columns, "its own series", roles), bundle.file, bundle.label, bundle.what
            )


def _continued(parts: list[Piece]) -> Piece:
    if len(parts) == 1:
        return parts[0]
    timed = [(p.times, p) for p in parts if p.times is not None and len(p.times)]
    values = np.concatenate([p.values for _, p in timed] or [p.values for p in parts])
    times = np.concatenate([each for each, _ in timed]) if timed else None
    order = slice(None) if times is None else np.argsort(times, kind="stable")
    return replace(
        next((part for part in parts if part.skipped), parts[0]),
        values=values[order],
        times=None if times is None else times[order],
        skipped=sum(part.skipped for part in parts),
        infinite=sum(part.infinite for part in parts),
    )
