"""The agents' own values, behind a series of their means."""

from dataclasses import dataclass

from estimators.results import Array, Indices


@dataclass(frozen=True, eq=False)
class Members:
    values: Array  # of the first mean, then of the second, and so on
    sizes: Indices  # how many each mean has
    times: Array | None  # of each mean
