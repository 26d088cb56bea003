from dataclasses import astuple

import numpy as np
import pytest

from estimators.diagnostics.shape import shape


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        # The last spell of 4 follows spells of 1 and 2 at the same value.
        ([5, 1, 5, 5, 2, 2, 5, 5, 5, 5], (4, False, 0.4, 4 / 1.5)),
        ([1, 2, 2, 3, 3], (2, True, 0.4, 2)),
        ([3, 2, 2, 1], (2, True, 0.25, 1)),
        ([1, 1, 1, 2, 1], (2, False, 0.2, 1)),
        ([4, 4, 4], (0, True, 1, 0)),
    ],
)
def test_changes_and_spells_by_hand(values, expected):
    assert astuple(shape(np.array(values, float))) == pytest.approx((*expected, 0))


def stepping(sizes, count=256, first=1000.0):
    """Rises by each size through one of the last four octaves."""
    steps = np.repeat([0, *sizes], [count // 16, count // 16, count // 8, count // 4, count // 2])
    values = np.append(0, np.cumsum(steps[:-1])) * 1.0
    values[0] = -first
    return values


@pytest.mark.parametrize(
    ("sizes", "expected"),
    [
        ((8, 4, 2, 1), 8),
        ((0.3, 0.25, 0.225, 0.2), 1.5),
        ((8, 4, 3.7, 1), 0),
        ((8, 9, 2, 1), 0),
        ((8, 4, 2, 0), 0),
    ],
)
def test_steps_must_shrink_by_a_tenth_in_every_octave(sizes, expected):
    assert shape(stepping(sizes)).settling == pytest.approx(expected)


@pytest.mark.parametrize("count", [64, 101, 1000])
def test_settling_is_the_mean_early_step_over_the_mean_late_one(count):
    values = np.log(np.arange(1, count + 1))
    # The steps of a rising series add up to its whole rise.
    early, late = values[count // 16 : count // 8], values[count // 2 :]
    expected = np.ptp(early) / (len(early) - 1) / (np.ptp(late) / (len(late) - 1))
    assert shape(values).settling == pytest.approx(expected)
    assert shape(values[:63]).settling == 0


def test_a_long_running_mean_settles_eightfold(rng):
    values = rng.normal(size=50_000).cumsum() / np.arange(1, 50_001)
    assert shape(values).settling == pytest.approx(8, rel=0.06)


def test_noise_that_dies_down_is_not_a_running_mean():
    values = np.resize([1.0, -1], 256) / np.arange(1, 257)
    assert shape(values).settling == 0


@pytest.mark.parametrize(("jump", "settles"), [(62, True), (63, False)])
def test_a_late_jump_must_stay_under_a_quarter_of_the_early_range(jump, settles):
    values = stepping((8, 4, 2, 1), first=0)  # the first quarter spans 16·8 + 31·4 = 252
    values[200:] += jump - 1
    assert (shape(values).settling > 0) == settles
