"""Writes down the `Layout`, and the options that state it or answer a question about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from advisor.errors import Choice, Question
from advisor.layout.checks import holds_seeds, run_order
from advisor.layout.draft import SETTINGS, Draft
from advisor.layout.judge import Doubt
from advisor.layout.order import clock_of
from advisor.layout.profile import Profile
from advisor.layout.restarts import ever_falls
from advisor.readers.spelling import as_names
from advisor.readers.table import Table
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.trace import Firing
from reports.record.layout import ColumnRole, Key, Layout, RowsLeftOut
from reports.record.options import ACROSS, MEANINGS, NONE, ReadOptions

_PLURALS = {role: plural for plural, role in MEANINGS.items()}
_SHOWN_AS = {"counter": "entity", "agent": "entity"}
_OF_A_COLUMN = (facts.Role, facts.PerRun, facts.Total, facts.Happens)
_MOST_NAMED = 3  # outputs, in the options of an answer
_ROLES = ("setting", "run", "part", "clock", "entity", "output", "measure", "weight", "input")


@dataclass(frozen=True, eq=False)
class Understood:
    """The table's labels are now names."""

    table: Table
    layout: Layout
    doubts: Sequence[Doubt] = ()


def understood(
    draft: Draft, options: ReadOptions, earlier: Sequence[Firing], doubts: Sequence[Doubt]
) -> Understood:
    consultation, key, roles = draft.consultation, _key(draft, options), draft.roles
    trace = (*earlier, *consultation.trace)
    places = {id(firing): place for place, firing in enumerate(trace)}
    reasons: dict[str, list[int]] = {name: [] for name in draft.profiles}
    for fact, firing in consultation.facts:
        if type(fact) in _OF_A_COLUMN and fact["name"] in reasons:
            reasons[fact["name"]].append(places[id(firing)])
    columns = []
    per_run, totals, happening = map(draft.those, (facts.PerRun, facts.Total, facts.Happens))
    for name, own in reasons.items():
        shown = "clock" if name == key.clock else _SHOWN_AS.get(role := roles.get(name, ""), role)
        shown = shown if shown in _ROLES else "ignored"
        marks = name not in draft.added, name in per_run, name in totals, name in happening
        columns.append(ColumnRole(name, "output" if name in totals else shown, tuple(own), *marks))
    whole_rows: dict[tuple[str, str], RowsLeftOut] = {}
    for aside in (aside for aside in draft.table.asides if not aside.only):
        known = whole_rows.get((aside.rule, aside.reason), RowsLeftOut("", "", 0))
        count, missing = known.rows + aside.count, known.missing + aside.missing
        found = RowsLeftOut(aside.rule, aside.reason, count, aside.guessed, missing=missing)
        whole_rows[aside.rule, aside.reason] = found
    layout = Layout(
        row=consultation.last(facts.Row, "row", "series"),
        columns=tuple(columns),
        options=_stating(draft, key, options),
        trace=trace,
        doubts=tuple(consultation.reasons(facts.Failure)),
        key=key,
        rows=draft.rows + sum(each.rows for each in whole_rows.values()),
        left_out=tuple(whole_rows.values()),
    )
    named = [draft.profiles[name].names for name in (*key.runs, *key.implied)]
    for profile in (draft.profiles[name] for name in key.settings):
        named.append(as_names(profile.column) if profile.names is profile.column else profile.names)
    return Understood(draft.table.replacing(*named), layout, doubts)


def _key(draft: Draft, options: ReadOptions) -> Key:
    def one(role: str) -> str:
        return "".join(draft.having(role)[:1])

    leading = [*options.by, *draft.table.roles.also_by]

    def place(name: str) -> tuple[bool, int]:
        """As names give them: what differs between files, the user's or the format's, the rest."""
        by_file = draft.files.determines(draft.profiles[name].partition)
        return not by_file, leading.index(name) if name in leading else len(leading)

    clock, counter, runs = clock_of(draft), draft.first("counter"), run_order(draft)
    # Files that continue each other may be given in any order.
    parts = draft.cells * draft.by(draft.having("part"))
    in_parts = counter and draft.having("part") and not ever_falls(counter.column.values, parts)
    seeds = [n for n in (*runs, *draft.profiles) if n in draft.roles and holds_seeds(draft, n)]
    stamps = next(iter(draft.consultation.all(facts.Stamps)), None)
    subgroups = () if draft.has_results else draft.those(facts.Subgroup)  # a run has but one row
    return Key(
        settings=tuple(sorted(draft.having(*SETTINGS), key=place)),
        runs=tuple(runs),
        clock=clock.name if clock and not draft.consultation.all(facts.RowsAreRuns) else "",
        order=counter.name if counter and in_parts and not clock else "",
        agent=one("agent"),
        weight=one("weight"),
        measure=one("measure"),
        inputs=tuple(draft.having("input")),
        seeds="".join(seeds[:1]),
        subgroups=tuple(name for name in draft.having("setting") if name in subgroups),
        implied=tuple(draft.having("implied")),
        stamps=tuple(stamps[each] for each in ("arrival", "start", "end")) if stamps else (),
        kind=draft.table.roles.kind or draft.consultation.last(facts.Row, "kind"),
    )


def _stating(draft: Draft, key: Key, options: ReadOptions) -> ReadOptions:
    """Every role but the outputs', so that nothing is left to be inferred."""
    sources, declared = _sources(draft), draft.table.roles
    own = [name for name in key.runs if name not in draft.added]
    across = any(draft.added[name].what == "title" for name in key.runs if name in draft.added)
    others = [name for name in key.runs if name in draft.added and "files_are" not in sources]
    runs = ",".join(own or ([ACROSS] if across else others))
    titled = any(draft.added[n].what == "title" for n in key.settings if n in draft.added)
    named = _named_settings(draft)
    # The measure's column is among them only to keep its place in the results' names.
    ordered = [n for n in key.settings if n in named or (n == key.measure != key.settings[-1])]
    by = (*ordered, *([ACROSS] if titled else []))
    closes = any(name not in (*draft.added, *key.subgroups, ACROSS) for name in by)
    kind = None if declared.kind or draft.is_keyed or key.weight else key.kind
    return ReadOptions(
        time=key.clock if key.clock and not draft.is_keyed else NONE,
        replication=runs
        or (draft.consultation.last(facts.Restarts, "name") if key.runs else "")
        or NONE,
        by=by if closes else (*by, NONE),
        kind=kind,
        measure=key.measure or None,
        agent=key.agent or None,
        weight=key.weight or None,
        files_are=sources.get("files_are"),
        blocks_are=sources.get("blocks_are"),
        stamps=tuple(each or NONE for each in key.stamps) if options.derive else (),
        inputs=key.inputs,
        missing=tuple(value for aside in draft.table.asides for value in aside.missing),
    )


def _named_settings(draft: Draft) -> tuple[str, ...]:
    """Those that --by must name: all but what --files-are and --blocks-are state."""
    said = _sources(draft).get("files_are") in ("settings", "groups")
    names = draft.having("setting")
    return tuple(n for n in names if n not in draft.added or (n in draft.of_files and not said))


def _sources(draft: Draft) -> dict[str, str]:
    """--files-are and --blocks-are, as far as they are decided."""
    roles = draft.roles
    blocks = [roles[name] for name, added in draft.added.items() if added.what == "block"]
    found = {"blocks_are": _PLURALS.get(blocks[-1], "runs")} if set(blocks) - {"label"} else {}
    files = {name: roles[name] for name in draft.of_files}
    if list(files.items()) in ([("file", "setting")], [("sheet", "setting")]):
        found["files_are"] = "settings"
    elif list(files.items()) == [("group", "setting"), ("file", "run")]:
        found["files_are"] = "groups"
    elif "label" not in files.values() and (rest := set(files.values()) - {*SETTINGS}):
        found["files_are"] = "parts" if "part" in rest else "runs"
    if draft.having("class"):
        found["blocks_are"] = "parts"
    return found


def question(draft: Draft, unsure: facts.Unsure, firing: Firing) -> Question:
    choices = [
        Choice(label, _answer(draft, unsure["name"] or label, role))
        for label, role in unsure["choices"]
    ]
    return Question(" ".join(filter(None, [firing.finding, unsure["question"]])), choices)


def _answer(draft: Draft, name: str, role: str) -> dict[str, str | tuple[str, ...]]:
    settings = _named_settings(draft)
    if role in ("inputs", "results"):
        drawn = draft.consultation.last(facts.Sampled, "names")
        return {"inputs": drawn if role == "inputs" else (NONE,)}
    if role == "points":
        return {"by": (*settings, *draft.consultation.last(facts.Points, "names"))}
    if added := draft.added.get(name):
        if added.what == "block":
            return {"blocks_are": _PLURALS[role]}
        if added.what != "title" and len(draft.of_files) == 1:
            return {"files_are": _PLURALS[role]}
        parts = [other for other in settings if other in draft.added]
        return {"by": (*parts, name)} if role == "setting" else {"replication": name}
    if role == "setting":
        others = [*_left_of(draft, name), *_crossed_with(draft, name)]
        return {"by": tuple(dict.fromkeys([*settings, name, *others]))}
    outputs = draft.having("output")
    if role == "outcome" and name in outputs and len(outputs) <= _MOST_NAMED:
        return {"column": tuple(outputs)}
    if role in ("outcome", "ignored"):
        return {"by": (*settings, NONE), **_sources(draft)}
    if role in ("column", "stamps"):
        return {role: (name,)}
    if role == "output":
        return {"weight": NONE}
    return {"replication" if role == "run" else role: name}


def _left_of(draft: Draft, name: str) -> list[str]:
    """Results are written after the settings, so a few values before a setting are one too."""
    before = list(takewhile(lambda p: p.name != name, draft.profiles.values()))
    outputs = [p for p in before if draft.roles.get(p.name) in ("output", "spare")]
    few = all(p.levels * T.ROWS_PER_CODE <= draft.rows and not p.measured for p in outputs)
    return [p.name for p in outputs if few and p.levels > 1]


def _crossed_with(draft: Draft, name: str) -> list[str]:
    """Factors not yet found, which --by would pool if it left them out.

    Each of their values comes about equally often with each of this one's. With no column of runs,
    the one that counts highest from 0 or 1 is left to be that.
    """
    own = draft.profiles[name].partition

    def is_crossed(profile: Profile) -> bool:
        if not 1 < profile.levels <= draft.rows / own.count:
            return False
        sizes = (own * profile.partition).sizes
        usual = np.count_nonzero(sizes == np.median(sizes))
        return bool(usual >= T.FULL_GRID * own.count * profile.levels)

    crossed = [p for p in draft.free() if p.name != name and is_crossed(p)]
    numbered = [] if draft.run_labels() else [p for p in crossed if not p.text and p.is_range]
    runs = max(numbered, key=lambda profile: profile.levels, default=None)
    known = [
        n for n in draft.having("label") if draft.sign(n) == "setting" and n not in draft.added
    ]
    return [*known, *(profile.name for profile in crossed if profile is not runs)]
