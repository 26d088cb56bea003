"""Independent replications until the answer is precise enough."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.random import SeedSequence

from advisor.analysis.api import analysed
from advisor.control.calls import Call, Pace, python_call
from advisor.control.interrupts import uninterrupted
from advisor.control.journal import Journal, Key
from advisor.control.progress import Controller, Report
from advisor.control.runner import Runner
from advisor.errors import InputError, ModelError
from advisor.readers.arrays import as_numbers, refuse_tuple, require_finite
from advisor.records.advice import Advice
from advisor.records.arguments import whole_number
from advisor.series.output import Output
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.compat import Fact
from reports.record.options import Options
from reports.record.origin import Origin

MOST_RUNS = 100_000
_MOST_VALUES = 200_000_000  # held in memory when each replication returns a series

Task = Callable[[SeedSequence], Any]
Describe = Callable[[str, Callable[[], Any], SeedSequence], Call]


def root_seed(seed: int | None) -> SeedSequence:
    return SeedSequence(None if seed is None else whole_number("seed", seed))


def child_seed(root: SeedSequence, *key: int) -> SeedSequence:
    """What `root.spawn` gives at that position, without spawning those before it."""
    return SeedSequence(root.entropy, spawn_key=(*root.spawn_key, *key))


def spare_seed(root: SeedSequence) -> SeedSequence:
    """One that no replication reaches."""
    return child_seed(root, 2**32 - 1)


def as_result(returned: Any) -> Array:
    """One run's result or series."""
    refuse_tuple(returned)
    values = as_numbers(
        returned if hasattr(returned, "__len__") and np.ndim(returned) else [returned],
        "model's results",
    )
    if not len(values):
        raise InputError("The model returned no values.")
    require_finite(values, "the model's result")
    return values


def plain(result: Any) -> Any:
    """As the model gave it: a number, a series, or a dict of either."""
    if isinstance(result, dict):
        return {name: plain(values) for name, values in result.items()}
    return float(result[0]) if isinstance(result, np.ndarray) and len(result) == 1 else result


def as_output(results: Sequence[Array], name: str = "output", unit: str | None = None) -> Output:
    origin = Origin(reading="Results of live replications.")
    if all(len(result) == 1 for result in results):
        return Output(
            (np.concatenate(results),), None, name, unit=unit, kind="replications", origin=origin
        )
    return Output(tuple(results), None, name, unit=unit, origin=origin)


def ended_early(error: Exception) -> str:
    return f"The run ended early: {error.args[0].removesuffix('.')}. This is the result so far."


def refuse_timeouts(timed_out: int, results: int, whose: str = "") -> None:
    if timed_out >= max(T.MOST_TIMEOUTS, results + 1):
        raise ModelError(
            f"{timed_out} of the first {timed_out + results} replications{whose} ran out of time. "
            f"Give a longer --timeout{', or leave that setting out' if whose else ''}"
        )


class Replications:
    """Adds replications in rounds whose sizes depend on the results alone, never on the workers."""

    def __init__(
        self,
        analyse: Callable[[list[Any]], Advice],
        seed: int | None,
        most: int,
        progress: Report | None = None,
        first: int = T.FIRST_RUNS,
    ) -> None:
        self.analyse, self.root = analyse, root_seed(seed)
        self.controller = Controller("runs", first, whole_number("max_runs", most, 1), progress)
        self.finished: dict[Key, Any] = {}  # as in `Runner`
        self.results: list[Any] = []  # those that the answer rests on
        self.numbers: list[int] = []
        self.timed_out = 0
        self.ending = "ended"

    def drive(
        self,
        task: Task,
        executor: Executor | None,
        journal: Journal | None = None,
        pace: Pace | None = None,
        describe: Describe = python_call,
    ) -> None:
        """Ctrl-C keeps what has finished. A failing model raises a ModelError that carries it."""

        def call(key: Key) -> Call:
            seed = child_seed(self.root, key[1])
            return describe(f"Replication {key[1] + 1}", partial(task, seed), seed)

        runner = Runner(call, executor, journal, pace, finished=self.finished)
        try:
            self._advance()
            while not self.controller.stopped:
                due = range(self._next, self.controller.due + self.timed_out)
                with closing(runner.results([("", number) for number in due])) as results:
                    for _ in results:
                        self._advance()
        except KeyboardInterrupt:
            self.end("interrupted")
            if not self.results:
                raise
        except ModelError as error:
            error.results = [plain(r) for _, r in sorted(self.finished.items()) if r is not None]
            self.ending = ended_early(error)
            raise

    @property
    def _next(self) -> int:
        return len(self.results) + self.timed_out

    def _advance(self) -> None:
        """Through the finished replications and their checkpoints, up to the first gap."""
        while not self.controller.stopped:
            if len(self.results) >= self.controller.due:
                with uninterrupted():
                    self.review()
            elif ("", self._next) not in self.finished:
                return
            elif self.finished["", self._next] is None:
                self.timed_out += 1
                refuse_timeouts(self.timed_out, len(self.results))
            else:
                with uninterrupted():
                    self._use(self._next)

    def _use(self, number: int) -> None:
        self.keep(self.finished["", number])
        self.numbers.append(number)

    def end(self, ending: str) -> None:
        """With what has finished, up to the first gap."""
        self.ending = ending
        with suppress(ModelError):
            self._advance()

    def keep(self, result: Any) -> None:
        self.results.append(result)

    def review(self) -> None:
        self.submit(self.analyse(self.results), self.controller)

    def submit(
        self, advice: Advice, controller: Controller, known: Sequence[Fact] = (), outputs: int = 1
    ) -> None:
        count = len(self.results)
        room = count * _MOST_VALUES // (advice.observations * outputs)
        controller.limit = min(controller.limit, max(count, room))
        controller.review(advice, count, known)

    def advice(self, procedure: str, **details: Any) -> Advice:
        advice = self.analyse(self.results)
        return self.concluded(advice, self.controller, procedure, **details)

    def concluded(
        self, advice: Advice, controller: Controller, procedure: str, **details: Any
    ) -> Advice:
        details = {"seed": str(self.root.entropy)} | details
        return controller.conclude(advice, procedure, self.ending, **details)


def analyse_results(options: Options, name: str, unit: str | None, results: list[Array]) -> Advice:
    return analysed(as_output(results, name, unit), options).advice
