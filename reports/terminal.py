"""Lines and tables that fit a terminal."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reports.figures import printable

SCREEN_LINES = 30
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


def spaced(blocks: Iterable[str]) -> str:
    """With a blank line between those that are not empty."""
    return "\n\n".join(filter(None, blocks))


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


def room(rows: Sequence[Sequence[str]], width: int) -> int:
    """For one more column."""
    columns = zip(*rows, strict=True)
    return width - sum(max(len(printable(cell)) for cell in column) + 2 for column in columns)


def fits(rows: Sequence[Sequence[str]], width: int) -> bool:
    return room(rows, width) >= -2


def elided(text: str, longest: int) -> str:
    text = printable(text)
    start = (longest - 1) // 3
    return text if len(text) <= longest else f"{text[:start]}…{text[start + 1 - longest :]}"


def fitted(rows: Sequence[Sequence[str]], width: int) -> list[list[str]]:
    """With the middle of its longest cells left out, as far as need be."""
    found = [list(row) for row in rows]
    for longest in range(width, 4, -1):
        if fits(found, width):
            break
        found = [[elided(cell, longest) for cell in row] for row in rows]
    return found


@dataclass
class Budget:
    """So many lines of a screen. `untold` counts the paragraphs that did not fit."""

    width: int
    lines: int
    untold: int = 0

    def taking(self, paragraphs: Iterable[str], *, at_least: int = 0) -> list[str]:
        """Whole ones, in order. The first `at_least` are cut short sooner than left out."""
        taken: list[str] = []
        for number, paragraph in enumerate(filter(None, paragraphs)):
            left = self.lines - len(taken)
            own = wrapped([paragraph], self.width).split("\n") if left > 0 else [""]
            if len(own) <= left and not (self.untold and len(own) > 1):
                taken += own
            elif number < at_least and left > 0:
                taken += [
                    *own[: left - 1],
                    f"{own[left - 1][: self.width - 2].rpartition(' ')[0]} …",
                ]
            else:
                self.untold += 1
        return taken
