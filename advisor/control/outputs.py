"""Replications of a model that may give several outputs. They go on until all are precise."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from advisor.analysis.api import analysed
from advisor.analysis.settings import assigned
from advisor.control.progress import Controller, Report
from advisor.control.replications import Replications, analyse_results, as_output
from advisor.errors import ModelError, listed
from advisor.records.advice import Advice, Results
from advisor.records.arguments import parameters, whole_number
from advisor.series.sampling import mixed_in_runs, unfinished
from advisor.study.results import analyze_outputs
from knowledge import thresholds as T
from knowledge.control import Company
from knowledge.trace import Verdict
from reports.record.options import Options

PROCEDURE = "chow-robbins"


def first_round(options: Options, *, first_runs: int | None = None) -> int:
    """k₀, the replications that are made before the first look at the interval."""
    if first_runs is not None:
        return whole_number("first_runs", first_runs, 2)
    if not options.textbook:
        return T.FIRST_RUNS
    return T.FIRST_RUNS_RELATIVE if options.precision else T.FIRST_RUNS_ABSOLUTE


def checked_settings(settings: Mapping[str, Any] | None) -> dict[str, Any]:
    return assigned(settings or {}, {PROCEDURE: parameters(first_round)}).of(PROCEDURE)


class Outputs(Replications):
    """A result is an array, or a dict of them. Each output then has checkpoints of its own."""

    def __init__(
        self,
        options: Options,
        name: str,
        unit: str | None,
        seed: int | None,
        most: int,
        progress: Report | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.settings = checked_settings(settings)
        first = first_round(options, **self.settings)
        super().__init__(partial(analyse_results, options, name, unit), seed, most, progress, first)
        self.options, self.name, self.unit = options, name, unit
        self.controllers: dict[str, Controller] = {}
        self.passed_over = 0

    @property
    def names(self) -> list[str]:
        """Empty if the model gives bare numbers."""
        first = self.results[0] if self.results else None
        return list(first) if isinstance(first, dict) else []

    def keep(self, result: Any) -> None:
        names = list(result) if isinstance(result, dict) else []
        if self.results and set(names) != set(self.names):
            now, first = (listed(each) or "bare numbers" for each in (names, self.names))
            raise ModelError(
                f"Replication {self._next + 1} gave {now}, but the first gave {first}. "
                "Every one must give the same outputs"
            )
        super().keep(result)

    def _controller_of(self, name: str) -> Controller:
        if name not in self.controllers:
            whole, show = self.controller, self.controller.progress
            own = (lambda status: show(f"{name}: {status}")) if show else None
            self.controllers[name] = Controller("runs", whole.due, whole.limit, own)
        return self.controllers[name]

    def review(self) -> None:
        if not self.names:
            super().review()
            return
        count = len(self.results)
        for name in self.names:
            own = self._controller_of(name)
            # One that was content must still be so when the last of the others is.
            if own.stopped != "hopeless" and (own.stopped or count >= own.due):
                advice = analyse_results(self.options, name, self.unit, self._of(name))
                self.submit(advice, own, [Company(outputs=len(self.names))], len(self.names))
        waiting = [own.due for own in self.controllers.values() if not own.stopped]
        self.controller.due = min(waiting, default=count)
        self.controller.stopped = None if waiting else "precision"

    def end(self, ending: str) -> None:
        """After Ctrl-C, most results may lie beyond one that hangs. They count, with a doubt."""
        super().end(ending)
        later = sorted(n for (_, n), r in self.finished.items() if n > self._next and r is not None)
        worthwhile = len(later) > T.SPARED_RESULTS * (len(later) + len(self.results))
        if ending == "interrupted" and worthwhile and not self.controller.stopped:
            self.passed_over = later[-1] + 1 - self._next - len(later)
            for number in later:
                self._use(number)

    def _of(self, name: str) -> list[Any]:
        return [result[name] for result in self.results]

    def outcome(self, procedure: str, **details: Any) -> Advice | Results:
        """The doubts come only now, since more runs would not remove them."""
        details = {"settings": self.settings} | details
        doubts = unfinished(self.timed_out, self.passed_over)
        if not self.names:
            output = as_output(self.results, self.name, self.unit)
            output = replace(output, doubts=mixed_in_runs(self.results) + doubts)
            only = analysed(output, self.options).advice
            if only.verdict != Verdict.PROVISIONAL:  # so the doubts are not its reason
                notes = tuple(map(str, output.doubts))
                only = replace(only, origin=replace(only.origin, notes=notes))
            return self.concluded(only, self.controller, procedure, **details)
        outputs = [as_output(self._of(name), name, self.unit) for name in self.names]
        results = analyze_outputs([replace(o, doubts=doubts) for o in outputs], self.options)
        concluded = (
            self.concluded(advice, self._controller_of(advice.name), procedure, **details)
            for advice in results.advice
        )
        return replace(results, advice=tuple(concluded))
