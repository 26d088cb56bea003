"""Lines and tables that fit a terminal."""

import re
import textwrap
from collections.abc import Iterable, Sequence

from reports.figures import printable

_OPENING = re.compile(r" +(- |\d+\. )?")  # of an item, under which its further lines hang


def wrapped(lines: Iterable[str], width: int) -> str:
    def fill(line: str) -> str:
        if line.startswith("    advisor "):  # a command, which must stay fit to paste
            return printable(line)
        opening = _OPENING.match(line)
        indent = " " * len(opening[0] if opening else "")
        return textwrap.fill(
            printable(line), width, subsequent_indent=indent, break_on_hyphens=False
        )

    return "\n".join(map(fill, lines))


def table(rows: Sequence[Sequence[str]], width: int) -> str:
    """Aligned columns. If they do not fit, the first cell gets a line to itself; nothing is cut."""
    cells = [[printable(cell) for cell in row] for row in rows]
    sizes = [max(map(len, column)) for column in zip(*cells, strict=True)]
    whole = fits(rows, width)
    lines = []
    for first, *rest in cells:
        tail = "  ".join(cell.ljust(size) for cell, size in zip(rest, sizes[1:], strict=True))
        lines.append(
            (f"{first.ljust(sizes[0])}  {tail}" if whole else f"{first}\n  {tail}").rstrip()
        )
    return "\n".join(lines)


def fits(rows: Sequence[Sequence[str]], width: int) -> bool:
    columns = zip(*rows, strict=True)
    return sum(max(len(printable(cell)) for cell in column) + 2 for column in columns) <= width
