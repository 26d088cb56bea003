"""Replication/deletion, and the pooling of single-run estimates across runs."""

from collections.abc import Sequence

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
