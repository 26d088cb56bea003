"""The options that state a layout: to reproduce a reading, or to answer a doubt."""

from collections.abc import Mapping

import numpy as np

from advisor.errors import Choice, Question
from advisor.layout.checks import run_order
from advisor.layout.draft import Draft
from advisor.layout.given import ACROSS
from advisor.layout.order import clock_of
from advisor.layout.profile import Profile
from advisor.records.options import MEANINGS, NONE, ReadOptions
from knowledge.layout import facts
from knowledge.thresholds import FULL_GRID
from knowledge.trace import Firing

_PLURALS = {role: plural for plural, role in MEANINGS.items()}


def stating(draft: Draft) -> ReadOptions:
    """Every role but the outputs', so that nothing is left to be inferred."""
    results = draft.consultation.last(facts.Row, "row") == "result"
    runs = [name for name in run_order(draft) if name not in draft.added]
    finest = max(runs, key=lambda n: (draft.settings * draft.by([n])).count, default=None)
    sources = _sources(draft, draft.roles)
    if any(fact["stem"] == "value" for fact in draft.consultation.all(facts.Across)):
        finest = finest or ACROSS
    clock = clock_of(draft)
    return ReadOptions(
        time=clock.name if clock and not (results and draft.has_results) else NONE,
        replication=finest or (None if "blocks_are" in sources or draft.having("run") else NONE),
        by=_own_settings(draft) or (NONE,),
        measure=next(iter(draft.having("measure")), None),
        agent=next(iter(draft.having("agent")), None),
        weight=next(iter(draft.having("weight")), None),
        files_are=sources.get("files_are"),
        blocks_are=sources.get("blocks_are"),
    )


def _own_settings(draft: Draft) -> tuple[str, ...]:
    return tuple(name for name in draft.having("setting") if name not in draft.added)


def _sources(draft: Draft, roles: Mapping[str, str]) -> dict[str, str]:
    """--files-are and --blocks-are, as far as they are decided."""
    found = {}
    for name, added in draft.added.items():
        if roles[name] != "label" and not added.grouping:
            found["blocks_are" if added.what == "block" else "files_are"] = _PLURALS.get(
                roles[name], "runs"
            )
    grouped = any(
        added.grouping and roles[name] == "setting" for name, added in draft.added.items()
    )
    return found | ({"files_are": "groups"} if grouped and found.get("files_are") == "runs" else {})


def question(draft: Draft, unsure: facts.Unsure, firing: Firing) -> Question:
    choices = [
        Choice(label, _answer(draft, unsure["name"] or label, role))
        for label, role in unsure["choices"]
    ]
    return Question(" ".join(filter(None, [firing.finding, unsure["question"]])), choices)


def _answer(draft: Draft, name: str, role: str) -> dict[str, str | tuple[str, ...]]:
    if added := draft.added.get(name):
        option = "blocks_are" if added.what == "block" else "files_are"
        return {option: _sources(draft, draft.roles | {name: role})[option]}
    settings = _own_settings(draft)
    if role == "setting":
        return {"by": tuple(dict.fromkeys([*settings, name, *_crossed_with(draft, name)]))}
    if role == "outcome" and name in (outputs := draft.having("output")):
        return {"column": tuple(outputs)}
    if role in ("outcome", "ignored"):
        return {"by": settings or (NONE,), **_sources(draft, draft.roles)}
    if role in ("column", "stamps"):
        return {role: (name,)}
    if role == "output":
        return {"weight": NONE}
    return {"replication" if role == "run" else role: name}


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
        return bool(usual >= FULL_GRID * own.count * profile.levels)

    crossed = [p for p in draft.free() if p.name != name and is_crossed(p)]
    numbered = [] if draft.run_labels() else [p for p in crossed if not p.text and p.is_range]
    runs = max(numbered, key=lambda profile: profile.levels, default=None)
    return [profile.name for profile in crossed if profile is not runs]
