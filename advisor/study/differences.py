"""Each setting against its baseline, for every output."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from advisor.analysis.api import Analysed, analysed
from advisor.errors import InputError
from advisor.series.output import Output
from advisor.study.baseline import Contrast
from advisor.study.pairing import matched_runs, paired_rows, share_seeds
from estimators import Interval
from estimators.differences import (
    correlation_score,
    difference_skewness,
    own_errors,
    paired_differences,
    paired_skewness,
    relative_interval,
    welch_differences,
)
from estimators.intervals import arms
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.analysis.facts import Combined, ShapeKnown
from knowledge.compat import Fact
from knowledge.facts import Override
from knowledge.study import STUDY
from knowledge.study.differences import ByTextbook, Changes, Pairing, Runs, Sides, Trust
from knowledge.trace import Firing, Verdict
from knowledge.vocabulary import WORST_FIRST
from reports.record.options import Options
from reports.record.study import Difference

_ROUNDING = 1e-12  # of a run's result, after the sums that line the runs up


class Differences:
    def __init__(self, results: Sequence[Analysed], options: Options) -> None:
        self.results, self.options = results, options
        self.trace: list[Firing] = []
        self._trusts: dict[tuple[Verdict, Verdict, bool, bool, bool], Fact] = {}

    def of(self, contrasts: Sequence[Contrast]) -> tuple[Difference, ...]:
        groups: dict[tuple[object, bool], list[Contrast]] = defaultdict(list)
        for contrast in contrasts:
            if self._trust(contrast)["caution"]:
                groups[contrast.measure, contrast.within].append(contrast)
        miss = (1 - self.options.confidence) / max(1, sum(map(len, groups.values())))
        found = {}
        for group in groups.values():
            pairing = self._pairing(group)
            confidence = 1 - miss * (T.AFTER_PAIRING_TEST if pairing["tested"] else 1)
            for contrast in group:
                rows = self._rows(contrast, tested=pairing["tested"]) if pairing["paired"] else None
                if rows is not None or not contrast.within:
                    found[contrast.other] = self._measured(contrast, rows, confidence)
        return tuple(found.get(c.other) or self._unmeasured(c) for c in contrasts)

    def _sides(self, contrast: Contrast) -> tuple[Analysed, Analysed]:
        return self.results[contrast.other], self.results[contrast.base]

    def _trust(self, contrast: Contrast) -> Fact:
        sides = self._sides(contrast)
        worse, better = sorted((side.advice.verdict for side in sides), key=WORST_FIRST.index)
        fixed = all(side.is_fixed for side in sides if side.advice.verdict == Verdict.CONSTANT)
        answered = all(side.advice.interval for side in sides)
        few = all(side.doubts <= {"few results"} for side in sides)
        case = worse, better, fixed, answered, few
        if case not in self._trusts:
            facts = [
                Sides(worse=worse, better=better, fixed=fixed, few=few),
                *self._by_textbook(answered),
            ]
            consultation = STUDY.consult(facts)
            self._trusts[case] = consultation.all(Trust)[0]
            self.trace += consultation.trace
        return self._trusts[case]

    def _by_textbook(self, answered: bool) -> list[Fact]:
        return [ByTextbook(answered=answered)] if self.options.textbook else []

    def _pairing(self, group: Sequence[Contrast]) -> Fact:
        matched = [rows for c in group if (rows := matched_runs(self._sides(c))) is not None]
        correlation, score = correlation_score(matched)
        facts: list[Fact] = [
            Runs(
                output=self.results[group[0].base].advice.title,
                matched=len(matched),
                within=group[0].within,
                same_seeds=len(matched) == len(group)
                and all(share_seeds([side.output for side in self._sides(c)]) for c in group),
                correlation=correlation,
                score=score,
            ),
            *self._by_textbook(answered=True),
        ]
        if self.options.paired is not None:
            facts.append(Override(topic="paired", option=self.options.paired))
        consultation = STUDY.consult(facts)
        self.trace += consultation.trace
        return consultation.all(Pairing)[0]

    def _rows(self, contrast: Contrast, *, tested: bool) -> Array | None:
        """Where most runs have no partner, pairing gains little, and Welch's interval holds."""
        sides = self._sides(contrast)
        fewer, more = sorted(side.advice.runs for side in sides)
        if fewer < T.HALF * more and not self.options.paired and not contrast.within:
            return None
        if tested:
            return matched_runs(sides)
        try:
            return paired_rows(sides, within=contrast.within)
        except InputError as error:
            if contrast.within:
                return None
            raise error.within(sides[0].advice.name) from None

    def _unmeasured(self, contrast: Contrast) -> Difference:
        trust, (other, base) = self._trust(contrast), self._sides(contrast)
        return Difference(
            output=base.advice.output,
            setting=contrast.setting,
            baseline=contrast.baseline,
            estimate=None,
            interval=None,
            relative=None,
            paired=False,
            verdict=Verdict.TOO_SHORT if trust["caution"] else trust["verdict"],
            name=other.advice.name,
            baseline_name=base.advice.name,
            per_run=base.advice.per_run,
        )

    def _changes(self, rows: Array, confidence: float) -> Analysed:
        """The differences within the pairs, as results. Reliable sides vouch for their number."""
        unit = float(np.abs(rows).max()) * _ROUNDING or 1.0
        changes = np.rint((rows[0] - rows[1]) / unit) * unit  # so that equal ones are equal
        vouched = ShapeKnown(skewness=0.0, error=0.0)
        known = [Combined(), *[vouched] * (len(changes) < T.RELIABLE_RESULTS)]
        return analysed(Output((changes,)), Options("replications", confidence=confidence), known)

    def _verdict_on(self, changes: Analysed) -> Verdict:
        advice = changes.advice
        consultation = STUDY.consult([Changes(verdict=advice.verdict, reason=advice.reason)])
        self.trace += consultation.trace
        return Verdict(consultation.last(Trust, "verdict", Verdict.RELIABLE))

    def _measured(self, contrast: Contrast, rows: Array | None, confidence: float) -> Difference:
        sides, trust = self._sides(contrast), self._trust(contrast)
        means, errors, freedoms, skewnesses = np.array([side.moments for side in sides]).T
        found = welch_differences(means, errors, freedoms)
        skewness = difference_skewness(errors, skewnesses)
        verdict = trust["verdict"]
        if rows is not None:
            found = paired_differences(rows, [side.advice.runs for side in sides])
            means, errors = rows.mean(axis=1), own_errors(rows)
            skewness = max(
                skewness, paired_skewness(errors, skewnesses, found.errors[0, 1]), key=abs
            )
        if rows is not None and verdict == Verdict.RELIABLE and not self.options.textbook:
            changes = self._changes(rows, confidence)
            verdict = self._verdict_on(changes)
            skewness = max(skewness, changes.moments[3], key=abs)
        estimate, freedom = float(found.means[0, 1]), float(found.degrees_of_freedom[0, 1])
        own, base, error = (float(e) * trust["caution"] for e in (*errors, found.errors[0, 1]))
        lower, upper = arms(confidence, freedom, skewness, T.MOST_BEND)
        interval = Interval(estimate - lower * error, estimate + upper * error)
        relative = relative_interval(estimate, float(means[1]), (own, base, error), (lower, upper))
        if sides[0].is_fixed and not means[0]:  # exactly -100%, only because nothing happened
            relative = None
        if relative and relative.low < -1 and all(side.output.extremes[0] >= 0 for side in sides):
            relative = replace(relative, low=-1.0)
        return replace(
            self._unmeasured(contrast),
            estimate=estimate,
            interval=interval,
            relative=estimate / math.fabs(means[1]) if means[1] else None,
            paired=rows is not None,
            verdict=verdict,
            relative_interval=relative,
            change="unclear" if 0 in interval else "higher" if estimate > 0 else "lower",
            standard_error=error,
            degrees_of_freedom=freedom,
        )
