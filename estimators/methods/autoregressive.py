"""Fishman's autoregressive method: as Pawlikowski gives it, and in a form that suits long runs."""

import math

import numpy as np
from scipy import special

from estimators.batching import batch_means, condensed_size
from estimators.results import Array, Estimate, Obstacle, require

_MOST_ORDER = 20  # and a tenth of the values (Pawlikowski, after Geisler)
_FEWEST_POINTS = 10


def fishman_autoregressive(
    values: Array, *, order: int | None = None, order_level: float = 0.05
) -> Estimate:
    """Var(X̄) = s²(y)/((n − q)C²) (56), with yᵢ = Σcₖ(xᵢ₋ₖ − X̄) (51), c₀ = 1 and C = Σcₖ.

    The cₖ solve (55), with autocovariances over n − k (40). Unless given, q is the least order that
    the highest, Q, does not beat: n(1 − σ²_Q/σ²_q) is under the χ² limit on Q − q.
    """
    n = len(values)
    require(n >= 3)
    require(2 * (order or 0) + 2 <= n, Obstacle.SETTINGS_TOO_LARGE)
    products = _lagged_products(values, min(_MOST_ORDER, n // 10) if order is None else order)
    if order is None:
        noises = [noise for _, noise in _levinson(products / n)]
        order = _tested_order(noises, n, order_level)
    covariances = (products / (n - np.arange(len(products))))[: order + 1]
    coefficients, _ = _levinson(covariances)[order]
    total = float(coefficients.sum())
    freedom = _freedom(coefficients, n)
    require(total > 0 and freedom > 0, Obstacle.STILL_CORRELATED)
    whitened = np.convolve(values - values.mean(), coefficients, "valid")
    variance = float(whitened.var(ddof=1)) / (n - order) / total**2
    return Estimate(float(values.mean()), variance, freedom, {"order": order, "batch_size": 1})


def autoregressive(
    values: Array, *, order: int | None = None, batch_size: int | None = None
) -> Estimate:
    """Var(X̄) = σ²/((n − q − 1)C²), with σ² from Levinson's recursion on autocovariances over n.

    Unless given, q is the order with the least n·ln σ² + q·ln n (Schwarz 1978), and a long run is
    then condensed, so that 20 lags reach far enough. The degrees of freedom are held in 1 to n − 1.
    """
    size = batch_size or (int(condensed_size(len(values))) if order is None else 1)
    means = batch_means(values, size)
    n = len(means)
    require(n >= _FEWEST_POINTS)
    require(2 * (order or 0) + 2 <= n, Obstacle.SETTINGS_TOO_LARGE)
    highest = min(_MOST_ORDER, n // 10) if order is None else order
    fits = _levinson(_lagged_products(means, highest) / n)
    if order is None:
        order = min(range(len(fits)), key=lambda q: n * math.log(fits[q][1]) + q * math.log(n))
    coefficients, noise = fits[order]
    return Estimate(
        float(values.mean()),
        noise / (n - order - 1) / float(coefficients.sum()) ** 2,
        min(max(_freedom(coefficients, n), 1.0), n - 1),
        {"order": order, "batch_size": size},
    )


def _lagged_products(values: Array, lags: int) -> Array:
    """Σ(xᵢ − X̄)(xᵢ₋ₖ − X̄) for k = 0..lags."""
    centred, n = values - values.mean(), len(values)
    products = np.array([centred[lag:] @ centred[: n - lag] for lag in range(lags + 1)])
    require(products[0] > 0, Obstacle.NO_VARIATION)
    return products


def _levinson(covariances: Array) -> list[tuple[Array, float]]:
    """For each order, the c₀..c_q that solve (55), and the variance that they leave."""
    fits = [(np.ones(1), float(covariances[0]))]
    for order in range(1, len(covariances)):
        coefficients, noise = fits[-1]
        require(noise != 0, Obstacle.STILL_CORRELATED)
        reflection = -float(coefficients @ covariances[order:0:-1]) / noise
        padded = np.append(coefficients, 0.0)
        fits.append((padded + reflection * padded[::-1], noise * (1 - reflection**2)))
    return fits


def _tested_order(noises: list[float], n: int, level: float) -> int:
    highest = len(noises) - 1
    for order, noise in enumerate(noises[:highest]):
        if n * (1 - noises[highest] / noise) < special.chdtri(highest - order, level):
            return order
    return highest


def _freedom(coefficients: Array, n: int) -> float:
    """nC/(2Σ(q − 2j)cⱼ) (57). At order 0 that has no value, and Student's n − 1 holds."""
    order = len(coefficients) - 1
    moment = float((order - 2 * np.arange(order + 1)) @ coefficients)
    return n * float(coefficients.sum()) / (2 * moment) if moment > 0 else n - 1
