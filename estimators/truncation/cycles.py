"""R2, Tocher's rule."""

from estimators.diagnostics.cycle import dominant_cycle
from estimators.results import Array, NotApplicable, Obstacle, Truncation


def whole_cycles(values: Array, *, period: float | None = None, cycles: int = 3) -> Truncation:
    """Drop `cycles` turns of the longest cycle, found in the data unless `period` is given."""
    period = period or dominant_cycle(values).period
    if period is None:
        raise NotApplicable(Obstacle.NO_CYCLE)
    return Truncation(round(cycles * period), {"period": period, "cycles": cycles})
