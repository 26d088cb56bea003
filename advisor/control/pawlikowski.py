"""Pawlikowski's three sequential procedures (section 3), step for step, on the values themselves.

They keep only what he keeps: the tested stretch, and then batch means.
"""

import inspect
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from advisor.analysis.settings import refuse_idle
from advisor.control.procedure import MOST_HELD, Procedure, Steps
from advisor.errors import InputError
from advisor.records.arguments import parameters
from estimators.batching import batch_means
from estimators.methods import batch_search
from estimators.methods.batch_means import BATCHES, from_batches
from estimators.methods.spectral import POINTS, spectral
from estimators.results import Estimate, NotApplicable
from estimators.truncation.stationarity import TransientSearch
from reports.record.options import Options

T = TypeVar("T")

_GUESS_GROWTH = 1.25  # between looks for the first guess, so that none overshoots the first test


@dataclass(frozen=True, kw_only=True)
class SpectralSettings:
    """M, γₐ, and ω₁ counted from the end of the warm-up; by default max(2M, 2n₀)."""

    fewest_batches: int = 100
    growth: float = 1.5
    first_checkpoint: int | None = None


@dataclass(frozen=True, kw_only=True)
class BatchSettings:
    """m₀, k_b0, L and β, and the number of longer batches that the second test of precision has."""

    reference_size: int = batch_search.REFERENCE_SIZE
    tested_batches: int = batch_search.TESTED_BATCHES
    lags: int = batch_search.LAGS
    correlation_level: float = batch_search.LEVEL
    batches: int = BATCHES


PROCEDURES: dict[str, type[SpectralSettings | BatchSettings] | None] = {
    "DetectInitialTransient": None,
    "SpectralAnalysis": SpectralSettings,
    "BatchMeansAnalysis": BatchSettings,
}


def exposed(name: str) -> dict[str, inspect.Parameter]:
    """Each procedure begins with DetectInitialTransient, and so has its settings too."""
    own = PROCEDURES[name]
    return parameters(TransientSearch) | (parameters(own) if own else {})


class Pawlikowskis(Procedure):
    """It has no end when the warm-up outlasts what the `limit` allows it."""

    truncation = "R11"

    def __init__(
        self, name: str, options: Options, limit: int, settings: Mapping[str, Any]
    ) -> None:
        self.settings = settings
        self.search = self._part(TransientSearch)
        kind = PROCEDURES[name]
        self._own = self._part(kind) if kind else None
        refuse_idle("R11", settings)
        self._longest_warmup = min(int(self.search.warmup_share * limit), MOST_HELD)
        self._refuse_clashes()
        super().__init__(options, limit, settings)

    def _part(self, kind: type[T]) -> T:
        names = parameters(kind)
        return kind(**{name: value for name, value in self.settings.items() if name in names})

    def _refuse_clashes(self) -> None:
        """Before the simulation starts, and not when a step comes to them."""
        search, own = self.search, self._own
        if search.safety < 1:
            raise InputError("safety must be 1 or more, so that the variance's values are tested.")
        if isinstance(own, SpectralSettings):
            least = min(own.fewest_batches, own.first_checkpoint or own.fewest_batches)
            if least < search.variance_length:
                raise InputError(
                    "fewest_batches and first_checkpoint must be at least the variance_length, "
                    f"{search.variance_length:,}."
                )
        if isinstance(own, BatchSettings) and (
            own.batches < 2 or 2 * own.lags + 2 > own.tested_batches
        ):
            raise InputError("batches must be 2 or more, and tested_batches over twice lags.")
        points = search.points or min(POINTS, search.variance_length // 4)
        if not search.degree < points <= search.variance_length // 4:
            raise InputError(
                "points must be more than the degree, and at most a quarter of the variance_length."
            )

    def _all_steps(self) -> Steps:
        yield from self._detect_initial_transient()
        if self.cut is None:
            return
        if isinstance(self._own, SpectralSettings):
            yield from self._spectral_analysis(self.cut, self._own)
        elif isinstance(self._own, BatchSettings):
            yield from self._batch_means_analysis(self._own)

    def _detect_initial_transient(self) -> Steps:
        search, longest = self.search, self._longest_warmup
        guess, total = None, search.tested_length(0)
        while guess is None:
            yield from self._collect(max(1, min(total, longest)))
            try:
                guess = search.first_guess(self._waiting)
            except NotApplicable:
                if total >= longest:
                    return
                total = math.ceil(total * _GUESS_GROWTH)
        for stretch in search.stretches(guess, longest):
            yield from self._collect(stretch.stop)
            try:
                steady = search.is_stationary(self._waiting[stretch])
            except NotApplicable:  # an exact cycle has no variance to test against
                steady = False
            if steady:
                self.cut, self._waiting = stretch.start, self._waiting[stretch.start :]
                self.cut_settings = {"guess": guess, "tested": stretch.stop - stretch.start}
                return

    def _spectral_analysis(self, cut: int, own: SpectralSettings) -> Steps:
        """Batches double so that M to 2M remain, and the last nᵥ of them give the variance."""
        self.method, search, most = "spectral", self.search, 2 * own.fewest_batches
        kept, size, means = own.first_checkpoint or max(most, 2 * cut), 1, np.zeros(0)
        while True:
            kept = min(kept, self.limit - cut)
            while more := min(most, kept // size) - len(means):
                means = np.concatenate((means, (yield from self._next_means(more, size))))
                if len(means) == most:
                    means, size = batch_means(means, 2), 2 * size
            yield from self._collect(cut + kept)
            try:
                late = means[-search.variance_length :]
                found = spectral(late, points=search.points, degree=search.degree)
            except NotApplicable:
                pass
            else:
                settings = {**found.settings, "batch_size": size, "variance_length": len(late)}
                mean = float(means.mean())
                self.estimate = Estimate(mean, found.variance, found.degrees_of_freedom, settings)
                if self._shortfall(self.estimate) <= 1:
                    return
            if cut + kept == self.limit:
                yield self.limit + 1  # which never comes
            kept = max(int(own.growth * kept), kept + 1)  # (77)

    def _batch_means_analysis(self, own: BatchSettings) -> Steps:
        """Find a batch size that passes twice running, then add one batch at a time."""
        self.method, reference, passes = "batch-means", np.zeros(0), 0
        while passes < 2:
            fresh = yield from self._next_means(own.tested_batches, own.reference_size)
            reference = np.concatenate((reference, fresh))
            multiple = len(reference) // own.tested_batches
            means = batch_means(reference, multiple)
            passed = batch_search.is_uncorrelated(means, own.lags, own.correlation_level)
            passes = passes + 1 if passed else 0
        size = multiple * own.reference_size
        while True:
            longer, left_over = divmod(len(means), own.batches)
            for joined in (1,) if left_over else (1, longer):
                self.estimate = from_batches(means, joined).noting(batch_size=joined * size)
                if self._shortfall(self.estimate) <= 1:
                    return
            means = np.concatenate((means, (yield from self._next_means(1, size))))
