"""Measures the columns that the settings fix: labels, derived parameters, or further factors."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from advisor.layout.draft import SETTINGS, Draft
from advisor.layout.profile import Profile
from knowledge.layout import facts


def dependents(draft: Draft, stated: Mapping[str, str]) -> Iterator[facts.Dependent]:
    """Each setting that the others fix, the least telling first. Then the other such columns."""
    designed = {*stated, *draft.table.roles.designed, *draft.those(facts.Factor)}
    places = {name: place for place, name in enumerate(draft.profiles)}
    open_ones = sorted(
        (name for name in draft.having("setting") if name not in designed),
        key=lambda n: (n not in draft.added, *_telling(draft.profiles[n]), -places[n]),
    )
    yield from _of_settings(draft, open_ones)
    settings, declared = draft.having(*SETTINGS), draft.table.roles.outputs or ()
    if not settings or draft.settings.is_key:
        return
    rest = draft.profiled("output", "spare", "ignored")
    fixed = dict.fromkeys(p for p in rest if p.levels > 1 and draft.fix(settings, p))
    varying = [p for p in rest if p.levels > 1 and p not in fixed]
    first = next((places[p.name] for p in varying if draft.roles[p.name] != "ignored"), -1)
    given = {*draft.added, *stated, *declared}
    for profile in (p for p in fixed if p.name not in given):
        like_one = profile.named == "parameter" or profile.column.once
        leading = places[profile.name] < first or (like_one and first >= 0)
        measured = profile.measured and not profile.column.once
        yield _dependent(draft, profile, settings, leading=leading, measured=measured)
    if draft.having(*SETTINGS) != settings:  # a block may have stood in for a factor
        kept = [name for name in open_ones if name in draft.added and name in settings]
        yield from _of_settings(draft, kept)


def _telling(profile: Profile) -> tuple[bool, int]:
    """A number that is worked out from others has more values than they."""
    return profile.named == "setting", 0 if profile.text or profile.is_range else -profile.levels


def _of_settings(draft: Draft, names: Iterable[str]) -> Iterator[facts.Dependent]:
    for name in names:
        others = [other for other in draft.having(*SETTINGS) if other != name]
        if others and draft.fix(others, profile := draft.profiles[name]):
            yield _dependent(draft, profile, others, leading=True, measured=False)


def _dependent(
    draft: Draft, profile: Profile, settings: Sequence[str], *, leading: bool, measured: bool
) -> facts.Dependent:
    own, others = profile.partition, [draft.profiles[name] for name in settings]
    joint = [(own * other.partition).count for other in others]
    counts = [other.partition.count for other in others]
    is_label = profile.name in draft.added or profile.named == "setting"
    return facts.Dependent(
        name=profile.name,
        role=draft.roles[profile.name],
        leading=leading,
        measured=measured,
        crosses=own.count > 1 and joint == [own.count * count for count in counts],
        evenness=own.evenness,
        label=is_label
        or any(both in (count, own.count) for both, count in zip(joint, counts, strict=True)),
        fill=draft.by(settings).count / math.prod(counts),
        unexplained=_unexplained(draft, profile, others),
    )


def _unexplained(draft: Draft, profile: Profile, others: Sequence[Profile]) -> float:
    """The share of its variance that the best sum, or product of powers, of the others leaves."""
    firsts = draft.by(other.name for other in others).firsts
    numbers = {own: own.column.values[firsts] for own in (profile, *others) if not own.text}
    usable = {p: own for p, own in numbers.items() if np.isfinite(own).all() and own.any()}
    scaled = {p: own / np.abs(own).max() for p, own in usable.items()}
    shares = [1.0]
    for columns in (scaled, {p: np.log(own) for p, own in scaled.items() if own.min() > 0}):
        centred = {p: own - own.mean() for p, own in columns.items()}
        wanted = centred.pop(profile, None)
        if wanted is not None and wanted.any() and 0 < len(centred) < len(firsts) - 1:
            given = np.column_stack(list(centred.values()))
            left = wanted - given @ np.linalg.lstsq(given, wanted)[0]
            shares.append(float(left @ left / (wanted @ wanted)))
    return min(shares)
