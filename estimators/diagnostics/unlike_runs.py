"""Runs that are not like the rest: stuck, or in another regime."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.diagnostics.normality import skewness
from estimators.results import Array

_LONG_TAILED = 0.3  # skewness; 4 in 5 sets of ten exponential values have more
_FEWEST_ALIKE = 5  # distinct results that can stand for "the rest"
_ROUNDING = 1e-14  # of the largest result


@dataclass(frozen=True)
class Minority:
    members: tuple[int, ...] = ()
    p_value: float = 1.0


def minority(results: Array, *, floored: bool = False) -> Minority:
    """The results beyond the widest gap, on whichever side stands out more.

    The nearest of them is held against the others: t = (x − x̄)/(s·√(1 + 1/n)), allowing for 2N
    tries. Equal ones count as two such events. A high group must stand out on the log scale too,
    since a long tail leaves wide gaps. If the results may be `floored`, with such a tail above a
    least value, it must stand out from an exponential one as well.
    """
    order = np.argsort(results, kind="stable")
    ordered = results[order] / (np.abs(results).max() or 1)
    low, high = _lowest(ordered), _lowest(-ordered[::-1])
    if ordered[0] >= 0 and high[0]:
        high = (high[0], max(high[1], _on_log_scale(ordered, high[0])))
    if floored and high[0]:
        high = (high[0], max(high[1], _above_a_floor(ordered, high[0])))
    if ordered[-1] <= 0 and low[0]:
        low = (low[0], max(low[1], _on_log_scale(-ordered[::-1], low[0])))
    members, p_value = (
        (order[: low[0]], low[1]) if low[1] <= high[1] else (order[-high[0] :], high[1])
    )
    return Minority(tuple(sorted(members.tolist())), p_value) if p_value < 1 else Minority()


def _lowest(ordered: Array) -> tuple[int, float]:
    half = len(ordered) // 2
    if not half:
        return 0, 1.0
    count = 1 + int(np.argmax(np.diff(ordered[: half + 1])))
    tail = _tail(ordered[count - 1], ordered[count:])
    tied = count > 1 and ordered[0] == ordered[count - 1]
    return count, min(1.0, 2 * (len(ordered) * tail) ** (2 if tied else 1))


def _on_log_scale(ordered: Array, count: int) -> float:
    if ordered[0] == 0:
        return 1.0
    logs = np.log(ordered)
    return 2 * len(logs) * _tail(logs[-count], logs[:-count])


def _above_a_floor(ordered: Array, count: int) -> float:
    """Exponential values' spacings, times the number above each, are alike. One of them over the
    sum of m others then passes x with the chance (1 + x)^−m."""
    rest = ordered[:-count]
    if len(rest) < _FEWEST_ALIKE or rest[0] == rest[-1] or skewness(rest) < _LONG_TAILED:
        return 0.0
    spacings = np.diff(ordered) * np.arange(len(ordered) - 1, 0, -1)
    return float((1 + spacings[-count] / spacings[:-count].sum()) ** (1 - len(rest)))


def _tail(value: float, others: Array) -> float:
    """Counts and other results with many ties have gaps by nature, and give no evidence.

    The `others` are in order.
    """
    n, distinct = len(others), 1 + np.count_nonzero(others[1:] != others[:-1])
    if distinct < max(_FEWEST_ALIKE, min(n / 2, 4 * _FEWEST_ALIKE)):
        return 1.0
    mean = float(others.sum()) / n
    deviations = others - mean
    spread = max(math.sqrt(deviations @ deviations / (n - 1)), _ROUNDING) * math.sqrt(1 + 1 / n)
    return float(special.stdtr(n - 1, -abs(value - mean) / spread))


def final_spells(runs: Sequence[Array]) -> Array:
    """How many values each run ends on without a change."""
    spells = []
    for run in runs:
        window = 64
        while (same := run[-window:] == run[-1]).all() and window < len(run):
            window *= 16
        spells.append(len(same) if same.all() else int(np.argmin(same[::-1])))
    return np.array(spells, dtype=np.float64)


def earlier_spells(runs: Sequence[Array]) -> tuple[int, int]:
    """The longest spell without a change that did end, and the number of such spells."""
    ends = [np.flatnonzero(run[1:] != run[:-1]) for run in runs]
    longest = max(int(np.diff(each, prepend=-1).max(initial=1)) for each in ends)
    return longest, sum(map(len, ends))
