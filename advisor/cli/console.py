"""The terminal: results on standard output, everything else on standard error."""

import codecs
import errno
import io
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO, cast

from advisor.errors import InputError
from reports.figures import printable

_WIDEST = 100
_PLAIN = {
    "±": "+/-",
    "–": "-",
    "−": "-",
    "…": "...",
    "×": "x",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "√": "sqrt",
    "²": "^2",
    "“": '"',
    "”": '"',
    **dict(zip("▁▂▃▄▅▆▇█", "_.-:=+*#", strict=True)),
}
_COLOURS = {
    r"(?m)^Reliable\.|  reliable\b": "bold green",
    r"(?m)^Provisional\.|^Rough:| rough(?=  |$)": "bold yellow",
    r"(?m)^(Too short|Unsteady|Constant)\.|  (too short|unsteady)\b": "bold red",
}


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    characters = error.object[error.start : error.end]
    return "".join(_PLAIN.get(c, ascii(c)[1:-1]) for c in characters), error.end


def prepare() -> None:
    """Let a terminal that lacks a character get a plain spelling of it."""
    codecs.register_error("advisor", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="advisor")


def width() -> int:
    return max(20, min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST))


def emit(text: str, *, coloured: bool = False, status: int = 0) -> None:
    """Print a result. If the reader has gone, as `head` does, end quietly with that `status`."""
    try:
        if coloured and sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
            from rich.console import Console
            from rich.text import Text

            styled = Text(text)
            for pattern, style in _COLOURS.items():
                styled.highlight_regex(pattern, style)
            Console(soft_wrap=True).print(styled)
        else:
            print(text, flush=True)
    except OSError as error:
        _silence(sys.stdout)
        # A closed pipe is EINVAL on Windows, and a closed terminal is EIO.
        if error.errno in (errno.EPIPE, errno.EINVAL, errno.EIO):
            sys.exit(status)
        raise InputError(f"The answer cannot be printed ({error.strerror}).") from None


def _silence(stream: TextIO) -> None:
    """Or Python would try to flush it again on exit, and print a traceback."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(message: str) -> None:
    try:
        print(printable(message), file=sys.stderr, flush=True)
    except OSError:
        _silence(sys.stderr)


class _Forgiving(io.TextIOBase):
    """Standard error, for a line of status, whose loss must not cost the work that it reports."""

    def __init__(self) -> None:
        self._stream = sys.stderr

    def write(self, text: str) -> int:
        try:
            print(text, end="", file=self._stream, flush=True)
        except OSError:
            _silence(self._stream)
        return len(text)

    def isatty(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._stream.fileno()


@contextmanager
def progress(first: str = "") -> Iterator[Callable[[str], None]]:
    """A line of status that rewrites itself, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda status: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(file=cast(TextIO, _Forgiving())).status(Text(first), spinner="line") as line:
        yield lambda status: line.update(Text(printable(status)))
