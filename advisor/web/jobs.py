"""Long work, done one piece at a time behind the pages, and remembered for Back and reload."""

import threading
from collections.abc import Callable, Hashable
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

T = TypeVar("T")
Show = Callable[[str], None]

_MOST_KEPT = 12


class _Cancelled(BaseException):
    """Not an Exception, so that nothing on the way takes it for a fault in the data."""


class Job(Generic[T]):
    def __init__(self, number: int, work: Callable[[Show], T]) -> None:
        self.number, self._work = number, work
        self.status = "Waiting for earlier work to end"
        self.done = threading.Event()
        self.cancelled = False
        self._results: list[T] = []
        self._error: Exception | None = None

    def _show(self, status: str) -> None:
        if self.cancelled:
            raise _Cancelled
        self.status = status

    def run(self) -> None:
        try:
            self._show("Starting")
            self._results.append(self._work(self._show))
        except _Cancelled:
            return
        except Exception as error:
            self._error = error
        except BaseException as error:  # such as polars' panic, which would end the only thread
            self._error = RuntimeError(repr(error))
        self.done.set()

    def result(self) -> T:
        if self._error:
            raise self._error
        return self._results[0]


class Pending(Exception):
    """A page needs work that has not finished."""

    def __init__(self, job: Job[Any]) -> None:
        self.job = job


class Jobs:
    """One thread does them all, so that the memory in use is that of one job."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, Job[Any]] = {}
        self._queue: SimpleQueue[Job[Any]] = SimpleQueue()
        self._lock, self._count = threading.Lock(), 0
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self) -> None:
        while True:
            self._queue.get().run()

    def result(self, key: Hashable, work: Callable[[Show], T], patience: float) -> T:
        """Raises Pending if it takes more than `patience` seconds."""
        with self._lock:
            job: Job[T] | None = self._kept.pop(key, None)
            if job is None or job.cancelled:
                self._count += 1
                self._queue.put(job := Job(self._count, work))
            self._kept[key] = job
            for old in list(self._kept)[:-_MOST_KEPT]:
                self._kept.pop(old).cancelled = True
        if not job.done.wait(patience):
            raise Pending(job)
        return job.result()

    def numbered(self, number: int) -> Job[Any] | None:
        with self._lock:
            return next((job for job in self._kept.values() if job.number == number), None)
