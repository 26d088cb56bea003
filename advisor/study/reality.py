"""Holds the model's results against what was observed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from advisor.analysis.api import Analysed
from advisor.analysis.interval import ratio
from advisor.errors import InputError, listed
from advisor.study.margins import Company, company_of, held
from advisor.study.questions import amount, named, named_if_any
from estimators import Interval
from estimators.differences import recovered_interval
from estimators.intervals import arms
from knowledge import thresholds as T
from knowledge.study import ANSWERS
from knowledge.study.decision import Figure, Gap, Margin, Runnable, Stands
from knowledge.trace import Firing, Verdict
from knowledge.vocabulary import WORST_FIRST
from reports.record.answers import Agreement
from reports.record.options import Observed, Options


@dataclass(eq=False)
class Reality:
    """`open` is as in `Decider`."""

    results: Sequence[Analysed]
    options: Options
    trace: list[Firing] = field(default_factory=list)
    open: dict[Analysed, float] = field(default_factory=dict)

    def agreements(self) -> tuple[Agreement, ...]:
        pairs = list(self._matched())
        if not pairs:
            names = listed(own.output or "a bare figure" for own in self.options.observed)
            raise InputError(
                f"What was observed ({names}) goes with none of the model's outputs: "
                f"{listed(self._titles())}. Say which, as in wait=4.2."
            )
        confidence = 1 - (1 - self.options.confidence) / sum(len(own) for _, own in pairs)
        return tuple(
            self._agreement(result, observed, confidence, company)
            for observed, results in pairs
            for company in [company_of(results)]
            for result in results
        )

    def _titles(self) -> list[str]:
        return list(dict.fromkeys(result.advice.title for result in self.results))

    def _matched(self) -> Iterator[tuple[Observed, list[Analysed]]]:
        """A file may hold other columns too. One series goes with the model's one output."""
        every, outputs = self.options.observed, {own.advice.output for own in self.results}
        for observed in every:
            found = named_if_any(observed.output, self.results)
            if observed.is_named and observed.output:
                found = named(observed.output, self.results)
            elif not found and len(every) == len(outputs) == 1:
                found = named(min(outputs), self.results)
            yield from [(observed, found)] if found else ()

    @cached_property
    def _tolerances(self) -> dict[Analysed, tuple[float, bool]]:
        """Each one's size, and whether that is in percent. One by name overrides a general one."""
        found = {}
        for text in sorted(self.options.tolerance, key=lambda text: "=" in text):
            name, _, size = text.rpartition("=")
            number = amount(size.strip().lstrip("±").removesuffix("%"))
            if number is None or number <= 0:
                raise InputError(
                    f"The tolerance {text!r} is not understood. Write it like 0.5, 10% or wait=0.5."
                )
            for result in named(name, self.results) if name else self.results:
                found[result] = number, size.endswith("%")
        return found

    def _tolerance(self, result: Analysed, observed: Observed) -> float | None:
        if result not in self._tolerances:
            return None
        size, in_percent = self._tolerances[result]
        return size * abs(observed.mean) / 100 if in_percent else size

    def _observed_interval(self, observed: Observed, confidence: float) -> Interval | None:
        known = observed.standard_error is not None
        consultation = ANSWERS.consult(
            [Figure(verdict=Verdict(observed.verdict), known=known, biased=False, few=False)]
        )
        self.trace += consultation.trace
        if not (times := consultation.last(Margin, "times")):
            return None
        error = (observed.standard_error or 0) * times
        lower, upper = arms(confidence, observed.degrees_of_freedom, observed.skewness, T.MOST_BEND)
        return Interval(observed.mean - lower * error, observed.mean + upper * error)

    def _agreement(
        self, result: Analysed, observed: Observed, confidence: float, company: Company
    ) -> Agreement:
        model = held(result, confidence, None, company)
        own, tolerance = model.figure, self._tolerance(result, observed)
        real, name = self._observed_interval(observed, confidence), result.advice.name
        self.trace += model.trace
        verdict = min(own.verdict, Verdict(observed.verdict), key=WORST_FIRST.index)
        doubt = own.reason if verdict == own.verdict else f"Of what was observed: {observed.reason}"
        if own.estimate is None or own.interval is None or real is None:
            self.open |= {result: 0.0} if real else {}
            return Agreement(
                name, "undecided", observed.mean, tolerance, None, None, verdict, doubt
            )
        gap = own.estimate - observed.mean
        interval = recovered_interval(own.estimate, own.interval, observed.mean, real)
        slack, allowed = abs(abs(gap) - (tolerance or 0)), tolerance or 0.0
        consultation = ANSWERS.consult(
            [
                Gap(
                    tolerance=tolerance is not None,
                    within=tolerance is not None
                    and -allowed <= interval.low <= interval.high <= allowed,
                    beyond=interval.low > allowed or interval.high < -allowed,
                    room=real.half_width < slack,
                )
            ]
        )
        self.trace += consultation.trace
        if consultation.all(Runnable):
            left = slack * math.sqrt(1 - (real.half_width / slack) ** 2)
            self.open[result] = ratio(own.interval.half_width, left)
        standing, (why,) = consultation.last(Stands, "standing"), consultation.reasons(Stands)
        said = [f"{why.finding} {why.consequence}"] * (standing == "undecided")
        reason = " ".join([*said, *[doubt] * (verdict != Verdict.RELIABLE)])
        return Agreement(name, standing, observed.mean, tolerance, gap, interval, verdict, reason)
