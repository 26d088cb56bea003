"""Welch's (1983) moving average, read by a rule instead of by eye."""

import numpy as np

from estimators.batching import condense
from estimators.results import Array, NotApplicable, Obstacle, Truncation, require
from estimators.truncation.search import first_true

_DEFAULT_WINDOWS = 50  # in a run: smooths noise away without smearing a short warm-up far
_POINTS_PER_REACH = 4  # with fewer, the plateau would take in averages that are not at full width
_FEWEST_POINTS = 8


def moving_average(values: Array, window: int) -> Array:
    """Means of 2w + 1 values centred on each; the first w use the 2i − 1 values that exist."""
    centre = values.mean()
    sums = np.concatenate(([0.0], np.cumsum(values - centre)))
    at = np.arange(len(values) - window)
    reach = np.minimum(at, window)
    smoothed: Array = centre + (sums[at + reach + 1] - sums[at - reach]) / (2 * reach + 1)
    return smoothed


def welch(
    values: Array, *, window: int | None = None, tolerance: float = 1.0, condensed: bool = False
) -> Truncation:
    """Where the moving average, once at full width, first reaches the plateau of its second half.

    It reaches it on coming within `tolerance` standard deviations of the plateau, or crossing it.
    Unless the `window` w is given, it is a hundredth of the run, and a long run may be `condensed`.
    """
    means, size = condense(values) if condensed and window is None else (values, 1)
    require(len(means) >= _FEWEST_POINTS)
    reach = window or max(1, len(means) // (2 * _DEFAULT_WINDOWS))
    require(len(means) >= _POINTS_PER_REACH * reach, Obstacle.SETTINGS_TOO_LARGE)
    curve = moving_average(means, reach)
    plateau = curve[len(curve) // 2 :]
    gaps = curve[reach:] - plateau.mean()
    arrival = first_true(np.sign(gaps[0]) * gaps <= tolerance * plateau.std())
    if arrival is None:
        raise NotApplicable(Obstacle.NO_END)
    return Truncation((arrival + reach) * size, {"window": reach * size, "tolerance": tolerance})
