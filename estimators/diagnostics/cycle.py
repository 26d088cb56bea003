"""A dominant cycle, such as a daily pattern: a sharp line in the periodogram."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy import fft

from estimators.batching import batch_means
from estimators.diagnostics.groups import between_groups
from estimators.results import Array

# Under a smooth spectrum an ordinate exceeds x times the local median with probability 2^-x.
# The margin over log₂(ordinates) absorbs the error of that median.
LINE_STRENGTH = 45.0
FEWEST_CYCLES = 6  # slower swings cannot be told from drift
_FEWEST_SHARED_CYCLES = 4  # in the mean of several runs, which has less noise
_MULTIPLES = (2, 3, 5, 7)  # such as the seven days of a week
_MULTIPLE_LEVEL = 1e-4
_WINDOW = 1 << 13
_NEIGHBOURS = 16
_PADDING = 16
_COARSENING = 64
_taper = lru_cache(maxsize=4)(np.hanning)


@dataclass(frozen=True)
class Cycle:
    period: float | None  # in observations; None when no line reaches the threshold
    strength: float  # the line's power over the median power around it
    threshold: float = LINE_STRENGTH


def dominant_cycle(values: Array, fewest: int = FEWEST_CYCLES) -> Cycle:
    """Look at the end of the run at full resolution, then at ever coarser batch means.

    The slowest line wins, since faster ones are usually its harmonics.
    """
    best = Cycle(None, 0.0)
    coarsest = math.ceil(len(values) / _WINDOW)
    size, searched = 1, 0  # the batch size, and the longest period that finer ones could show
    while True:
        frequency, strength = _slowest_line(batch_means(values[-_WINDOW * size :], size), fewest)
        period = size / frequency if frequency else None
        # Batching folds a fast line down to a false slow one, within the range already searched.
        unseen = (period or 0) > searched
        if period and (best.period is None or unseen or abs(period / best.period - 1) < 0.02):
            best = Cycle(_snapped(period, min(len(values), _WINDOW * size)), strength)
        elif best.period is None and strength > best.strength:
            best = Cycle(None, strength)
        if size >= coarsest:
            return best
        size, searched = min(size * _COARSENING, coarsest), _WINDOW * size // FEWEST_CYCLES


def shared_cycle(average: Array) -> Cycle:
    """In the mean of several runs. A week too rare to make a line shows in the days' means."""
    found = dominant_cycle(average, _FEWEST_SHARED_CYCLES)
    while found.period and (multiple := _repeat_of(batch_means(average, found.period))):
        found = replace(found, period=found.period * multiple)
    return found


def _repeat_of(means: Array) -> int | None:
    """The number of cycles after which their means repeat, by an analysis of variance."""
    means = means[max(1, len(means) // 8) :]  # past the worst of a warm-up
    places, one = np.arange(len(means)), np.zeros(len(means), np.intp)
    tests = [
        (between_groups(means, places % multiple, one).p_value, multiple)
        for multiple in _MULTIPLES
        if len(means) >= 2 * multiple
    ]
    p_value, multiple = min(tests, default=(1.0, None))
    return multiple if p_value < _MULTIPLE_LEVEL else None


def cycle_pattern(values: Array, period: float, length: int) -> Array:
    """The mean at each phase less the overall mean, from the later whole cycles, at each place."""
    phases = (np.arange(length) % period * math.floor(period) / period).astype(np.intp)
    span = round(max(1, round(len(values) / period / 2)) * period)
    late, at = values[-span:], phases[: len(values)][-span:]
    counts = np.bincount(at, minlength=phases.max() + 1)
    pattern: Array = np.bincount(at, late - late.mean(), len(counts)) / np.maximum(counts, 1)
    return pattern[phases]


def _snapped(period: float, length: int) -> float:
    """A whole number, if the two would part by under a twentieth of a cycle over the window."""
    whole = round(period)
    return float(whole) if abs(period - whole) * length / period**2 < 0.05 else period


def _slowest_line(values: Array, fewest: int) -> tuple[float | None, float]:
    n = len(values)
    if n < 4 * _NEIGHBOURS:
        return None, 0.0
    tapered = (values - values.mean()) * _taper(n)
    power = np.abs(fft.rfft(tapered)) ** 2
    floor = power.max() * 1e-9  # below this lies only rounding and leakage
    if floor == 0:
        return None, 0.0
    # Blockwise medians single out a few suspects cheaply; each then gets its own neighbourhood.
    blocks = np.resize(power, (math.ceil(len(power) / (2 * _NEIGHBOURS)), 2 * _NEIGHBOURS))
    rough = (blocks / (_median(blocks)[:, None] + floor)).ravel()[: len(power)]
    rough[:fewest] = 0
    suspects = np.flatnonzero(rough >= min(rough.max(), LINE_STRENGTH / 3))
    strongest = 0.0
    for index in suspects[np.argsort(-power[suspects])[: 2 * _NEIGHBOURS]].tolist():
        strength = _prominence(power, index, floor)
        if strength >= LINE_STRENGTH:
            fundamental = _fundamental(power, index, floor)
            return _refined(tapered, index) * fundamental, strength
        strongest = max(strongest, strength)
    return None, strongest


def _median(values: Array) -> Array:
    """Along the last axis. On so few values, np.median's own checks cost more than sorting."""
    ordered, count = np.sort(values), values.shape[-1]
    middle: Array = (ordered[..., (count - 1) // 2] + ordered[..., count // 2]) / 2
    return middle


def _prominence(power: Array, index: int, floor: float) -> float:
    """Power over the higher of the medians on either side, so that a slope is not a line."""
    if index < _FEWEST_SHARED_CYCLES or power[index] < power[index - 1 : index + 2].max():
        return 0.0
    sides = (power[max(1, index - _NEIGHBOURS) : index - 1], power[index + 2 :][:_NEIGHBOURS])
    return float(power[index] / (max(float(_median(side)) for side in sides if len(side)) + floor))


def _fundamental(power: Array, index: int, floor: float) -> float:
    """The fraction of this line's frequency at which the slowest related line stands."""
    for divisor in range(min(_NEIGHBOURS // 2, index // FEWEST_CYCLES), 1, -1):
        near = round(index / divisor)
        peak = near - 1 + int(np.argmax(power[near - 1 : near + 2]))
        if abs(peak - index / divisor) < 1 and _prominence(power, peak, floor) >= LINE_STRENGTH:
            return 1 / divisor
    return 1.0


def _refined(tapered: Array, index: int) -> float:
    """The frequency of the peak near an ordinate, by a parabola through a padded transform."""
    length = len(tapered) * _PADDING
    power = np.abs(fft.fft(tapered, length))
    start = (index - 1) * _PADDING
    peak = start + int(np.argmax(power[start : start + 2 * _PADDING + 1]))
    before, at, after = power[peak - 1 : peak + 2]
    return float((peak + (before - after) / (2 * (before - 2 * at + after))) / length)
