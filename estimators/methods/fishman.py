"""Fishman's two searches, from the outlines in Pawlikowski's section 1."""

import numpy as np

from estimators.batching import batch_means
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.diagnostics.normality import normality
from estimators.diagnostics.regeneration import Cycles, commonest_value, split_cycles
from estimators.methods.batch_means import Leftover, from_batches
from estimators.methods.regenerative import from_cycles, states
from estimators.results import Array, Estimate, Obstacle, require

GROUP_SIZE, GROUPS, LEVEL = 100, 8, 0.1  # Fishman's cycles in a group, fewest batches, and level
_WELCHS_BATCHES = 10
_FEWEST_TESTED = 3


def fishman_batches(
    values: Array,
    *,
    least_size: int = 1,
    factor: int = 1,
    batches: int = GROUPS,
    level: float = LEVEL,
    leftover: Leftover = "dropped",
) -> Estimate:
    """Double m until the batch means pass von Neumann's test, while `batches` of them are left.

    It starts from the `least_size`, which Kleijnen would have at 100. The m that passes is then
    multiplied by `factor`, Welch's 5, as far as leaves ten batches.
    """
    require(batches >= _FEWEST_TESTED, Obstacle.SETTINGS_CLASH)
    require(len(values) >= batches)
    require(len(values) >= batches * least_size, Obstacle.SETTINGS_TOO_LARGE)
    size, means = least_size, batch_means(values, least_size)
    while von_neumann(means, level).rejected:
        size, means = 2 * size, batch_means(means, 2)
        require(len(means) >= batches, Obstacle.STILL_CORRELATED)
    used = size * max(1, min(factor, len(means) // _WELCHS_BATCHES))
    return from_batches(values, used, leftover=leftover).noting(tested_size=size, level=level)


def fishman_cycles(
    values: Array,
    *,
    state: float | None = None,
    highest_state: float | None = None,
    group_size: int = GROUP_SIZE,
    groups: int = GROUPS,
    normality_level: float = LEVEL,
) -> Estimate:
    """The regenerative method on groups of cycles, doubled until their means look normal."""
    require(groups >= _FEWEST_TESTED, Obstacle.SETTINGS_CLASH)
    state = commonest_value(values)[0] if state is None else state
    cycles = split_cycles(values, state, highest_state)
    return from_groups(grouped(cycles, group_size), group_size, groups, normality_level).noting(
        **states(state, highest_state)
    )


def grouped(cycles: Cycles, size: int) -> Cycles:
    """Those after the last whole group are left out."""
    return Cycles(*(batch_means(own, size) * size for own in (cycles.totals, cycles.lengths)))


def from_groups(found: Cycles, size: int, fewest: int, level: float) -> Estimate:
    """Shapiro and Wilk's test is on each group's Y/T. The interval is (35), with Student's t."""
    require(len(found.lengths) >= fewest, Obstacle.NO_REGENERATION)
    while True:
        means = found.totals / found.lengths
        require(np.ptp(means) > 0, Obstacle.NO_VARIATION)
        if not normality(means, level).shapiro_wilk.rejected:
            estimate = from_cycles(found, "classical", "t")
            settings = {"group_size": size, "groups": len(means), "cycles": size * len(means)}
            return Estimate(estimate.mean, estimate.variance, len(means) - 1, settings)
        found, size = grouped(found, 2), 2 * size
        require(len(found.lengths) >= fewest, Obstacle.NOT_NORMAL)
