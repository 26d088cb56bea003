"""R8, Kelton and Law's regression rule."""

import math

import numpy as np

from estimators.batching import batch_means, batch_plan, condensed_size
from estimators.intervals import t_multiplier
from estimators.results import Array, Obstacle, Truncation, require

_MOST_CORRELATION = 0.95  # keeps the whitened intercept column from vanishing
_BATCHES, _FEWEST_BATCHES = 100, 12
_SMALLEST_WINDOW = 3  # a line takes two degrees of freedom


def slope_statistic(means: Array) -> float:
    """The t statistic of a line's slope, by generalised least squares with AR(1) errors.

    Two steps, as in Amemiya (1973): ordinary residuals give ρ, and the regression is repeated on
    yᵢ − ρyᵢ₋₁, with the first row scaled by √(1 − ρ²).
    """
    n = len(means)
    time, centred = np.arange(n) - (n - 1) / 2, means - means.mean()
    residuals = centred - time * (time @ centred) / (time @ time)
    spread = float(residuals @ residuals)
    if spread <= 1e-24 * float(centred @ centred):
        return math.inf if centred.any() else 0.0
    rho = min(float(residuals[1:] @ residuals[:-1]) / spread, _MOST_CORRELATION)
    table = np.column_stack([np.ones(n), time, centred])
    whitened = np.vstack([table[:1] * math.sqrt(1 - rho**2), table[1:] - rho * table[:-1]])
    design, response = whitened[:, :2], whitened[:, 2]
    inverse = np.linalg.inv(design.T @ design)
    coefficients = inverse @ design.T @ response
    errors = response - design @ coefficients
    return float(coefficients[1] / math.sqrt(errors @ errors / (n - 2) * inverse[1, 1]))


def zero_slope(
    values: Array,
    *,
    batches: int | None = None,
    batch_size: int | None = None,
    window: int | None = None,
    level: float = 0.05,
) -> Truncation:
    """Slide a `window` of batch means back from the end while its slope may be zero.

    By default there are up to 100 batches, and the window holds half of them.
    """
    if batches is None:
        batch_size = batch_size or int(condensed_size(len(values), most=_BATCHES))
    count, size = batch_plan(len(values), batches, batch_size, _BATCHES)
    means = batch_means(values, size)[:count]
    require(window is not None or count >= _FEWEST_BATCHES)
    window = window or count - count // 2
    require(window >= _SMALLEST_WINDOW, Obstacle.SETTINGS_CLASH)
    require(window <= count, Obstacle.SETTINGS_TOO_LARGE)
    start, critical = count - window, t_multiplier(1 - level, window - 2)

    def is_flat(first: int) -> bool:
        return abs(slope_statistic(means[first : first + window])) <= critical

    require(is_flat(start), Obstacle.NO_END)
    while start > 0 and is_flat(start - 1):
        start -= 1
    settings = {"batch_size": size, "batches": count, "window": window, "level": level}
    return Truncation(start * size, settings)
