"""The sequential procedures that the papers only outline: ASAP, ASAP2, and Fishman's on cycles."""

import inspect
import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from advisor.analysis.settings import refuse_idle
from advisor.control.procedure import MOST_HELD, Procedure, Steps
from advisor.errors import InputError
from advisor.records.arguments import parameters
from estimators.batching import batch_means
from estimators.diagnostics.regeneration import Cycles, commonest_value, cycle_starts
from estimators.methods import TEXTBOOK_METHODS
from estimators.methods.asap import FIRST_SIZE, adjusted, next_size, passed_by
from estimators.methods.fishman import from_groups
from estimators.results import NotApplicable, Obstacle
from knowledge import thresholds as T
from knowledge.vocabulary import OBSTACLES
from reports.record.options import Options

METHOD_OF = {"ASAP": "asap", "ASAP2": "asap2", "RegenerativeAnalysis": "fishman-cycles"}


def exposed(name: str) -> dict[str, inspect.Parameter]:
    """Those of its method."""
    own = parameters(TEXTBOOK_METHODS[METHOD_OF[name]])
    return {key: parameter for key, parameter in own.items() if key != "leftover"}


def started(name: str, options: Options, limit: int, settings: Mapping[str, Any]) -> Procedure:
    """The method is tried on a few values, so that its settings clash before the model runs."""
    method = METHOD_OF[name]
    refuse_idle(method, settings)
    try:
        TEXTBOOK_METHODS[method](np.zeros(4), **settings)
    except NotApplicable as refusal:
        if refusal.obstacle is Obstacle.SETTINGS_CLASH:
            raise InputError(f"{name} cannot run: {OBSTACLES[refusal.obstacle]}.") from None
    kind = _OnCycles if name == "RegenerativeAnalysis" else _Asap
    return kind(name, options, limit, settings)


class _Outlined(Procedure):
    def __init__(
        self, name: str, options: Options, limit: int, settings: Mapping[str, Any]
    ) -> None:
        self._method = METHOD_OF[name]
        self._own = {key: own.default for key, own in exposed(name).items()} | dict(settings)
        super().__init__(options, limit, settings)


class _Asap(_Outlined):
    def _all_steps(self) -> Steps:
        """Once a size passes, k batches become ⌈k(H/H*)²⌉, until the half-width H is H*.

        That is Steiger and Wilson's step. Held to four times k, it survives a mean near zero.
        """
        own, size = self._own, self._own["batch_size"] or FIRST_SIZE
        levels = own.get("independence_level"), own["normality_level"]
        while True:
            if size * own["batches"] > MOST_HELD:
                return
            yield from self._collect(size * own["batches"])
            means = batch_means(self._waiting, size)[own["discarded"] :]
            with suppress(NotApplicable):
                if np.ptp(means) and (passed := passed_by(means, *levels)):
                    break
            size = next_size(size)
        self.cut, self.method, self._waiting = size * own["discarded"], self._method, np.zeros(0)
        while True:
            self.estimate = adjusted(means, 1, passed).noting(batch_size=size, passed=passed)
            if (shortfall := self._shortfall(self.estimate)) <= 1:
                return
            more = math.ceil(len(means) * min(shortfall**2, T.GUESSED_GROWTH)) - len(means)
            means = np.concatenate((means, (yield from self._next_means(max(1, more), size))))


class _OnCycles(_Outlined):
    def _all_steps(self) -> Steps:
        """Look at every tenth more of the run, until groups look normal and give the precision.

        Unless it is named, the state is the commonest of the first values.
        """
        own, total = self._own, T.FIRST_LENGTH
        yield from self._collect(total)
        state = commonest_value(self._waiting)[0] if own["state"] is None else own["state"]
        size, groups = own["group_size"], Cycles(np.zeros(0), np.zeros(0))
        while len(self._waiting) <= MOST_HELD:
            starts = cycle_starts(self._waiting, state, own["highest_state"])[::size]
            if len(starts) > 1:
                self.cut = self.cut if self.method else int(starts[0])
                self.method = self._method
                totals = np.add.reduceat(self._waiting[: starts[-1]], starts[:-1])
                lengths = np.append(groups.lengths, np.diff(starts))
                groups = Cycles(np.append(groups.totals, totals), lengths)
                # An entry to a set is seen by the value before it.
                self._waiting = self._waiting[starts[-1] - (own["highest_state"] is not None) :]
            with suppress(NotApplicable):
                found = from_groups(groups, size, own["groups"], own["normality_level"])
                self.estimate = found.noting(state=state)
                if self._shortfall(found) <= 1:
                    return
            total += min(math.ceil(total * T.CYCLES_GROWTH), MOST_HELD // 2)
            yield from self._collect(total)
        self.cut = None
