"""Schruben's (1983) standardized time series."""

from typing import Literal

import numpy as np

from estimators.batching import condense
from estimators.results import Array, Estimate, require

_MOST_POINTS = 1 << 18  # the maximum of a bridge is underestimated on a coarse grid


def standardized_time_series(
    values: Array,
    *,
    batches: int = 10,
    estimator: Literal["area", "maximum"] = "area",
    combined: bool = True,
) -> Estimate:
    """Each of k batches of m values gives an estimate of σ² from its partial sums Sⱼ.

    Area: 12(ΣSⱼ)²/(m³ − m), on one degree of freedom (64). Maximum: m·Sₗ²/(3l(m − l)) at the
    largest Sₗ, on three (61). `combined` pools them with the k − 1 of the batch means, which are
    independent of both.
    """
    means, unit = condense(values, _MOST_POINTS)
    size = len(means) // batches
    require(size >= 2)
    table = means[: size * batches].reshape(batches, size)
    centres = table.mean(axis=1)
    sums = np.cumsum(centres[:, None] - table, axis=1)[:, :-1]
    if estimator == "area":
        squares, freedom = 12 * np.sum(sums.sum(axis=1) ** 2) / (size**3 - size), batches
    else:
        peak = sums.argmax(axis=1) + 1
        heights = np.maximum(sums.max(axis=1), 0.0)
        squares, freedom = np.sum(size * heights**2 / (peak * (size - peak))), 3 * batches
    if combined:
        squares, freedom = squares + size * batches * centres.var(), freedom + batches - 1
    name = f"{estimator} with batch means" if combined else estimator
    return Estimate(
        float(values.mean()),
        float(squares) / freedom / len(means),
        freedom,
        {"estimator": name, "batch_size": size * unit, "batches": batches},
    )
