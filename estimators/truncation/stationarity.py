"""R11, Pawlikowski's procedure DetectInitialTransient (3.1)."""

import inspect
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from estimators.batching import batch_means
from estimators.diagnostics.bias_tests import Bias
from estimators.intervals import t_quantile
from estimators.methods.spectral import DEGREE, spectral
from estimators.results import Array, NotApplicable, Obstacle, Truncation, require
from estimators.truncation.crossings import CROSSINGS, crossings
from estimators.truncation.heuristics import HEURISTICS

Heuristic = Literal["R1", "R2", "R3", "R4", "R5", "R6", "R7", "R8", "R9", "R10"]


@dataclass(frozen=True, kw_only=True)
class TransientSearch:
    """The procedure's parameters, with his defaults.

    The first guess n₀* is `guess`, or comes from `guess_rule`; `count` is R5's k. nᵥ is the
    `variance_length`, γᵥ the `safety`, γ the `exchange`, and n_o,max the `warmup_share` of the run.
    `points` and `degree` are the spectral method's. `least_step`, a share of the tested stretch, is
    not his: it lets a small guess advance.
    """

    guess: int | None = None
    guess_rule: Heuristic = "R5"
    count: int = CROSSINGS
    variance_length: int = 100
    safety: float = 2.0
    exchange: float = 0.5
    level: float = 0.05
    bias: Bias = "either"
    warmup_share: float = 0.5
    points: int | None = None
    degree: int = DEGREE
    least_step: float = 0.0

    def first_guess(self, values: Array) -> int:
        if self.guess is not None:
            return self.guess
        if self.guess_rule == "R5":
            return crossings(values, count=self.count).point
        return HEURISTICS[self.guess_rule](values).point

    def tested_length(self, guess: int) -> int:
        """nₜ = max(γᵥnᵥ, γn₀*) (76)."""
        return int(max(self.safety * self.variance_length, self.exchange * guess))

    def stretches(self, guess: int, longest: float) -> Iterator[slice]:
        """Each rejection drops γn₀* more, for as long as n₀ + nₜ ≤ n_o,max."""
        length = self.tested_length(guess)
        require(length >= self.variance_length, Obstacle.SETTINGS_CLASH)
        step = max(int(self.exchange * guess), math.ceil(self.least_step * length))
        start = guess
        while start + length <= longest:
            yield slice(start, start + length)
            if not step:  # the same stretch would be tested for ever
                return
            start += step

    def is_stationary(self, stretch: Array) -> bool:
        """Steps 3 to 5. The variance is the spectral method's, from the last nᵥ values."""
        late = stretch[-self.variance_length :]
        if late.min() == late.max():
            return bool(stretch.min() == stretch.max())
        estimate = spectral(late, points=self.points, degree=self.degree)
        statistic = bias_statistic(stretch, estimate.variance * len(late))
        signed = {"negative": statistic, "positive": -statistic, "either": abs(statistic)}
        tail = self.level / 2 if self.bias == "either" else self.level
        return signed[self.bias] <= t_quantile(1 - tail, estimate.degrees_of_freedom)


def bias_statistic(values: Array, long_run_variance: float) -> float:
    """T = √45/(n^1.5·σ)·Σk(1 − k/n)(X̄(n) − X̄(k)) (Schruben, Singh and Tierney 1983)."""
    n = len(values)
    weighted = (1 - np.arange(1, n + 1) / n) @ np.cumsum(values.mean() - values)
    return float(weighted) * math.sqrt(45 / (n**3 * long_run_variance))


def detect_initial_transient(values: Array, *, batch_size: int = 1, **given: Any) -> Truncation:
    """From another rule's guess, move on until a stretch tests stationary.

    `given` are the fields of `TransientSearch`. The points that are tested are batch means if
    `batch_size` is above one.
    """
    search, series = TransientSearch(**given), batch_means(values, batch_size)
    guess = search.first_guess(values)
    start = math.ceil(guess / batch_size)
    tested, longest = search.tested_length(start), search.warmup_share * len(series)
    require(tested <= longest)
    for stretch in search.stretches(start, longest):
        if search.is_stationary(series[stretch]):
            found = {"guess": guess, "batch_size": batch_size, "tested": tested}
            return Truncation(stretch.start * batch_size, {**given, **found, "level": search.level})
    raise NotApplicable(Obstacle.NO_END)


def _exposed() -> inspect.Signature:
    """With the search's fields in place of `given`, so that each is a setting like any other."""
    *own, _ = inspect.signature(detect_initial_transient).parameters.values()
    return inspect.Signature([*own, *inspect.signature(TransientSearch).parameters.values()])


detect_initial_transient.__signature__ = _exposed()  # type: ignore[attr-defined]
