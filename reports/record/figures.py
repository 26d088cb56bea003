"""The figures that stand beside a result's mean."""

from dataclasses import dataclass

from estimators import Interval
from knowledge.trace import Verdict


@dataclass(frozen=True)
class Spread:
    """Of the runs' results. One more will fall from `low` to `high`, at the stated confidence.

    `results` are in order of size: all of them, or of very many, some at even ranks.
    """

    sd: float
    low: float
    high: float
    results: tuple[float, ...] = ()


@dataclass(frozen=True)
class Answer:
    """A quantile, the probability of exceeding a limit, or the variance."""

    verdict: Verdict
    estimate: float | None
    interval: Interval | None
    reason: str = ""
    recommended_length: int | None = None
    recommended_runs: int | None = None


@dataclass(frozen=True)
class Indirect(Answer):
    """A figure that follows from the wait. `variance_saved` is against measuring it directly."""

    name: str = ""
    variance_saved: float | None = None


@dataclass(frozen=True)
class Phase:
    """The mean from `start` to `end` within a cycle, or within a finite run."""

    start: float
    end: float
    verdict: Verdict
    estimate: float | None
    interval: Interval | None
    reason: str = ""
    spread: Spread | None = None
    time: float | None = None  # the middle of its ticks, if the clock has them

    @property
    def middle(self) -> float:
        return self.start / 2 + self.end / 2 if self.time is None else self.time


@dataclass(frozen=True)
class OverTheRun:
    """What the runs gave over their own length. One run has no interval and no verdict.

    For an output that is zero until something starts, it is the level `since` then.
    """

    estimate: float
    interval: Interval | None = None
    verdict: Verdict | None = None
    reason: str = ""
    per_run: str = "mean"
    since: float | None = None
    spread: Spread | None = None
