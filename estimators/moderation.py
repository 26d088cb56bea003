"""Variances of many small samples, each steadied by the others."""

import math

import numpy as np
from scipy import special

from estimators.results import Array

_STEPS = 40  # of a bisection


def moderated(means: Array, variances: Array, freedoms: Array, most: float) -> tuple[Array, float]:
    """(d₀s₀² + d·s²)/(d₀ + d), but never under s², and the freedom d₀ that is gained (Smyth 2004).

    ln s₀² is a line in ln |mean|, since noise often grows with the mean. The scatter about it, less
    what chance gives, is ψ′(d₀/2), so unlike variances gain nothing. d₀ is at most `most`.
    """
    logs = np.log(variances) - special.digamma(freedoms / 2) + np.log(freedoms / 2)
    one_sign = means.min() > 0 or means.max() < 0
    model = np.column_stack([np.ones(len(means)), np.log(np.abs(means)) if one_sign else means])
    fitted = model @ np.linalg.lstsq(model, logs)[0]
    scatter = float(np.sum((logs - fitted) ** 2)) / (len(logs) - 2)
    excess = scatter - float(special.polygamma(1, freedoms / 2).mean())
    low, high = 1e-3, most
    for _ in range(_STEPS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if special.polygamma(1, middle / 2) > excess else (low, middle)
    usual = np.exp(fitted + special.digamma(low / 2) - math.log(low / 2))
    return np.maximum(variances, (low * usual + freedoms * variances) / (low + freedoms)), low
