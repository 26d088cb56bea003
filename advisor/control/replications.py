"""Independent replications until the answer is precise enough: `advisor.replicate`."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator, SeedSequence

from advisor.analysis.advise import advise
from advisor.analysis.options import precision_goal
from advisor.control.progress import Controller, Report
from advisor.errors import InputError, ModelError
from advisor.layout.output import Output
from advisor.readers.arrays import as_numbers, refuse_tuple, require_finite
from advisor.records.advice import Advice
from advisor.records.arguments import whole_number
from advisor.records.options import Options
from advisor.records.origin import Origin
from estimators.results import Array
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


class Uniforms:
    """The part of a Generator that antithetic pairs can mirror."""

    def __init__(self, seed: SeedSequence, *, mirrored: bool) -> None:
        self._rng, self._mirrored = np.random.default_rng(seed), mirrored

    def random(self, size: Any = None) -> Any:
        values = self._rng.random(size)
        return 1 - values if self._mirrored else values

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        return low + np.subtract(high, low) * self.random(
            size or np.broadcast(low, high).shape or None
        )

    def __getattr__(self, name: str) -> Any:
        raise InputError(f"An antithetic model may draw only random() and uniform(), not {name}().")


def _call_pair(model: Callable[[Any], Any], seed: SeedSequence) -> Array:
    return np.array([as_result(model(Uniforms(seed, mirrored=m))).mean() for m in (False, True)])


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
                    self.results.append(result)
                self.review()
        except KeyboardInterrupt:
            if not self.results:
                raise
            self.ending = "interrupted"

    def review(self) -> None:
        advice, count = self.analyse(self.results), len(self.results)
        room = count * _MOST_VALUES // advice.observations
        self.controller.limit = min(self.controller.limit, max(count, room))
        # An error of γ against the true mean takes γ/(1 + γ) against the estimate.
        self.controller.review(advice, count, 1 / (1 + (advice.options.precision or 0)))

    def advice(self, procedure: str, **details: Any) -> Advice:
        advice = self.analyse(self.results)
        return self.controller.conclude(
            advice, procedure, self.ending, seed=str(self.root.entropy), **details
        )


def analyse_results(options: Options, name: str, unit: str | None, results: list[Array]) -> Advice:
    return advise(as_output(results, name, unit), options)[0]


def replicate(
    model: Callable[[Generator], Any],
    *,
    precision: float | None = 0.05,
    confidence: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    absolute_precision: float | None = None,
    horizon: str = "steady",
    antithetic: bool = False,
    max_runs: int = MOST_RUNS,
    name: str = "output",
    unit: str | None = None,
    progress: Report | None = None,
) -> Advice:
    """Call `model` with fresh random numbers until the answer is precise enough.

    Replication i gets `default_rng(SeedSequence(seed).spawn(i + 1)[i])`, on any executor. A model
    that returns a series has its warm-up removed, unless `horizon` is "finite".
    `absolute_precision` replaces `precision`. With `antithetic`, the model may draw only uniforms,
    and each result is the mean of a run and its mirror image.
    """
    if not callable(model):
        raise InputError("The model must be a function that takes a numpy.random.Generator.")
    options = precision_goal(precision, absolute_precision, confidence, horizon)
    analyse = partial(analyse_results, options, name, unit)
    if not antithetic:
        runs = Replications(analyse, seed, max_runs, progress)
        runs.drive(partial(call_model, model), executor)
        return runs.advice("chow-robbins")
    runs = Replications(
        lambda pairs: analyse([pair.mean(keepdims=True) for pair in pairs]),
        seed,
        max_runs,
        progress,
    )
    runs.drive(partial(_call_pair, model), executor)
    pairs = np.array(runs.results)
    alone = float(pairs.var(axis=0).mean())
    return runs.advice(
        "antithetic",
        variance_saved=1 - 2 * float(pairs.mean(axis=1).var()) / alone if alone else 0.0,
    )
