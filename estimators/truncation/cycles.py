"""R2, Tocher's rule."""

from estimators.diagnostics.cycle import dominant_cycle
from estimators.results import Array, NotApplicable, Obstacle, Truncation
from estimators.truncation.search import within_half


def whole_cycles(values: Array, *, period: float | None = None, cycles: int = 3) -> Truncation:
    """Drop `cycles` turns of the longest cycle, found in the data unless `period` is given."""
    period = period or dominant_cycle(values).period
    if period is None:
        raise NotApplicable(Obstacle.NO_CYCLE)
    return within_half(round(cycles * period), values, {"period": period, "cycles": cycles})
