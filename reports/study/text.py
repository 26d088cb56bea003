"""A study on a terminal: the table in whichever way fits, or a summary if none does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

from reports import profiles
from reports.study import words
from reports.study.grid import (
    WORDS,
    Cell,
    Grid,
    change,
    difference_rows,
    grid_of,
    needing_attention,
    with_interval,
)
from reports.subject import Subject
from reports.terminal import fits, table, wrapped

if TYPE_CHECKING:
    from advisor.records.advice import Advice

_MOST_LINES = 32  # of the table; with its sentences that fills a screen
_MOST_BLOCKS = 3
_MOST_DIFFERENCES = 12  # listed under it; more are given in its cells
_MOST_LISTED = 8  # in each part of a summary
Rows = list[list[str]]


def study_blocks(subject: Subject, width: int) -> list[str]:
    results, grid = subject.results, grid_of(subject)
    differences = difference_rows(subject)
    listed = len(differences) - 1 <= _MOST_DIFFERENCES and fits(differences, width)
    shown = _table(grid, width, full=not listed)
    against = wrapped([words.against(subject)], width)
    if listed and len(differences) > 1:
        against += "\n" + table(differences[1:], width)
    return [
        wrapped([words.opening(subject, grid)], width),
        f"{shown}\n{wrapped([words.legend(subject, grid)], width)}"
        if shown
        else "\n\n".join(filter(None, _summary(subject, grid, width))),
        against,
        profiles.as_text(results, width),
        wrapped(list(words.plan(subject)), width),
        wrapped(words.notices(results), width),
    ]


def _table(grid: Grid, width: int, *, full: bool) -> str:
    """The layout with the fewest lines, of those that fit the width whole or in blocks."""
    if len(grid.settings) == 1:
        rows = [
            [output, cell.value or "–", cell.word, cell.change(full=full)]
            for (output, _), cell in grid.cells.items()
        ]
        return table(rows, width) if len(rows) <= _MOST_LINES else ""
    if len(grid.cells) > _MOST_LINES * width // 8:
        return ""
    options = []
    for preference, turned in enumerate((False, True)):
        for stacked in range(3):
            rows, heads = _rows(grid, turned=turned, stacked=stacked, full=full)
            blocks = _in_blocks(rows, heads, width)
            text = "\n\n".join(table(block, width) for block in blocks)
            many = len(grid.settings) > len(grid.outputs) + 2 or len(grid.factors) > 1
            if len(blocks) <= _MOST_BLOCKS:
                options.append((len(blocks) > 1, preference != many, text.count("\n"), text))
    usable = [option for option in options if option[2] < _MOST_LINES]
    return min(usable)[-1] if usable else ""


def _rows(grid: Grid, *, turned: bool, stacked: int, full: bool) -> tuple[Rows, int]:
    """With the number of columns that head each row. `turned` gives each setting a row.

    Changes take `stacked` lines of their own, or with none stand beside the means.
    """
    outputs, settings = grid.outputs, grid.settings
    if turned:
        rows = [[*grid.factors, *outputs]]
        lines = [(list(s), [grid.cells.get((o, s)) for o in outputs]) for s in settings]
    else:
        rows = [["", *map(grid.title, settings)]]
        lines = [([o], [grid.cells.get((o, s)) for s in settings]) for o in outputs]
    sizes = [
        max(map(len, map(_value, column))) for column in zip(*(c for _, c in lines), strict=True)
    ]
    for head, cells in lines:
        changes = [cell.change(full=full) if cell else "" for cell in cells]
        values = list(map(_value, cells))
        if not stacked:
            parts = zip(values, sizes, changes, strict=True)
            values = [f"{value.ljust(size)}  {said}".rstrip() for value, size, said in parts]
        rows.append([*head, *values])
        pieces = [said.replace(" (", "\n(", stacked - 1).split("\n") for said in changes]
        below = zip_longest(*pieces, fillvalue="") if stacked else ()
        rows += [[*[""] * len(head), *line] for line in below if any(line)]
    return rows, len(lines[0][0])


def _value(cell: Cell | None) -> str:
    if cell is None:
        return "–"
    return cell.value if cell.verdict == "reliable" else f"{cell.value} {cell.word}".strip()


def _in_blocks(rows: Rows, heads: int, width: int) -> list[Rows]:
    blocks, start, end = [], heads, len(rows[0])
    while start < end:
        stop = start + 1
        while stop < end and fits([row[:heads] + row[start : stop + 1] for row in rows], width):
            stop += 1
        blocks.append([part for row in rows if any(part := row[:heads] + row[start:stop])])
        start = stop
    return blocks


def _summary(subject: Subject, grid: Grid, width: int) -> Iterator[str]:
    results = subject.results
    yield wrapped([f"{words.tally(results)} --table or --report gives them all."], width)
    if places := needing_attention(results):
        rows = [
            [r.name, with_interval(r), WORDS[r.verdict]]
            for r in (results[place] for place in places[:_MOST_LISTED])
        ]
        yield _titled("Needing attention", rows, len(places), width)
    if len(grid.settings) == 1:
        rows = [[name, c.value] for (name, _), c in grid.cells.items() if c.verdict == "reliable"]
        yield _titled("Reliable", rows[:_MOST_LISTED], len(rows), width) if rows else ""
    else:
        yield _titled(
            "Least and greatest", list(_extremes(results, grid)), len(grid.outputs), width
        )
    differences = subject.differences
    if clear := [d for d in differences if d.change in ("higher", "lower")]:
        clear.sort(key=lambda found: -abs(found.relative or 0))
        rows = [[d.name, change(d, full=True), WORDS[d.verdict]] for d in clear[:_MOST_LISTED]]
        yield _titled("Largest clear changes", rows, len(clear), width)
    elif any(found.interval for found in differences):
        yield "No change from the baseline is clear."


def _extremes(results: Sequence[Advice], grid: Grid) -> Iterator[list[str]]:
    for output in grid.outputs[:_MOST_LISTED]:
        cells = [(s, c) for (name, s), c in grid.cells.items() if name == output and c.value]
        cells.sort(key=lambda each: results[each[1].place].estimate or 0)
        ends = [f"{_value(cell)} at {grid.title(s)}" for s, cell in cells[:1] + cells[-1:]]
        yield [output, *(ends or ["–", "–"])]


def _titled(title: str, rows: Rows, total: int, width: int) -> str:
    shown = f" ({len(rows)} of {total:,})" if total > len(rows) else ""
    return f"{title}{shown}:\n{table(rows, width)}"
