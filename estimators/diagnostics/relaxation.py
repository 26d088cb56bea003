"""What a slow approach to the steady state leaves behind a cut."""

from functools import lru_cache

import numpy as np

from estimators.results import Array

_TIMES = np.geomspace(0.01, 2, 40)  # relaxation times tried, in run lengths


def leftover_bias(series: Array, cut: int) -> float:
    """The mean of A·exp(−t/θ) after the cut; μ, A and θ are fitted to all by least squares."""
    decays, centred, squares = _decays(len(series))
    products = centred @ (series - series.mean())
    best = int(np.argmax(np.abs(products) / np.sqrt(squares)))
    return float(products[best] / squares[best] * decays[best, cut:].mean())


@lru_cache(maxsize=2)  # a study's series mostly have one length
def _decays(length: int) -> tuple[Array, Array, Array]:
    """Each decay, the same less its mean, and the sum of that one's squares."""
    decays = np.exp(-np.arange(length) / length / _TIMES[:, None])
    centred = decays - decays.mean(axis=1, keepdims=True)
    return decays, centred, (centred**2).sum(axis=1)
