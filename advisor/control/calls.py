"""Makes a round of calls of a model, here or on an executor, and reports what becomes of each."""

import statistics
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from numpy.random import SeedSequence

from advisor.control.interrupts import uninterrupted
from advisor.errors import InputError, ModelError
from knowledge import thresholds as T

_POLL_SECONDS = 0.2  # on Windows, Ctrl-C cannot break into an endless wait

Arrived = Callable[[int, Any], None]


@dataclass(frozen=True)
class Call:
    name: str
    make: Callable[[], Any]
    seed: str = ""  # as the model received it
    again: str = ""  # how to repeat it by hand

    @property
    def label(self) -> str:
        return f"{self.name} (seed {self.seed})" if self.seed else self.name

    def result(self) -> Any:
        """Made here and now. A failure is raised as a ModelError that names the call."""
        return _outcome(self, self.make)


def python_call(name: str, make: Callable[[], Any], seed: SeedSequence) -> Call:
    """The seed is spelt as its entropy, then its spawn key."""
    sequence = f"np.random.SeedSequence({seed.entropy}, spawn_key={seed.spawn_key})"
    spelt = "/".join(map(str, (seed.entropy, *seed.spawn_key)))
    return Call(name, make, spelt, f"give the model np.random.default_rng({sequence})")


@dataclass
class Pace:
    """Warns once of each call that takes far longer than those before it."""

    warn: Callable[[str], None]
    seconds: list[float] = field(default_factory=list)
    _warned: str = ""

    def check(self, call: Call, waited: float) -> None:
        if waited < T.SLOW_RUN_SECONDS or not self.seconds or call.label == self._warned:
            return
        if waited > T.SLOW_RUN * (usual := statistics.median(self.seconds)):
            self._warned = call.label
            self.warn(
                f"{call.label} has taken {waited:,.0f} s so far, where the others took about "
                f"{usual:.2g} s. If it hangs, press Ctrl-C; --timeout sets a limit."
            )


def _timed(make: Callable[[], Any]) -> tuple[Any, float]:
    start = time.monotonic()
    return make(), time.monotonic() - start


def _outcome(call: Call, fetch: Callable[[], Any]) -> Any:
    try:
        return fetch()
    except Exception as error:
        said = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        failure = ModelError(f"{call.label} failed: {said}")
        failure.again = call.again
        raise failure from error


def in_order(
    calls: Sequence[Call],
    executor: Executor | None,
    arrived: Arrived = lambda *_: None,
    pace: Pace | None = None,
) -> Generator[Any, None, None]:
    """Results in the order asked for. Taking them as they finish would favour short runs.

    `arrived` is told of each as soon as it finishes, even if the round is then broken off.
    """
    if executor is not None:
        yield from _Round(calls, arrived, pace).results(executor)
        return
    for index, call in enumerate(calls):
        result = call.result()
        with uninterrupted():
            arrived(index, result)
        yield result


class _Round:
    def __init__(self, calls: Sequence[Call], arrived: Arrived, pace: Pace | None) -> None:
        self._calls, self._arrived, self._pace = calls, arrived, pace
        self._futures: list[Future[tuple[Any, float]]] = []
        self._done: SimpleQueue[int] = SimpleQueue()
        self._seen: set[int] = set()

    def results(self, executor: Executor) -> Iterator[Any]:
        try:
            for index, call in enumerate(self._calls):
                self._futures.append(executor.submit(_timed, call.make))
                self._futures[-1].add_done_callback(partial(self._note, index))
            for index, call in enumerate(self._calls):
                self._await(index)
                yield _outcome(call, self._futures[index].result)[0]
        finally:
            for index, future in enumerate(self._futures):
                if not future.cancel() and future.done():
                    self._take(index)

    def _note(self, index: int, _: object) -> None:
        self._done.put(index)

    def _await(self, index: int) -> None:
        since = time.monotonic()
        while index not in self._seen:
            with suppress(Empty):
                self._take(self._done.get(timeout=_POLL_SECONDS))
            if self._pace and index not in self._seen:
                self._pace.check(self._calls[index], time.monotonic() - since)

    def _take(self, index: int) -> None:
        future = self._futures[index]
        with uninterrupted():
            if index not in self._seen and not future.cancelled() and not future.exception():
                result, seconds = future.result()
                self._arrived(index, result)
                if self._pace:
                    self._pace.seconds.append(seconds)
            self._seen.add(index)
