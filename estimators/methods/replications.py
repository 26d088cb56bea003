"""Replication/deletion, and the pooling of single-run estimates across runs."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from estimators.results import Array, Estimate, Obstacle, require


def replications(means: Array, weights: Array | None = None) -> Estimate:
    """From each run's mean after deletion: X̄ = ΣwᵢX̄ᵢ, with variance Σwᵢ(X̄ᵢ − X̄)²/(k − 1).

    The weights are each run's share of the data: weighted least squares, since a run's variance
    falls as one over its length. Equal ones give (17) and (19).
    """
    count = len(means)
    require(count >= 2, Obstacle.ONE_RUN)
    shares = np.full(count, 1 / count) if weights is None else weights / weights.sum()
    mean = float(means[0] + shares @ (means - means[0]))
    variance = float(shares @ (means - mean) ** 2) / (count - 1)
    return Estimate(mean, variance, count - 1, {"runs": count})


def deleted_replications(means: Array, *, cuts: Literal["shared", "own"] = "shared") -> Estimate:
    """(17) and (19). `cuts` says whether each mean is after a cut of its own, as in (20)."""
    found = replications(means)
    return found.noting(cuts=cuts) if cuts == "own" else found


def with_own_levels(means: Array, variances: Array) -> Estimate:
    """For runs that may each have a level of their own, so that a long one is worth little more.

    `variances` are those of the means from within the runs. The weights are 1/(vᵢ + τ²), with
    DerSimonian and Laird's (1986) τ² = max(0, Q − (k − 1))/(Σw − Σw²/Σw), where w = 1/v and
    Q = Σw(X̄ᵢ − X̄)². The variance of `replications` is then Hartung and Knapp's (2001).
    """
    require(bool(variances.min() > 0), Obstacle.NO_VARIATION)
    unit = float(variances.min())
    weights = unit / variances
    centre = weights @ means / weights.sum()
    excess = float(weights @ (means - centre) ** 2) / unit - (len(means) - 1)
    own = max(0.0, excess) / float(weights.sum() - weights @ weights / weights.sum())
    return replications(means, 1 / (variances / unit + own))


def pooled(estimates: Sequence[Estimate], weights: Array) -> Estimate:
    """The weighted mean of independent estimates, with Satterthwaite's degrees of freedom."""
    if len(estimates) == 1:
        return estimates[0]
    shares = weights / weights.sum()
    parts = shares**2 * [estimate.variance for estimate in estimates]
    require(parts.sum() > 0, Obstacle.NO_VARIATION)
    freedoms = np.array([estimate.degrees_of_freedom for estimate in estimates])
    return Estimate(
        float(shares @ [estimate.mean for estimate in estimates]),
        float(parts.sum()),
        float(1 / np.sum((parts / parts.sum()) ** 2 / freedoms)),
        {**estimates[0].settings, "runs": len(estimates)},
    )


def pooled_variance(between: Estimate, within: Estimate) -> Estimate:
    """Two independent estimates of one variance, pooled: (ν₁v₁ + ν₂v₂)/(ν₁ + ν₂) on ν₁ + ν₂."""
    freedom = between.degrees_of_freedom + within.degrees_of_freedom
    total = sum(each.degrees_of_freedom * each.variance for each in (between, within))
    return Estimate(between.mean, total / freedom, freedom)
