"""R6, an even split around the running mean."""

import numpy as np
from scipy import special

from estimators.results import Array, Truncation, require
from estimators.truncation.search import earliest, first_true, running_means


def chi_square(values: Array, *, batch_size: int = 30, level: float = 0.05) -> Truncation:
    """The first whole number of batches n₀ after which a batch splits evenly around X̄(n₀).

    Evenly means (above − below)²/(above + below) is under the χ²₁ critical value.
    """
    require(len(values) >= 2 * batch_size)
    critical = special.chdtri(1, level)

    def find(head: Array) -> int | None:
        batches = head[: len(head) // batch_size * batch_size].reshape(-1, batch_size)
        sides = np.sign(batches[1:] - running_means(batches.mean(axis=1))[:-1, None])
        hit = first_true(sides.sum(axis=1) ** 2 <= critical * np.abs(sides).sum(axis=1))
        return None if hit is None else (hit + 1) * batch_size

    return Truncation(earliest(values, find), {"batch_size": batch_size, "level": level})
