"""What the truncation rules share: the half-run limit, and stopping at the first hit."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimators.results import Array, NotApplicable, Obstacle, Truncation, require

Rule = Callable[..., Truncation]
_FIRST_PREFIX = 4096


def within_half(rule: Rule) -> Rule:
    """The same rule, but a transient longer than half the run is endless (Pawlikowski 3.1)."""

    @wraps(rule)
    def limited(values: Array, **settings: Any) -> Truncation:
        found = rule(values, **settings)
        require(found.point <= len(values) / 2, Obstacle.NO_END)
        return found

    return limited


def first_true(flags: NDArray[np.bool_]) -> int | None:
    return int(flags.argmax()) if flags.any() else None


def earliest(values: Array, find: Callable[[Array], int | None]) -> int:
    """Apply `find` to ever longer prefixes, so that an early end costs little in a long run."""
    length = _FIRST_PREFIX
    while (point := find(values[:length])) is None:
        if length >= len(values):
            raise NotApplicable(Obstacle.NO_END)
        length *= 8
    return point


def running_means(values: Array) -> Array:
    return np.cumsum(values) / np.arange(1, len(values) + 1)


def window_extremes(values: Array, size: int) -> tuple[Array, Array]:
    """The least and the greatest of every `size` consecutive values, in linear time."""
    from scipy import ndimage

    whole = slice(size // 2, max(size // 2, len(values) - (size - 1) // 2))
    return (
        ndimage.minimum_filter1d(values, size)[whole],
        ndimage.maximum_filter1d(values, size)[whole],
    )
