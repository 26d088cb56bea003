"""Repeats an experiment on a model with a known answer, and counts how often intervals catch it."""

import statistics
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from advisor.analysis.advise import advise
from advisor.analysis.series import Series
from advisor.analysis.settings import assigned, rules_and_methods
from advisor.analysis.textbook import textbook_method
from advisor.analysis.workbench import apply_method
from advisor.control.executors import local_executor
from advisor.errors import InputError, choose
from advisor.models import build, exposed
from advisor.records.arguments import parameters
from advisor.series.output import Output
from estimators import Interval
from estimators.intervals import t_interval, wilson_interval
from estimators.methods.uncorrelated import uncorrelated_sampling
from estimators.results import Array, NotApplicable, Obstacle, require
from estimators.truncation import TEXTBOOK_RULES, TRUNCATION_RULES
from knowledge.trace import Verdict
from knowledge.vocabulary import OBSTACLES
from reports.lesson import Bar, CoverageRow, Stack
from reports.record.options import Options

ADVISOR, NAIVE = "advisor", "naive"
_REPEATS_PER_TASK = 20
_STACKED = 50


@dataclass(frozen=True)
class Contender:
    """The advisor, the naive interval, or one truncation rule with one method's own interval."""

    method: str
    truncation: str = "none"
    settings: Mapping[str, Any] = field(default_factory=dict)  # of the method
    rule_settings: Mapping[str, Any] = field(default_factory=dict)
    textbook: bool = False  # both exactly as in their papers

    @property
    def name(self) -> str:
        def with_settings(name: str, settings: Mapping[str, Any]) -> str:
            return " ".join([name, *(f"{key}={value}" for key, value in settings.items())])

        method = with_settings(self.method, self.settings)
        rule = with_settings(self.truncation, self.rule_settings)
        return method if self.truncation == "none" else f"{rule} + {method}"


@dataclass(frozen=True)
class Case:
    model: str
    length: int
    settings: Mapping[str, Any] = field(default_factory=dict)
    runs: int = 1


@dataclass(frozen=True)
class Trial:
    estimate: float
    interval: Interval
    cut: int
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outcome:
    """`trials` has None wherever no interval was given; from the advisor, no reliable one."""

    case: Case
    contender: Contender
    truth: float | None
    trials: tuple[Trial | None, ...]

    @property
    def given(self) -> list[Trial]:
        return [trial for trial in self.trials if trial]

    @property
    def hits(self) -> int:
        return sum(map(self._hit, self.given))

    @property
    def choices(self) -> Counter[str]:
        return Counter(choice for trial in self.given for choice in trial.choices)

    def stack(self) -> Stack:
        """The first intervals, for the picture of hits and misses."""
        bars = [
            Bar(t.interval.low, t.estimate, t.interval.high, self._hit(t)) if t else None
            for t in self.trials[:_STACKED]
        ]
        runs = f"{self.case.runs} runs" if self.case.runs > 1 else "one run"
        title = f"{self.contender.name}, {runs} of {self.case.length:,}"
        return Stack(title, self.truth, bars)

    def _hit(self, trial: Trial) -> bool:
        return self.truth is not None and self.truth in trial.interval

    def row(self) -> CoverageRow:
        given, repeats = self.given, len(self.trials)
        errors = [trial.estimate - self.truth for trial in given if self.truth is not None]
        bars = wilson_interval(self.hits, len(given)) if given else None
        return CoverageRow(
            model=self.case.model,
            length=self.case.length,
            runs=self.case.runs,
            contender=self.contender.name,
            repeats=repeats,
            answered=len(given) / repeats,
            misled=(len(given) - self.hits) / repeats,
            coverage=self.hits / len(given) if given else None,
            coverage_low=bars.low if bars else None,
            coverage_high=bars.high if bars else None,
            half_width=statistics.median(t.interval.half_width for t in given) if given else None,
            bias=statistics.fmean(errors) if errors else None,
            squared_error=statistics.fmean(e * e for e in errors) if errors else None,
            dropped=statistics.fmean(t.cut for t in given) / self.case.length if given else None,
        )


def line_up(
    model: str,
    rules: Sequence[str],
    methods: Sequence[str],
    settings: Mapping[str, Any],
    *,
    textbook: bool,
) -> tuple[dict[str, Any], list[Contender]]:
    """The model's settings, and every rule with every method.

    A bare name is the model's if it has one. Otherwise it goes to every rule, or every method, that
    has it; if both sorts do, it has to be written in full.
    """
    of_model = {
        name: value for name, value in settings.items() if name.casefold() in exposed(model)
    }
    known = rules_and_methods(textbook=textbook)
    owners = {name: parameters(known[name]) for name in (*rules, *methods) if name in known}

    def of_one_sort(name: str, having: list[str]) -> list[str]:
        return having if len({owner in rules for owner in having}) == 1 else []

    rest = {name: value for name, value in settings.items() if name not in of_model}
    for name in rest:  # so that a slip is answered with the model's names too
        if "." not in name:
            choose("setting", name, [*exposed(model), *(n for own in owners.values() for n in own)])
    own = assigned(rest, owners, of_one_sort)
    contenders = [
        Contender(method, rule, own.of(method), own.of(rule), textbook)
        for method in methods
        for rule in (["none"] if method == ADVISOR else rules)
    ]
    return of_model, contenders


def attempt(contender: Contender, runs: tuple[Array, ...], confidence: float) -> Trial | None:
    if contender.method == ADVISOR:
        advice, _ = advise(Output(runs), Options(confidence=confidence))
        if advice.verdict != Verdict.RELIABLE or advice.interval is None or advice.estimate is None:
            return None
        choices = (advice.truncation or "", advice.method or "")
        return Trial(advice.estimate, advice.interval, advice.warmup, choices)
    series = Series(runs, 1.0)
    rule = (TEXTBOOK_RULES if contender.textbook else TRUNCATION_RULES)[contender.truncation]
    method = textbook_method if contender.textbook else apply_method
    try:
        cut = rule(series.average, **contender.rule_settings).point
        require(cut < series.length)
        kept = series.after(cut)
        if contender.method == NAIVE:
            found = uncorrelated_sampling(kept.pooled, spacing=1)
        else:
            found = method(contender.method, kept, **contender.settings)
    except NotApplicable as refusal:
        if refusal.obstacle == Obstacle.SETTINGS_CLASH:
            raise InputError(f"{contender.name}: {OBSTACLES[refusal.obstacle]}.") from None
        return None
    return Trial(found.mean, t_interval(found, confidence), cut)


def _repeat(
    contenders: Sequence[Contender],
    confidence: float,
    task: tuple[Case, list[np.random.SeedSequence]],
) -> list[list[Trial | None]]:
    case, seeds = task
    model = build(case.model, case.settings)
    trials = []
    for rng in map(np.random.default_rng, seeds):
        runs = tuple(model.sample(rng, case.length) for _ in range(case.runs))
        trials.append([attempt(contender, runs, confidence) for contender in contenders])
    return trials


def measure(
    cases: Sequence[Case],
    contenders: Sequence[Contender],
    *,
    repeats: int,
    seed: int,
    confidence: float = 0.95,
    jobs: int = 1,
    progress: Callable[[str], None] | None = None,
) -> list[Outcome]:
    """Every contender sees the same runs. The outcome does not depend on `jobs`."""
    truths = [build(case.model, case.settings).mean for case in cases]
    tasks = []
    for case, sequence in zip(cases, np.random.SeedSequence(seed).spawn(len(cases)), strict=True):
        seeds = sequence.spawn(repeats)
        tasks += [
            (case, seeds[i : i + _REPEATS_PER_TASK]) for i in range(0, repeats, _REPEATS_PER_TASK)
        ]
    trials: list[list[Trial | None]] = []
    with local_executor(jobs) as executor:
        for done in (executor.map if executor else map)(
            partial(_repeat, contenders, confidence), tasks
        ):
            trials += done
            if progress:
                progress(f"{len(trials):,} of {repeats * len(cases):,} experiments")
    return [
        Outcome(
            case,
            contender,
            truths[i],
            tuple(row[j] for row in trials[i * repeats : (i + 1) * repeats]),
        )
        for i, case in enumerate(cases)
        for j, contender in enumerate(contenders)
    ]
