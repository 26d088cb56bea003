"""Whether groups of values differ, and whether labels are more evenly spread than chance allows.

Codes are whole numbers from zero. A stratum is a set of values within which groups are compared.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.results import Array, Indices

_LARGEST_RATIO = 1e6  # stands in for a division by zero
_ROUNDING = 1e-12  # relative
_HIGHEST_CORRELATION = 0.9  # of neighbouring batch means; beyond it the correction has no bound

_EVEN_SPACING = 0.01  # relative; printed times are rounded


@dataclass(frozen=True)
class Difference:
    ratio: float = 0.0  # of the variance between groups to that within
    p_value: float = 1.0
    share: float = 0.0  # of the variance that the groups account for


def dense(*codes: Indices) -> Indices:
    """One code for each combination that occurs, in lexicographic order."""
    joint = np.zeros(len(codes[0]), dtype=np.intp)
    for own in codes:
        width = int(own.max(initial=0)) + 1
        joint = joint * width + own
        if joint.max(initial=0) <= 8 * len(joint):
            joint = (np.cumsum(np.bincount(joint) > 0) - 1)[joint]
        else:
            joint = np.unique(joint, return_inverse=True)[1]
    return joint


def owners(fine: Indices, coarse: Indices) -> Indices:
    """The coarse code of each fine one."""
    found = np.zeros(fine.max() + 1, dtype=np.intp)
    found[fine] = coarse
    return found


def group_means(values: Array, groups: Indices) -> Array:
    means: Array = np.bincount(groups, values) / np.maximum(np.bincount(groups), 1)
    return means


def standardised(values: Array, strata: Indices) -> Array:
    """z-scores within each stratum, and zero where it does not vary."""
    scaled = values / (np.abs(values).max(initial=0) or 1)
    centres = group_means(scaled, strata)[strata]
    spread = np.sqrt(group_means((scaled - centres) ** 2, strata))[strata]
    varies = spread > _ROUNDING * np.abs(centres)
    scores: Array = np.divide(scaled - centres, spread, out=np.zeros(len(values)), where=varies)
    return scores


def _ratios(between: Array, within: Array) -> Array:
    floor = np.maximum(between / _LARGEST_RATIO, np.finfo(float).tiny)
    ratios: Array = between / np.maximum(within, floor)
    return ratios


def _combined(p_values: Array) -> float:
    """Simes' min n·p₍ᵢ₎/i, which holds when strata share their random numbers."""
    return float((np.sort(p_values) * len(p_values) / np.arange(1, len(p_values) + 1)).min())


def between_groups(values: Array, groups: Indices, strata: Indices) -> Difference:
    """A one-way analysis of variance in each stratum, F = (SSB/(k − 1))/(SSW/(n − k)), combined.

    Equal values can make SSW zero by luck. Where there are any, p is held at or above that of the
    most extreme arrangement, k!·Πnᵢ!/n!.
    """
    strata = dense(strata)
    groups = dense(strata, groups)
    scores, owner, sizes = standardised(values, strata), owners(groups, strata), np.bincount(groups)
    between = np.bincount(owner, sizes * group_means(scores, groups) ** 2)
    total, k, n = np.bincount(strata, scores**2), np.bincount(owner), np.bincount(strata)
    testable = (k > 1) & (n > k) & (total > 0)
    if not testable.any():
        return Difference()
    distinct = np.bincount(owners(dense(strata, np.unique(values, return_inverse=True)[1]), strata))
    extreme = special.gammaln(k + 1) + np.bincount(owner, special.gammaln(sizes + 1))
    floor = np.exp(np.minimum(extreme - special.gammaln(n + 1), 0)) * (distinct < n)
    between, total, k, n = (each[testable] for each in (between, total, k, n))
    ratios = _ratios(between / (k - 1), (total - between) / (n - k))
    p_values = np.maximum(special.fdtrc(k - 1, n - k, ratios), floor[testable])
    return Difference(float(ratios.mean()), _combined(p_values), float(between.sum() / total.sum()))


def across_strata(values: Array, groups: Indices, strata: Indices) -> Difference:
    """Whether a group stands alike in every stratum, with one value in each: a two-way layout.

    The values become z-scores within strata, and F has k − 1 and n − k − s + 1 degrees of freedom.
    """
    strata, groups = dense(strata), dense(groups)
    scores = standardised(values, strata)
    varying = np.bincount(strata, scores**2) > 0
    scores, groups = scores[varying[strata]], dense(groups[varying[strata]])
    if not len(scores):
        return Difference()
    sizes = np.bincount(groups)
    left = len(scores) - len(sizes) - int(varying.sum()) + 1
    if len(sizes) < 2 or left < 1:
        return Difference()
    between, total = (sizes * group_means(scores, groups) ** 2).sum(), (scores**2).sum()
    ratio = float(_ratios(between / (len(sizes) - 1), (total - between) / left))
    return Difference(ratio, float(special.fdtrc(len(sizes) - 1, left, ratio)), between / total)


def beyond_noise(batches: Array, strata: Indices) -> Difference:
    """Whether runs' means differ by more than their own batch means explain. A row is a run.

    The variance of a mean of b batches is taken as (s²/b)·(1 + r)/(1 − r), as for a first-order
    autoregression, where r is the batches' lag-one correlation plus 1/b for its bias.
    """
    strata, count = dense(strata), batches.shape[1]
    batches = batches / (np.abs(batches).max() or 1)
    means = batches.mean(axis=1)
    centred = batches - means[:, None]
    squares = np.bincount(strata, (centred**2).sum(axis=1))
    products = np.bincount(strata, (centred[:, 1:] * centred[:, :-1]).sum(axis=1))
    runs = np.bincount(strata)
    between = np.bincount(strata, (means - group_means(means, strata)[strata]) ** 2)
    testable = (runs > 1) & (between > _ROUNDING**2)
    if not testable.any():
        return Difference()
    squares, products, runs, between = (e[testable] for e in (squares, products, runs, between))
    lagged = products / np.maximum(squares, np.finfo(float).tiny) + 1 / count
    lagged = np.clip(lagged, 0, _HIGHEST_CORRELATION)
    freedom = runs * (count - 1)
    ratios = _ratios(between / (runs - 1), squares / freedom / count * (1 + lagged) / (1 - lagged))
    return Difference(float(np.median(ratios)), _combined(special.fdtrc(runs - 1, freedom, ratios)))


def lockstep(series: Array) -> Difference:
    """k·Var(mean step)/mean Var(step), for k rows on one clock: 1 if they are independent.

    Steps are used so that a shared warm-up counts for little. Differencing halves the degrees of
    freedom at worst, and p is two-sided.
    """
    steps = np.diff(series / (np.abs(series).max() or 1), axis=1)
    own = float(steps.var(axis=1).mean())
    if own == 0:
        return Difference(ratio=1.0)
    ratio = len(steps) * float(steps.mean(axis=0).var()) / own
    # A few large steps, as at a start that all rows share, count as few.
    squares = (steps**2).mean(axis=0)
    freedom = float(squares.sum() ** 2 / (squares**2).sum()) / 2
    below = float(special.chdtr(freedom, ratio * freedom))
    return Difference(ratio, 2 * min(below, 1 - below))


def dispersion(first: Indices, second: Indices, strata: Indices) -> Difference:
    """Pearson's χ² of two labels within strata, over its degrees of freedom, and its lower tail."""
    strata = dense(strata)
    rows, columns = dense(strata, first), dense(strata, second)
    cells, sizes = dense(rows, second), np.bincount(strata)
    # ΣO²/E, summed value by value.
    terms = np.bincount(cells)[cells] * sizes[strata] / np.bincount(rows)[rows]
    statistic = max(0.0, float((terms / np.bincount(columns)[columns]).sum()) - len(strata))
    heights, widths = (np.bincount(owners(side, strata)) for side in (rows, columns))
    freedom = float((heights - 1) @ (widths - 1))
    if not freedom:
        return Difference(ratio=1.0)
    # The counts are whole, so the statistic may be zero by luck: one value out of place is added.
    slack = float(np.mean(heights * widths / sizes))
    return Difference(statistic / freedom, float(special.chdtr(freedom, statistic + slack)))


def chance_of_balance(counts: Indices) -> float:
    """That n draws from k equally likely values come out this even.

    For equal counts it is n!/(kⁿ·Πnᵢ!); otherwise the lower tail of χ², and never less than that.
    """
    n, k = int(counts.sum()), len(counts)
    exact = math.exp(math.lgamma(n + 1) - k * math.lgamma(n / k + 1) - n * math.log(k))
    statistic = float(((counts - n / k) ** 2).sum()) * k / n
    return min(1.0, exact + float(special.chdtr(k - 1, 1.5 * statistic)))


def chance_of_order(counts: Indices) -> float:
    """That shuffled values fall in one given pattern, whichever value leads: k!·Πnᵢ!/n!."""
    ways = special.gammaln(counts + 1).sum() + math.lgamma(len(counts) + 1)
    return math.exp(min(0.0, float(ways) - math.lgamma(counts.sum() + 1)))


def chance_of_no_repeat(sizes: Indices, room: int) -> float:
    """That groups of n draws from m equally likely values hold no repeat: Π m!/((m − n)!·mⁿ)."""
    logs = math.lgamma(room + 1) - special.gammaln(room - sizes + 1) - sizes * math.log(room)
    return math.exp(float(logs.sum()))


def distance_from_uniform(values: Array) -> float:
    """The Kolmogorov-Smirnov distance from an even spread between the least and the greatest."""
    ordered = np.sort(values) / 2  # so that the range cannot overflow
    if ordered[0] == ordered[-1]:
        return 1.0
    places = (ordered - ordered[0]) / (ordered[-1] - ordered[0])
    return float(np.abs(places - np.linspace(0, 1, len(ordered))).max())


def evenly_spaced(gaps: Array) -> bool:
    return bool(len(gaps) and np.ptp(gaps) <= _EVEN_SPACING * gaps.mean())
