"""How a live run takes Ctrl-C, a kill, and the closing of its terminal."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from advisor.cli.delivery import INTERRUPTED

_LIKE_CTRL_C = ("SIGTERM", "SIGHUP", "SIGBREAK")  # each system has only some


@contextmanager
def ending_in_order(at_once: Callable[[], None]) -> Iterator[None]:
    """The first request raises KeyboardInterrupt. A second calls `at_once`, and exits."""
    requests: list[bool] = []

    def interrupt(*_: object) -> None:
        if requests:
            at_once()
            os._exit(INTERRUPTED)
        requests.append(True)
        raise KeyboardInterrupt

    def pass_on(number: int, _: object) -> None:
        if signal.Signals(number).name == "SIGHUP":
            # Both the shell and the system send one, and the report is still to be written.
            signal.signal(number, signal.SIG_IGN)
            del before[number]
        signal.raise_signal(signal.SIGINT)

    before = {int(signal.SIGINT): signal.signal(signal.SIGINT, interrupt)}
    for number in (getattr(signal, name) for name in _LIKE_CTRL_C if hasattr(signal, name)):
        if signal.getsignal(number) != signal.SIG_IGN:
            before[number] = signal.signal(number, pass_on)
    try:
        yield
    finally:
        for number, handler in list(before.items()):
            signal.signal(number, handler)
