"""One axis of a chart: its limits, its ticks, and where a value falls on it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

_MARGIN = 0.05  # of the data's range, at each free end
_MOST_STEPS = 6
_MOST_DIGITS = 6  # of a tick; beyond that they are counted from the first
_NO_RANGE = 1e-13  # of the values' size, under which they differ only by rounding
_LIMIT = 4e307  # keeps differences finite


def short(value: float, digits: int = 4) -> str:
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 1e12:
            return f"{value / size:.{digits}g}{suffix}"
    return f"{value:.{digits}g}"


@dataclass(frozen=True)
class Scale:
    """From values between `low` and `high`, or their logarithms, to places on the page."""

    low: float
    high: float
    start: float
    end: float
    logarithmic: bool

    def __call__(self, value: float) -> float:
        """A value beyond the limits is drawn at them."""
        if self.logarithmic:
            value = math.log10(value) if value > 0 else self.low
        if value <= self.low:
            return self.start
        if value >= self.high:
            return self.end
        return self.start + (self.end - self.start) * ((value - self.low) / (self.high - self.low))


@dataclass
class Axis:
    """A limit or the ticks that are left as None follow the data. `rows` has the first on top."""

    label: str = ""
    logarithmic: bool = False
    low: float | None = None
    high: float | None = None
    ticks: Mapping[float, str] | None = None
    rows: bool = False
    _seen: list[float] = field(default_factory=list)

    def include(self, values: Iterable[float]) -> None:
        least = 0 if self.logarithmic else -math.inf
        if usable := [value for value in values if least < value < math.inf]:
            self._seen += [min(usable), max(usable)]

    def scale(self, start: float, end: float) -> Scale:
        def along(value: float) -> float:
            return math.log10(value) if self.logarithmic else min(max(value, -_LIMIT), _LIMIT)

        low = along(min(self._seen, default=1.0) if self.low is None else self.low)
        high = along(max(self._seen, default=1.0) if self.high is None else self.high)
        margin = _MARGIN * (high - low)
        if high - low <= _NO_RANGE * max(abs(low), abs(high)) or margin < 1 / _LIMIT:
            margin = max(abs(low) * _MARGIN, 1 / _LIMIT) if low else 1.0
            low, high = low - margin, low + margin
        else:
            low -= margin if self.low is None else 0
            high += margin if self.high is None else 0
        return Scale(low, high, *((end, start) if self.rows else (start, end)), self.logarithmic)

    def labelled(self, scale: Scale) -> tuple[Mapping[float, str], str]:
        """The ticks, and the axis's label with any value that they are counted from."""
        if self.ticks is not None:
            return self.ticks, self.label
        if self.logarithmic:
            return {tick: short(tick) for tick in _decades(scale.low, scale.high)}, self.label
        ticks, step = round_steps(scale.low, scale.high)
        largest = max(abs(scale.low), abs(scale.high))
        digits = math.floor(math.log10(largest)) - math.floor(math.log10(step)) + 1
        if digits <= _MOST_DIGITS:
            return {tick: short(tick, max(digits, 4)) for tick in ticks}, self.label
        beyond = {tick: f"+{short(place * step)}" for place, tick in enumerate(ticks)}
        return beyond, f"{self.label}, from {ticks[0]:.{digits}g}"


def round_steps(low: float, high: float) -> tuple[list[float], float]:
    """Multiples of 1, 2 or 5 times a power of ten."""
    least = (high - low) / _MOST_STEPS
    power = 10.0 ** math.floor(math.log10(least))
    step = next(times * power for times in (1, 2, 5, 10, 20) if times * power >= least)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)], step


def _decades(low: float, high: float) -> list[float]:
    """Powers of ten, and their twos and fives where there are too few."""
    powers = range(math.ceil(low), math.floor(high) + 1)
    if len(powers) > 1:
        return [10.0**power for power in powers[:: math.ceil(len(powers) / (_MOST_STEPS + 1))]]
    near = range(math.floor(low), math.floor(high) + 1)
    ticks = (times * 10.0**power for power in near for times in (1, 2, 5))
    return [tick for tick in ticks if low <= math.log10(tick) <= high]
