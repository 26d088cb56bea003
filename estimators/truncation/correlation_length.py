"""R10, Fishman's equivalent independent observation."""

import math

from estimators.diagnostics.autocorrelation import (
    autocorrelation,
    autocovariances,
    initial_sequence_sum,
)
from estimators.results import Array, Obstacle, Truncation, require


def correlation_length(
    values: Array, *, lags: int | None = None, condensed: bool = False
) -> Truncation:
    """n₀ = 2Σ(1 − k/n)·R̂(k)/R̂(0) (73), rounded up. That is the integrated time less one.

    Over every lag the sum is always −1, so it ends after `lags`, or else by Geyer's initial
    sequence. `condensed` takes the latter from batch means of a long run.
    """
    require(len(values) >= 4)
    require((lags or 0) < len(values), Obstacle.SETTINGS_TOO_LARGE)
    if condensed and lags is None:
        time = autocorrelation(values).integrated_time
    else:
        covariances = autocovariances(values)  # over n, which is (1 − k/n)·R̂(k)
        require(covariances[0] > 0, Obstacle.NO_VARIATION)
        total = (
            initial_sequence_sum(covariances)
            if lags is None
            else covariances[0] + 2 * covariances[1 : lags + 1].sum()
        )
        time = float(total / covariances[0])
    found = Truncation(max(0, math.ceil(time - 1)), {"integrated_time": time})
    return found if lags is None else Truncation(found.point, {"lags": lags, **found.settings})
