"""Measures whether columns hold the points of a sampled design, such as a Latin hypercube.

Its factors do not cross as a grid's do. Each has a value for every point, so they all change
together, and yet none follows from another.
"""

from collections.abc import Iterator
from itertools import combinations, takewhile

import numpy as np

from advisor.errors import listed
from advisor.layout.draft import LABELS, Draft
from advisor.layout.partition import Partition
from advisor.layout.profile import Profile
from knowledge import thresholds as T
from knowledge.layout import facts


def points(draft: Draft) -> Iterator[facts.Points]:
    free = [profile for profile in draft.free() if profile.levels > 1]
    fine = [p for p in free if p.repeats and p.levels >= T.CURVE_LEVELS and not (p.text or p.whole)]
    if len(fine) < 2 or draft.having("clock") or draft.rows > T.LARGE_TABLE:
        return
    # Rounding gives a few points the same value in one factor, but hardly in two.
    groups = draft.by(own.name for own in sorted(fine, key=lambda own: own.levels)[-2:])
    if not 2 <= np.median(groups.sizes) <= T.MOST_SETTINGS:
        return
    factors = _beside_the_outputs(free, groups)
    drawn = [p for p in factors if p in fine and p.levels > T.HALF * groups.count]
    runs = draft.run_labels()
    others = [name for name in draft.having(*LABELS) if name not in runs]
    if len(drawn) < 2 or draft.by(others).determines(groups):
        return
    ranks = [own.column.values[groups.firsts].argsort().argsort() for own in drawn]
    ranks.append(groups.firsts.argsort().argsort())  # a clock follows the order of the rows
    tangles = [abs(np.corrcoef(*pair)[0, 1]) for pair in combinations(ranks, 2)]
    names = tuple(profile.name for profile in factors)
    yield facts.Points(
        names=names,
        shown=listed(names),
        points=groups.count,
        tangle=float(np.median(tangles)),
        evenness=float(np.median(groups.sizes) / groups.sizes.max()),
        repeated=(groups * draft.cells).is_key if runs else None,
        together=len(groups.starts) == groups.count,
        entities=bool(draft.having("entity", "agent")),
    )


def _beside_the_outputs(free: list[Profile], groups: Partition) -> list[Profile]:
    """The columns that the points fix, before the first that they do not or after the last."""
    ends = [
        list(takewhile(lambda own: groups.determines(own.partition), way))
        for way in (free, free[::-1])
    ]
    return [] if len(ends[0]) == len(free) else max(ends[0], ends[1][::-1], key=len)
