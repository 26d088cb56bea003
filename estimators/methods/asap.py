"""An ASAP-style procedure, built from the outline in Alexopoulos and Kim (2002), 4.5.

It departs from Steiger and Wilson's ASAP in two ways. Joint normality is tested on the spaced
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
from estimators.results import Array, Estimate, NotApplicable, Obstacle, require

_FIRST_SIZE = 16  # Steiger and Wilson's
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
    count, largest = batches - discarded, len(values) // batches
    require(count >= _FEWEST_TESTED, Obstacle.SETTINGS_CLASH)
    require(largest >= 1)
    require(largest >= (batch_size or 0), Obstacle.SETTINGS_TOO_LARGE)
    first = tested = batch_size or min(_FIRST_SIZE, largest)
    while True:
        means = batch_means(values[tested * discarded : tested * batches], tested)
        independent = not von_neumann(means, independence_level).rejected
        if independent or _is_jointly_normal(means, normality_level):
            break
        if tested == largest:
            raise NotApplicable(Obstacle.STILL_CORRELATED)
        tested = min(math.ceil(tested * math.sqrt(2)), largest)
    size = tested if leftover == "dropped" else largest
    kept = values[size * discarded : size * batches]
    found = from_batches(kept, size)
    if not independent:
        found = replace(autoregressive(kept, order=1, batch_size=size), settings=found.settings)
    passed = "independence" if independent else "normality"
    return found.noting(
        discarded=discarded, first_batch_size=first, tested_size=tested, passed=passed
    )


def _is_jointly_normal(means: Array, level: float) -> bool:
    if len(means) < _FEWEST_MODELLED:
        return False
    views = (means[::_SPACING], (means[:-1] + means[1:])[::_SPACING])
    return not any(normality(view, level).shapiro_wilk.rejected for view in views)
