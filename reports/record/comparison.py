"""The record of a comparison."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimators import Interval
from knowledge.trace import Firing, Value
from reports.record.advice import Advice
from reports.record.findings import Finding
from reports.record.options import Options


@dataclass(frozen=True)
class Criteria:
    """What was asked. These carry the names of `compare`'s and `select`'s arguments."""

    best: str
    confidence: float = 0.95
    indifference: float | None = None
    paired: bool | None = None
    baseline: str | None = None
    standard: float | None = None


@dataclass(frozen=True)
class Entrant:
    name: str
    estimate: float | None
    interval: Interval | None  # its own, not simultaneous with the others
    behind: Interval | None = None  # how much worse than the best; simultaneous
    versus_baseline: Interval | None = None  # this less the baseline; simultaneous
    versus_standard: Interval | None = None
    eliminated_at: int | None = None  # its replications when it was ruled out
    recommended_runs: int | None = None
    recommended_length: int | None = None


@dataclass(frozen=True)
class Comparison:
    """`outcome` is "best", "good" (as near as matters), "subset", "likely", "tie" or "open"."""

    name: str
    best: str | None
    contenders: tuple[str, ...]
    replications: Mapping[str, int]
    outcome: str
    systems: tuple[Entrant, ...]
    question: Criteria
    procedure: str | None
    paired: bool
    trace: tuple[Firing, ...]
    versions: Mapping[str, str]
    unit: str | None = None
    margin: Interval | None = None  # of the best over the next best
    variance_saved: float | None = None  # by pairing, for the two leading systems
    settings: Mapping[str, Value] = field(default_factory=dict)
    seed: str | None = None
    options: Options = field(default_factory=Options)
    analyses: tuple[Advice, ...] = ()
    otherwise: "Comparison | None" = None  # under --textbook, the advisor's own, less its analyses
    findings: tuple[Finding, ...] = ()
