"""What the selection procedures share."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from estimators.batching import batch_means
from estimators.results import Array, Settings

Draw = Callable[[Mapping[int, int]], Sequence[Array]]
_MOST_OBSERVATIONS = 2**62


@dataclass(frozen=True)
class Problem:
    """With a `batch_size`, the observations are those of one run, and the first stage is of so many
    batches, which give the variance (Goldsman and others 2002). `subset` is where KN stops."""

    systems: int
    indifference: float
    confidence: float
    first_stage: int
    budget: int = 0
    batch_size: int = 1
    subset: int = 1

    def start(self, draw: Draw) -> Array:
        """The first stage, with a row of observations or batch means for each system."""
        count = self.first_stage * self.batch_size
        samples = draw(dict.fromkeys(range(self.systems), count))
        return batch_means(np.array([sample[:count] for sample in samples]), self.batch_size)

    def size(self, constant: float, variance: float) -> int:
        """max(n₀, ⌈(hS/δ)²⌉). Of batch means, S² is the batch size times their `variance`."""
        variance *= self.batch_size
        ratio = min(
            constant * math.sqrt(variance) / self.indifference, math.sqrt(_MOST_OBSERVATIONS)
        )
        return max(self.first_stage * self.batch_size, math.ceil(ratio**2))


@dataclass(frozen=True)
class Selection:
    leaders: tuple[int, ...]  # more than one only on an exact tie, or for a subset
    eliminated: Mapping[int, int]  # system, and its observations when it was screened out
    settings: Settings


def leaders(samples: Sequence[Array], among: Iterable[int]) -> tuple[int, ...]:
    # Measured from the first value, so that equal constants stay exactly equal.
    means = {i: samples[i][0] + (samples[i] - samples[i][0]).mean() for i in among}
    top = max(means.values())
    return tuple(system for system, mean in means.items() if mean == top)


def difference_variances(first: Array) -> Array:
    """S²ᵢⱼ, the sample variance of the difference of every two rows."""
    covariance = np.cov(first - first[:, :1])
    own = np.diag(covariance)
    variances: Array = np.maximum(own[:, None] + own - 2 * covariance, 0.0)
    return variances
