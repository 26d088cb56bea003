"""Joins files and sheets with the same titles. What varies in their names becomes columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from advisor.errors import InputError
from advisor.layout.filenames import Part, parts
from advisor.readers.aside import Aside
from advisor.readers.joining import PART, joined
from advisor.readers.table import Column, Table, words_column
from knowledge.layout.names import hint
from reports.record.options import ReadOptions

_KEYS = ("run", "seed", "iteration", "clock", "tick", "calendar", "arrival", "setting", "measure")


@dataclass(frozen=True, eq=False)
class Sheet:
    """One table as it was read."""

    table: Table
    file: str  # as the user is told
    label: str  # as a setting would be called
    what: str = "file"


@dataclass(frozen=True)
class Added:
    """A column that is not in the file."""

    what: str  # where its values come from: "file", "sheet", "title" or "block"
    part: Part | None = None


def alike(sheets: Sequence[Sheet]) -> list[list[Sheet]]:
    """Groups of tables with the same titles. An output that is empty in one makes no difference."""
    groups: list[tuple[set[str], list[Sheet]]] = []
    for sheet in sheets:
        own = {column.name.casefold() for column in sheet.table.columns} - {PART}
        for titles, members in groups:
            nested = (own <= titles or titles <= own) and not sheet.table.headerless
            if own == titles or (nested and not any(hint(t) in _KEYS for t in own ^ titles)):
                titles |= own
                members.append(sheet)
                break
        else:
            groups.append((own, [sheet]))
    return [members for _, members in groups]


def unused_name(wanted: str, taken: Collection[str]) -> str:
    known = {name.casefold() for name in taken}
    names = (wanted, *(f"{wanted} {count}" for count in range(2, len(known) + 2)))
    return next(name for name in names if name.casefold() not in known)


def stacked(sheets: Sequence[Sheet], options: ReadOptions) -> tuple[Table, dict[str, Added]]:
    table = sheets[0].table if len(sheets) == 1 else joined([sheet.table for sheet in sheets])
    added = {PART: Added("block")} if PART in table else {}
    if len(sheets) == 1:
        return table, added
    sizes, what = [len(sheet.table) for sheet in sheets], sheets[0].what
    named: dict[str, Part] = {}
    labels = [sheet.label for sheet in sheets]
    for wanted, part, released in _named_parts(labels, what, options):
        name = unused_name(wanted, [column.name for column in table.columns])
        table = table.adding(column_of(name, part, sizes, released))
        named[name], added[name] = part, Added(what, part)
    asides = tuple(
        _labelled(aside, {name: part.labels[place] for name, part in named.items()})
        for place, sheet in enumerate(sheets)
        for aside in sheet.table.asides
    )
    files = words_column("", [sheet.file for sheet in sheets], sizes)
    return replace(table, asides=asides, files=files), added


def _labelled(aside: Aside, labels: dict[str, str]) -> Aside:
    added = (words_column(name, [label], aside.count) for name, label in labels.items())
    return replace(aside, columns=(*aside.columns, *added)) if aside.columns else aside


def column_of(name: str, part: Part, sizes: Sequence[int], called: Sequence[str] = ()) -> Column:
    """The values of a named factor are put in order of size. `called` is as in `Column`."""
    by_size = part.word and name.startswith(part.word) and part.numbers
    order = np.argsort(part.numbers, kind="stable") if by_size else range(len(part.labels))
    places = {part.labels[place]: place for place in order}
    codes = {label: float(code) for code, label in enumerate(places)}
    return Column(
        name,
        np.repeat([codes[label] for label in part.labels], sizes),
        words=tuple(places),
        called=tuple(called[place] for place in places.values()) if called else (),
    )


def _named_parts(
    names: list[str], what: str, options: ReadOptions
) -> list[tuple[str, Part, Sequence[str]]]:
    """A part is named by the word beside it. The whole name is "file", and all but the number of
    the run is "group". Results keep those two in their names wherever they have always had them."""
    if len(set(names)) < len(names):  # one file given twice
        places = range(1, len(names) + 1)
        return [(what, Part([f"{n} ({i})" for i, n in enumerate(names, 1)], places), ())]
    chosen = (*options.by, *(condition.partition("=")[0].strip() for condition in options.where))
    found, stated = parts(names), {*chosen, *options.replications, options.measure}
    counted = sorted((p for p in found if p.without), key=lambda part: part.named == "run")
    run = counted[-1] if counted and len(found) > 1 else None
    by_word = any(part.word in stated for part in found)
    if options.files_are == "groups" and not run:
        raise InputError(
            "the files' names do not fall into groups, as base_1, base_2, new_1 and new_2 do. "
            "Rename them, or give --files-are runs or --files-are settings."
        )
    if run and options.files_are == "groups":
        return [("group", Part(run.without), ()), (what, run, ())]
    short = [name.rpartition("/")[2] for name in names]
    names = short if len(set(short)) == len(names) else names
    whole = options.files_are == "settings" or (what in chosen and "group" not in stated)
    if whole and not by_word:
        return [(what, replace(found[0], labels=names) if len(found) == 1 else Part(names), ())]
    others = [part for part in found if part is not run or run.named != "run"]
    shared, called = (run.without, "group") if run and len(found) == 2 else (names, what)
    bare = run and len(found) == 2 and (run.named == "run" or not run.word)
    named: list[tuple[str, Part, Sequence[str]]] = []
    for part in found:
        if len(found) == 1 and not (part.word and part.without):
            named.append((what, replace(part, labels=names), ()))
        elif not part.without:
            group = replace(part, labels=shared) if bare else part
            named.append(("group", group, ()))
        else:
            is_run = part.named == "run" and what in stated
            telling = part.named == "setting" or any(number % 1 for number in part.numbers)
            released = [f"{called}={name}" for name in shared if telling and others == [part]]
            unnamed = what if run in (None, part) else "group"
            named.append((what if is_run else part.word or unnamed, part, released))
    return named
