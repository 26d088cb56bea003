"""Fishman's autoregressive method."""

import math

import numpy as np

from estimators.batching import condense
from estimators.diagnostics.autocorrelation import autocovariances
from estimators.results import Array, Estimate, Obstacle, require

_MOST_ORDER = 20


def autoregressive(values: Array, *, order: int | None = None) -> Estimate:
    """Var(X̄) = σ²/(nC²), with C = Σcⱼ the sum of the whitening filter's coefficients (56).

    Levinson's recursion solves (55) for each order q. Unless given, the order is the one with the
    least n·ln σ² + q·ln n (Schwarz 1978). The degrees of freedom are nC/(2Σ(q − 2j)cⱼ) (57).
    """
    means, size = condense(values)
    n = len(means)
    highest = min(_MOST_ORDER, n // 10) if order is None else order
    require(n >= max(10, 2 * highest + 2))
    covariances = autocovariances(means)
    require(covariances[0] > 0, Obstacle.NO_VARIATION)

    fits = [(np.ones(1), float(covariances[0]))]
    for q in range(1, highest + 1):
        coefficients, noise = fits[-1]
        reflection = -float(coefficients @ covariances[q:0:-1]) / noise
        padded = np.append(coefficients, 0.0)
        fits.append((padded + reflection * padded[::-1], noise * (1 - reflection**2)))
    if order is None:
        order = min(range(len(fits)), key=lambda q: n * math.log(fits[q][1]) + q * math.log(n))

    coefficients, noise = fits[order]
    total = float(coefficients.sum())
    moment = float((order - 2 * np.arange(order + 1)) @ coefficients)
    freedom = n * total / (2 * moment) if moment > 0 else n - 1
    return Estimate(
        float(values.mean()),
        noise / (n - order - 1) / total**2,
        min(max(freedom, 1.0), n - 1),
        {"order": order, "batch_size": size},
    )
