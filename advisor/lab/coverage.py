"""Repeats an experiment on a model with a known answer, and counts how often intervals catch it."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from advisor.analysis.advise import advise
from advisor.analysis.series import Series
from advisor.analysis.workbench import apply_method
from advisor.control.executors import local_executor
from advisor.layout.output import Output
from advisor.models import build
from advisor.records.options import Options
from estimators.intervals import t_interval, wilson_interval
from estimators.methods.uncorrelated import uncorrelated_sampling
from estimators.results import Array, Interval, NotApplicable
from estimators.truncation import TRUNCATION_RULES
from knowledge.facts import Verdict

ADVISOR, NAIVE = "advisor", "naive"
_REPEATS_PER_TASK = 20
_STACKED = 50


@dataclass(frozen=True)
class Contender:
    """The advisor, the naive interval, or one truncation rule with one textbook method."""

    method: str
    truncation: str = "none"
    settings: Mapping[str, Any] = field(default_factory=dict)  # of the method

    @property
    def name(self) -> str:
        words = [self.method, *(f"{name}={value}" for name, value in self.settings.items())]
        return (
            " ".join(words)
            if self.truncation == "none"
            else f"{self.truncation} + {' '.join(words)}"
        )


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

    def stack(self) -> dict[str, Any]:
        """The first intervals, for the picture of hits and misses."""
        trials = [
            trial and {"estimate": trial.estimate, **vars(trial.interval), "hit": self._hit(trial)}
            for trial in self.trials[:_STACKED]
        ]
        runs = f"{self.case.runs} runs" if self.case.runs > 1 else "one run"
        title = f"{self.contender.name}, {runs} of {self.case.length:,}"
        return {"title": title, "truth": self.truth, "trials": trials}

    def _hit(self, trial: Trial) -> bool:
        return self.truth is not None and self.truth in trial.interval

    def row(self) -> dict[str, Any]:
        """The figures, with None for those that do not exist. Coverage is among those answered."""
        given, repeats = self.given, len(self.trials)
        errors = [trial.estimate - self.truth for trial in given if self.truth is not None]
        bars = wilson_interval(self.hits, len(given)) if given else None
        return {
            "model": self.case.model,
            "length": self.case.length,
            "runs": self.case.runs,
            "contender": self.contender.name,
            "repeats": repeats,
            "answered": len(given) / repeats,
            "misled": (len(given) - self.hits) / repeats,
            "coverage": self.hits / len(given) if given else None,
            "coverage_low": bars and bars.low,
            "coverage_high": bars and bars.high,
            "half_width": statistics.median(t.interval.half_width for t in given)
            if given
            else None,
            "bias": statistics.fmean(errors) if errors else None,
            "squared_error": statistics.fmean(e * e for e in errors) if errors else None,
            "dropped": statistics.fmean(t.cut for t in given) / self.case.length if given else None,
        }


def attempt(contender: Contender, runs: tuple[Array, ...], confidence: float) -> Trial | None:
    if contender.method == ADVISOR:
        advice, _ = advise(Output(runs), Options(confidence=confidence))
        if advice.verdict != Verdict.RELIABLE or advice.interval is None or advice.estimate is None:
            return None
        choices = (advice.truncation or "", advice.method or "")
        return Trial(advice.estimate, advice.interval, advice.warmup, choices)
    series = Series(runs, 1.0)
    try:
        cut = TRUNCATION_RULES[contender.truncation](series.average).point
        kept = series.after(cut)
        if contender.method == NAIVE:
            found = uncorrelated_sampling(kept.pooled, spacing=1)
        else:
            found = apply_method(contender.method, kept, **contender.settings)
    except NotApplicable:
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


def ideal_half_width(long_run_variance: float, observations: int) -> float:
    """At 95%, for somebody who knew the variance and had no warm-up."""
    return 1.96 * math.sqrt(long_run_variance / observations)
