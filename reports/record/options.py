"""What the user asked for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from knowledge.trace import Value

KINDS = ("observations", "level", "replications")
HORIZONS = ("steady", "finite")
AVERAGES = ("runs", "entities")  # what counts equally, in a finite horizon
DATE_ORDERS = ("day-first", "month-first")
NONE = "none"  # in place of a column or a value: there is no such
ACROSS = "columns"  # in place of a column of runs or settings: each column is one
SHEETS = "/"  # between the names of several sheets, which cannot hold it themselves
WHOLE_RUN = "run"  # as the period of a profile
DERIVED = ("throughput", "number-in-system", "queue-length", "utilisation")
SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
MEANINGS = {"runs": "run", "settings": "setting", "parts": "part"}  # of files and of blocks
_NORMAL_ARM = 1.959963984540054  # standard errors in a 95% margin
MISSING_VALUE = re.compile(r"((?P<name>.+)=)?(?P<value>[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?)")
MISSING_LINES = re.compile(r"(.*):(\d+)(?:-(\d+))?")


@dataclass(frozen=True)
class Observed:
    """A figure of the real system, or the mean of `count` values of it.

    `standard_error` is None if they are too few to show it. `is_named`: the user named its output.
    """

    output: str
    mean: float
    standard_error: float | None = 0.0
    degrees_of_freedom: float = 1e9
    skewness: float = 0.0
    count: int = 0
    verdict: str = "reliable"
    reason: str = ""
    is_named: bool = True
    file: str = ""
    size: int = 0
    sha256: str = ""

    def __str__(self) -> str:
        """As the command takes it."""
        margin = f"±{_NORMAL_ARM * self.standard_error:.6g}" if self.standard_error else ""
        name = f"{self.output}=" if self.output and (self.is_named or not self.file) else ""
        return name + (self.file or f"{self.mean!r}{margin}")


@dataclass(frozen=True)
class Options:
    """What was asked. These carry the names of `analyze`'s arguments."""

    kind: str | None = None
    horizon: str = "steady"
    confidence: float = 0.95
    precision: float | None = None
    absolute_precision: float | None = None
    warmup: int | None = None
    warmup_time: float | None = None
    truncation: str | None = None
    method: str | None = None
    quantiles: tuple[float, ...] = ()
    exceeds: tuple[float, ...] = ()
    settings: Mapping[str, Value] = field(default_factory=dict)
    joint: bool = False
    cooldown: int | None = None
    cooldown_time: float | None = None
    baseline: str | None = None
    paired: bool | None = None
    profile: float | str | None = None
    textbook: bool = False
    average_over: str | None = None
    per_run: tuple[str, ...] = ()
    # False if the rules were to choose. `horizon` is then what they chose, for each result.
    horizon_given: bool | None = None
    targets: tuple[str, ...] = ()
    least: tuple[str, ...] = ()
    most: tuple[str, ...] = ()
    observed: tuple[Observed, ...] = ()
    tolerance: tuple[str, ...] = ()
    variance: bool = False
    arrival_rate: str | None = None  # a number, or a factor
    service_time: str | None = None
    error_shares: tuple[str, ...] = ()

    @property
    def has_a_choice(self) -> bool:
        return bool(self.targets or self.least or self.most)


def asked_horizon(given: str | None) -> dict[str, Any]:
    """The fields of `Options` for an argument that may be left to the rules."""
    return {"horizon": "steady" if given is None else given, "horizon_given": given is not None}


@dataclass(frozen=True)
class ReadOptions:
    """What is stated about the input. These carry the names of `read`'s arguments."""

    column: tuple[str, ...] = ()
    time: str | None = None
    replication: str | None = None
    by: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    kind: str | None = None
    sheet: str | None = None
    unit: str | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    dates: str | None = None
    files_are: str | None = None
    blocks_are: str | None = None
    measure: str | None = None
    agent: str | None = None
    weight: str | None = None
    derive: tuple[str, ...] = ()
    capacity: str | None = None
    stamps: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    inputs: tuple[str, ...] = ()

    @property
    def replications(self) -> tuple[str, ...]:
        """Several columns may tell runs apart together."""
        given = self.replication or ""
        return tuple(dict.fromkeys(filter(None, [given, *map(str.strip, given.split(","))])))

    @property
    def sheets(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.sheet or "").split(SHEETS)))

    def missing_values(self, *names: str) -> list[float]:
        """The numbers that stand for no data in an output that has these names."""
        known = {"", *(name.casefold() for name in names)}
        found = filter(None, map(MISSING_VALUE.fullmatch, self.missing))
        return [float(own["value"]) for own in found if (own["name"] or "").casefold() in known]

    def missing_lines(self, file: str) -> list[tuple[int, int]]:
        """The first and last line of each stretch of this file that holds no data."""
        found = filter(None, map(MISSING_LINES.fullmatch, self.missing))
        return [(int(own[2]), int(own[3] or own[2])) for own in found if own[1] in ("", file)]
