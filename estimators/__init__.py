"""Numbers: arrays in, frozen results out. No choices between methods, no prose, no files.

Equation numbers in docstrings refer to Pawlikowski (1990) unless another source is named.
The two types here are part of the record, so they are all that `reports` may import.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Significance:
    """A hypothesis test. The null hypothesis falls when the p-value is below the level."""

    statistic: float
    threshold: float
    p_value: float
    level: float

    @property
    def rejected(self) -> bool:
        return self.p_value < self.level


@dataclass(frozen=True)
class Interval:
    low: float
    high: float

    @property
    def half_width(self) -> float:
        return self.high / 2 - self.low / 2

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high
