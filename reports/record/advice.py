"""The record of one result's analysis."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from estimators import Interval
from knowledge.trace import Firing, Value, Verdict
from knowledge.vocabulary import titled
from reports.record.evidence import Evidence
from reports.record.figures import Answer, Indirect, OverTheRun, Phase, Spread
from reports.record.options import Options
from reports.record.origin import Origin


@dataclass(frozen=True)
class Diagnostic:
    name: str
    statistic: float
    threshold: float | None
    reading: str  # which side of the threshold means what


@dataclass(frozen=True)
class Calculation:
    """interval = estimate − lower_arm·standard_error to estimate + upper_arm·standard_error.

    `error_source` says whose standard error that is: "method", "second-opinion", or "within-runs"
    and "own-levels" for the second opinion joined with the spread between two runs and three. Under
    "exact" and "counts" it is the method's, and the arms are a proportion's or a rare count's. The
    textbook figures are the method's own.
    """

    standard_error: float
    degrees_of_freedom: float
    lower_arm: float
    upper_arm: float
    skewness: float
    error_source: str
    textbook_interval: Interval
    textbook_standard_error: float
    textbook_degrees_of_freedom: float
    method_settings: Mapping[str, Value]
    multiplier: float | None = None  # Student's t
    bend: float | None = None  # β of the longer arm, after any limit
    floor: float | None = None  # where the interval stops, since no value lies beyond
    ceiling: float | None = None
    means: tuple[float, ...] = ()  # under --textbook, of the batches or runs, if they are few


@dataclass(frozen=True)
class Checkpoint:
    observations: int
    runs: int
    verdict: Verdict
    estimate: float | None
    half_width: float | None


@dataclass(frozen=True)
class Control:
    """How a live simulation was run, and why it stopped."""

    procedure: str
    stopped: str
    checkpoints: tuple[Checkpoint, ...]
    limit: int
    seed: str | None = None  # the entropy, as text since it may exceed what JSON numbers hold
    seeds: tuple[str, ...] = ()
    variance_saved: float | None = None
    weight: float | None = None
    settings: Mapping[str, Value] = field(default_factory=dict)  # that the procedure was given


@dataclass(frozen=True)
class Advice:
    """The long-run value of one output, how far it can be trusted, what to do next, and why."""

    name: str
    verdict: Verdict
    estimate: float | None
    interval: Interval | None
    confidence: float
    reason: str
    remedy: str
    unit: str | None
    kind: str
    kind_guessed: bool
    observations: int
    runs: int
    raw_mean: float
    other_mean: float | None  # what raw_mean would be, were a guess of the kind wrong
    warmup: int
    warmup_time: float | None
    time_unit: str | None
    truncation: str | None  # "manual" when the warm-up was given
    truncation_settings: Mapping[str, Value]
    method: str | None
    precision: float | None  # the half-width as a fraction of the estimate
    precision_reached: bool | None  # None when no precision was asked for
    recommended_length: int | None
    recommended_time: float | None
    recommended_runs: int | None
    quantiles: Mapping[float, Answer]
    exceedances: Mapping[float, Answer]
    diagnostics: tuple[Diagnostic, ...]
    calculation: Calculation | None
    trace: tuple[Firing, ...]
    options: Options
    origin: Origin
    versions: Mapping[str, str]
    control: Control | None = None
    evidence: Evidence | None = None
    output: str = ""  # the parts of its name: what was measured, and under which setting
    setting: Mapping[str, str] = field(default_factory=dict)
    cooldown: int = 0  # observations dropped from the end of each run
    cooldown_time: float | None = None  # how long they took
    profile: tuple[Phase, ...] = ()
    otherwise: "Advice | None" = None  # under --textbook, the advisor's answer when left to itself
    per_run: str | None = None  # what each run's result is, where a series was reduced to one
    over_the_run: OverTheRun | None = None  # where there is no estimate
    spread: Spread | None = None
    variance: Answer | None = None  # of the output's own values
    indirect: tuple[Indirect, ...] = ()

    @property
    def further(self) -> tuple[Answer, ...]:
        """Every figure that was asked for beside the mean."""
        tails = (*self.quantiles.values(), *self.exceedances.values())
        return (*tails, *filter(None, [self.variance]), *self.indirect)

    @property
    def title(self) -> str:
        """What was measured, such as "peak infected"."""
        return titled(self.output, self.per_run)

    @property
    def shown(self) -> "Advice | OverTheRun":
        """Itself, or the figure that stands in for its estimate."""
        return self.over_the_run or self

    def measured(self, name: str) -> float | None:
        """The statistic of the diagnostic of that name, if it was taken."""
        return next((d.statistic for d in self.diagnostics if d.name == name), None)
