"""R11, Pawlikowski's procedure DetectInitialTransient (3.1)."""

from estimators.batching import batch_means
from estimators.diagnostics.bias_tests import Bias, schruben_singh_tierney
from estimators.methods.spectral import spectral
from estimators.results import Array, NotApplicable, Obstacle, Truncation, require
from estimators.truncation.crossings import crossings


def detect_initial_transient(
    values: Array,
    *,
    guess: int | None = None,
    batch_size: int = 1,
    variance_length: int = 100,
    safety: float = 2.0,
    exchange: float = 0.5,
    level: float = 0.05,
    bias: Bias = "either",
) -> Truncation:
    """From another rule's `guess` n₀* (R5's by default), move on until a stretch tests stationary.

    The stretch holds nₜ = max(γᵥnᵥ, γn₀*) points (76), with nᵥ the `variance_length`, γᵥ the
    `safety` and γ the `exchange`. Its last nᵥ points give the variance, by the spectral method.
    Each rejection drops γn₀* more. That step is held to at least a tenth of the stretch, so that
    a guess of zero still advances. The points are batch means if `batch_size` is above one.
    """
    guess = crossings(values).point if guess is None else guess
    series = batch_means(values, batch_size)
    start = -(-guess // batch_size)
    length = int(max(safety * variance_length, exchange * start, variance_length))
    step = max(int(exchange * start), length // 10, 1)
    require(length <= len(series))
    settings = {"guess": guess, "batch_size": batch_size, "tested": length, "level": level}
    while start <= len(series) // 2 and start + length <= len(series):
        stretch = series[start : start + length]
        if _is_stationary(stretch, variance_length, level, bias):
            return Truncation(start * batch_size, settings)
        start += step
    raise NotApplicable(Obstacle.NO_END)


def _is_stationary(stretch: Array, variance_length: int, level: float, bias: Bias) -> bool:
    late = stretch[-variance_length:]
    if late.min() == late.max():
        return bool(stretch.min() == stretch.max())
    estimate = spectral(late)
    return not schruben_singh_tierney(
        stretch, estimate.variance * len(late), estimate.degrees_of_freedom, bias=bias, level=level
    ).rejected
