"""Empty cells in a table whose columns are parted by spaces, where only position shows them."""

import re

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.cells import looks_numeric
from advisor.readers.sniff import Shape

_ROWS_SEEN = 1000

Span = tuple[int, int]


def with_blanks_marked(text: bytes, shape: Shape, width: int) -> bytes:
    """The same lines, with NA wherever a row of numbers lacks a cell."""
    lines = pl.Series(text.decode(errors="replace").split("\n"))
    counts = lines.str.count_matches(r"\S+").to_numpy().copy()
    counts[: shape.first_line] = 0
    short = [
        int(place)
        for place in np.flatnonzero((counts > 0) & (counts < width))
        if _is_a_row(lines[int(place)].split())
    ]
    full = lines.filter(pl.Series(counts == width)).head(_ROWS_SEEN).to_list()
    full = [line for line in full if _is_a_row(line.split())]
    if not short or not full:
        return text
    spans = _spans(full)
    marked = {place: _placed(lines[place], spans, width) for place in short}
    _refuse_shifted({p: lines[p].split() for p, line in marked.items() if line is None}, full)
    found = {place: line for place, line in marked.items() if line is not None}
    return "\n".join(lines.scatter(list(found), list(found.values()))).encode() if found else text


def _is_a_row(cells: list[str]) -> bool:
    return 2 * sum(map(looks_numeric, cells)) >= len(cells) and cells[0][0] not in "#%"


def _spans(lines: list[str]) -> list[Span]:
    """The stretches of positions that some line fills."""
    used = np.zeros(max(len(line.expandtabs()) for line in lines), dtype=bool)
    for line in lines:
        for cell in re.finditer(r"\S+", line.expandtabs()):
            used[cell.start() : cell.end()] = True
    edges = np.flatnonzero(np.diff(used, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _placed(line: str, spans: list[Span], width: int) -> str | None:
    """None if nothing shows which cell is empty."""
    if len(line.split(" ")) == width:  # one space between cells, empty ones too
        return " ".join(cell or "NA" for cell in line.split(" "))
    if len(spans) != width:
        return None
    cells = ["NA"] * width
    for cell in re.finditer(r"\S+", line.expandtabs()):
        under = [i for i, (a, b) in enumerate(spans) if cell.start() < b and a < cell.end()]
        if len(under) != 1 or cells[under[0]] != "NA":
            return None
        cells[under[0]] = cell[0]
    return " ".join(cells)


def _refuse_shifted(short: dict[int, list[str]], full: list[str]) -> None:
    """A short row is taken to lack its last cell, unless its values say otherwise."""
    rows = [line.split() for line in full]
    lacking = {place: row for place, row in short.items() if len(row) == len(rows[0]) - 1 > 1}
    lasts, own, following = (
        pl.Series([row[place] for row in each], dtype=pl.String)
        .cast(pl.Float64, strict=False)
        .median()
        for each, place in ((lacking.values(), -1), (rows, max(0, len(rows[0]) - 2)), (rows, -1))
    )
    if not (isinstance(lasts, float) and isinstance(own, float) and isinstance(following, float)):
        return
    if abs(lasts - following) < abs(lasts - own):
        raise InputError(
            f"line {min(lacking) + 1:,} lacks a cell, and with only spaces between the columns "
            "nothing shows which. Write NA for an empty cell, or use commas."
        )
