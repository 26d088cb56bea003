"""Differences between systems, and simultaneous intervals against the best."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.results import Array, Interval
from estimators.selection.common import difference_variances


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


def paired_differences(rows: Array) -> Differences:
    """From the differences within each replication; `rows` has one row for each system."""
    scale, count = float(np.abs(rows).max()) or 1.0, rows.shape[1]
    errors = np.sqrt(difference_variances(rows / scale) / count) * scale
    means = rows.mean(axis=1)
    return Differences(means[:, None] - means, errors, np.full(errors.shape, count - 1.0))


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
