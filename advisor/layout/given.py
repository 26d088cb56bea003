"""What the user's options and the file's format say about a table, as facts."""

from collections.abc import Iterator, Sequence

import numpy as np

from advisor.errors import InputError, listed
from advisor.layout import key, restarts
from advisor.layout.draft import LABELS, Draft
from knowledge.compat import Fact
from knowledge.layout import facts
from reports.record.options import ACROSS, MEANINGS, NONE, ReadOptions

BLOCK = "block"


def stated_roles(draft: Draft, options: ReadOptions) -> dict[str, str]:
    """By column. The parts of the files' names and the blocks can be named as if they were."""
    table, roles = draft.table, {}
    whole = options.replications[:1]
    given = [
        *((name, "setting") for name in options.by),
        *((n, "run") for n in (whole if all(map(table.has, whole)) else options.replications[1:])),
        *((name, "run") for name in whole if "," not in name),
        (options.time, "clock"),
        (options.measure, "measure"),
        (options.agent, "agent"),
        (options.weight, "weight"),
        *((name, "input") for name in options.inputs),
        *((name, "output") for name in options.column),
    ]
    for name, role in given:
        if name == BLOCK and not table.has(name) and role in MEANINGS.values():
            roles[name] = role
        elif name and (name not in (NONE, ACROSS) or name in table or role == "output"):
            found = (
                table.numeric(name)
                if role in ("clock", "weight", "input", "output")
                else table[name]
            ).name
            if {roles.setdefault(found, role), role} == {"setting", "measure"}:
                roles[found] = "measure"
            elif roles[found] != role:
                raise InputError(
                    f"{found} is given both as the {roles[found]} and as the {role}. Choose one."
                )
    return roles


def stated_meanings(
    draft: Draft, options: ReadOptions, roles: dict[str, str], *, comparing: bool
) -> dict[str, str]:
    """For each divider whose meaning is given: a run column, the blocks, a part of the names."""
    declared = draft.table.roles
    meanings = {name: role for name, role in roles.items() if role == "run" or name in draft.added}
    if not options.replication and declared.replication:
        meanings[declared.replication] = "run"
    files = options.files_are or (declared.files_are_runs and not comparing and "runs")
    for name, added in draft.added.items():
        if added.what == "block":
            meaning = MEANINGS.get(options.blocks_are or "") or roles.get(BLOCK)
            meaning = meaning or ("part" if options.replication == NONE else None)
        elif added.what == "title":
            runs = "run" if ACROSS in options.replications else None
            meaning = "setting" if ACROSS in options.by else runs
        elif files == "groups":
            meaning = "run" if added.part and added.part.numbers else "setting"
        else:
            meaning = MEANINGS.get(files or "", "pool" if options.by == (NONE,) else None)
        if meaning:
            meanings.setdefault(name, meaning)
    return meanings


def given_facts(draft: Draft, options: ReadOptions, roles: dict[str, str]) -> Iterator[Fact]:
    table, declared = draft.table, draft.table.roles
    own = {name: role for name, role in roles.items() if name in table and name not in draft.added}
    yield from (facts.Stated(name=name, role=role) for name, role in own.items())
    # Naming only subgroups, or parts of the files' names, says nothing of the other settings.
    open_ones = {*draft.those(facts.Subgroup), *draft.added, BLOCK, ACROSS}
    closed = {
        "setting": any((table[n].name if table.has(n) else n) not in open_ones for n in options.by),
        "further setting": NONE in options.by,
        "run": any(name not in (*draft.added, BLOCK) for name in options.replications[-1:]),
        "block": options.replication == NONE and NONE not in table and not options.blocks_are,
        "clock": options.time or declared.time,
        "weight": options.weight or declared.outputs,
        "measure": options.measure,
        "input": options.inputs or options.column,
        "output": options.column or declared.outputs,
    }
    yield from (facts.Closed(role=role) for role, shut in closed.items() if shut)
    # One from the files' names cannot change within a run.
    capacity = options.capacity and table.has(options.capacity) and table[options.capacity].name
    if capacity and capacity not in draft.added:
        yield facts.Capacity(name=capacity)
    varying = {name for name, profile in draft.profiles.items() if profile.levels > 1}
    settings = [name for name in (*declared.also_by, *(declared.by or ())) if name in varying]
    by_role: dict[str, Sequence[str | None]] = {
        "clock": [] if options.time else [declared.time],
        "run": [] if options.replication else [declared.replication],
        # A setting that the user leaves out still parts the rows, and is checked.
        "label" if closed["setting"] else "setting": [] if is_whole(options) else settings,
        "measure": [declared.measure],
        "agent": [] if options.agent or options.time not in (None, NONE) else [declared.agent],
        "spare" if options.column else "output": list(declared.outputs or ()),
        "input": [] if options.inputs else declared.inputs,
        "ignored": declared.ignored,
    }
    if declared.by is not None and declared.outputs:
        taken = {name for names in by_role.values() for name in names}
        taken |= {declared.replication, *settings}
        by_role["ignored"] = [name for name in draft.profiles if name in varying - taken]
    for role, given in by_role.items():
        names = tuple(n for n in given if n and n in table and n not in (*own, *draft.added))
        if names:
            yield facts.Declared(names=names, shown=listed(names), role=role, format=table.layout)


def is_whole(options: ReadOptions) -> bool:
    """Whether they give the outputs, the clock, the runs and the settings."""
    return bool(options.column and options.time and options.replication and options.by)


def statement(draft: Draft, options: ReadOptions) -> Iterator[facts.Statement]:
    """Whether roles that were all stated leave anything in the rows unexplained."""
    if is_whole(options) and draft.is_closed("setting"):
        names = tuple(profile.name for profile in draft.free())
        crossing = key.best_crossing(draft)
        explained = options.blocks_are or BLOCK in (*options.by, *options.replications)
        yield facts.Statement(
            names=names,
            restarts=not explained and restarts.find(draft) is not None,
            dispersion=crossing["dispersion"] if crossing else 1.0,
            chance=crossing["chance"] if crossing else 1.0,
        )


def filled_down(draft: Draft) -> None:
    """A label that is written once for a block of rows holds for them all."""
    worded = [p.name for p in draft.free() if p.text and p.named != "happening"]
    for name in (*draft.having(*LABELS), *worded):
        blank = draft.profiles[name].names.blanks()
        if 2 * np.count_nonzero(blank) >= len(blank) > 1 and not blank[0] and blank[1]:
            above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
            draft.replace_table(draft.table.replacing(draft.table[name].take(above)))
