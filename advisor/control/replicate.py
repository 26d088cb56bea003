"""`advisor.replicate`."""

import os
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any, overload

import numpy as np
from numpy.random import Generator, SeedSequence
from numpy.typing import ArrayLike

from advisor.analysis.options import precision_goal
from advisor.control.identity import digest, model_name
from advisor.control.journal import Journal, journal_for
from advisor.control.outputs import PROCEDURE, Outputs, checked_settings, first_round
from advisor.control.progress import Report
from advisor.control.replications import (
    MOST_RUNS,
    Replications,
    Task,
    analyse_results,
    as_result,
    root_seed,
)
from advisor.errors import InputError, ModelError
from advisor.records.advice import Advice, Results
from estimators.results import Array
from reports.record.options import Options


def _call(model: Callable[[Generator], Any], seed: SeedSequence) -> Array | dict[str, Array]:
    returned = model(np.random.default_rng(seed))
    if not isinstance(returned, Mapping):
        return as_result(returned)
    returned = {name: value for name, value in returned.items() if not isinstance(value, str)}
    if not returned:
        raise InputError("The model returned no outputs.")
    results = {}
    for name, values in returned.items():
        try:
            results[str(name)] = as_result(values)
        except InputError as error:
            raise error.within(str(name)) from None
    return results


class Uniforms:
    """The part of a Generator that antithetic pairs can mirror."""

    def __init__(self, seed: SeedSequence, *, mirrored: bool) -> None:
        self._rng, self._mirrored = np.random.default_rng(seed), mirrored

    def random(self, size: Any = None) -> Any:
        values = self._rng.random(size)
        return 1 - values if self._mirrored else values

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        shape = size or np.broadcast(low, high).shape or None
        return low + np.subtract(high, low) * self.random(shape)

    def __getattr__(self, name: str) -> Any:
        raise InputError(f"An antithetic model may draw only random() and uniform(), not {name}().")


def _call_pair(model: Callable[[Any], Any], seed: SeedSequence) -> Array:
    pair = [model(Uniforms(seed, mirrored=mirrored)) for mirrored in (False, True)]
    if isinstance(pair[0], Mapping):
        raise InputError("An antithetic model must return one output, not a mapping of several.")
    return np.array([as_result(returned).mean() for returned in pair])


def _analyse_pairs(options: Options, name: str, unit: str | None, pairs: list[Array]) -> Advice:
    return analyse_results(options, name, unit, [pair.mean(keepdims=True) for pair in pairs])


def _outcome_of_pairs(runs: Replications, settings: Mapping[str, Any]) -> Advice:
    pairs = np.array(runs.results)
    alone = float(pairs.var(axis=0).mean())
    saved = 1 - 2 * float(pairs.mean(axis=1).var()) / alone if alone else 0.0
    return runs.advice("antithetic", variance_saved=saved, settings=settings)


@overload
def replicate(model: Callable[[Any], Mapping[str, Any]], **keywords: Any) -> Results: ...
@overload
def replicate(model: Callable[[Any], ArrayLike], **keywords: Any) -> Advice: ...
def replicate(  # type: ignore[misc]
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
    save: str | os.PathLike[str] | None = None,
    resume: bool = False,
    textbook: bool = False,
    settings: Mapping[str, Any] | None = None,
) -> Advice | Results:
    """Call `model` with fresh random numbers until the answer is precise enough.

    Replication i gets `default_rng(SeedSequence(seed).spawn(i + 1)[i])`, on any executor. A model
    that returns a series has its warm-up removed, unless `horizon` is "finite". One that returns a
    mapping from names to either gives `Results`, once every output is precise enough.
    `absolute_precision` replaces `precision`. With `antithetic`, the model may draw only uniforms,
    and each result is the mean of a run and its mirror image. Each result is appended to the
    file `save` as it arrives, and `resume` goes on from there. With `textbook`, it stops at the
    first interval that is narrow enough. `settings` may give `first_runs`.
    """
    if not callable(model):
        raise InputError("The model must be a function that takes a numpy.random.Generator.")
    options = precision_goal(precision, absolute_precision, confidence, horizon, textbook=textbook)
    settings = checked_settings(settings)
    first = first_round(options, **settings)
    root_seed(seed)  # refuses a bad one before a file is touched
    source = digest(model_name(model), bool(antithetic))
    with journal_for(Journal, save, source, seed, resume=resume) as journal:
        seed = journal.seed if journal else seed
        call: Task
        outcome: Callable[[], Advice | Results]
        if antithetic:
            analyse = partial(_analyse_pairs, options, name, unit)
            runs = Replications(analyse, seed, max_runs, progress, first)
            call, outcome = partial(_call_pair, model), partial(_outcome_of_pairs, runs, settings)
        else:
            runs = Outputs(options, name, unit, seed, max_runs, progress, settings)
            call, outcome = partial(_call, model), partial(runs.outcome, PROCEDURE)
        try:
            runs.drive(call, executor, journal)
        except ModelError as error:
            error.advice = outcome() if runs.results else None
            raise
        return outcome()
