"""The part of the record that is computed only for a report: charts' data and the runners-up."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimators import Interval, Significance

Numbers = tuple[float, ...]


@dataclass(frozen=True)
class Curve:
    """Points on a line, with a band or bars around them where that makes sense."""

    x: Numbers
    y: Numbers
    low: Numbers = ()
    high: Numbers = ()


@dataclass(frozen=True)
class OtherCut:
    name: str
    point: int | None
    obstacle: str | None = None


@dataclass(frozen=True)
class OtherInterval:
    name: str
    estimate: float | None
    interval: Interval | None
    obstacle: str | None = None


@dataclass(frozen=True)
class Review:
    """One of LABATCH.2's. `deviation` is √(b·V), and `p_value` is of von Neumann's test."""

    observations: int
    batches: int
    batch_size: int
    mean: float
    interval: Interval
    deviation: float
    p_value: float


@dataclass(frozen=True)
class Evidence:
    curves: Mapping[str, Curve] = field(default_factory=dict)
    tests: Mapping[str, Significance] = field(default_factory=dict)
    cuts: tuple[OtherCut, ...] = ()
    intervals: tuple[OtherInterval, ...] = ()
    means: Numbers = ()  # of batches or of replications
    means_of: str = ""
    means_error: float | None = None  # their standard deviation over the root of their number
    data_sha256: str = ""
    means_average: float | None = None
    spreadsheet: Interval | None = None  # Student's, on the means of several whole runs
    reviews: tuple[Review, ...] = ()

    @property
    def naive(self) -> OtherInterval | None:
        """The interval that takes every value as independent."""
        return next((other for other in self.intervals if other.name == "naive"), None)

    @property
    def is_whole(self) -> bool:
        """The report of a large study holds only the series, or its hash, for most results."""
        return bool(self.intervals)
