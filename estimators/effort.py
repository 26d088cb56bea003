"""How much a fresh experiment needs, going by a pilot."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import special

from estimators.intervals import arms
from estimators.results import Array

_LAST_STAMPS = 20
_ROUND_STEPS = (10, 5, 2)  # tenths of a power of ten, roundest first


def growth_needed(
    error: float,
    wanted: float,
    *,
    freedom: float,
    later_freedom: float,
    later_skewness: float,
    most_bend: float,
    confidence: float,
    assurance: float,
) -> float:
    """The multiple g of the pilot's data that gives a half-width of `wanted`, with that assurance.

    The fresh variance estimate over the pilot's is F(ν', ν), so g = (t·se/wanted)²·F_assurance,
    with t on ν' (Harris, Horvitz and Mood 1948). For a lopsided mean t is the mean of the two
    arms.
    """
    arm = sum(arms(confidence, later_freedom, later_skewness, most_bend)) / 2
    return (arm * error / wanted) ** 2 * _f_quantile(later_freedom, freedom, assurance)


@lru_cache(maxsize=1024)
def _f_quantile(first: float, second: float, probability: float) -> float:
    return float(special.fdtri(first, second, probability))


def roundest(least: float, most: float) -> float:
    """The number in this range that a person would most readily type."""
    if least <= 0:
        return 0.0
    top = math.floor(math.log10(most))
    for power in range(top - 1, top - 15, -1):
        for step in _ROUND_STEPS:
            steps = math.ceil(round(least / (step * 10.0**power), 9))
            if (candidate := float(f"{steps * step}e{power}")) <= most:
                return candidate
    return least


def last_gap(runs: Sequence[Array]) -> float:
    """How long after its last stamp a run may have ended: a long gap among the last few."""
    return float(np.median([np.diff(times[-_LAST_STAMPS:]).max(initial=0) for times in runs]))
