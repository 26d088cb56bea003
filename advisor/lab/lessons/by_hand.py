"""Student's interval as an exercise, worked from the rounded figures that the student is given."""

import math

import numpy as np

from estimators.intervals import t_multiplier
from estimators.results import Array


def given(values: Array) -> str:
    return ", ".join(f"{value:.2f}" for value in values)


def t_value(count: int) -> str:
    return f"t = {t_multiplier(0.95, count - 1):.3f}"


def half_width(values: Array) -> float:
    return t_multiplier(0.95, len(values) - 1) * float(values.std(ddof=1)) / math.sqrt(len(values))


def worked_interval(values: Array) -> str:
    rounded, count = np.round(values, 2), len(values)
    mean, spread, width = rounded.mean(), rounded.std(ddof=1), half_width(rounded)
    return (
        f"The mean is {rounded.sum():.2f}/{count} = {mean:.3f}. The squared deviations from it add "
        f"up to {spread**2 * (count - 1):.3f}; divide by {count - 1} and take the root, for s = "
        f"{spread:.3f}. The half-width is {t_multiplier(0.95, count - 1):.3f} × {spread:.3f}/"
        f"√{count} = {width:.2f}, so the interval is {mean - width:.2f} to {mean + width:.2f}."
    )
