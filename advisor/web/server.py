"""Listens on loopback, and leaves nothing behind."""

import logging
import os
import secrets
import signal
import socket
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from waitress import create_server

from advisor.control.interrupts import ending_signals
from advisor.errors import InputError
from advisor.web.app import create_app
from advisor.web.guard import HOST, MOST_BODY_BYTES


@dataclass(frozen=True)
class Server:
    address: str  # with its token
    folder: Path
    run: Callable[[], None]

    @contextmanager
    def launcher(self) -> Iterator[str]:
        """A private page that leads here. Other users can read a browser's command line.

        On Linux it is in the home folder, since Ubuntu's browsers cannot see a temporary or a
        hidden one.
        """
        home = os.environ.get("HOME", "")
        folder = home if sys.platform == "linux" and os.access(home, os.W_OK) else str(self.folder)
        handle, name = tempfile.mkstemp(".html", "output-advisor-", folder)
        try:
            with os.fdopen(handle, "w", encoding="utf-8") as page:
                page.write(f'<meta http-equiv="refresh" content="0;url={self.address}">')
            yield Path(name).as_uri()
        finally:
            Path(name).unlink(missing_ok=True)


@contextmanager
def listening(port: int) -> Iterator[Server]:
    try:
        listener = socket.create_server((HOST, port))
    except OSError:
        raise InputError(
            f"Port {port} is taken or not allowed. Give another --port, or 0 for any free one."
        ) from None
    port, token = listener.getsockname()[1], secrets.token_urlsafe(32)
    logging.getLogger("waitress").setLevel(logging.ERROR)
    for number in ending_signals():  # so that the folder goes then too
        signal.signal(number, lambda *_: sys.exit(0))
    with (
        listener,
        tempfile.TemporaryDirectory(prefix="advisor-", ignore_cleanup_errors=True) as own,
    ):
        server = create_server(
            create_app(Path(own), token, port),
            sockets=[listener],
            max_request_body_size=MOST_BODY_BYTES,
            threads=8,
            ident="advisor",
        )
        yield Server(f"http://{HOST}:{port}/?token={token}", Path(own), server.run)
