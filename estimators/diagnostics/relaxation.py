"""What a slow approach to the steady state leaves behind a cut."""

import numpy as np

from estimators.results import Array

_TIMES = np.geomspace(0.01, 2, 40)  # relaxation times tried, in run lengths


def leftover_bias(series: Array, cut: int) -> float:
    """The mean of A·exp(−t/θ) after the cut; μ, A and θ are fitted to all by least squares."""
    times = np.arange(len(series)) / len(series)
    decays = np.exp(-times / _TIMES[:, None])
    centred = decays - decays.mean(axis=1, keepdims=True)
    products, squares = centred @ (series - series.mean()), (centred**2).sum(axis=1)
    best = int(np.argmax(np.abs(products) / np.sqrt(squares)))
    return float(products[best] / squares[best] * decays[best, cut:].mean())
