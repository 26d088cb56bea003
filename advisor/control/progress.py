"""What one long run and a series of replications share: checkpoints, and the decision to stop."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from advisor.analysis.interval import ratio
from advisor.records.advice import Advice
from knowledge.compat import Fact
from knowledge.control import CONTROL, Continue, Progress, Stop, TextbookRuns
from knowledge.trace import Firing, Verdict
from reports.record.advice import Checkpoint, Control

Report = Callable[[str], None]
_MOST_CHECKPOINTS = 200  # kept in the record


def shortfall_of(
    half_width: float, estimate: float | None, precision: float | None, absolute: float | None
) -> float:
    """The half-width, over the one that is wanted."""
    wanted = [absolute] if absolute else []
    if precision:
        wanted.append(precision * abs(estimate or 0))
    return ratio(half_width, min(wanted, default=0.0))


def tightened(precision: float | None) -> float | None:
    """An error of γ against the true mean takes γ/(1 + γ) against the estimate."""
    return precision / (1 + precision) if precision else None


class Controller:
    """`due` is the count at the next checkpoint; `stopped` says why there is none."""

    def __init__(self, unit: str, first: int, limit: int, progress: Report | None = None) -> None:
        self.unit, self.limit, self.progress = unit, limit, progress
        self.due = min(first, limit)
        self.stopped: str | None = None
        self.checkpoints: list[Checkpoint] = []
        self._passes = self._futile = 0
        self._narrow_since = 0  # the count from which the interval has been narrow enough
        self._trace: tuple[Firing, ...] = ()

    def review(self, advice: Advice, count: int, known: Sequence[Fact] = ()) -> None:
        options, width = advice.options, advice.interval.half_width if advice.interval else None
        share = tightened(options.precision) if self.unit == "runs" else options.precision
        shortfall = shortfall_of(width or 0.0, advice.estimate, share, options.absolute_precision)
        passed = advice.verdict == Verdict.RELIABLE and shortfall <= 1
        advised = advice.recommended_runs if self.unit == "runs" else advice.recommended_length
        # For steady-state replications the advice is a length, but more runs narrow it as well.
        if self.unit == "runs" and advice.interval and advice.kind != "replications":
            advised = advised or advice.recommended_length
        self._passes = self._passes + 1 if passed else 0
        is_narrow = width is not None and shortfall <= 1
        self._narrow_since = (self._narrow_since or count) if is_narrow else 0
        self._futile = 0 if advice.precision_reached or advised else self._futile + 1
        self.note(
            Checkpoint(advice.observations, advice.runs, advice.verdict, advice.estimate, width)
        )
        progress = Progress(
            unit=self.unit,
            count=count,
            limit=self.limit,
            verdict=advice.verdict,
            shortfall=shortfall,
            effective=advice.measured("Effective sample size") or 0.0,
            passes=self._passes,
            futile=self._futile,
            overrun=count / self._narrow_since if is_narrow else 0.0,
            advised=bool(advised),
        )
        plain = TextbookRuns(
            count=count, limit=self.limit, answered=width is not None, shortfall=shortfall
        )
        self.decide(plain if options.textbook else progress, *known)
        if self.progress:
            status = f"{count:,} {self.unit}, {advice.verdict}"
            if advice.precision is not None:
                status += f", ±{advice.precision:.1%}"
            if advice.precision is not None and not self.stopped:
                rest = min(max(count * (shortfall**2 - 1), self.due - count), self.limit - count)
                status += f"; about {rest:,.0f} to go"
            self.progress(status)

    def note(self, checkpoint: Checkpoint) -> None:
        if len(self.checkpoints) == _MOST_CHECKPOINTS:
            del self.checkpoints[::2]
        self.checkpoints.append(checkpoint)

    def decide(self, fact: Fact, *known: Fact) -> None:
        consultation = CONTROL.consult([fact, *known])
        self.stopped = consultation.last(Stop, "reason")
        self._trace = tuple(consultation.trace) if self.stopped else ()
        if not self.stopped:
            grown = math.ceil(round(fact["count"] * consultation.last(Continue, "growth"), 6))
            self.due = min(max(grown, fact["count"] + 1), self.limit)

    def conclude(self, advice: Advice, procedure: str, otherwise: str, **details: Any) -> Advice:
        """`otherwise` says why it ended, if no rule stopped it."""
        control = Control(
            procedure, self.stopped or otherwise, tuple(self.checkpoints), self.limit, **details
        )
        return replace(advice, control=control, trace=(*advice.trace, *self._trace))
