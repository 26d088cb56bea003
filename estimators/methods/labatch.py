"""Fishman and Yarberry's LBATCH and ABATCH, from Alexopoulos and Kim (2002), 4.5.

The run is reviewed each time it doubles. After a review, the batch size either doubles (the
FNB rule: as many batches as before) or grows by √2 (the SQRT rule: more batches too).
"""

import math

from estimators.batching import batch_means
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.methods.batch_means import from_batches
from estimators.results import Array, Estimate, require


def lbatch(values: Array, *, batches: int = 8, level: float = 0.1) -> Estimate:
    """FNB until von Neumann's test first passes, then SQRT for good."""
    return _reviewed(values, batches, level, keep_testing=False)


def abatch(values: Array, *, batches: int = 8, level: float = 0.1) -> Estimate:
    """FNB after each review that finds correlation, SQRT after each that does not."""
    return _reviewed(values, batches, level, keep_testing=True)


def _reviewed(values: Array, batches: int, level: float, *, keep_testing: bool) -> Estimate:
    require(len(values) >= batches >= 3)
    reviews = int(math.log2(len(values) / batches))
    size, passed = 1.0, False
    for remaining in range(reviews, 0, -1):
        if keep_testing or not passed:
            means = batch_means(values[: len(values) >> remaining], round(size))
            passed = not von_neumann(means, level).rejected
        size *= math.sqrt(2) if passed else 2
    return from_batches(values, round(size), {"reviews": reviews + 1, "level": level})
