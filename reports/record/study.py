"""The record of what concerns several results at once."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimators import Interval
from knowledge.trace import Firing, Verdict
from knowledge.vocabulary import titled
from reports.record.answers import Agreement, Decision, Effect
from reports.record.figures import Answer
from reports.record.findings import Finding, RankedOutput


@dataclass(frozen=True)
class LeftOut:
    """A result that the plan does not provide for."""

    name: str
    reason: str


@dataclass(frozen=True)
class Plan:
    """What to set in the model, for all or some settings. `runs` is None if nothing can be planned.

    `run_length` includes the warm-up. It is in model time, or with no clock in observations of
    `limited_by`, as `warmup` then is. It is None where each run gives one result.
    `action` is "none", "more-runs" or "longer-runs".
    """

    warmup_time: float | None
    run_length: float | None
    runs: int | None
    limited_by: str | None
    action: str = "none"
    limiting_setting: Mapping[str, str] = field(default_factory=dict)
    warmup: int | None = None
    precision: float | None = None
    absolute_precision: float | None = None
    short: tuple[str, ...] = ()  # the outputs that are not yet reliable and precise everywhere
    is_guess: bool = False  # some result is too short to show what it needs
    growth: float | None = None  # its work, over that of the runs in hand
    left_out: tuple[LeftOut, ...] = ()
    # What it aims to settle, in place of a precision: "choice", "reality" or "baseline".
    question: str | None = None
    settings: tuple[Mapping[str, str], ...] = ()  # that are then in doubt, and are to be run

    def is_limited_by(self, output: str, setting: Mapping[str, str]) -> bool:
        """Whether the result of that title is the one that needs as much as the plan asks."""
        return (output, setting) == (self.limited_by, self.limiting_setting)


@dataclass(frozen=True)
class Difference:
    """A setting's mean less the baseline's. `relative` is that over the size of the baseline's.

    The intervals of all a study's differences hold at once. `change` is "higher", "lower" or
    "unclear", or None with no interval.
    """

    output: str
    setting: Mapping[str, str]
    baseline: Mapping[str, str]
    estimate: float | None
    interval: Interval | None
    relative: float | None
    paired: bool
    verdict: Verdict
    relative_interval: Interval | None = None  # None when the baseline's mean may be zero
    change: str | None = None
    name: str = ""  # of the two results
    baseline_name: str = ""
    standard_error: float | None = None
    degrees_of_freedom: float | None = None
    per_run: str | None = None
    over_the_run: "Difference | None" = None  # of what the runs gave, where this has no estimate
    # Of the two results' own. Those of a study hold at once, apart from the means'.
    quantiles: Mapping[float, Answer] = field(default_factory=dict)
    exceedances: Mapping[float, Answer] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return titled(self.output, self.per_run)

    @property
    def shown(self) -> "Difference":
        return self.over_the_run or self

    @property
    def is_clear(self) -> bool:
        return self.change in ("higher", "lower")


@dataclass(frozen=True)
class Parting:
    """When a setting's curve is clearly apart from another's, if it ever is.

    It is first so from `start`, and last so up to `end`. `change` is "higher", "lower", "both" or
    "unclear". All of a study's partings hold at once, for the whole of each curve.
    """

    name: str  # of the two results that hold the curves
    baseline_name: str
    change: str
    start: float | None
    end: float | None
    verdict: Verdict


@dataclass(frozen=True)
class Study:
    plan: Plan
    differences: tuple[Difference, ...] = ()
    baseline: Mapping[str, str] = field(default_factory=dict)  # the factors that make it so
    subgroups: tuple[str, ...] = ()  # factors that part the rows of each run
    duration: float | None = None  # of a typical run, if the runs share a clock
    time_unit: str | None = None
    warmup_time: float | None = None  # what the rules left out of every run
    warmup_set_by: str | None = None  # a result's name
    trace: tuple[Firing, ...] = ()
    otherwise: "Study | None" = None  # under --textbook, the advisor's own; the plan is from there
    partings: tuple[Parting, ...] = ()
    effects: tuple[Effect, ...] = ()
    decision: Decision | None = None
    agreements: tuple[Agreement, ...] = ()
    findings: tuple[Finding, ...] = ()
    outputs: tuple[RankedOutput, ...] = ()  # the most telling first

    @property
    def key_outputs(self) -> list[str]:
        return [output.title for output in self.outputs if output.role == "key"]
