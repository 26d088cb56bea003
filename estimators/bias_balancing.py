"""Köksalan and Basöz (1991): balancing start-up bias with a companion run."""

import numpy as np

from estimators.results import Array

ABR_WEIGHT = 2.0
MOST_CORRELATION = 0.99  # an estimate can pass 1, where the weight has no meaning


def bias_share(correlation: float, length: int) -> float:
    """γ = α(1 − αᵐ)/(m(1 − α)): how much of the initial gap stays in an AR(1) run's mean."""
    return correlation * (1 - correlation**length) / (length * (1 - correlation))


def wabr_weight(correlation: float, length: int) -> float:
    """w* = 2/(1 − γ), their equation (4)."""
    return ABR_WEIGHT / (1 - bias_share(correlation, length))


def least_squares_correlation(values: Array, most: float = MOST_CORRELATION) -> float:
    """The slope of x[t + 1] on x[t], held within [0, most]."""
    before, after = values[:-1] - values[:-1].mean(), values[1:] - values[1:].mean()
    return min(max(float(before @ after) / (float(before @ before) or 1.0), 0.0), most)


def jackknifed_correlation(values: Array, most: float = MOST_CORRELATION) -> float:
    """2r − (r′ + r″)/2 at lag one, from the whole and its two halves, held within [0, most]."""

    def ordinary(part: Array) -> float:
        centred = part - part.mean()
        return float(centred[1:] @ centred[:-1]) / (float(centred @ centred) or 1.0)

    half = len(values) // 2
    estimate = 2 * ordinary(values) - (ordinary(values[:half]) + ordinary(values[half:])) / 2
    return min(max(estimate, 0.0), most)


CORRELATION_ESTIMATORS = {
    "least-squares": least_squares_correlation,
    "jackknife": jackknifed_correlation,
}


def floor_share(values: Array) -> float:
    """The share of steps that return to the least value."""
    return (int(np.count_nonzero(values == values.min())) - 1) / len(values)


def companion_start(start: Array, first_means: Array, weights: Array) -> Array:
    """x⁺ = w(X̄₁ − x⁻) + x⁻ for each state variable, their equation (1)."""
    return start + weights * (first_means - start)


def leftover_bias(firsts: Array, mean: float) -> float:
    """A rough size for the bias that balancing leaves: γ times the first runs' own bias.

    For ABR on an AR(1) process it is γ²·|x⁻ − μ|. `firsts` has a row for each first run. With α
    and μ estimated from them, the result can be half the truth or several times it.
    """
    spread = float(np.mean((firsts - mean) ** 2)) or 1.0
    correlation = 1 - float(np.mean(np.diff(firsts) ** 2)) / (2 * spread)
    share = bias_share(min(max(correlation, 0.0), 1 - 1e-9), firsts.shape[1])
    return share * abs(float(firsts[:, 0].mean()) - mean) * share
