"""Measures whether a block of columns holds the points of a design that is no grid.

In a list of settings, each factor has a few values in unequal numbers. In a sample, such as a Latin
hypercube, each has a value for every point, and yet none follows from another.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, takewhile

import numpy as np

from advisor.errors import listed
from advisor.layout.draft import LABELS, Draft
from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from estimators.diagnostics.drawn import rank_correlation
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import TIMES


def points(draft: Draft, *, of_runs: bool = False) -> Iterator[facts.Points | facts.Listed]:
    """`of_runs`: the table has a row for each run of a log."""
    if draft.rows > T.LARGE_TABLE or (draft.having("clock") and not of_runs):
        return
    varying = [profile for profile in draft.free() if profile.levels > 1]
    counted = [p.name for p in varying if p.named == "iteration" and p.is_range]
    free = [profile for profile in varying if profile.name not in counted]
    runs = [*draft.run_labels(), *counted]
    others = [name for name in draft.having(*LABELS) if name not in runs]
    if sampled := _sampled(draft, free, runs, others, of_runs=of_runs):
        yield sampled
    elif numbers := [name for name in runs if draft.profiles[name].repeats]:
        found = (_listed(draft, way, [*others, *numbers]) for way in (free, free[::-1]))
        yield from sorted(filter(None, found), key=lambda own: -own["fill"])[:1]


def _sampled(
    draft: Draft, free: Sequence[Profile], runs: list[str], others: list[str], *, of_runs: bool
) -> facts.Points | None:
    fine = [p for p in free if p.repeats and p.levels >= T.CURVE_LEVELS and not (p.text or p.whole)]
    if not fine:
        return None
    # Rounding gives a few points the same value in one factor, but hardly in two.
    groups = draft.by(own.name for own in sorted(fine, key=lambda own: own.levels)[-2:])
    if not 2 <= np.median(groups.sizes) <= T.MOST_SETTINGS:
        return None
    factors = max(_fixed(free, groups), _fixed(free[::-1], groups)[::-1], key=len)
    drawn = [p for p in factors if p in fine and p.levels > T.HALF * groups.count]
    has_outputs = of_runs or len(factors) < len(free)
    if not drawn or len(factors) < 2 or not has_outputs or draft.by(others).determines(groups):
        return None
    coarse = [own for own in factors if own not in drawn]
    is_a_grid = groups.count >= T.HALF * math.prod(own.levels for own in coarse)
    if (is_a_grid or len(drawn) < 2) and draft.by(own.name for own in coarse).determines(groups):
        return None  # the fractions are worked out from the rest
    values = [own.column.values[groups.firsts] for own in drawn]
    order = groups.firsts.astype(np.float64)  # which a clock follows
    pairs = combinations([*values, order], 2)
    tangles = [abs(rank_correlation(*pair)) for pair in pairs]
    # One that counts the points is only their index.
    names = tuple(p.name for p in factors if not (p.is_range and p.levels == groups.count))
    return facts.Points(
        names=names,
        shown=listed(names),
        points=groups.count,
        tangle=float(np.median(tangles)),
        evenness=float(np.median(groups.sizes) / groups.sizes.max()),
        repeated=of_runs or ((groups * draft.by([*others, *runs])).is_key if runs else None),
        together=of_runs or len(groups.starts) == groups.count or draft.by(runs).is_key,
        entities=not of_runs and bool(draft.having("entity", "agent")),
    )


def _fixed(columns: Sequence[Profile], groups: Partition) -> list[Profile]:
    return list(takewhile(lambda own: groups.determines(own.partition), columns))


def _may_be_a_clock(profile: Profile) -> bool:
    return profile.named in TIMES or (profile.evenly_spaced and profile.levels >= T.FEWEST_TICKS)


def _listed(draft: Draft, free: Sequence[Profile], labels: list[str]) -> facts.Listed | None:
    """The first columns, as far as it takes for no run's number to repeat under them."""
    start = draft.by(labels)
    taken: list[Profile] = []
    for profile in takewhile(lambda own: own.repeats and not _may_be_a_clock(own), free):
        if (start * draft.by(own.name for own in taken)).is_key:
            break
        taken.append(profile)
    groups = draft.by(own.name for own in taken)
    if len(taken) < 2 or not (start * groups).is_key:
        return None
    factors = {own.name: own for own in _fixed(free, groups)}
    names = tuple(name for name in draft.profiles if name in factors)
    whole = (own for own in factors.values() if own.partition.count == groups.count)
    return facts.Listed(
        names=names,
        shown=listed(names),
        points=groups.count,
        crossed=groups.count / math.prod(own.partition.count for own in taken),
        fill=draft.rows / (groups.count * start.count),
        named=any(own.text or own.is_range for own in whole),
    )
