"""The record of a comparison."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from advisor.records.advice import FORMAT, Advice, Renderable
from advisor.records.options import Options
from advisor.records.serialise import to_plain
from estimators.results import Interval
from knowledge.trace import Firing, Value
from reports.subject import Subject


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


@dataclass(frozen=True, repr=False)
class Comparison(Renderable):
    """`outcome` is "best", "good" (within the indifference zone), "likely", "tie" or "open"."""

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

    def results(self) -> list[Advice]:
        return list(self.analyses)

    def _with_results(self, results: Sequence[Advice]) -> Self:
        return replace(self, analyses=tuple(results))

    def subject(self) -> Subject:
        return Subject(self.analyses, comparison=self)

    def document(self) -> dict[str, Any]:
        return {"format": FORMAT, "results": [to_plain(self)]}

    def all_reliable(self) -> bool:
        agreed = self.best is not None and (self.otherwise or self).best == self.best
        return agreed and super().all_reliable()

    def __repr__(self) -> str:
        return f"Comparison(best={self.best!r}, contenders={self.contenders!r})"
