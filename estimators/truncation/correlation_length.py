"""R10, Fishman's equivalent independent observation."""

import math

from estimators.diagnostics.autocorrelation import autocorrelation
from estimators.results import Array, Truncation
from estimators.truncation.search import within_half


def correlation_length(values: Array) -> Truncation:
    """n₀ = 2Σ(1 − k/n)·R̂(k)/R̂(0) (73), which is the integrated time less one.

    The sum is cut off by Geyer's initial sequence; over every lag it is always −1.
    """
    time = autocorrelation(values).integrated_time
    return within_half(max(0, math.ceil(time - 1)), values, {"integrated_time": time})
