"""One long run: `advisor.Monitor`, which a model feeds, and `advisor.run`, which feeds one."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.analysis.api import analysed
from advisor.analysis.options import precision_goal
from advisor.control.interrupts import uninterrupted
from advisor.control.pawlikowski import PROCEDURES, Procedure
from advisor.control.progress import Controller, Report
from advisor.control.recording import Recording
from advisor.errors import InputError, choose
from advisor.readers.arrays import as_numbers, refuse_tuple, require_finite
from advisor.records.advice import Advice, Checkpoint
from advisor.records.arguments import whole_number
from advisor.records.origin import Origin
from estimators.intervals import t_interval
from estimators.results import Array
from knowledge.control import ProcedureStep
from knowledge.facts import Verdict
from knowledge.thresholds import FIRST_LENGTH

RULE_BASE = "rule-base"
MOST_OBSERVATIONS = 100_000_000
_STAGED = 8192  # single values gathered before they are recorded together


class Monitor:
    """Feed it with `observe` or `level`, stop the model once it is `done`, then take its `advice`.

    `procedure` may name one of Pawlikowski's. `progress` is called with a line of status at each
    checkpoint, and `sink` with the values, and any times, that are recorded.
    """

    def __init__(
        self,
        *,
        precision: float | None = 0.05,
        confidence: float = 0.95,
        max_observations: int = MOST_OBSERVATIONS,
        absolute_precision: float | None = None,
        procedure: str | None = None,
        name: str = "output",
        unit: str | None = None,
        progress: Report | None = None,
        sink: Callable[[Array, Array | None], None] | None = None,
    ) -> None:
        self.name, self.unit = name, unit
        self._options = precision_goal(precision, absolute_precision, confidence)
        self._procedure = choose("procedure", procedure or RULE_BASE, [RULE_BASE, *PROCEDURES])
        self._steps: Procedure | None = None
        first = FIRST_LENGTH
        if self._procedure != RULE_BASE:
            self._steps = PROCEDURES[self._procedure](self._options)
            first = next(self._steps).wanted or first
        limit = whole_number("max_observations", max_observations, 1)
        self._controller = Controller("observations", first, limit, progress)
        self._sink = sink
        self._recording: Recording | None = None
        self._values: list[Any] = []
        self._times: list[Any] = []
        self._clock = -np.inf
        self._room = min(self._controller.due, _STAGED)

    @property
    def done(self) -> bool:
        """Whether the model can stop. Anything fed after that is ignored."""
        return self._controller.stopped is not None

    def observe(self, value: float) -> bool:
        """Record one observation, such as a wait. Returns `done`."""
        self._values.append(value)
        if len(self._values) >= self._room:
            self._flush()
        return self._controller.stopped is not None

    def level(self, time: float, value: float) -> bool:
        """Record that a level, such as a queue length, took this value at this time."""
        self._times.append(time)
        return self.observe(value)

    def extend(self, values: Iterable[float], times: Iterable[float] | None = None) -> bool:
        """Record many observations, or many changes of a level. Returns `done`."""
        self._flush()
        self._record(values, times)
        return self.done

    def advice(self, ending: str = "ended") -> Advice:
        """The result so far. `ending` says why the run is over, if the monitor did not stop it."""
        self._flush()
        return self._controller.conclude(self._analyse(), self._procedure, ending)

    def _flush(self) -> None:
        values, times, self._values, self._times = self._values, self._times, [], []
        if values:
            self._record(values, times or None)

    def _record(self, given: Any, stamps: Any) -> None:
        values = as_numbers(given if hasattr(given, "__len__") else list(given), "observations")
        times = None if stamps is None else as_numbers(list(stamps), "times")
        self._recording = recording = self._recording or Recording(timed=times is not None)
        self._check(recording, values, times)
        while len(values) and not self.done:
            room = self._controller.due - recording.count
            taken = values[:room], None if times is None else times[:room]
            values, times = values[room:], None if times is None else times[room:]
            with uninterrupted():
                recording.add(*taken)
                if self._sink:
                    self._sink(*taken)
                if recording.count == self._controller.due:
                    self._review(recording)
        self._room = max(1, min(self._controller.due - recording.count, _STAGED))

    def _check(self, recording: Recording, values: Array, times: Array | None) -> None:
        if recording.timed != (times is not None) or (
            times is not None and len(times) != len(values)
        ):
            raise InputError(
                "A monitor takes observations or levels, with one time each. Use one of each kind."
            )
        require_finite(values, f"what came after the first {recording.count:,} observations")
        if times is not None and len(times):
            if self._steps:
                raise InputError(
                    f"{self._procedure} takes observations. Use the default for a level."
                )
            require_finite(times, "the times")
            if (np.diff(times, prepend=self._clock) < 0).any():
                raise InputError(
                    f"Time goes backwards after {recording.count:,} values. Feed one run, in order."
                )
            self._clock = times[-1]

    def _analyse(self) -> Advice:
        if self._recording is None or not self._recording.count:
            raise InputError("The simulation gave no observations.")
        origin = Origin(reading="Values from a live simulation.")
        output = replace(self._recording.output(), measure=self.name, unit=self.unit, origin=origin)
        return replace(analysed(output, self._options).advice, observations=self._recording.count)

    def _review(self, recording: Recording) -> None:
        controller, count = self._controller, recording.count
        if self._steps is None:
            controller.review(self._analyse(), count)
            return
        output = recording.output()
        step = self._steps.send(output)
        while step.wanted is not None and step.wanted <= count:
            step = self._steps.send(output)
        self._options = step.options
        if step.estimate:  # unchecked by the rule base, so never more than provisional
            width = t_interval(step.estimate, step.options.confidence).half_width
            controller.note(Checkpoint(count, 1, Verdict.PROVISIONAL, step.estimate.mean, width))
        controller.decide(
            ProcedureStep(
                procedure=self._procedure,
                count=count,
                limit=controller.limit,
                satisfied=step.wanted is None,
                growth=(step.wanted or count) / count,
            )
        )
        if controller.progress:
            controller.progress(
                f"{count:,} observations; the next checkpoint is at {controller.due:,}"
            )


def run(
    source: Iterable[Any],
    *,
    precision: float | None = 0.05,
    confidence: float = 0.95,
    max_observations: int = MOST_OBSERVATIONS,
    absolute_precision: float | None = None,
    procedure: str | None = None,
    name: str = "output",
    unit: str | None = None,
    progress: Report | None = None,
) -> Advice:
    """Draw numbers, or arrays of them, from one continuing run until the answer is precise enough.

    `absolute_precision` replaces `precision`. At the limit, at the source's end or on Ctrl-C, the
    result so far is returned, and `advice.control.stopped` says which.
    """
    if not isinstance(source, Iterable) or isinstance(source, str | bytes):
        raise InputError(
            "The source must be an iterable of numbers or arrays, such as a generator."
        )
    monitor = Monitor(
        precision=precision,
        confidence=confidence,
        max_observations=max_observations,
        absolute_precision=absolute_precision,
        procedure=procedure,
        name=name,
        unit=unit,
        progress=progress,
    )
    try:
        items: Iterable[Any] = [source] if getattr(source, "ndim", 0) == 1 else source
        for item in items:
            many = type(item) is not float and np.iterable(item)
            if many:
                refuse_tuple(item)
            if monitor.extend(item) if many else monitor.observe(item):
                break
    except KeyboardInterrupt:
        return monitor.advice("interrupted")
    return monitor.advice()
