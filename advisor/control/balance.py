"""Start-up bias removed without deletion, by ABR or WABR: `advisor.balance`."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator, SeedSequence

from advisor.analysis.advise import advise
from advisor.analysis.interval import ratio
from advisor.analysis.options import checked, precision_goal
from advisor.control.calls import Call
from advisor.control.replications import MOST_RUNS, Replications, as_output, spare_seed
from advisor.errors import InputError, choose
from advisor.readers.arrays import as_numbers
from advisor.records.advice import Advice
from advisor.records.arguments import number, whole_number
from estimators import bias_balancing as balancing
from estimators.results import Array
from knowledge.analysis.facts import Balanced
from knowledge.balance import BALANCE, Path
from knowledge.facts import Chosen, Override
from knowledge.trace import Firing
from reports.record.options import Options

StatefulModel = Callable[[Generator, Any, int], Any]
_SHORTEST_RUN = 4  # two values in each half, for the jackknife


@dataclass(frozen=True)
class Pair:
    mean: float
    first: Array  # the first run's output
    weight: float
    why: tuple[Firing, ...] = ()  # its estimator of the correlation


@dataclass(frozen=True, eq=False)
class Balancer:
    """`weights` has one for each state variable, or is None to estimate them in every pair."""

    model: StatefulModel
    start: Array  # with no dimension when the state is one number
    length: int
    feasible: Callable[[Any], Any] | None = None
    weights: Array | None = None
    estimator: str | None = None

    def path(self, rng: Generator, state: Any, length: int) -> Array:
        """A row for each step, and a column for each state variable, then any output."""
        path = np.array(self.model(rng, state, length), dtype=np.float64)  # it may reuse its array
        path = path[:, None] if path.ndim == 1 else path
        if (
            path.ndim != 2
            or len(path) != length
            or path.shape[1] < self.start.size
            or not np.isfinite(path).all()
        ):
            raise InputError(
                f"The model must return {length} finite rows, with a column for each state "
                "variable."
            )
        return path

    def estimate_weights(
        self, path: Array, most: float = balancing.MOST_CORRELATION
    ) -> tuple[Array, tuple[Firing, ...]]:
        """With the rules that chose each state variable's estimator."""
        given = [Override(topic="correlation", option=self.estimator)] if self.estimator else []
        weights, why = [], []
        for start, column in zip(self.start.flat, path.T, strict=False):
            seen = Path(
                floor_share=balancing.floor_share(column),
                starts_on_floor=bool(column.min() == start),
                is_pilot=len(path) > self.length,
            )
            consultation = BALANCE.consult([*given, seen])
            estimate = balancing.CORRELATION_ESTIMATORS[consultation.last(Chosen, "option")]
            weights.append(balancing.wabr_weight(estimate(column, most), self.length))
            why += consultation.trace
        return np.array(weights), tuple(why)

    def allowed(self, state: Array) -> Any:
        plain = state.reshape(self.start.shape) if self.start.ndim else state.item()
        return self.feasible(plain) if self.feasible else plain

    def pair(self, seed: SeedSequence) -> Pair:
        rng, start = np.random.default_rng(seed), self.start.flatten()
        first = self.path(rng, self.allowed(start.copy()), self.length)
        weights, why = self.estimate_weights(first) if self.weights is None else (self.weights, ())
        opposite = balancing.companion_start(start, first.mean(axis=0)[: len(start)], weights)
        second = self.path(rng, self.allowed(opposite), self.length)
        mean = float(first[:, -1].mean() + second[:, -1].mean()) / 2
        return Pair(mean, first[:, -1], float(weights[-1]), why)


def _analyse(options: Options, name: str, unit: str | None, pairs: list[Pair]) -> Advice:
    means = np.array([pair.mean for pair in pairs])
    bias = balancing.leftover_bias(np.array([pair.first for pair in pairs]), float(means.mean()))
    balanced = Balanced(
        leftover=ratio(bias, float(means.std()) / math.sqrt(len(means))), steps=len(pairs[0].first)
    )
    return advise(as_output(list(means[:, None]), name, unit), options, [balanced])[0]


def balance(
    model: StatefulModel,
    initial: Any,
    *,
    length: int,
    method: str = "wabr",
    pairs: int = 30,
    precision: float | None = None,
    absolute_precision: float | None = None,
    confidence: float = 0.95,
    feasible: Callable[[Any], Any] | None = None,
    pilot: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
    max_runs: int = MOST_RUNS,
    name: str = "output",
    unit: str | None = None,
    correlation: float | str | None = None,
    weight: float | None = None,
) -> Advice:
    """Estimate a steady-state mean from pairs of short runs whose start-up biases cancel.

    `model(rng, state, length)` starts in `state` and returns the state after each of `length`
    steps: one series, or a column for each variable. The last column is the output; it may be an
    extra one. `feasible` maps a computed state to the nearest possible one. `pilot` is the length
    of one long run from which WABR's weight is estimated, instead of from each first run.
    `correlation` is α itself, or its estimator, "least-squares" or "jackknife", which the rules
    otherwise choose. `weight` is w itself. With a precision, pairs are added until it is reached.
    """
    method = choose("method", method, ("abr", "wabr"))
    length = whole_number("length", length, _SHORTEST_RUN)
    start = as_numbers(np.atleast_1d(initial), "initial state").reshape(np.shape(initial))
    count = whole_number("pairs", pairs, 2)
    sequential = precision is not None or absolute_precision is not None
    if sequential:
        options, most = precision_goal(precision, absolute_precision, confidence), max_runs
    else:
        options, most = checked(Options(confidence=confidence)), count
    runs = Replications(partial(_analyse, options, name, unit), seed, most, first=count)
    estimator, weight = _weighting(method, length, correlation, weight, pilot)
    balancer = Balancer(model, start, length, feasible, estimator=estimator)
    why: tuple[Firing, ...] = ()
    if weight is not None:
        balancer = replace(balancer, weights=np.full(start.size, weight))
    elif pilot is not None:
        steps = whole_number("pilot", pilot, length)
        rng = np.random.default_rng(spare_seed(runs.root))
        walk = partial(balancer.path, rng, balancer.allowed(start.flatten()), steps)
        path = Call("The pilot run", walk).result()
        weights, why = balancer.estimate_weights(path, most=1 - 1 / steps)
        balancer = replace(balancer, weights=weights)
    runs.drive(balancer.pair, executor)
    if not sequential and runs.controller.stopped:
        runs.controller.stopped = "planned"
    advice = runs.advice(method, weight=float(np.median([pair.weight for pair in runs.results])))
    choices = {f.rule: f for f in (*why, *(f for pair in runs.results for f in pair.why))}
    return replace(advice, trace=(*choices.values(), *advice.trace))


def _weighting(
    method: str,
    length: int,
    correlation: float | str | None,
    weight: float | None,
    pilot: int | None,
) -> tuple[str | None, float | None]:
    """The estimator that was named, and the weight if none has to be estimated."""
    if method == "abr" and pilot is not None:
        raise InputError("A pilot only estimates the weight, which ABR fixes. Leave it out.")
    if correlation is None and weight is None:
        return None, balancing.ABR_WEIGHT if method == "abr" else None
    if method == "abr" or None not in (correlation, weight):
        raise InputError("ABR, correlation and weight each set the weight. Give only one of them.")
    if isinstance(correlation, str):
        return choose("estimator", correlation, balancing.CORRELATION_ESTIMATORS), None
    if pilot is not None:
        raise InputError("A pilot only estimates the weight, which is given. Leave it out.")
    if weight is not None:
        return None, number("weight", weight, 0)
    return None, balancing.wabr_weight(number("correlation", correlation, -1, 1), length)
