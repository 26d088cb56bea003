"""What every model offers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from advisor.errors import InputError
from estimators.results import Array

Rng = np.random.Generator


@dataclass(frozen=True)
class Model:
    description: str
    measure: str
    chunks: Callable[[Rng, int], Iterator[Array]]  # one endless run, so many values at a time
    mean: float | None  # None when there is no steady state
    long_run_variance: float | None = None  # the limit of n·Var(mean), where a formula exists

    def sample(self, rng: Rng, length: int) -> Array:
        return next(self.chunks(rng, length))


def need(condition: bool, rule: str) -> None:
    if not condition:
        raise InputError(f"This model needs {rule}.")
