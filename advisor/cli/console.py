"""The terminal: results on standard output, everything else on standard error."""

import codecs
import io
import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from reports.figures import printable

_WIDEST = 100
_PLAIN = {
    "±": "+/-",
    "–": "-",
    "−": "-",
    "×": "x",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "√": "sqrt",
    "²": "^2",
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


def emit(text: str, *, coloured: bool = False) -> None:
    """Print a result. If the reader has gone, as `head` does, end quietly."""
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
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(0)


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A line of status that rewrites itself, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda status: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("", spinner="line") as line:
        yield lambda status: line.update(Text(printable(status)))
