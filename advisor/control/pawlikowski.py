"""Pawlikowski's three sequential procedures (section 3), on a recording of the run so far."""

import math
from collections.abc import Generator
from dataclasses import dataclass, replace

from advisor.layout.output import Output
from advisor.records.options import Options
from estimators.batching import batch_means
from estimators.intervals import t_interval
from estimators.methods.batch_means import (
    BATCHES,
    REFERENCE_SIZE,
    TESTED_BATCHES,
    from_batches,
    is_uncorrelated,
)
from estimators.methods.spectral import spectral
from estimators.results import Array, Estimate, NotApplicable
from estimators.truncation.stationarity import detect_initial_transient

FIRST_CHECKPOINT = 200  # nₜ, the shortest stretch that is tested
_SPECTRAL_POINTS = 100  # M and nᵥ
_SPECTRAL_GROWTH = 1.5  # γₐ
_SEARCH_GROWTH = 1.25


@dataclass(frozen=True)
class Step:
    """What a procedure knows so far, and how many observations it wants in all; None when done."""

    wanted: int | None
    options: Options
    estimate: Estimate | None = None


# Each is sent the recording when it has grown to the length last asked for.
Procedure = Generator[Step, Output, None]


def _find_warmup(options: Options) -> Generator[Step, Output, tuple[Options, Output]]:
    wanted = FIRST_CHECKPOINT
    while True:
        output = yield Step(wanted, options)
        try:
            cut = detect_initial_transient(output.runs[0]).point * output.stride
        except NotApplicable:
            wanted = math.ceil(wanted * _SEARCH_GROWTH)
        else:
            return replace(options, warmup=cut), output


def _kept(output: Output, options: Options) -> Array:
    return output.runs[0][math.ceil((options.warmup or 0) / output.stride) :]


def _is_precise(estimate: Estimate, options: Options) -> bool:
    width = t_interval(estimate, options.confidence).half_width
    relative = options.precision * abs(estimate.mean) if options.precision else math.inf
    return width <= min(relative, options.absolute_precision or math.inf)


def initial_transient(options: Options) -> Procedure:
    options, _ = yield from _find_warmup(options)
    yield Step(None, options)


def spectral_analysis(options: Options) -> Procedure:
    """Batches double so that 100 to 200 remain; the last 100 give the variance."""
    options, output = yield from _find_warmup(options)
    options, cut = replace(options, method="spectral"), options.warmup or 0
    wanted, estimate = max(cut + 2 * _SPECTRAL_POINTS, 3 * cut, output.observations + 1), None
    while True:
        kept = _kept((yield Step(wanted, options, estimate)), options)
        means = batch_means(kept, 2 ** max(0, int(math.log2(len(kept) / _SPECTRAL_POINTS))))
        try:
            estimate = replace(spectral(means[-_SPECTRAL_POINTS:]), mean=float(means.mean()))
        except NotApplicable:
            estimate = None
        if estimate and _is_precise(estimate, options):
            yield Step(None, options, estimate)
        wanted = int(_SPECTRAL_GROWTH * (wanted - cut)) + cut


def batch_means_analysis(options: Options) -> Procedure:
    """Find a batch size that passes twice running, then add one batch at a time."""
    options, _ = yield from _find_warmup(options)
    options, cut = replace(options, method="batch-means"), options.warmup or 0
    size, passes = 0, 0
    while passes < 2:
        size += REFERENCE_SIZE
        output = yield Step(cut + size * TESTED_BATCHES, options)
        means = batch_means(_kept(output, options), max(1.0, size / output.stride))
        passes = (
            passes + 1 if len(means) > BATCHES and is_uncorrelated(means[:TESTED_BATCHES]) else 0
        )
    count = TESTED_BATCHES
    while True:
        kept = _kept(output, options)
        for batches in (count, BATCHES) if count % BATCHES == 0 else (count,):
            estimate = from_batches(kept, max(1, len(kept) // batches))
            options = replace(options, settings={"batches": batches})
            if _is_precise(estimate, options):
                yield Step(None, options, estimate)
        count += 1
        output = yield Step(cut + size * count, options, estimate)


PROCEDURES = {
    "DetectInitialTransient": initial_transient,
    "SpectralAnalysis": spectral_analysis,
    "BatchMeansAnalysis": batch_means_analysis,
}
