"""Serves the comparison rules: screens the systems, and plans what more to run."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.analysis.api import Analysed
from advisor.analysis.interval import ratio
from advisor.analysis.measure import misreadings
from advisor.records.advice import Advice
from advisor.study.pairing import paired_rows, share_seeds
from estimators import Interval
from estimators.differences import (
    Differences,
    behind_the_best,
    own_errors,
    paired_differences,
    welch_differences,
)
from estimators.intervals import t_multiplier
from estimators.results import Array
from estimators.selection.rinott import rinott_constant
from knowledge.comparison import COMPARISON, Field, Screened, System, Unusable
from knowledge.compat import Fact
from knowledge.engine import Consultation
from knowledge.facts import Override, Request
from reports.record.comparison import Criteria, Entrant

_MOST_FIRST_STAGE = 1000  # Rinott's constant no longer changes


class Contest:
    """Serves the rules' requests. Means are signed, so that larger is always better."""

    # Set by screening, if any system takes part. Positions are those in `names`.
    means: Array
    errors: Array
    freedoms: Array
    differences: Differences
    widths: Array
    top: int

    def __init__(
        self, analysed: Mapping[str, Analysed], question: Criteria, unusable: Sequence[str]
    ) -> None:
        self.analysed, self.question = analysed, question
        self.sign = 1 if question.best == "max" else -1
        self.entrants = {name: _entrant(name, result.advice) for name, result in analysed.items()}
        self.entrants |= {name: Entrant(name, None, None) for name in unusable}
        self.contenders, self.leader = list(self.entrants), next(iter(analysed))
        self.paired = False
        self.variance_saved: float | None = None
        self.names: list[str] = []  # those that take part
        self.rivals: list[int] = []  # positions among them of those not ruled out
        self.caution = dict.fromkeys(analysed, 1.0)

    def serve(self, request: Request) -> Iterator[Fact]:
        settings = request["settings"]
        if request["task"] == "caution":
            self.caution[request["option"]] = settings["times"]
        elif request["task"] == "screen":
            yield self._screen(settings["paired"])
        elif len(self.rivals) > 1:
            if request["option"] == "rinott":
                growth = self._rinott_growth()
            else:
                growth = self._gap_growth(**settings)
            for index in self.rivals:
                self._advise(self.names[index], float(growth[index]))

    def _update(self, name: str, **changes: Any) -> None:
        self.entrants[name] = replace(self.entrants[name], **changes)

    def _screen(self, paired: bool) -> Screened:
        self.names = names = [name for name, times in self.caution.items() if times]
        self.paired, self.rivals = paired, []
        zone, lag, growth, exact = self.question.indifference, 0.0, 0.0, False
        if names:
            self._measure()
            subset, gaps = behind_the_best(self.differences.means, self.widths)
            self.rivals = [index for index, kept in enumerate(subset) if kept]
            self.top = max(self.rivals, key=lambda index: self.differences.means[index].sum())
            self.leader = names[self.top]
            for name, kept, gap in zip(names, subset, gaps, strict=True):
                self._update(name, behind=gap)
                if not kept:
                    self.contenders.remove(name)
                    runs = self.analysed[name].advice.runs
                    self._update(
                        name, eliminated_at=runs, recommended_runs=None, recommended_length=None
                    )
            self._against_references()
            exact = not self.widths[np.ix_(self.rivals, self.rivals)].any()
            if zone and len(names) > 1:
                lag = gaps[self.top].high / zone
                growth = float(self._rinott_growth()[self.rivals].max())
        return Screened(
            systems=len(self.entrants),
            contenders=len(self.contenders),
            barred=len(self.entrants) - len(names),
            leader=self.leader,
            exact=exact,
            has_zone=zone is not None,
            lag=lag,
            growth=growth,
        )

    def _measure(self) -> None:
        results = [self.analysed[name] for name in self.names]
        caution = np.array([self.caution[name] for name in self.names])
        self.means, errors, self.freedoms, _ = np.array([result.moments for result in results]).T
        self.errors = errors * caution
        self.differences = welch_differences(self.sign * self.means, self.errors, self.freedoms)
        if self.paired and len(results) > 1:
            rows = paired_rows(results)
            found = paired_differences(self.sign * rows, [own.advice.runs for own in results])
            self.differences = replace(
                found, errors=found.errors * np.maximum.outer(caution, caution)
            )
            leading = np.argsort(-self.sign * self.means)[:2]
            apart = math.hypot(*own_errors(rows[leading]))
            self.variance_saved = 1 - (float(found.errors[*leading]) / apart) ** 2 if apart else 0.0
        self.widths = self.differences.half_widths(self.question.confidence, len(results) - 1)
        np.fill_diagonal(self.widths, 0.0)

    def _against_references(self) -> None:
        question = self.question
        joint = 1 - (1 - question.confidence) / len(self.names)
        for index, name in enumerate(self.names):
            if question.baseline in self.names and name != question.baseline:
                pair = index, self.names.index(question.baseline or "")
                gap = _around(self.sign * self.differences.means[pair], self.widths[pair])
                self._update(name, versus_baseline=gap)
            if question.standard is not None:
                width = t_multiplier(joint, self.freedoms[index]) * self.errors[index]
                gap = _around(self.means[index] - question.standard, width)
                self._update(name, versus_standard=gap)

    def margin(self) -> Interval | None:
        gaps = [e.behind for e in self.entrants.values() if e.behind and e.name != self.leader]
        return (
            Interval(min(gap.low for gap in gaps), min(gap.high for gap in gaps)) if gaps else None
        )

    def _rinott_growth(self) -> Array:
        """(h·S/δ)² over the present count, which is (h·se/δ)².

        Under pairing S² is half the largest variance of a difference, the same for every system.
        """
        errors, freedoms = self.errors, self.freedoms
        if self.paired:
            largest = self.differences.errors[np.ix_(self.rivals, self.rivals)].max()
            errors = np.full(len(errors), largest / math.sqrt(2))
            freedoms = self.differences.degrees_of_freedom[0]
        varying = freedoms[errors > 0]
        first_stage = max(2, round(float(varying.min(initial=_MOST_FIRST_STAGE))) + 1)
        h = rinott_constant(self.question.confidence, first_stage, len(self.names))
        return np.array(
            [ratio(h * error, self.question.indifference or 0.0) ** 2 for error in errors]
        )

    def _gap_growth(self, *, margin: float, most: float) -> Array:
        needs = (
            ratio(self.widths[self.top, i], abs(self.differences.means[self.top, i]))
            for i in self.rivals
        )
        return np.full(len(self.names), min(margin * max(needs) ** 2, most))

    def _advise(self, name: str, growth: float) -> None:
        advice, bench = self.analysed[name].advice, self.analysed[name].bench
        if growth <= 1:
            return
        if advice.runs > 1:
            runs = max(math.ceil(advice.runs * growth), advice.recommended_runs or 0)
            self._update(name, recommended_runs=runs)
        else:
            length = advice.warmup + math.ceil(bench.kept.length * growth)
            self._update(name, recommended_length=length)


def contested(
    results: Mapping[str, Analysed],
    question: Criteria,
    unusable: Sequence[str] = (),
    *,
    exact: bool = False,
) -> tuple[Contest, Consultation]:
    """`exact`: the output is a function of the setting, as a cost may be."""
    contest = Contest(results, question, unusable)
    outputs = [result.output for result in results.values()]
    facts: list[Fact] = [_system(name, result, exact=exact) for name, result in results.items()]
    facts += [Unusable(name=unusable[0], systems=len(unusable))] if unusable else []
    facts.append(Field(same_seeds=share_seeds(outputs)))
    if question.paired is not None:
        facts.append(Override(topic="paired", option=question.paired))
    return contest, COMPARISON.consult(facts, contest.serve)


def _system(name: str, result: Analysed, *, exact: bool) -> System:
    advice, bench = result.advice, result.bench
    return System(
        name=name,
        exact=exact,
        verdict=advice.verdict,
        basis="results" if bench.prepared.results else "series",
        values=len(bench.series.pooled),
        misread=bool(misreadings(result.output)),
        conditional=result.output.is_conditional,
        fixed=result.is_fixed,
        few=result.doubts == {"few results"},
        textbook=advice.options.textbook and advice.interval is not None,
    )


def _entrant(name: str, advice: Advice) -> Entrant:
    runs, length = advice.recommended_runs, advice.recommended_length
    return Entrant(
        name, advice.estimate, advice.interval, recommended_runs=runs, recommended_length=length
    )


def _around(centre: float, width: float) -> Interval:
    return Interval(float(centre - width), float(centre + width))
