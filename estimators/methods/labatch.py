"""Fishman and Yarberry's LBATCH and ABATCH, from Alexopoulos and Kim (2002), 4.5.

The first review is of `batches` batches of `batch_size`, and each later one of twice as many
values. After a review, the batch size either doubles (the FNB rule: as many batches as before) or
grows by √2 (the SQRT rule: more batches too). The last review that fits gives the interval.
"""

import math
from collections.abc import Iterator

from estimators.batching import batch_means
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.methods.batch_means import Leftover, from_batches
from estimators.results import Array, Estimate, Obstacle, require

_BATCHES, _LEVEL = 8, 0.1  # Fishman's (1978) least number of batches, and his level
_FEWEST_TESTED = 3


def lbatch(
    values: Array,
    *,
    batches: int = _BATCHES,
    batch_size: int = 1,
    level: float = _LEVEL,
    leftover: Leftover = "dropped",
) -> Estimate:
    """FNB until von Neumann's test first passes, then SQRT for good."""
    return _reviewed(values, batches, batch_size, level, leftover, keep_testing=False)


def abatch(
    values: Array,
    *,
    batches: int = _BATCHES,
    batch_size: int = 1,
    level: float = _LEVEL,
    leftover: Leftover = "dropped",
) -> Estimate:
    """FNB after each review that finds correlation, SQRT after each that does not."""
    return _reviewed(values, batches, batch_size, level, leftover, keep_testing=True)


def reviews(
    values: Array,
    batches: int = _BATCHES,
    batch_size: int = 1,
    level: float = _LEVEL,
    *,
    keep_testing: bool,
) -> Iterator[tuple[int, int]]:
    """The values and the batch size at each interim review."""
    require(batches >= _FEWEST_TESTED, Obstacle.SETTINGS_CLASH)
    length, size, passed = batches * batch_size, float(batch_size), False
    require(length <= len(values))
    yield length, batch_size
    while 2 * length <= len(values):
        if keep_testing or not passed:
            passed = not von_neumann(batch_means(values[:length], round(size)), level).rejected
        length, size = 2 * length, size * (math.sqrt(2) if passed else 2)
        yield length, round(size)


def _reviewed(
    values: Array,
    batches: int,
    batch_size: int,
    level: float,
    leftover: Leftover,
    *,
    keep_testing: bool,
) -> Estimate:
    made = list(reviews(values, batches, batch_size, level, keep_testing=keep_testing))
    length, size = made[-1]
    count = length // size if leftover == "dropped" else None
    return from_batches(values, size, count, leftover).noting(
        first_batches=batches, first_batch_size=batch_size, reviews=len(made), level=level
    )
