"""R9, Gordon's rule."""

import numpy as np

from estimators.results import Array, Obstacle, Truncation, require

_SHORTEST = 2  # values that have a standard error
_ANY_SLOPE = 100  # a tolerance that admits everything, and does not overflow


def naive_errors(values: Array) -> Array:
    """s(n)/√n (4) for n = 2, 3, ..."""
    counts = np.arange(1.0, len(values) + 1)
    centred = values - values[0]
    squares = np.cumsum(centred**2) - np.cumsum(centred) ** 2 / counts
    errors: Array = np.sqrt(np.maximum(squares[1:], 0.0) / (counts[1:] * counts[:-1]))
    return errors


def variance_slope(values: Array, *, tolerance: float = 0.15) -> Truncation:
    """The n₀ from which log σ[X̄(n)] against log n keeps a slope of −0.5 ± `tolerance`.

    σ[X̄(n)] is s(n)/√n. The slope at n is taken from there to 2n, for every n up to half the run.
    """
    require(len(values) >= 2 * _SHORTEST)
    errors = naive_errors(values)
    require(errors[-1] > 0, Obstacle.NO_VARIATION)
    doubled = errors[_SHORTEST::2]
    single = errors[: len(doubled)]
    # A slope b multiplies the error by 2ᵇ; this way a constant start needs no logarithm of zero.
    slack = 2 ** min(tolerance, _ANY_SLOPE)
    astray = (doubled <= single * 2**-0.5 / slack) | (doubled >= single * 2**-0.5 * slack)
    require(not astray[-1], Obstacle.NO_END)
    first_sound = int(np.flatnonzero(astray)[-1]) + 1 if astray.any() else 0
    return Truncation(first_sound + _SHORTEST, {"tolerance": tolerance})
