"""Starting and ending children. No shell is involved, and none is left running."""

import atexit
import select
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from queue import Empty, SimpleQueue
from typing import Any

from advisor.control import guard
from advisor.errors import InputError, ModelError

READ_BYTES = 2**18
_GRACE_SECONDS = 2
_POLL_SECONDS = 0.1

_running: set["subprocess.Popen[bytes]"] = set()
_lock = threading.RLock()


def _apart(command: Sequence[str], **streams: Any) -> "subprocess.Popen[bytes]":
    """In a group of its own, which Ctrl-C does not reach and which can be ended as a whole."""
    if sys.platform == "win32":
        streams["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        streams["start_new_session"] = True
    return subprocess.Popen(command, bufsize=0, **streams)


@cache
def _guard() -> "subprocess.Popen[bytes]":
    quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    process = _apart([sys.executable, "-I", "-S", guard.__file__], stdin=subprocess.PIPE, **quiet)
    atexit.register(process.communicate)
    return process


def _tell_guard(line: str) -> None:
    with _lock, suppress(OSError, ValueError):
        if pipe := _guard().stdin:
            pipe.write(line.encode())


def _stop(*children: "subprocess.Popen[bytes]") -> None:
    """Ask, then insist."""
    groups = guard.with_descendants(child.pid for child in children if child.poll() is None)
    if sys.platform == "win32":  # which has no gentle way, and soon reuses a number
        requests = [False]
    else:
        requests, groups = [True, False], groups | {child.pid for child in children}
    for gently in requests:
        guard.kill(groups, gently=gently)
        deadline = time.monotonic() + _GRACE_SECONDS
        for child in children:
            with suppress(subprocess.TimeoutExpired):
                child.wait(max(0, deadline - time.monotonic()))
    _running.difference_update(children)


def stop_all() -> None:
    """For children that other threads are waiting on."""
    with _lock:
        children = list(_running)
    _stop(*children)


def kill_all() -> None:
    guard.kill(guard.with_descendants(child.pid for child in list(_running)))


@contextmanager
def _started(command: Sequence[str]) -> Iterator["subprocess.Popen[bytes]"]:
    try:
        with _lock:
            _tell_guard("")  # so that it is there before the child is
            child = _apart(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
            _running.add(child)
            _tell_guard(f"+{child.pid}\n")
    except OSError as error:
        raise InputError(
            f"{command[0]} cannot be started ({error.strerror}). Check the command."
        ) from None
    with child:
        try:
            yield child
        finally:
            _stop(child)
            _tell_guard(f"-{child.pid}\n")


@contextmanager
def _watched(child: "subprocess.Popen[bytes]", is_over: Callable[[], bool]) -> Iterator[None]:
    """Raises TimeoutError if the child had to be stopped, whatever it then printed."""
    finished, stopped = threading.Event(), threading.Event()

    def watch() -> None:
        while not finished.wait(_POLL_SECONDS):
            if is_over():
                stopped.set()
                _stop(child)
                return

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
    if stopped.is_set():
        raise TimeoutError


def _read(child: "subprocess.Popen[bytes]") -> bytes:
    """Nothing once the child was stopped, even if a daemon of its own still holds the pipe."""
    assert child.stdout is not None
    if sys.platform == "win32":
        return _read_aside(child)
    pipe = select.poll()
    pipe.register(child.stdout, select.POLLIN)
    while not pipe.poll(1000 * _POLL_SECONDS):
        if child not in _running:
            return b""
    return child.stdout.read(READ_BYTES)


def _read_aside(child: "subprocess.Popen[bytes]") -> bytes:
    """Windows cannot poll a pipe, and Ctrl-C cannot break into a read, so a thread waits in it."""
    blocks: SimpleQueue[bytes] = SimpleQueue()

    def read() -> None:
        block = b""
        with suppress(OSError, ValueError):  # it was closed meanwhile
            block = child.stdout.read(READ_BYTES) if child.stdout else b""
        blocks.put(block)

    threading.Thread(target=read, daemon=True).start()
    while child in _running:
        with suppress(Empty):
            return blocks.get(timeout=_POLL_SECONDS)
    return b""


def printed_by(
    command: Sequence[str], is_over: Callable[[], bool] = lambda: False
) -> Generator[bytes, None, None]:
    """What it prints, as it comes, and last an empty block unless it crashed or was stopped."""
    with _started(command) as child:
        with _watched(child, is_over):
            while block := _read(child):
                yield block
            status = child.wait()
        if status:  # so an unfinished last line is not trusted
            how = (
                f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
            )
            raise ModelError(f"the simulation {how}")
        yield b""
