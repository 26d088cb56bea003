"""The variance of the mean from a sum of autocovariances: cut off, or through a lag window."""

from typing import Literal

import numpy as np

from estimators.batching import batch_means, condensed_size
from estimators.diagnostics.autocorrelation import autocovariances
from estimators.results import Array, Estimate, Obstacle, require

Window = Literal["tukey-hanning", "bartlett"]

_SHARE_OF_LAGS = 20  # of the values; it gives about the freedom that 30 to 50 batches do
# Of n/L: the equivalent degrees of freedom, 1/∫w² (Jenkins and Watts 1968).
_FREEDOM = {"tukey-hanning": 8 / 3, "bartlett": 3.0}
_FEWEST_VALUES = 4


def _covariances(values: Array, lags: int | None, batch_size: int | None) -> tuple[Array, int]:
    """R̂(k) over n − k (40), and the batch size. None condenses a long run, given no `lags`."""
    size = batch_size or (1 if lags else int(condensed_size(len(values))))
    means = batch_means(values, size)
    require(len(means) >= _FEWEST_VALUES)
    require((lags or 0) < len(means) - 1, Obstacle.SETTINGS_TOO_LARGE)
    found = autocovariances(means) * len(means) / np.arange(len(means), 0, -1)
    require(means.min() < means.max(), Obstacle.NO_VARIATION)
    return found, size


def _summed(values: Array, covariances: Array, weights: Array, freedom: float) -> Estimate:
    """(R̂(0) + 2Σw(k)R̂(k))/n, with `weights` from lag 1."""
    total = float(covariances[0] + 2 * weights @ covariances[1 : len(weights) + 1])
    require(total > 0, Obstacle.NEGATIVE_VARIANCE)
    count = len(covariances)
    return Estimate(float(values.mean()), total / count, min(max(freedom, 1.0), count - 1))


def autocovariance(
    values: Array, *, lags: int | None = None, batch_size: int | None = 1
) -> Estimate:
    """Pawlikowski's (39), with w(k) = 1 − k/n up to L = `lags`, on n/(2L + 1) degrees of freedom.

    He gives neither L nor the freedom. Unless given, the sum ends before the first pair of lags
    that is not positive (Geyer 1992); the freedom is that of a rectangular window.
    """
    covariances, size = _covariances(values, lags, batch_size)
    count = len(covariances)
    if lags is None:
        pairs = covariances[: count // 4 * 2].reshape(-1, 2).sum(axis=1)
        lags = max(1, 2 * int(np.argmax(np.append(pairs, 0) <= 0)) - 1)
    weights = 1 - np.arange(1, lags + 1) / count
    found = _summed(values, covariances, weights, count / (2 * lags + 1))
    return found.noting(lags=lags, batch_size=size)


def lag_window(
    values: Array,
    *,
    lags: int | None = None,
    window: Window = "tukey-hanning",
    batch_size: int | None = 1,
) -> Estimate:
    """p̂(0)/n, Pawlikowski's (41) to (44), with a window that reaches zero at L = `lags`.

    Tukey and Hanning's is w(k) = (1 + cos(πk/L))/2, on 8n/(3L) degrees of freedom. Bartlett's is
    1 − k/L, on 3n/L. Unless given, L is n/20.
    """
    covariances, size = _covariances(values, lags, batch_size)
    lags = lags or max(1, len(covariances) // _SHARE_OF_LAGS)
    shares = np.arange(1, lags) / lags
    weights = 1 - shares if window == "bartlett" else (1 + np.cos(np.pi * shares)) / 2
    found = _summed(values, covariances, weights, _FREEDOM[window] * len(covariances) / lags)
    return found.noting(lags=lags, window=window, batch_size=size)
