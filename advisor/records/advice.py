"""The record of an analysis. Text, JSON and HTML are all drawn from it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, cast

from advisor.records.answers import Agreement, Decision, Effect
from advisor.records.cover import Cover, today
from advisor.records.evidence import Evidence
from advisor.records.figures import Answer, OverTheRun, Phase, Spread
from advisor.records.names import formerly
from advisor.records.options import Options
from advisor.records.origin import Origin
from advisor.records.serialise import dumps, to_plain
from advisor.records.study import Difference, Plan, Study
from estimators.results import Interval
from knowledge.facts import Verdict
from knowledge.trace import Firing, Value
from knowledge.vocabulary import titled, untitled
from reports.subject import Depth, Subject

FORMAT = 1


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


class Renderable:
    """What every record can do. Subclasses are dataclasses."""

    def results(self) -> list["Advice"]:
        raise NotImplementedError

    def _with_results(self, results: Sequence["Advice"]) -> Self:
        raise NotImplementedError

    def subject(self) -> Subject:
        """What `reports` draws from."""
        return Subject(self.results())

    def document(self) -> dict[str, Any]:
        """The record as JSON values."""
        return {"format": FORMAT, "results": to_plain(self.results())}

    def with_evidence(
        self, depths: Sequence[Depth] = (), progress: Callable[[str], None] | None = None
    ) -> Self:
        """The same record with its charts' data: all of it, unless each result is given a depth."""
        results, gathered = self.results(), []
        for result, depth in zip(results, depths or [Depth.FULL] * len(results), strict=True):
            if progress:
                progress(f"Gathering the evidence on {result.name}")
            gathered.append(result.to_depth(depth))
        return self._with_results(gathered)

    @property
    def plan(self) -> Plan | None:
        """What to run next. One result alone has its own advice instead, unless it has a
        question."""
        return study.plan if (study := self.subject().study) else None

    @property
    def effects(self) -> list[Effect]:
        """What each factor, and each pair of them, does to each output."""
        return list(study.effects) if (study := self.subject().study) else []

    @property
    def decision(self) -> Decision | None:
        """How the settings stand against the targets, and which to choose."""
        return study.decision if (study := self.subject().study) else None

    @property
    def agreements(self) -> list[Agreement]:
        """Each result against what was observed."""
        return list(study.agreements) if (study := self.subject().study) else []

    def all_reliable(self) -> bool:
        results = self.results()
        tails = (a for r in results for a in (*r.quantiles.values(), *r.exceedances.values()))
        return {r.verdict for r in results} | {a.verdict for a in tails} <= {Verdict.RELIABLE}

    def to_json(self, *, evidence: bool = False) -> str:
        return dumps({"format": FORMAT, **to_plain(self.with_evidence() if evidence else self)})

    def table(self) -> list[dict[str, Any]]:
        """A flat row for each result, which pandas and polars accept."""
        from reports.flat import flat_rows

        return flat_rows(self.subject())

    def to_html(
        self,
        *,
        title: str = "",
        author: str = "",
        note: str = "",
        teach: bool = False,
        progress: Callable[[str], None] | None = None,
    ) -> str:
        """One self-contained page."""
        from reports.page import layout_digest

        shown = self.with_evidence(self.subject().depths(), progress)
        if progress:
            progress("Writing the report")
        return shown.page(Cover(title, author, note, teach, today(), layout_digest()))

    def page(self, cover: Cover) -> str:
        """The report of the record as it stands, with no more evidence gathered."""
        from reports.page import render_report

        return render_report(self.subject(), cover, self.document() | {"cover": to_plain(cover)})

    def __str__(self) -> str:
        from reports.text import render_text

        return render_text(self.subject())

    def _repr_html_(self) -> str:
        from reports.page import render_notebook

        return render_notebook(self.subject())


@dataclass(frozen=True, repr=False)
class Advice(Renderable):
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
    _gather: Callable[[Depth], Evidence] | None = field(default=None, compare=False)
    output: str = ""  # the parts of its name: what was measured, and under which setting
    setting: Mapping[str, str] = field(default_factory=dict)
    cooldown: int = 0  # observations dropped from the end of each run
    cooldown_time: float | None = None  # how long they took
    profile: tuple[Phase, ...] = ()
    otherwise: "Advice | None" = None  # under --textbook, the advisor's answer when left to itself
    per_run: str | None = None  # what each run's result is, where a series was reduced to one
    over_the_run: OverTheRun | None = None  # where there is no estimate
    spread: Spread | None = None
    # All that was found of one output, such as the time of its peak, when this leads it.
    _whole: "Results | None" = field(default=None, compare=False)

    @property
    def title(self) -> str:
        """What was measured, such as "peak infected"."""
        return titled(self.output, self.per_run)

    def results(self) -> list["Advice"]:
        return self._whole.results() if self._whole else [self]

    def _with_results(self, results: Sequence["Advice"]) -> Self:
        whole = self._whole and self._whole._with_results(results)
        return cast(Self, whole.led_by(self.name) if whole else results[0])

    def subject(self) -> Subject:
        return self._whole.subject() if self._whole else super().subject()

    def document(self) -> dict[str, Any]:
        return self._whole.document() if self._whole else super().document()

    def to_depth(self, depth: Depth) -> Self:
        """With that much evidence. A stored record keeps whatever it has."""
        if self.otherwise:
            return replace(self, otherwise=self.otherwise.to_depth(depth))
        return replace(self, evidence=self._gather(depth), _gather=None) if self._gather else self

    def measured(self, name: str) -> float | None:
        """The statistic of the diagnostic of that name, if it was taken."""
        return next((d.statistic for d in self.diagnostics if d.name == name), None)

    def __repr__(self) -> str:
        return f"Advice({self.name!r}, {self.verdict}, {self.estimate}, {self.interval})"


@dataclass(frozen=True)
class Results(Renderable, Mapping[str, Advice]):
    """The advice on each of several outputs, by name, and on the study that they make up."""

    advice: tuple[Advice, ...]
    study: Study | None = None
    # Analyses one of the modules that a result combines, when it is looked up.
    _member: Callable[[str], Advice | None] | None = field(default=None, compare=False, repr=False)

    @property
    def differences(self) -> list[Difference]:
        """Each setting against the baseline, for every output."""
        return list(self.study.differences) if self.study else []

    def document(self) -> dict[str, Any]:
        return super().document() | ({"study": to_plain(self.study)} if self.study else {})

    @cached_property
    def _by_name(self) -> dict[str, Advice]:
        """An output's own name finds the first result that was taken of its runs."""
        reduced = (advice for advice in reversed(self.advice) if advice.per_run)
        plain = {untitled(advice.name, advice.per_run): advice for advice in reduced}
        return plain | {advice.name: advice for advice in self.advice}

    def led_by(self, name: str) -> Advice:
        """That result, which prints and saves as all of them."""
        return replace(self[name], _whole=self) if self.study else self.advice[0]

    def __getitem__(self, name: str) -> Advice:
        if name not in self._by_name:
            if self._member and (found := self._member(str(name))):
                return found
            name = formerly(name, ((a.name, a.output, a.setting) for a in self.advice))
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return (advice.name for advice in self.advice)

    def __len__(self) -> int:
        return len(self.advice)

    def results(self) -> list[Advice]:
        return list(self.advice)

    def _with_results(self, results: Sequence[Advice]) -> Self:
        return replace(self, advice=tuple(results))

    def subject(self) -> Subject:
        return Subject(self.advice, self.study)

    def to_json(self, *, evidence: bool = False) -> str:
        return dumps((self.with_evidence() if evidence else self).document())
