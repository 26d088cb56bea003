"""What estimators return, and how they say that they cannot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Settings = Mapping[str, float | int | str]
# Degrees of freedom that stand for the normal law, since records hold only finite numbers.
NORMAL_FREEDOM = 1e15


class Obstacle(StrEnum):
    TOO_FEW_VALUES = "too-few-values"
    NO_VARIATION = "no-variation"
    NO_END = "no-end"
    NO_CYCLE = "no-cycle"
    NO_REGENERATION = "no-regeneration"
    ONE_RUN = "one-run"
    STILL_CORRELATED = "still-correlated"
    NOT_NORMAL = "not-normal"
    NEGATIVE_VARIANCE = "negative-variance"
    SETTINGS_TOO_LARGE = "settings-too-large"
    SETTINGS_CLASH = "settings-clash"


class NotApplicable(Exception):
    """These data cannot support the estimator."""

    def __init__(self, obstacle: Obstacle) -> None:
        super().__init__(obstacle)
        self.obstacle = obstacle


def require(condition: bool | np.bool_, obstacle: Obstacle = Obstacle.TOO_FEW_VALUES) -> None:
    if not condition:
        raise NotApplicable(obstacle)


@dataclass(frozen=True)
class Truncation:
    """How many leading observations a rule would drop."""

    point: int
    settings: Settings = field(default_factory=dict)


@dataclass(frozen=True)
class Estimate:
    """A mean, the variance of that mean, and the variance's degrees of freedom."""

    mean: float
    variance: float
    degrees_of_freedom: float
    settings: Settings = field(default_factory=dict)

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.variance)

    def scaled(self, factor: float) -> "Estimate":
        return replace(self, mean=self.mean * factor, variance=self.variance * factor * factor)

    def noting(self, **settings: float | str) -> "Estimate":
        return replace(self, settings={**self.settings, **settings})
