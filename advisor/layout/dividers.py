"""Measures what divides a setting's rows, for the rules to call runs, settings or parts."""

from collections.abc import Iterator, Mapping

import numpy as np

from advisor.layout import contrasts
from advisor.layout.draft import SETTINGS, Draft
from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.layout import facts

_PAUSE = 0.1  # of a part's duration; a longer gap in a calendar is a new run
_WORDS, _RUNS, _NUMBERS, _BLOCKS, _FILES, _GROUPS = range(6)  # the order of settling them


def next_divider(draft: Draft, stated: Mapping[str, str], *, comparing: bool) -> Iterator[Fact]:
    """The facts on one label. Plain settings go first, then runs, then blocks, then files."""
    labels = draft.having("label")
    name = min(labels, key=lambda label: _turn(draft, label, stated))
    rivals = 0
    if _turn(draft, name, stated) == _NUMBERS:
        name, rivals = _likeliest_numbering(
            draft, [label for label in labels if _turn(draft, label, stated) == _NUMBERS]
        )
    strata, own = _strata(draft, name), draft.profiles[name].partition
    parts, several = strata * own, _holds_several(draft, name)
    varies = parts.count > strata.count
    carries_on, overlap = _succession(draft, parts, strata) if varies else (False, False)
    repeats = varies and _repeats_runs(draft, name, strata)
    added, profile, files = draft.added.get(name), draft.profiles[name], draft.files
    clock, short = draft.first("clock", "counter"), draft.rows <= parts.count * T.MOST_TALLIED
    yield facts.Divider(
        name=name,
        what=added.what if added else "column",
        count=int(np.bincount(strata.at(parts.firsts)).max()) if varies else own.count,
        naming=draft.naming(name),
        stated=stated.get(name, ""),
        varies=varies,
        several=several,
        repeats=repeats,
        needed=overlap or (repeats and draft.has_results) or _repeats_results(draft, name),
        carries_on=carries_on,
        clock=_clock_kind(clock),
        throughout=own.count == parts.count and strata.count > 1,
        own_clocks=not short or (clock is not None and not (strata * clock.partition).is_key),
        rows_each=draft.rows / parts.count,
        compared=comparing and not draft.having("setting") and _is_outermost(draft, name),
        in_every_file=profile.text and (files * own).count == files.count * own.count,
    )
    yield contrasts.contrast(draft, name, strata, several=several, rivals=rivals)
    if varies and not several and not added and draft.naming(name) != "run":
        yield from contrasts.lockstep(draft, name, strata)


def _turn(draft: Draft, name: str, stated: Mapping[str, str]) -> int:
    if added := draft.added.get(name):
        if added.what == "block":
            return _BLOCKS
        return _GROUPS if added.grouping else _FILES
    naming = "run" if name in stated else draft.naming(name)
    return {"run": _RUNS, "numbers": _NUMBERS}.get(naming, _WORDS)


def _is_outermost(draft: Draft, name: str) -> bool:
    return not any(added.grouping for other, added in draft.added.items() if other != name)


def _likeliest_numbering(draft: Draft, names: list[str]) -> tuple[str, int]:
    """The one that explains least, with the number of others that explain nothing either.

    One that fixes another, as a number counting on through all runs does, has to wait for it.
    """
    settings = draft.settings
    parts = {name: settings * draft.profiles[name].partition for name in names}
    coarse = [
        name
        for name in names
        if not any(
            parts[name].count > other.count and parts[name].determines(other)
            for other in parts.values()
        )
    ]
    if several := [name for name in coarse if _holds_several(draft, name)]:
        return several[0], 0
    tests = {n: contrasts.contrast(draft, n, _strata(draft, n), several=False) for n in coarse}
    quiet = [name for name in coarse if tests[name]["chance"] > T.MODEL_LEVEL]
    many = [name for name in coarse if parts[name].count > T.FEW_LEVELS * settings.count]
    likely = [name for name in quiet if name in many] or many or quiet or coarse
    chosen = max(likely, key=lambda name: parts[name].count)
    return chosen, sum(not parts[chosen].determines(parts[n]) for n in quiet if n in likely)


def _strata(draft: Draft, name: str) -> Partition:
    """The settings, and those undecided labels within which this one still varies."""
    names, own = draft.having(*SETTINGS), draft.profiles[name].partition
    for other in draft.having("label"):
        if other != name and not draft.by([*names, other]).determines(own):
            names.append(other)
    return draft.by(names)


def _holds_several(draft: Draft, name: str) -> bool:
    parts = _strata(draft, name) * draft.profiles[name].partition
    return draft.cells.count > parts.count


def _repeats_runs(draft: Draft, name: str, strata: Partition) -> bool:
    """Whether most runs' numbers are used again in another of its parts."""
    runs = [
        n for n in draft.having("run") if n not in draft.added or draft.added[n].what != "block"
    ]
    numbered = strata * draft.by(runs)
    with_parts = numbered * draft.profiles[name].partition
    return bool(runs) and with_parts.count * T.MOSTLY_RISING >= numbered.count


def _repeats_results(draft: Draft, name: str) -> bool:
    """Whether, in a table of results, it alone tells some rows apart."""
    others = [other for other in draft.having(*SETTINGS, "label", "run") if other != name]
    return draft.has_results and bool(draft.run_labels()) and not draft.by(others).is_key


def _clock_kind(clock: Profile | None) -> str:
    """ "model" time, a "dated" one that may be the wall's, a bare "counter", or ""."""
    if clock is None or not len(clock.distinct):
        return ""
    if clock.column.dated or clock.distinct[0] > T.EPOCH:
        return "dated"
    return (
        "counter"
        if clock.whole and clock.named in ("", "counter", "iteration", "index")
        else "model"
    )


def _succession(draft: Draft, parts: Partition, strata: Partition) -> tuple[bool, bool]:
    """Whether each part begins where another ends, and whether their times overlap."""
    clock = draft.first("clock", "counter")
    if clock is None or parts.count * 2 > draft.rows:
        return False, False
    begins, ends = (parts.reduced(end, clock.column.values) / 2 for end in (np.fmin, np.fmax))
    layers = strata.at(parts.firsts)
    order = np.lexsort((begins, layers))
    neighbours = layers[order][1:] == layers[order][:-1]
    with np.errstate(invalid="ignore"):
        gaps = (begins[order][1:] - ends[order][:-1])[neighbours]
        durations = (ends - begins)[order][:-1][neighbours]
        # A restart often repeats the last few steps, and arrivals logged on departure overlap too.
        follows = (gaps >= -_PAUSE * durations) & (durations > 0)
        if _clock_kind(clock) == "dated":
            follows &= gaps <= _PAUSE * durations
        return bool(follows.all()), bool(np.any(gaps < -_PAUSE * durations))
