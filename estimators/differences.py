"""Differences between systems, and simultaneous intervals against the best."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators import Interval
from estimators.results import Array
from estimators.selection.common import difference_variances

_NEARLY_ONE = 1 - 1e-12


@dataclass(frozen=True, eq=False)
class Differences:
    """Entry (i, j) is about system i less system j."""

    means: Array
    errors: Array
    degrees_of_freedom: Array

    def half_widths(self, confidence: float, statements: int) -> Array:
        """Two-sided, with Bonferroni's allowance for that many statements at once."""
        level = 1 - (1 - confidence) / (2 * max(statements, 1))
        widths: Array = special.stdtrit(self.degrees_of_freedom, level) * self.errors
        return widths


def welch_differences(means: Array, errors: Array, freedoms: Array) -> Differences:
    """se² = seᵢ² + seⱼ², on se⁴/(seᵢ⁴/νᵢ + seⱼ⁴/νⱼ) degrees of freedom (Welch 1947)."""
    combined = np.hypot(errors[:, None], errors)
    shares = (
        np.divide(errors[:, None], combined, out=np.ones_like(combined), where=combined > 0) ** 2
    )
    freedom = 1 / (shares**2 / freedoms[:, None] + shares.T**2 / freedoms)
    return Differences(means[:, None] - means, combined, freedom)


def paired_differences(rows: Array, runs: Sequence[int] = ()) -> Differences:
    """From the differences within each replication; `rows` has one row for each system.

    Where rows were filled out from fewer `runs`, a pair has the freedom of the one with fewer.
    """
    scale, count = float(np.abs(rows).max()) or 1.0, rows.shape[1]
    errors = np.sqrt(difference_variances(rows / scale) / count) * scale
    means = rows.mean(axis=1)
    own = np.array(runs if min(runs, default=1) > 1 else [count] * len(rows)) - 1.0
    return Differences(means[:, None] - means, errors, np.minimum.outer(own, own))


def own_errors(rows: Array) -> Array:
    """The standard error of each row's mean, s/√n."""
    scale = float(np.abs(rows).max()) or 1.0
    errors: Array = (rows / scale).std(axis=1, ddof=1) / math.sqrt(rows.shape[1]) * scale
    return errors


def behind_the_best(means: Array, widths: Array) -> tuple[list[bool], list[Interval]]:
    """Which systems may have the largest mean, and how far each may be behind it.

    Suppose the k − 1 intervals against the true best all hold. Then the best is in the subset G of
    systems that no other clearly beats, and each gap lies between the least and the greatest of
    dⱼᵢ ∓ wⱼᵢ over j in G (Edwards and Hsu 1983).
    """
    subset = (means + widths).min(axis=1) >= 0
    others = ~np.eye(len(means), dtype=bool)
    low, high = (np.maximum((means + sign * widths * others)[subset], 0.0) for sign in (-1, 1))
    gaps = zip(low.min(axis=0).tolist(), high.max(axis=0).tolist(), strict=True)
    return subset.tolist(), [Interval(*ends) for ends in gaps]


def difference_skewness(errors: Array, skewnesses: Array) -> float:
    """Of the first of two independent means less the second: (γ₁se₁³ − γ₂se₂³)/se³."""
    combined = math.hypot(*errors)
    first, second = skewnesses * (errors / (combined or 1)) ** 3
    return float(first - second)


def paired_skewness(errors: Array, skewnesses: Array, error: float) -> float:
    """As far as one mean is a multiple of the other, so is their difference: γ·(se₁ − se₂)/se."""
    return float(skewnesses.mean() * (errors[0] - errors[1]) / error) if error else 0.0


def relative_interval(
    difference: float, base: float, errors: tuple[float, float, float], arms: tuple[float, float]
) -> Interval | None:
    """Fieller's (1954) interval for d/|b|: the r with (d − r·b)² ≤ t²·Var(d − r·b).

    `errors` are those of the other mean, of the base b and of their difference d, and `arms` are
    the t below and above. There is no interval if the base may be zero.
    """
    if abs(base) <= max(arms) * errors[1]:
        return None
    other, own, apart = ((error / base) ** 2 for error in errors)
    shared = math.copysign(1, base) * (other - own - apart) / 2  # Cov(d, |b|)/b²
    share = difference / abs(base)

    def root(t: float, side: int) -> float:
        a, b, c = 1 - t * t * own, share - t * t * shared, share**2 - t * t * apart
        return (b + side * math.sqrt(max(0.0, b * b - a * c))) / a

    return Interval(root(arms[0], -1), root(arms[1], 1))


def recovered_interval(one: float, its: Interval, base: float, bases: Interval) -> Interval:
    """For one − base, if they are independent: each arm is the root of the sum of the squares of
    the two arms that pull that way (the method of variance estimates recovery)."""
    lower = math.hypot(one - its.low, bases.high - base)
    upper = math.hypot(its.high - one, base - bases.low)
    return Interval(one - base - lower, one - base + upper)


def correlation_score(pairs: Sequence[Array]) -> tuple[float, float]:
    """The mean correlation of several pairs of rows, and its normal score if they are unrelated.

    Each r gives t = r·√((n − 2)/(1 − r²)) and so a normal score; Stouffer's Σz/√k joins them. They
    are independent even where the pairs have a row in common.
    """
    correlations, scores = [], []
    for rows in pairs:
        centred = rows - rows.mean(axis=1, keepdims=True)
        sizes, count = np.abs(centred).max(axis=1, keepdims=True), rows.shape[1]
        if count > 2 and np.ptp(rows, axis=1).all():
            r = float(np.clip(np.corrcoef(centred / sizes)[0, 1], -_NEARLY_ONE, _NEARLY_ONE))
            tail = special.stdtr(count - 2, -abs(r) * math.sqrt((count - 2) / (1 - r * r)))
            correlations.append(r)
            scores.append(math.copysign(special.ndtri(max(tail, 1e-300)), r))
    if not scores:
        return 0.0, 0.0
    return float(np.mean(correlations)), sum(scores) / math.sqrt(len(scores))
