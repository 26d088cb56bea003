"""Searches for the columns that, with a run number or a clock, identify each row."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from advisor.errors import listed
from advisor.layout.draft import LABELS, Draft
from advisor.layout.labels import possible_labels
from advisor.layout.order import TIMES, early_rows, ever_falls
from advisor.layout.partition import Partition
from advisor.layout.profile import SAMPLE, Profile
from estimators.diagnostics.groups import (
    chance_of_no_repeat,
    dense,
    dispersion,
)
from knowledge import thresholds as T
from knowledge.layout import facts

_LONGEST_KEY = 6  # columns: a run, a measure and up to four factors
_MOST_KEY_CANDIDATES = 10


def completions(draft: Draft, *, before_clock: bool) -> Iterator[facts.Key]:
    """The fewest columns that, with the labels, give each row a combination of its own.

    Before the clock is known, nothing that could be one may take part.
    """
    repeated = [name for name in draft.having(*LABELS) if draft.profiles[name].levels < draft.rows]
    start = draft.by(repeated)
    candidates = [
        profile
        for profile in possible_labels(draft)
        if profile.rounded and not (before_clock and _might_tell_time(profile))
    ]
    if start.is_key or draft.rows > 10 * SAMPLE:
        return
    candidates = sorted(candidates, key=lambda p: p.partition.sizes.max() / p.partition.sizes.min())
    sets = (
        columns
        for size in range(1, _LONGEST_KEY + 1)
        for columns in combinations(candidates[:_MOST_KEY_CANDIDATES], size)
    )
    tried = 0
    for columns in sets:
        room = math.prod(profile.levels for profile in columns)
        if start.sizes.max() <= room <= draft.rows / start.count / T.ROUGHLY_EVEN:
            tried += 1
            names = tuple(profile.name for profile in columns)
            if draft.by([*repeated, *names]).is_key:
                yield facts.Key(
                    names=names,
                    shown=listed(names),
                    fill=draft.rows / (start.count * room),
                    chance=min(1.0, tried * chance_of_no_repeat(start.sizes, room)),
                    needed=any(name in repeated for name in draft.run_labels()),
                )
                return


def _might_tell_time(profile: Profile) -> bool:
    fine = profile.counts or profile.levels >= T.FEWEST_UNNAMED_TICKS
    return profile.named in TIMES or profile.column.dated or (fine and profile.named != "parameter")


def best_crossing(draft: Draft) -> facts.Crossing | None:
    """The column that is spread most evenly over the repeats of a clock, counter or run."""
    found = [fact for ruler in _rulers(draft) for fact in _crossings(draft, *ruler)]
    return min(found, key=lambda f: (round(f["dispersion"], 1), f["chance"]), default=None)


def _rulers(draft: Draft) -> Iterator[tuple[Profile, str, list[str]]]:
    """Each with its role, and the labels within which it ought to be unique."""
    labels = draft.having(*LABELS, "agent")
    clock, entity = draft.first("clock", "counter"), draft.first("entity")
    if clock:
        yield clock, "clock", labels
    if entity:
        yield entity, "entity", labels
    if not clock and not entity and draft.cells.sizes.max() <= T.MOST_SETTINGS:
        runs = draft.run_labels()
        for name in (name for name in runs if draft.profiles[name].repeats):
            yield draft.profiles[name], "run", [label for label in labels if label not in runs]


def _crossings(
    draft: Draft, ruler: Profile, role: str, within: list[str]
) -> Iterator[facts.Crossing]:
    counters = [draft.profiles[name] for name in draft.having("entity")]
    candidates = [p for p in possible_labels(draft) if p.rounded] + [
        p for p in counters if p.named in ("", "counter") and p.repeats and role == "clock"
    ]
    if (
        not candidates
        or (draft.has_results and role != "run")
        or _only_rises(ruler, draft.by(within))
    ):
        return
    rows = early_rows(ruler)
    strata, marks = draft.by(within).at(rows), ruler.column.take(rows).codes()
    if dense(strata, marks).max() + 1 > T.MOSTLY_RISING * len(rows):
        return
    for profile in candidates:
        found = dispersion(marks, profile.column.take(rows).codes(), strata)
        yield facts.Crossing(
            name=profile.name,
            named=profile.named,
            ruler=ruler.name,
            ruler_role=role,
            dispersion=found.ratio,
            chance=min(1.0, found.p_value * len(candidates)),
        )


def _only_rises(ruler: Profile, cells: Partition) -> bool:
    if ruler.text:
        return False
    values = ruler.column.values
    head = values[:SAMPLE] if cells.order is None else values[cells.order[:SAMPLE]]
    return np.mean(head[1:] != head[:-1]) > T.MOSTLY_RISING and not ever_falls(values, cells)
