"""What the user asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from knowledge.trace import Value

KINDS = ("observations", "level", "replications")
HORIZONS = ("steady", "finite")
SEPARATORS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
MEANINGS = {"runs": "run", "settings": "setting", "parts": "part"}  # of files and of blocks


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
