"""ASAP- and ASAP2-style procedures, built from the outline in Alexopoulos and Kim (2002), 4.5.

They depart from Steiger and Wilson's ASAP in two ways. Joint normality is tested on the spaced
batch means and on sums of neighbours, and an autoregression adjusts for correlation in place of
the inverted Cornish-Fisher expansion.
"""

import math
from dataclasses import replace

from estimators.batching import batch_means
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.diagnostics.normality import normality
from estimators.methods.autoregressive import autoregressive
from estimators.methods.batch_means import Leftover, from_batches
from estimators.results import Array, Estimate, Obstacle, require

FIRST_SIZE = 16  # Steiger and Wilson's
_SPACING = 3  # leaves a batch between one tested pair and the next
_FEWEST_TESTED = 3
_FEWEST_MODELLED = 10  # batch means that give three spaced pairs and an autoregression


def asap(
    values: Array,
    *,
    batches: int = 96,
    batch_size: int | None = None,
    discarded: int = 2,
    independence_level: float = 0.2,
    normality_level: float = 0.1,
    leftover: Leftover = "dropped",
) -> Estimate:
    """Grow 96 batches by √2 until the last 94 look independent, or at least jointly normal.

    They start at 16 values, or as many as fit. If the rest of the run is counted, it lengthens the
    batches that passed, which can only help both properties.
    """
    levels = independence_level, normality_level
    return _grown(values, batches, batch_size, discarded, levels, leftover)


def asap2(
    values: Array,
    *,
    batches: int = 256,
    batch_size: int | None = None,
    discarded: int = 2,
    normality_level: float = 0.1,
    leftover: Leftover = "dropped",
) -> Estimate:
    """As `asap`, but from 256 batches, and with no test of independence: it always adjusts."""
    require(batches - discarded >= _FEWEST_MODELLED, Obstacle.SETTINGS_CLASH)
    return _grown(values, batches, batch_size, discarded, (None, normality_level), leftover)


def _grown(
    values: Array,
    batches: int,
    batch_size: int | None,
    discarded: int,
    levels: tuple[float | None, float],
    leftover: Leftover,
) -> Estimate:
    count, largest = batches - discarded, len(values) // batches
    require(count >= _FEWEST_TESTED, Obstacle.SETTINGS_CLASH)
    require(largest >= 1)
    require(largest >= (batch_size or 0), Obstacle.SETTINGS_TOO_LARGE)
    first = tested = batch_size or min(FIRST_SIZE, largest)
    while not (
        passed := passed_by(
            batch_means(values[tested * discarded : tested * batches], tested), *levels
        )
    ):
        require(tested < largest, Obstacle.STILL_CORRELATED if levels[0] else Obstacle.NOT_NORMAL)
        tested = min(next_size(tested), largest)
    size = tested if leftover == "dropped" else largest
    return adjusted(values[size * discarded : size * batches], size, passed).noting(
        discarded=discarded, first_batch_size=first, tested_size=tested, passed=passed
    )


def next_size(size: int) -> int:
    return math.ceil(size * math.sqrt(2))


def passed_by(means: Array, independence_level: float | None, normality_level: float) -> str:
    """The test that these batch means pass: "independence", "normality", or else ""."""
    if independence_level and not von_neumann(means, independence_level).rejected:
        return "independence"
    return "normality" if _is_jointly_normal(means, normality_level) else ""


def adjusted(kept: Array, size: int, passed: str) -> Estimate:
    """The batch means' own interval, or one that allows for their lag-one correlation."""
    found = from_batches(kept, size)
    if passed == "independence":
        return found
    return replace(autoregressive(kept, order=1, batch_size=size), settings=found.settings)


def _is_jointly_normal(means: Array, level: float) -> bool:
    if len(means) < _FEWEST_MODELLED:
        return False
    views = (means[::_SPACING], (means[:-1] + means[1:])[::_SPACING])
    return not any(normality(view, level).shapiro_wilk.rejected for view in views)
