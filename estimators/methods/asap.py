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
from estimators.methods.batch_means import from_batches
from estimators.results import Array, Estimate, NotApplicable, Obstacle, require

_BATCHES, _DISCARDED, _FIRST_SIZE, _SPACING = 96, 2, 16, 3


def asap(
    values: Array, *, independence_level: float = 0.2, normality_level: float = 0.1
) -> Estimate:
    """Grow 96 batches by √2 until the last 94 look independent, or at least jointly normal.

    The rest of the run then lengthens those batches, which can only help both properties.
    """
    largest = len(values) // _BATCHES
    require(largest >= 1)
    kept = values[_DISCARDED * largest :]
    size = min(_FIRST_SIZE, largest)
    while True:
        means = batch_means(values[: size * _BATCHES], size)[_DISCARDED:]
        if not von_neumann(means, independence_level).rejected:
            return from_batches(kept, largest, {"passed": "independence", "tested_size": size})
        views = (means[::_SPACING], (means[:-1] + means[1:])[::_SPACING])
        if not any(normality(view, normality_level).shapiro_wilk.rejected for view in views):
            adjusted = autoregressive(batch_means(kept, largest), order=1)
            return replace(
                adjusted,
                settings={"batch_size": largest, "passed": "normality", "tested_size": size},
            )
        if size == largest:
            raise NotApplicable(Obstacle.STILL_CORRELATED)
        size = min(math.ceil(size * math.sqrt(2)), largest)
