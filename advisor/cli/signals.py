"""How a live run takes Ctrl-C, a kill, and the closing of its terminal."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from advisor.cli.delivery import INTERRUPTED
from advisor.control.interrupts import ending_signals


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
        if (received := signal.Signals(number)).name == "SIGHUP":
            # Both the shell and the system send one, and the report is still to be written.
            signal.signal(received, signal.SIG_IGN)
            del before[received]
        signal.raise_signal(signal.SIGINT)

    before = {signal.SIGINT: signal.signal(signal.SIGINT, interrupt)}
    for number in ending_signals():
        before[number] = signal.signal(number, pass_on)
    try:
        yield
    finally:
        for number, handler in list(before.items()):
            signal.signal(number, handler)
