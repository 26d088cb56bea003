"""Runs that are not like the rest: stuck, or in another regime."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.results import Array, Indices

_LONG_TAILED = 0.3  # skewness; 4 in 5 sets of ten exponential values have more
_FEWEST_ALIKE = 5  # distinct results that can stand for "the rest"
_ROUNDING = 1e-14  # of the largest result


@dataclass(frozen=True)
class Minority:
    members: tuple[int, ...] = ()
    p_value: float = 1.0


_NONE = Minority()


def minority(results: Array, *, floored: bool = False) -> Minority:
    return minorities(results[None, :], floored=floored)[0]


def minorities(rows: Array, *, floored: bool = False) -> list[Minority]:
    """In each row, the results beyond the widest gap, on whichever side stands out more.

    The nearest of them is held against the others: t = (x − x̄)/(s·√(1 + 1/n)), allowing for 2N
    tries. Equal ones count as two such events. A high group must stand out on the log scale too,
    since a long tail leaves wide gaps. If the results may be `floored`, with such a tail above a
    least value, it must stand out from an exponential one as well.
    """
    if rows.shape[1] <= _FEWEST_ALIKE:
        return [_NONE] * len(rows)
    order = np.argsort(rows, axis=1, kind="stable")
    sizes = np.abs(rows).max(axis=1, keepdims=True)
    ordered = np.take_along_axis(rows, order, axis=1) / np.where(sizes, sizes, 1)
    # The low side is the high side of the results turned over.
    counts, p_values = _highest(np.vstack([-ordered[:, ::-1], ordered]))
    (lows, highs), (low, high) = np.split(counts, 2), np.split(p_values, 2)
    if floored and (asked := high < low).any():
        high[asked] = np.maximum(high[asked], _above_a_floor(ordered[asked], highs[asked]))
    found = [_NONE] * len(rows)
    for row in np.flatnonzero(np.minimum(low, high) < 1).tolist():
        members = order[row, : lows[row]] if low[row] <= high[row] else order[row, -highs[row] :]
        found[row] = Minority(tuple(sorted(members.tolist())), float(min(low[row], high[row])))
    return found


def _highest(ordered: Array) -> tuple[Indices, Array]:
    """How many lie above the widest gap in each row's upper half, and their p-value."""
    size = ordered.shape[1]
    counts = 1 + np.argmax(-np.diff(ordered[:, ::-1][:, : size // 2 + 1]), axis=1)
    tied = (counts > 1) & (ordered[:, -1] == ordered[np.arange(len(ordered)), -counts])
    p_values = np.minimum(1.0, 2 * (size * _tail(ordered, counts)) ** np.where(tied, 2, 1))
    p_values[ordered[:, 0] == 0] = 1.0
    if (asked := (ordered[:, 0] > 0) & (p_values < 1)).any():
        on_log_scale = 2 * size * _tail(np.log(ordered[asked]), counts[asked])
        p_values[asked] = np.maximum(p_values[asked], on_log_scale)
    return counts, p_values


def _about_the_rest(ordered: Array, counts: Indices) -> tuple[Array, Array]:
    """The mean of all but each row's highest, and deviations from it, with zero for the highest."""
    rest = ordered.shape[1] - counts
    inside = np.arange(ordered.shape[1]) < rest[:, None]
    means = (ordered * inside).sum(axis=1) / rest
    return means, (ordered - means[:, None]) * inside


def _tail(ordered: Array, counts: Indices) -> Array:
    """Counts and other results with many ties have gaps by nature, and give no evidence."""
    each, n = np.arange(len(ordered)), ordered.shape[1] - counts
    distinct = 1 + np.cumsum(ordered[:, 1:] != ordered[:, :-1], axis=1)[each, n - 2]
    means, deviations = _about_the_rest(ordered, counts)
    spreads = np.maximum(np.sqrt(np.vecdot(deviations, deviations) / (n - 1)), _ROUNDING)
    scores = np.abs(ordered[each, n] - means) / (spreads * np.sqrt(1 + 1 / n))
    enough = distinct >= np.clip(n / 2, _FEWEST_ALIKE, 4 * _FEWEST_ALIKE)
    return np.where(enough, special.stdtr(n - 1, -scores), 1.0)


def _above_a_floor(ordered: Array, counts: Indices) -> Array:
    """Exponential values' spacings, times the number above each, are alike. One of them over the
    sum of m others then passes x with the chance (1 + x)^−m."""
    each, n = np.arange(len(ordered)), ordered.shape[1] - counts
    _, deviations = _about_the_rest(ordered, counts)
    second, third = ((deviations**power).sum(axis=1) / n for power in (2, 3))
    spacings = np.diff(ordered) * np.arange(ordered.shape[1] - 1, 0, -1)
    below = np.cumsum(spacings, axis=1)[each, n - 2]
    long_tailed = (below > 0) & (third >= _LONG_TAILED * second**1.5)
    chances = (1 + spacings[each, n - 1] / np.where(below, below, 1)) ** (1.0 - n)
    return np.where(long_tailed, chances, 0.0)


def final_spells(runs: Sequence[Array]) -> Array:
    """How many values each run ends on without a change."""
    return np.array([final_spell(run) for run in runs], dtype=np.float64)


def final_spell(run: Array) -> int:
    window = 64
    while (same := run[-window:] == run[-1]).all() and window < len(run):
        window *= 16
    return len(same) if same.all() else int(np.argmin(same[::-1]))


def earlier_spells(runs: Sequence[Array]) -> tuple[int, int]:
    """The longest spell without a change that did end, and the number of such spells."""
    ends = [np.flatnonzero(run[1:] != run[:-1]) for run in runs]
    longest = max(int(np.diff(each, prepend=-1).max(initial=1)) for each in ends)
    return longest, sum(map(len, ends))
