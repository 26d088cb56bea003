"""Independent replications until the answer is precise enough."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator, SeedSequence

from advisor.analysis.advise import advise
from advisor.control.progress import Controller, Report
from advisor.errors import InputError, ModelError
from advisor.layout.output import Output
from advisor.readers.arrays import as_numbers, refuse_tuple, require_finite
from advisor.records.advice import Advice
from advisor.records.arguments import whole_number
from advisor.records.options import Options
from advisor.records.origin import Origin
from estimators.results import Array
from knowledge.compat import Fact
from knowledge.thresholds import FIRST_RUNS

MOST_RUNS = 100_000
_MOST_VALUES = 200_000_000  # held in memory when each replication returns a series

Task = Callable[[SeedSequence], Any]


def root_seed(seed: int | None) -> SeedSequence:
    return SeedSequence(None if seed is None else whole_number("seed", seed))


def child_seed(root: SeedSequence, *key: int) -> SeedSequence:
    """What `root.spawn` gives at that position, without spawning those before it."""
    return SeedSequence(root.entropy, spawn_key=(*root.spawn_key, *key))


def in_order(
    calls: Sequence[tuple[str, Callable[[], Any]]], executor: Executor | None
) -> Iterator[Any]:
    """Results in the order asked for. Taking them as they finish would favour short runs."""
    futures = [executor.submit(call) for _, call in calls] if executor else []
    try:
        for index, (label, call) in enumerate(calls):
            try:
                yield futures[index].result() if executor else call()
            except Exception as error:
                said = (
                    str(error)
                    if isinstance(error, InputError)
                    else f"{type(error).__name__}: {error}"
                )
                raise ModelError(f"{label} failed: {said}") from error
    finally:
        for future in futures:
            future.cancel()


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


def call_model(model: Callable[[Generator], Any], seed: SeedSequence) -> Array:
    return as_result(model(np.random.default_rng(seed)))


def as_output(results: Sequence[Array], name: str = "output", unit: str | None = None) -> Output:
    origin = Origin(reading="Results of live replications.")
    if all(len(result) == 1 for result in results):
        return Output(
            (np.concatenate(results),), None, name, unit=unit, kind="replications", origin=origin
        )
    return Output(tuple(results), None, name, unit=unit, origin=origin)


class Replications:
    """Adds replications in rounds whose sizes depend on the results alone, never on the workers."""

    def __init__(
        self,
        analyse: Callable[[list[Any]], Advice],
        seed: int | None,
        most: int,
        progress: Report | None = None,
        first: int = FIRST_RUNS,
    ) -> None:
        self.analyse, self.root = analyse, root_seed(seed)
        self.controller = Controller("runs", first, whole_number("max_runs", most, 1), progress)
        self.results: list[Any] = []
        self.ending = "ended"

    def drive(self, task: Task, executor: Executor | None) -> None:
        """Ctrl-C keeps what has finished in order. A failing model raises ModelError."""
        try:
            while not self.controller.stopped:
                numbers = range(len(self.results), self.controller.due)
                calls = [
                    (
                        f"Replication {n + 1} (seed {self.root.entropy})",
                        partial(task, child_seed(self.root, n)),
                    )
                    for n in numbers
                ]
                for result in in_order(calls, executor):
                    self.keep(result)
                self.review()
        except KeyboardInterrupt:
            if not self.results:
                raise
            self.ending = "interrupted"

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
        # An error of γ against the true mean takes γ/(1 + γ) against the estimate.
        controller.review(advice, count, 1 / (1 + (advice.options.precision or 0)), known)

    def advice(self, procedure: str, **details: Any) -> Advice:
        advice = self.analyse(self.results)
        return self.concluded(advice, self.controller, procedure, **details)

    def concluded(
        self, advice: Advice, controller: Controller, procedure: str, **details: Any
    ) -> Advice:
        details = {"seed": str(self.root.entropy)} | details
        return controller.conclude(advice, procedure, self.ending, **details)


def analyse_results(options: Options, name: str, unit: str | None, results: list[Array]) -> Advice:
    return advise(as_output(results, name, unit), options)[0]
