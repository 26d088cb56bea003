"""The initial transient: whether the start of a run differs from the rest, and for how long."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from estimators.diagnostics.memory import FEWEST_POINTS, slowest_memory
from estimators.diagnostics.normality import skewness
from estimators.results import Array, Indices, NotApplicable, require

# Once a transient is known to exist, this many standard errors on its side extend it.
FOLLOW_UP_EVIDENCE = 2.2
_FOLLOW_UP_REACH = 2  # times the length found so far; a wider search mostly finds noise
RUNS_FOR_DIRECT_ERRORS = 8  # from here the spread between runs measures the noise well enough
_HEAD_LENGTHS = 24
_THIRDS = 3
_WINDOWS_FOR_DIRECT_ERRORS = 16


@dataclass(frozen=True)
class Transient:
    evidence: float  # the largest gap between a head and the rest, in standard errors
    length: int  # in points of the series; at most half of it
    direction: int  # +1 when the run starts high, −1 when low
    size: float  # the first point's distance on that side, in late standard deviations
    late_skewness: float


def initial_transient(rows: Array) -> Transient:
    """Find the head that differs most from the rest, remove it, and look again.

    `rows` holds one condensed series for each run. The search is the likelihood-ratio scan for a
    change in the mean, over head lengths that grow geometrically to half the run.
    """
    count = rows.shape[1]
    half = count // 2
    require(half >= FEWEST_POINTS)
    rows = rows - rows[:, half:].mean()
    series = rows.mean(axis=0)
    heads = _head_lengths(half)
    noise = _BetweenRuns(rows) if len(rows) >= RUNS_FOR_DIRECT_ERRORS else _LateInRun(series, heads)

    scores = noise.scores(0, heads)
    best = int(np.argmax(np.abs(scores)))
    direction = 1 if scores[best] > 0 else -1
    length = int(heads[best])
    while length < half:
        ahead = heads[: np.searchsorted(heads, half - length, "right")]
        further = noise.scores(length, ahead)
        nearby = np.where(ahead <= _FOLLOW_UP_REACH * length, direction * further, 0.0)
        # A wild first value may hide a far longer warm-up on either side. That needs more evidence.
        support = np.maximum(nearby, np.abs(further) / 2)
        if support.max() < FOLLOW_UP_EVIDENCE:
            break
        length += int(heads[np.argmax(support)])
    spread = _positive(float(series[half:].std()), series)
    return Transient(
        evidence=abs(float(scores[best])),
        length=length,
        direction=direction,
        size=float(direction * series[0] / spread),
        late_skewness=skewness(series[half:]),
    )


@lru_cache
def _head_lengths(longest: int) -> Indices:
    return np.unique(np.geomspace(1, longest, _HEAD_LENGTHS).round().astype(np.intp))


def _positive(spread: float, series: Array) -> float:
    return max(spread, float(np.abs(series).max()) * 1e-14, 1e-200)


def _gaps(sums: Array, start: int, heads: Indices) -> Array:
    """Mean of each head, less the mean of all that follows it, from cumulative sums."""
    ends = start + heads
    head = (sums[..., ends] - sums[..., start, None]) / heads
    gaps: Array = head - (sums[..., -1:] - sums[..., ends]) / (sums.shape[-1] - 1 - ends)
    return gaps


def _cumulative(rows: Array) -> Array:
    """Sums taken from the end, so that a huge early value does not swamp later differences."""
    sums = np.zeros((*rows.shape[:-1], rows.shape[-1] + 1))
    sums[..., :-1] = -np.cumsum(rows[..., ::-1], axis=-1)[..., ::-1]
    return sums


class _BetweenRuns:
    """Each run gives its own gap; Student's t across runs is mapped to a normal score."""

    def __init__(self, rows: Array) -> None:
        self._sums = _cumulative(rows)
        self._floor = _positive(0.0, rows)

    def scores(self, start: int, heads: Indices) -> Array:
        gaps = _gaps(self._sums, start, heads)
        runs = len(gaps)
        t = gaps.mean(axis=0) / np.maximum(gaps.std(axis=0, ddof=1) / math.sqrt(runs), self._floor)
        tail = special.stdtr(runs - 1, -np.abs(t))
        scores: Array = -np.sign(t) * special.ndtri(np.maximum(tail, 1e-300))
        return scores


class _LateInRun:
    """Standard errors from the second half, on each side separately.

    A side on which late windows stray further than normal ones would gets a larger error,
    so that an ordinary busy spell in a queue is not taken for a warm-up.
    """

    def __init__(self, series: Array, heads: Indices) -> None:
        self._sums = _cumulative(series)
        late = series[len(series) // 2 :]
        try:
            self._long_run_variance = slowest_memory(late).variance * len(late)
        except NotApplicable:
            self._long_run_variance = 0.0
        sums = _cumulative(late)
        self._variances = np.minimum(self._long_run_variance / heads, late.var())
        self._extremes = np.zeros((2, len(heads)))
        for index, size in enumerate(heads[heads <= len(late) // 2].tolist()):
            means = (sums[size:] - sums[:-size]) / size
            if len(late) >= _WINDOWS_FOR_DIRECT_ERRORS * size:
                self._variances[index] = means @ means / len(means)
            normal_extreme = math.sqrt(2 * math.log(4 * len(late) / size))
            self._extremes[:, index] = means.min() / normal_extreme, means.max() / normal_extreme
        self._floor = _positive(0.0, series)

    def scores(self, start: int, heads: Indices) -> Array:
        gaps = _gaps(self._sums, start, heads)
        low, high = self._extremes[:, : len(heads)]
        head = np.maximum(self._variances[: len(heads)], np.where(gaps > 0, high, low) ** 2)
        rest = self._long_run_variance / (len(self._sums) - 1 - start - heads)
        scores: Array = gaps / np.maximum(np.sqrt(head + rest), self._floor)
        return scores


def approaches_from_one_side(series: Array, length: int) -> bool:
    """Whether the mean moves one way over each third of the first `length` points, and after."""
    if length < _THIRDS:
        return False
    parts = [*np.array_split(series[:length], _THIRDS), series[length:]]
    steps = np.diff([part.mean() for part in parts])
    return bool((steps > 0).all() or (steps < 0).all())
