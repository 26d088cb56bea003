"""What every model offers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from advisor.errors import InputError
from estimators.results import Array

Rng = np.random.Generator
_BLOCK = 2**16


@dataclass(frozen=True)
class Model:
    description: str
    measure: str
    chunks: Callable[[Rng, int], Iterator[Array]]  # one endless run, so many values at a time
    mean: float | None  # None when there is no steady state
    long_run_variance: float | None = None  # the limit of n·Var(mean), where a formula exists

    def sample(self, rng: Rng, length: int) -> Array:
        return next(self.chunks(rng, length))

    def seeded(self, seed: int | None, runs: int, length: int) -> Iterator[tuple[int, Array]]:
        """Each run's number, with its values in blocks. One run begins alike at any length."""
        size = _BLOCK if runs == 1 else min(_BLOCK, length)
        for run, sequence in enumerate(np.random.SeedSequence(seed).spawn(runs), 1):
            blocks = self.chunks(np.random.default_rng(sequence), size)
            for left in range(length, 0, -size):
                yield run, next(blocks)[:left]


def need(condition: bool, rule: str) -> None:
    if not condition:
        raise InputError(f"This model needs {rule}.")
