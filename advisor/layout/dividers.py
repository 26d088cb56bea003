"""Measures what divides the rows, for the rules to call runs, settings or parts of one run.

A column of the file, a part of the files' names and the blocks of rows are all measured alike.
"""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from advisor.layout import contrasts
from advisor.layout.draft import LABELS, SETTINGS, Draft
from advisor.layout.partition import Partition
from advisor.layout.profile import Profile, unround_size
from estimators.diagnostics.groups import evenly_spaced
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.layout import facts
from knowledge.layout.names import is_plural

_ADDRESS = re.compile(r"\d+(\.\d+){3}(:\d+)?|.+\[\d+\].*")


def numbering(draft: Draft, name: str) -> facts.Numbering:
    """What a label's name and values show by themselves."""
    profile, added = draft.profiles[name], draft.added.get(name)
    part = added.part if added else None
    numbers = np.unique(part.numbers) if part else profile.distinct
    named, word = (part.named, part.word) if part else ("" if added else profile.named, name)
    coded = bool(np.isnan(numbers).any()) or (profile.numbered and profile.levels > T.MOST_WORDS)
    # Among the numbers there may be words, as in none, 1, 2.
    spelt = not part and bool(profile.names.words) and profile.levels > len(numbers)
    numbers = numbers[:0] if spelt or np.isnan(numbers).any() else numbers
    whole = len(numbers) > 0 and not np.any(numbers % 1)
    return facts.Numbering(
        name=name,
        what=added.what if added else "column",
        named=named,
        plural=bool(part) and is_plural(word),
        values="codes" if coded else "whole" if whole else "fractions" if len(numbers) else "words",
        levels=profile.levels,
        rows=draft.rows,
        least=float(numbers[0]) if whole else 0.0,
        fill=len(numbers) / float(np.ptp(numbers) + 1) if whole else 0.0,
        regular=whole and _are_regular(numbers),
        size=unround_size(numbers) if whole and not profile.measured else 0.0,
    )


def _are_regular(numbers: Array) -> bool:
    scales = [numbers, *([np.log(numbers)] if numbers[0] > 0 else [])]
    stepped = len(numbers) > 2 and any(evenly_spaced(np.diff(scale)) for scale in scales)
    return stepped or not np.any(numbers % 5)


def members(draft: Draft) -> Iterator[facts.Members]:
    """With no clock, a column that tells apart the rows of each run."""
    runs, labels = draft.run_labels(), draft.having(*LABELS)
    if not runs or draft.first("clock", "counter") or draft.rows > T.LARGE_TABLE:
        return
    texts = [profile.name for profile in draft.free() if profile.text]
    for name in (*draft.having("entity", "label"), *texts):
        profile, others = draft.profiles[name], draft.by(own for own in labels if own != name)
        if (
            name in (*runs, *draft.added)
            or others.is_key
            or not (others * profile.partition).is_key
        ):
            continue
        addresses = bool(profile.labels) and all(map(_ADDRESS.fullmatch, profile.labels))
        yield facts.Members(
            name=name,
            named="member" if addresses else profile.named,
            numbered=profile.numbered,
            together=others.order is None,
            evenness=others.evenness,
            repeats=profile.repeats,
        )


def next_divider(draft: Draft, stated: Mapping[str, str], *, comparing: bool) -> Iterator[Fact]:
    """The facts on one label. Settings go first, then runs, then numbers, blocks and files."""

    def turn(name: str) -> tuple[int, ...]:
        sign, added = stated.get(name) or draft.sign(name), draft.added.get(name)
        place = {"block": 1, "file": 2, "sheet": 2}.get(added.what if added else "", 0)
        profile = draft.profiles[name]
        if not sign and profile.named == "setting" and profile.levels == draft.rows:
            return (2,)  # it may only number the designs, which shows once the rest are judged
        return (0, place) if sign in SETTINGS else (1, place, sign != "run")

    labels = sorted(draft.having("label"), key=turn)
    name, rivals = labels[0], 0
    if turn(name) == (1, 0, True):
        name, rivals = _likeliest_numbering(draft, [n for n in labels if turn(n) == turn(name)])
    profile, added, files = draft.profiles[name], draft.added.get(name), draft.files
    strata, several = _strata(draft, name), _holds_several(draft, name)
    parts = strata * profile.partition
    varies = parts.count > strata.count
    least_gap, widest_gap = _gaps(draft, parts, strata) if varies else (None, None)
    runs = [n for n in draft.having("run") if n not in draft.added or draft.added[n].part]
    runs = draft.run_labels() if turn(name)[0] == 0 else runs  # those are judged after it
    numbered = strata * draft.by(runs)
    each = (strata * draft.profiles[run].partition for run in runs)
    repeats = any((own * parts).count * T.MOSTLY_RISING >= own.count for own in each)
    others = draft.by(other for other in draft.having(*LABELS) if other != name)
    clock, short = draft.first("clock", "counter"), draft.rows <= parts.count * T.MOST_TALLIED
    own = numbering(draft, name)
    yield facts.Divider(
        name=name,
        what=added.what if added else "column",
        count=int(np.bincount(strata.at(parts.firsts)).max()) if varies else profile.levels,
        sign=draft.sign(name),
        **{field: own[field] for field in ("named", "values", "size")},
        stated=stated.get(name, ""),
        varies=varies,
        several=several,
        repeats=varies and repeats,
        told_apart=bool(runs) and numbered.determines(parts),
        keys_results=draft.is_keyed and bool(draft.run_labels()) and not others.is_key,
        least_gap=least_gap,
        widest_gap=widest_gap,
        clock=_clock_kind(clock),
        throughout=profile.partition.count == parts.count and strata.count > 1,
        own_clocks=not short or (clock is not None and not (strata * clock.partition).is_key),
        rows_each=draft.rows / parts.count,
        within=strata.count > 1,
        own_words=added is not None and _has_own_words(draft, name),
        agents=not added and clock is not None and parts.order is not None,
        compared=comparing and not draft.having("setting") and labels[1:] == [],
        in_every_file=profile.text
        and (files * profile.partition).count == files.count * profile.partition.count,
    )
    yield contrasts.contrast(draft, name, strata, several, rivals, asked=name in stated)
    if varies and not added and name not in stated and draft.sign(name) != "run":
        yield from contrasts.interleaving(draft, name, others)
        yield from () if several else contrasts.lockstep(draft, name, strata)


def _likeliest_numbering(draft: Draft, names: list[str]) -> tuple[str, int]:
    """The one that explains least, with the number of others that explain nothing either.

    One that fixes another, as a number counting on through all runs does, has to wait for it.
    """
    settings = draft.settings
    parts = {name: settings * draft.profiles[name].partition for name in names}
    coarse = [
        name
        for name, own in parts.items()
        if not any(own.count > other.count and own.determines(other) for other in parts.values())
    ]
    if several := [name for name in coarse if _holds_several(draft, name)]:
        return several[0], 0
    tests = {name: contrasts.contrast(draft, name, _strata(draft, name)) for name in coarse}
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
    return (draft.rows if draft.given_as_results else draft.cells.count) > parts.count


def _has_own_words(draft: Draft, name: str) -> bool:
    worded = (draft.profiles[own] for own in draft.having("ignored") if draft.profiles[own].text)
    few = (
        p for p in worded if draft.profiles[name].levels < p.levels <= T.MOST_WORDS and p.repeats
    )
    return any(draft.fix([profile.name], draft.profiles[name]) for profile in few)


def _clock_kind(clock: Profile | None) -> str:
    """Times of "arrival", other "model" time, a "dated" one, a bare "counter", or ""."""
    if clock is None or not len(clock.distinct):
        return ""
    if clock.column.dated or clock.distinct[0] > T.EPOCH:
        return "dated"
    if clock.whole and clock.named in ("", "counter", "iteration", "index", "numbering"):
        return "counter"
    return "arrival" if clock.named == "arrival" else "model"


def _gaps(draft: Draft, parts: Partition, strata: Partition) -> tuple[float | None, float | None]:
    """The least and the widest from one part's end to the next one's start, over its duration."""
    clock = draft.first("clock", "counter")
    if clock is None or parts.count * 2 > draft.rows:
        return None, None
    begins, ends = (parts.reduced(end, clock.column.values) / 2 for end in (np.fmin, np.fmax))
    layers = strata.at(parts.firsts)
    order = np.lexsort((begins, layers))
    with np.errstate(all="ignore"):
        gaps = (begins[order][1:] - ends[order][:-1]) / (ends - begins)[order][:-1]
    gaps = np.nan_to_num(gaps[np.diff(layers[order]) == 0], nan=-1, posinf=-1, neginf=-1)
    return float(gaps.min()), float(gaps.max())
