"""Signs that a series is not raw output at all, or has almost nothing in it."""

from dataclasses import dataclass

import numpy as np

from estimators.results import Array

_STEP_SAMPLE = 2048
_OCTAVES = 4
_LEAST_SHRINKAGE = 1.1  # in each octave, where a running mean has 2


@dataclass(frozen=True)
class Shape:
    changes: int  # times that a value differs from the one before
    one_way: bool  # it never falls, or never rises
    frozen_share: float  # of the run, spent at the final value without a break
    frozen_ratio: float  # that spell over the mean earlier spell
    settling: float  # how many times smaller steps are late than early: 8 for a running mean


def shape(values: Array) -> Shape:
    rises = int(np.count_nonzero(values[1:] > values[:-1]))
    moved = values[1:] != values[:-1]
    changes = int(np.count_nonzero(moved))
    frozen = 1 + int(np.argmax(moved[::-1])) if changes else len(values)
    return Shape(
        changes=changes,
        one_way=rises in (0, changes),
        frozen_share=frozen / len(values),
        frozen_ratio=_frozen_ratio(values, frozen) if changes else 0.0,
        settling=_settling(values),
    )


def _frozen_ratio(values: Array, frozen: int) -> float:
    """The last spell's length over the mean length of earlier spells at the same value."""
    if frozen == 1:
        return 1.0
    same = values[:-frozen] == values[-1]
    spells = np.count_nonzero(same[:-1] & ~same[1:])
    return frozen / (float(np.count_nonzero(same) / spells) if spells else 1.0)


def _settling(values: Array) -> float:
    """A running mean moves by (xᵢ − x̄)/i, so its steps halve each time the run doubles.

    Zero unless the steps shrink in every octave and are small against the spread of the values.
    """
    n = len(values)
    if n < 4 << _OCTAVES:
        return 0.0
    steps: list[float] = []
    for octave in range(_OCTAVES, 0, -1):
        start, stop = n >> octave, (n >> (octave - 1)) - 1
        every = max(1, (stop - start) // _STEP_SAMPLE)
        sampled = values[start:stop:every]
        sizes = np.abs(values[start + 1 : stop + 1 : every] - sampled)
        step = float(sizes.sum()) / len(sizes)
        if steps and not steps[-1] > _LEAST_SHRINKAGE * step > 0:
            return 0.0
        steps.append(step)
    smooth = steps[-1] < sampled.std() and sizes.max() < np.ptp(values[: n >> 2]) / 4
    return steps[0] / steps[-1] if smooth else 0.0


def unevenness(values: Array) -> float:
    """The largest |step/mean step − 1|, with the first step from zero.

    It is small for a total of like parts, and large for sorted values, whose gaps are exponential.
    """
    steps = np.diff(values, prepend=0)
    usual = float(steps.mean())
    return float(np.abs(steps / usual - 1).max()) if usual else float(len(values))
