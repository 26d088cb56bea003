"""Requests to end: which signals carry one, and holding Ctrl-C back."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


def ending_signals() -> list[signal.Signals]:
    """Those besides Ctrl-C that this system has, unless they are ignored, as under nohup."""
    known = (each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGBREAK"))
    return [each for each in known if signal.getsignal(each) != signal.SIG_IGN]


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C waits until the block is over, so that no record is left half changed."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or handler is None:
        yield
        return
    held: list[bool] = []

    def hold(*_: object) -> None:
        if held:  # a second one will not wait
            raise KeyboardInterrupt
        held.append(True)

    signal.signal(signal.SIGINT, hold)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if held:
        signal.raise_signal(signal.SIGINT)
