"""Schruben's (1983) standardized time series."""

from typing import Literal

import numpy as np

from estimators.batching import batch_plan
from estimators.results import Array, Estimate, Obstacle, require

_BATCHES = 10  # the fewest of Schmeiser's 10 to 30, since this method needs long ones


def standardized_time_series(
    values: Array,
    *,
    batches: int | None = None,
    batch_size: int | None = None,
    estimator: Literal["area", "maximum"] = "area",
    combined: bool = False,
) -> Estimate:
    """Each of k batches of m values gives an estimate of σ² from its partial sums Sⱼ.

    Area: 12(ΣSⱼ)²/(m³ − m), on one degree of freedom (64). Maximum: m·Sₗ²/(3l(m − l)) at the
    largest Sₗ, on three (61). `combined` pools them with the k − 1 of the batch means, which are
    independent of both.
    """
    require(len(values) >= 2)
    count, size = batch_plan(len(values), batches, batch_size, min(_BATCHES, len(values) // 2))
    require(size >= 2, Obstacle.SETTINGS_CLASH if batch_size else Obstacle.SETTINGS_TOO_LARGE)
    table = values[: size * count].reshape(count, size)
    centres = table.mean(axis=1)
    sums = np.cumsum(centres[:, None] - table, axis=1)[:, :-1]
    if estimator == "area":
        squares, freedom = 12 * np.sum(sums.sum(axis=1) ** 2) / (size**3 - size), count
    else:
        peak = sums.argmax(axis=1) + 1
        heights = np.maximum(sums.max(axis=1), 0.0)
        squares, freedom = np.sum(size * heights**2 / (peak * (size - peak))), 3 * count
    if combined:
        squares, freedom = squares + size * count * centres.var(), freedom + count - 1
    name = f"{estimator} with batch means" if combined else estimator
    return Estimate(
        float(centres.mean()),
        float(squares) / freedom / table.size,
        freedom,
        {"estimator": name, "batch_size": size, "batches": count},
    )
