"""R1, Conway's rule."""

import numpy as np

from estimators.results import Array, Truncation, require
from estimators.truncation.search import earliest, first_true


def first_typical(values: Array) -> Truncation:
    """Drop values until one is neither the maximum nor the minimum of those that remain."""
    require(len(values) >= 3)

    def find(head: Array) -> int | None:
        rest = values[len(head) - 1 :]
        highest = np.maximum(np.maximum.accumulate(head[::-1])[::-1], rest.max())
        lowest = np.minimum(np.minimum.accumulate(head[::-1])[::-1], rest.min())
        return first_true((lowest < head) & (head < highest))

    return Truncation(earliest(values, find), {})
