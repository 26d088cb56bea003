"""Where replications run: here, in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

from advisor.errors import InputError, ModelError

_CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more


def _follow_the_parent() -> None:
    """It alone handles Ctrl-C, and no worker outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def local_executor(jobs: int) -> Iterator[Executor | None]:
    """None for one job. Workers are spawned, since forking a process with threads can hang."""
    if jobs == 1:
        yield None
        return
    jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
    executor = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _follow_the_parent)
    try:
        yield executor
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def _quietly() -> Iterator[None]:
    """Dask logs tracebacks for a lost connection."""
    logging.disable(logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """The workers need the same release of this package."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install this package with its extra [cluster]."
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Start one, or use --jobs."
        ) from None
    with _quietly(), client:
        try:
            yield client.get_executor(pure=False)
        except Exception:
            if client.status == "running":
                raise
            raise ModelError("the connection to the Dask scheduler was lost") from None


def abandonment() -> Callable[[], bool]:
    """On a Dask worker, a test of whether nobody waits for this task any more.

    Dask lets a cancelled task run on, as it does those of a client or scheduler that is gone.
    """
    try:
        worker = sys.modules["distributed"].get_worker()
        key = worker.get_current_task()
    except (KeyError, ValueError):
        return lambda: False

    def is_abandoned() -> bool:
        state = getattr(worker.state.tasks.get(key), "state", None)
        return state in (None, "cancelled") or worker.status.name in ("closing", "closed")

    return is_abandoned
