"""One long run: `advisor.Monitor`, which a model feeds, and `advisor.run`, which feeds one."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.analysis.api import analysed
from advisor.analysis.options import precision_goal
from advisor.control.interrupts import uninterrupted
from advisor.control.procedure import Procedure
from advisor.control.progress import Controller, Report
from advisor.control.recording import Recording
from advisor.control.sequential import PROCEDURES, started
from advisor.errors import InputError, choose, listed
from advisor.readers.arrays import as_numbers, refuse_tuple, require_finite
from advisor.records.advice import Advice
from advisor.records.arguments import whole_number
from estimators.intervals import t_interval
from estimators.results import Array
from knowledge.control import CONTROL, ProcedureStep, Stream
from knowledge.facts import Chosen
from knowledge.thresholds import FIRST_LENGTH
from knowledge.trace import Verdict
from reports.record.advice import Checkpoint
from reports.record.origin import Origin

RULE_BASE = "rule-base"
MOST_OBSERVATIONS = 100_000_000
_STAGED = 8192  # single values gathered before they are recorded together


class Monitor:
    """Feed it with `observe` or `level`, stop the model once it is `done`, then take its `advice`.

    `procedure` may name one of the papers', and `settings` gives its parameters. With `textbook`,
    one of those is used and its own interval is the answer. `progress` is called with a line of
    status at each checkpoint, and `sink` with the values, and any times, that are recorded.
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
        textbook: bool = False,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.name, self.unit = name, unit
        self._options = precision_goal(precision, absolute_precision, confidence, textbook=textbook)
        limit = whole_number("max_observations", max_observations, 1)
        named = choose("procedure", procedure, [RULE_BASE, *PROCEDURES]) if procedure else None
        self._choice = CONTROL.consult([Stream(named=named, textbook=bool(textbook))])
        self._procedure_name = self._choice.last(Chosen, "option", named or RULE_BASE)
        self._procedure: Procedure | None = None
        if self._procedure_name != RULE_BASE:
            self._procedure = started(self._procedure_name, self._options, limit, settings or {})
        elif settings or textbook:
            raise InputError(
                f"Settings and --textbook are for the papers' procedures: {listed(PROCEDURES)}. "
                "Name one with --procedure."
            )
        self._unfed: list[Array] = []
        first = self._procedure.wanted if self._procedure else FIRST_LENGTH
        self._controller = Controller("observations", first, limit, progress)
        self._sink = sink
        self._recording: Recording | None = None
        self._values: list[float] = []
        self._times: list[float] = []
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
        advice = self._analyse()
        advice = replace(advice, trace=(*self._choice.trace, *advice.trace))
        settings = self._procedure.settings if self._procedure else {}
        return self._controller.conclude(advice, self._procedure_name, ending, settings=settings)

    def _flush(self) -> None:
        values, times, self._values, self._times = self._values, self._times, [], []
        if values:
            self._record(values, times or None)

    def _record(self, given: Any, stamps: Any) -> None:
        if self.done:
            return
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
                if self._procedure:
                    self._unfed.append(taken[0])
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
            if self._procedure:
                raise InputError(
                    f"{self._procedure_name} takes observations. For a level, give no "
                    "procedure and no --textbook."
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
        procedure, count = self._procedure, self._recording.count
        if procedure is None:
            return replace(analysed(output, self._options).advice, observations=count)
        options = replace(self._options, warmup=procedure.cut, method=procedure.method)
        # Short of its end, its last estimate is of fewer values than there are now.
        own = procedure.estimate if procedure.ending or options.textbook else None
        advice = replace(analysed(output, options, known_estimate=own).advice, observations=count)
        if options.textbook and procedure.cut is not None:
            return replace(
                advice, truncation=procedure.truncation, truncation_settings=procedure.cut_settings
            )
        return advice

    def _review(self, recording: Recording) -> None:
        controller, count, procedure = self._controller, recording.count, self._procedure
        if procedure is None:
            controller.review(self._analyse(), count)
            return
        before = procedure.estimate
        procedure.feed(np.concatenate(self._unfed))
        self._unfed = []
        # Unchecked by the rule base, so never more than provisional.
        if (found := procedure.estimate) and found is not before:
            width = t_interval(found, self._options.confidence).half_width
            controller.note(Checkpoint(count, 1, Verdict.PROVISIONAL, found.mean, width))
        controller.decide(
            ProcedureStep(
                procedure=self._procedure_name,
                count=count,
                limit=controller.limit,
                satisfied=procedure.ending == "satisfied",
                gave_up=procedure.ending == "no-end",
                growth=procedure.wanted / count,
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
    textbook: bool = False,
    settings: Mapping[str, Any] | None = None,
) -> Advice:
    """Draw numbers, or arrays of them, from one continuing run until the answer is precise enough.

    `absolute_precision` replaces `precision`. At the limit, at the source's end or on Ctrl-C, the
    result so far is returned, and `advice.control.stopped` says which. `Monitor` explains
    `procedure`, `settings` and `textbook`.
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
        textbook=textbook,
        settings=settings,
    )
    try:
        items: Iterable[Any] = [source] if getattr(source, "ndim", 0) == 1 else source
        for item in items:
            if type(item) is not float and np.iterable(item):  # np.iterable is slow to say no
                refuse_tuple(item)
                done = monitor.extend(item)
            else:
                done = monitor.observe(item)
            if done:
                break
    except KeyboardInterrupt:
        return monitor.advice("interrupted")
    return monitor.advice()
