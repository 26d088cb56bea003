"""Batch means, and the condensed series on which most estimators work."""

import math
from functools import lru_cache

import numpy as np

from estimators.results import Array, Indices, Obstacle, require

# Batching leaves the long-run variance unchanged (49), and this many points resolve
# any memory or warm-up that is long enough to matter to the mean.
CONDENSED_LENGTH = 2048
_GOLDEN_RATIO = (1 + 5**0.5) / 2
_LENGTHS_KEPT = 16  # a study's series mostly have the same few lengths
_SHORT_BATCH = 8
_BLOCK = 1 << 16  # values handled at once where a temporary array is needed; fits in cache


def batch_edges(length: int, size: float) -> Indices:
    """Boundaries of all whole batches. A fractional size keeps batches in step with a cycle."""
    count = int((length + 0.5) / size)
    edges: Array = np.minimum(np.rint(np.arange(count + 1) * size), length)
    return edges.astype(np.intp)


def batch_means(values: Array, size: float) -> Array:
    """Means of consecutive whole batches (16) along the last axis; a partial one is left out."""
    if size == 1:
        return values
    if 1 < size == int(size) <= _SHORT_BATCH:
        return _short_batch_means(values, int(size))
    edges = batch_edges(values.shape[-1], size)
    if len(edges) < 2:
        return values[..., :0]
    return np.add.reduceat(values[..., : edges[-1]], edges[:-1], axis=-1) / np.diff(edges)


def _short_batch_means(values: Array, size: int) -> Array:
    """Place by place, since numpy is several times slower at many short sums."""
    end = values.shape[-1] // size * size
    sums = values[..., 0:end:size] + values[..., 1:end:size]
    for place in range(2, size):
        sums += values[..., place:end:size]
    return sums / size


def batch_plan(length: int, count: int | None, size: int | None, usual: int) -> tuple[int, int]:
    """The number and the size of batches, from either or both. With neither, the `usual` number."""
    require(length >= 1)
    count = count or (length // size if size else usual)
    require(count >= 1, Obstacle.SETTINGS_TOO_LARGE)
    size = size or length // count
    require(0 < count * size <= length, Obstacle.SETTINGS_TOO_LARGE)
    return count, size


def condensed_size(length: int, unit: float = 1, most: int = CONDENSED_LENGTH) -> float:
    """The smallest multiple of `unit` that leaves at most `most` batches."""
    return unit * max(1, math.ceil(length / unit / most))


def condense(values: Array, most: int = CONDENSED_LENGTH) -> tuple[Array, int]:
    """At most `most` batch means, and the batch size."""
    size = int(condensed_size(len(values), most=most))
    return batch_means(values, size), size


def window_means(values: Array, size: int) -> Array:
    """Means of every run of `size` consecutive values (24)."""
    centre = values.mean()
    sums = np.zeros(len(values) + 1)
    np.cumsum(np.subtract(values, centre, out=sums[1:]), out=sums[1:])
    means: Array = sums[size:] - sums[:-size]
    means /= size
    means += centre
    return means


def variance(values: Array) -> float:
    """Mean squared deviation, without a temporary as large as the data."""
    mean = values.sum() / len(values)
    blocks = (values[start : start + _BLOCK] - mean for start in range(0, len(values), _BLOCK))
    return sum(float(np.einsum("i,i", block, block)) for block in blocks) / len(values)


def thinned(values: Array, most: int) -> Array:
    """At most `most` values: one from each stretch, at an offset that no cycle keeps step with."""
    length = values.shape[-1]
    return values if length <= most else values.take(_thinned_places(length, most), axis=-1)


@lru_cache(maxsize=_LENGTHS_KEPT)
def _thinned_places(length: int, most: int) -> Indices:
    return (_staggered(most) * (length / most)).astype(np.intp)


@lru_cache(maxsize=_LENGTHS_KEPT)
def _staggered(count: int) -> Array:
    stretch = np.arange(count, dtype=np.float64)
    return stretch + stretch * _GOLDEN_RATIO % 1
