"""Uncorrelated sampling: keep one observation in every ν."""

from estimators.batching import variance
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.results import Array, Estimate, Obstacle, require

_FEWEST_KEPT = 10
_TEST_LEVEL = 0.1  # Fishman's level for the same test on batch means


def uncorrelated_sampling(values: Array, *, spacing: int | None = None) -> Estimate:
    """The mean (26) and s²/K (28) of K spaced values.

    Unless given, the spacing doubles until von Neumann's test finds no correlation.
    """
    if spacing is None:
        spacing = 1
        while von_neumann(values[::spacing], _TEST_LEVEL, two_sided=True).rejected:
            spacing *= 2
            require(len(values) >= spacing * _FEWEST_KEPT, Obstacle.STILL_CORRELATED)
    kept = values[::spacing]
    require(len(kept) >= 2)
    return Estimate(
        float(kept.mean()),
        variance(kept) / (len(kept) - 1),
        len(kept) - 1,
        {"spacing": spacing, "kept": len(kept)},
    )
