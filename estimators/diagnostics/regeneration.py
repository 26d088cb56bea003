"""A state that the output keeps returning to, and the cycles between returns."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from estimators.batching import thinned
from estimators.results import Array, Indices, Obstacle, require

_STATE_SAMPLE = 4096
_MOST_CYCLES_TESTED = 20_000
_LAGS_TESTED = 5


@dataclass(frozen=True)
class Cycles:
    totals: Array
    lengths: Array


@dataclass(frozen=True)
class Regeneration:
    state: float
    frequency: float  # share of observations in that state
    cycles: int
    coverage: float  # share of observations inside complete cycles
    independence_p_value: float


def commonest_value(values: Array) -> tuple[float, float]:
    """The most frequent value of a sample spread over the run, and its share."""
    ordered = np.sort(thinned(values, _STATE_SAMPLE))
    edges = np.concatenate(([True], ordered[1:] != ordered[:-1], [True])).nonzero()[0]
    counts = edges[1:] - edges[:-1]
    most = counts.argmax()
    return float(ordered[edges[most]]), int(counts[most]) / len(ordered)


def cycle_starts(values: Array, state: float, highest: float | None = None) -> Indices:
    """Every visit to the state; or every entry to the set of states from it up to the `highest`.

    Cycles between entries to a set are only almost independent (Gunther and Wolff 1980).
    """
    if highest is None:
        return np.flatnonzero(values == state)
    require(highest >= state, Obstacle.SETTINGS_CLASH)
    inside = (values >= state) & (values <= highest)
    return np.flatnonzero(inside[1:] & ~inside[:-1]) + 1


def split_cycles(values: Array, state: float, highest: float | None = None) -> Cycles:
    """Sum (33) and length (32) of each complete cycle."""
    starts = cycle_starts(values, state, highest)
    require(len(starts) >= 4, Obstacle.NO_REGENERATION)
    totals = np.add.reduceat(values[: starts[-1]], starts[:-1])
    return Cycles(totals, np.diff(starts).astype(np.float64))


def regeneration(values: Array) -> Regeneration:
    """Returning to a value is not always a fresh start: with several servers a zero wait is not.

    So the cycles are tested, by Box and Pierce's Q = NΣr(k)² over the first lags of the indicator
    that a cycle is longer than the median one, which stays valid however skewed the cycles are.
    """
    state, _ = commonest_value(values)
    visits = np.flatnonzero(values == state)
    lengths = np.diff(visits[-_MOST_CYCLES_TESTED:])
    p_value = 0.0
    if len(lengths) > 2 * _LAGS_TESTED:
        long = (lengths > np.median(lengths)).astype(np.float64)
        long -= long.mean()
        spread = float(long @ long) or math.inf
        lagged = np.array([long[lag:] @ long[:-lag] for lag in range(1, _LAGS_TESTED + 1)]) / spread
        p_value = float(special.chdtrc(_LAGS_TESTED, len(long) * (lagged @ lagged)))
    return Regeneration(
        state,
        len(visits) / len(values),
        len(visits) - 1,
        float(visits[-1] - visits[0]) / len(values),
        p_value,
    )
