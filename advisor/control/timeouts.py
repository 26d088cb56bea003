"""A limit of time on a Python function, in whatever thread or process calls it."""

import ctypes
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

R = TypeVar("R")


class _OutOfTime(BaseException):
    """Not an Exception, so that a model's own handlers let it through."""


def within(seconds: float | None, make: Callable[[], R]) -> R | None:
    """None if it ran out of time. It is then stopped at its next line of Python."""
    if seconds is None:
        return make()
    outcome: Future[R] = Future()

    def work() -> None:
        try:
            outcome.set_result(make())
        except BaseException as error:
            if not outcome.done():
                outcome.set_exception(error)

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    try:
        thread.join(seconds)
    finally:
        if is_late := not outcome.done():
            ident, error = ctypes.c_ulong(thread.ident or 0), ctypes.py_object(_OutOfTime)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, error)
    return None if is_late else outcome.result()
