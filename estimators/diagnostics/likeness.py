"""Whether one output only repeats another."""

from dataclasses import dataclass

import numpy as np

from estimators.results import Array, Indices

_FEWEST_DISTINCT = 5  # two outputs that each move in the same one run are in proportion too


@dataclass(frozen=True)
class Likeness:
    """y ≈ plus + times·x, for the x at `place`. `misfit` is the residuals' spread over y's."""

    place: int
    times: float
    plus: float
    misfit: float


def likeness(y: Array, others: Array, groups: Indices) -> Likeness | None:
    """The closest of y = k·x and y = c − x, over the rows x of `others`, by least squares.

    y's spread is taken within `groups`, if it has any there. Otherwise a factor that drives two
    outputs would make them look alike.
    """
    if not len(others) or len(np.unique(y)) < _FEWEST_DISTINCT:
        return None
    size = float(np.abs(y).max())
    sizes = np.abs(others).max(axis=1, keepdims=True)
    y, scaled = y / size, others / np.where(sizes > 0, sizes, 1)
    within = y - (np.bincount(groups, y) / np.bincount(groups))[groups]
    spread = float(within.std()) or float(y.std())
    slopes = scaled @ y / np.maximum((scaled * scaled).sum(axis=1), 1)
    with np.errstate(over="ignore", invalid="ignore"):
        totals = y + others / size
        rests = np.nan_to_num(totals.std(axis=1), nan=np.inf)
    multiples = np.sqrt(((y - slopes[:, None] * scaled) ** 2).mean(axis=1))
    if rests.min() < multiples.min():
        place = int(rests.argmin())
        return Likeness(place, -1.0, float(totals[place].mean()) * size, rests[place] / spread)
    place = int(multiples.argmin())
    times = float(slopes[place]) * size / (float(sizes[place, 0]) or 1)
    return Likeness(place, times, 0.0, multiples[place] / spread)
