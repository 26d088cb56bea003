"""Formats that hold finished series. Only what several files are to each other is left open."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.errors import InputError, choose, listed
from advisor.layout.long import Long
from advisor.layout.stack import Sheet, stacked
from advisor.layout.survey import Survey
from advisor.readers.table import Column, Contents, Piece, Result, Roles, Table
from advisor.series import scalars
from knowledge.vocabulary import words
from reports import shell
from reports.record.layout import Key, Layout
from reports.record.options import NONE, ReadOptions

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
    """Apply --where to a format whose series are not columns of a table."""
    pieces = list(contents.pieces)
    for name in ("time", "measure", "agent", "weight", "derive", "blocks_are", "inputs"):
        if getattr(options, name):
            flag = name.replace("_", "-")
            raise InputError(f"this format has its own times, runs and measures. Drop --{flag}.")
    for condition in options.where:
        name, _, wanted = condition.partition("=")
        key = choose("setting", name, dict.fromkeys(k for p in pieces for k in p.setting))
        value = choose(f"{key} of", wanted, dict.fromkeys(p.setting.get(key, "") for p in pieces))
        pieces = [piece for piece in pieces if piece.setting.get(key) == value]
    return pieces


def chosen(bundles: Sequence[Bundle], options: ReadOptions) -> list[Bundle]:
    """With the outputs that --column names, or all. A file that has none of them is left out."""
    # Where two values of one name happen to agree, the run is no fair sample of either.
    ambiguous = dict.fromkeys(name for bundle in bundles for name in bundle.contents.ambiguous)
    results = [_scalars_of(bundle.contents, ambiguous) for bundle in bundles]
    known = scalars.Scalars(results, options)
    every = [p for bundle in bundles for p in bundle.contents.pieces if p.measure not in ambiguous]
    names = dict.fromkeys([p.measure for p in every] + [a for p in every for a in p.aliases])
    plain = {name.casefold() for name in names}
    unknown = (name for name in options.column if name.strip().casefold() not in plain)
    formulas = {name: terms for name in unknown if (terms := known.formula(name))}
    asked = (name for name in options.column if name not in formulas)
    wanted = {choose("column", name, [*names, *ambiguous]) for name in asked}

    ids = [] if options.column else _ids(dict.fromkeys(piece.measure for piece in every))

    def is_wanted(each: Piece | Result) -> bool:
        named = bool(wanted & {each.measure, *each.aliases})
        return named if options.column else each.measure not in ids

    apart = {
        measure
        for measure, result in known.known.items()
        if any(result.module in name for name in wanted & {measure, *result.aliases})
    }
    found = []
    for bundle, own in zip(bundles, results, strict=True):
        pieces = known.pieces(filter(is_wanted, own), apart)
        pieces += [
            p for name, terms in formulas.items() for p in scalars.evaluated(name, terms, own)
        ]
        if not bundle.contents.scalars:
            pieces = list(filter(is_wanted, bundle.contents.pieces))
        found.append(replace(bundle, contents=replace(bundle.contents, pieces=pieces)))
    kept = [bundle for bundle in found if bundle.contents.pieces]
    notes = [f"{name} is {scalars.described(terms)}." for name, terms in formulas.items()]
    families = set(known.families.values())
    shown = (p.measure for bundle in kept for p in bundle.contents.pieces)
    if family := next((name for name in shown if name in families and name not in formulas), None):
        member = next(measure for measure, own in known.families.items() if own == family)
        notes.append(
            f"Modules marked [*] are taken together; --column {shell.quoted(member)} gives one."
        )
    notes += [f"Not analysed, since they are named as ids: {listed(ids)}."] * bool(ids)
    if ambiguous:
        notes.append(f"Left out, since one run gives each several values: {listed(ambiguous)}.")
    if not kept:
        if ambiguous:
            raise InputError(notes[-1])
        return found
    if len(kept) < len(found):
        idle = listed(bundle.file for bundle in found if not bundle.contents.pieces)
        notes.append(f"Passed over, with no values of these outputs: {idle}.")
    first = kept[0].contents
    return [replace(kept[0], contents=replace(first, notes=(*first.notes, *notes))), *kept[1:]]


def _ids(measures: Collection[str]) -> list[str]:
    """Such as studentID:vector, unless there is nothing else."""
    found = [name for name in measures if words(name.partition(":")[0]).endswith(" id")]
    return found if len(found) < len(measures) else []


def _scalars_of(contents: Contents, ambiguous: Collection[str]) -> list[Result]:
    """Those of the settings that --where has left."""
    settings = {tuple(piece.setting.items()) for piece in contents.pieces}
    own = (result for result in contents.scalars if result.measure not in ambiguous)
    return [result for result in own if tuple(result.setting.items()) in settings]


def pooled(bundles: Sequence[Bundle], options: ReadOptions) -> tuple[list[Bundle], ReadOptions]:
    """Without the parameters that --replication names, and the options that are left to obey."""
    named = {name.removeprefix("$") for name in options.replications}
    runs = {n for n in named if any(n in p.setting for own in bundles for p in own.contents.pieces)}
    if not runs:
        return list(bundles), options

    def as_runs(bundle: Bundle) -> Bundle:
        pieces = [
            replace(p, setting={key: own for key, own in p.setting.items() if key not in runs})
            for p in bundle.contents.pieces
        ]
        notes = (*bundle.contents.notes, f"Each value of {listed(sorted(runs))} is a run.")
        return replace(bundle, contents=replace(bundle.contents, pieces=pieces, notes=notes))

    others = [name for name in options.replications if name.removeprefix("$") not in runs]
    return list(map(as_runs, bundles)), replace(options, replication=",".join(others) or None)


def related(
    bundles: Sequence[Bundle], options: ReadOptions, *, comparing: bool
) -> tuple[list[Piece], Layout]:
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
        return [piece for pieces in located for piece in pieces], Layout("series")
    table, added = stacked(sheets, options)
    by = tuple(name for name in options.by if name in (*added, NONE))
    replication = options.replication
    for name in options.replications[-1:]:
        choose("part of the files' names", name, added)
    own = ReadOptions(files_are=options.files_are, by=by, replication=replication)
    understood = Survey(Long(table, added), own, comparing=comparing).files_only()
    layout = _of_files(understood.layout, added)
    roles = {column.name: column.role for column in layout.columns}
    firsts = np.cumsum([0, *(len(sheet.table) for sheet in sheets)]).tolist()
    runs: dict[tuple[object, ...], list[Piece]] = {}
    for pieces, first in zip(located, firsts, strict=False):
        labels = {name: table[name].label(first) for name in added}
        apart = {name: labels[name] for name in layout.key.settings}
        called = {n: c.called[int(c.values[first])] for n in apart if (c := table[n]).called}
        run = tuple(label for name, label in labels.items() if roles[name] != "part")
        seen: dict[str, int] = {}
        for piece in pieces:
            seen[_key(piece)] = place = seen.get(_key(piece), 0) + 1
            named = replace(piece, setting={**apart, **piece.setting}, called=called)
            runs.setdefault((run, _key(piece), place), []).append(named)
    return [_continued(parts) for parts in runs.values()], layout


def _of_files(layout: Layout, added: Collection[str]) -> Layout:
    """The table only stood in for the series, so all that is kept is what the files are."""
    trace = [firing for firing in layout.trace if firing.values.get("name") in added]
    places = {id(firing): place for place, firing in enumerate(trace)}
    columns = (
        replace(column, firings=tuple(places[id(layout.trace[place])] for place in column.firings))
        for column in layout.columns
        if column.name in added
    )
    by = tuple(name for name in layout.options.by if name in added)
    options = ReadOptions(files_are=layout.options.files_are, by=by)
    key = Key(settings=tuple(name for name in layout.key.settings if name in added))
    return Layout("series", tuple(columns), options, tuple(trace), layout.doubts, key)


def unheeded(pieces: Sequence[Piece], layout: Layout, options: ReadOptions) -> list[str]:
    """--by may name what the format keeps apart already. It cannot pool the rest."""
    if options.replication and not layout.columns:
        raise InputError("this format has its own times, runs and measures. Drop --replication.")
    values: dict[str, set[str]] = {column.name: set() for column in layout.columns}
    for key, value in (item for piece in pieces for item in piece.setting.items()):
        values.setdefault(key, set()).add(value)
    named = {choose("setting", name, values) for name in options.by if name != NONE}
    others = [key for key, own in values.items() if len(own) > 1 and key not in named]
    note = f"--by cannot pool what this format keeps apart: {listed(others)}."
    unnamed = [key for key in others if key.isdigit() and all(map(str.isdigit, values[key]))]
    return [note] * bool(options.by and others) + [
        f"The parameter ${key} has no name. If it is the seed, give --replication {key}."
        for key in unnamed
    ]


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
