"""A study on a terminal: the table in whichever way fits, or a summary if none does."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from reports import endings, profiles
from reports.figures import count
from reports.record.advice import Advice
from reports.study import answers, pivot, words
from reports.study.grid import (
    WORDS,
    Cell,
    Grid,
    cell_of,
    change,
    difference_rows,
    grid_of,
    needing_attention,
)
from reports.subject import Subject
from reports.terminal import fits, table, wrapped

_MOST_LINES = 32  # of the table; with its sentences that fills a screen
_MOST_BLOCKS = 3
_MOST_DIFFERENCES = 12  # listed under it; more are given in its cells
_MOST_LISTED = 8  # in each part of a summary
Rows = list[list[str]]


def study_blocks(subject: Subject, width: int) -> list[str]:
    results, grid = subject.results, grid_of(subject)
    differences = difference_rows(subject)
    listed = len(differences) - 1 <= _MOST_DIFFERENCES and fits(differences, width)
    shown, rest = _table(grid, width, full=not listed), ""
    if not shown and 1 < len(grid.settings) <= _MOST_LISTED:
        shown, rest = _first_outputs(grid, width)
    against = wrapped([words.against(subject)], width)
    if listed and len(differences) > 1:
        against += "\n" + table(differences[1:], width)
    return [
        *answer_blocks(subject, width),
        wrapped([words.opening(subject, grid), *endings.choices(results)], width),
        f"{shown}\n{wrapped([words.legend(subject, grid) + rest], width)}"
        if shown
        else "\n\n".join(filter(None, _summary(subject, grid, width))),
        against,
        _one_more(results, grid, width),
        profiles.as_text(subject, width),
        wrapped(list(words.plan(subject)), width),
        wrapped(words.notices(results), width),
    ]


def answer_blocks(subject: Subject, width: int) -> list[str]:
    said, rows = wrapped(answers.answers(subject), width), answers.standing_rows(subject)
    return [
        said,
        f"{table(rows, width)}\n{wrapped([answers.sureness(subject)], width)}" if rows else "",
    ]


def _first_outputs(grid: Grid, width: int) -> tuple[str, str]:
    """The table of as many as fit, and a sentence on the rest."""
    for number in range(min(len(grid.outputs), _MOST_LISTED), 0, -1):
        if shown := _table(grid.of(grid.outputs[:number]), width, full=False):
            rest = count(len(grid.outputs) - number, "more figure")
            return shown, f" --table or --report gives {rest}."
    return "", ""


def _one_more(results: Sequence[Advice], grid: Grid, width: int) -> str:
    spreads = {
        key: endings.reach(spread)
        for key, cell in grid.cells.items()
        if (spread := endings.spread_of(results[cell.place]))
        and cell.number == (results[cell.place].over_the_run or results[cell.place]).estimate
    }
    outputs = list(dict.fromkeys(output for output, _ in spreads))
    rows = [[output, *(spreads.get((output, s), "–") for s in grid.settings)] for output in outputs]
    rows[:0] = [["", *map(grid.title, grid.settings)]] if len(grid.settings) > 1 else []
    if not 0 < len(outputs) <= _MOST_LISTED or not fits(rows, width):
        return ""
    title = "Those intervals say how well each average is known. One more run may give:"
    return f"{wrapped([title], width)}\n{table(rows, width)}"


def _table(grid: Grid, width: int, *, full: bool) -> str:
    """The layout with the fewest lines, of those that fit the width whole or in blocks."""
    if len(grid.settings) == 1:
        rows = [
            [output, cell.value or "–", _words(cell), cell.change(full=full)]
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
    word = cell.stands_in or cell.word
    return cell.value if cell.verdict == "reliable" else f"{cell.value} {word}".strip()


def _words(cell: Cell) -> str:
    return f"{cell.stands_in}; {cell.word}" if cell.stands_in else cell.word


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
    whole = list(pivot.pivots(grid, width, _MOST_LINES + _MOST_LISTED))
    if len(grid.factors) == 1 and len(grid.settings) < _MOST_LINES:
        blocks = _in_blocks(pivot.bare_rows(grid), 1, width)
        if sum(map(len, blocks)) <= _MOST_LINES:
            yield from (table(block, width) for block in blocks[:-1])
            whole = [table(blocks[-1], width)]
    shown = len(grid.outputs) if whole and len(grid.factors) == 1 else len(whole)
    if whole:
        yield from (*whole[:-1], f"{whole[-1]}\n{wrapped([pivot.LEGEND], width)}")
    elif places := needing_attention(results):
        cells = (cell_of(results[place], place) for place in places[:_MOST_LISTED])
        rows = [[results[cell.place].name, cell.value, _words(cell)] for cell in cells]
        yield _titled("Needing attention", rows, len(places), width)
    if len(grid.settings) == 1:
        rows = [[name, c.value] for (name, _), c in grid.cells.items() if c.verdict == "reliable"]
        yield _titled("Reliable", rows[:_MOST_LISTED], len(rows), width) if rows else ""
    elif (rest := grid.of(grid.outputs[shown:])).cells:
        yield _titled("Least and greatest", list(_extremes(rest)), len(rest.outputs), width)
    differences = subject.differences
    if clear := [d for d in differences if d.change in ("higher", "lower")]:
        clear.sort(key=lambda found: -abs(found.relative or 0))
        rows = [[d.name, change(d, full=True), WORDS[d.verdict]] for d in clear[:_MOST_LISTED]]
        yield _titled("Largest clear changes", rows, len(clear), width)
    elif any(found.interval for found in differences):
        yield "No change from the baseline is clear."


def _extremes(grid: Grid) -> Iterator[list[str]]:
    for output in grid.outputs[:_MOST_LISTED]:
        cells = [(s, c) for (name, s), c in grid.cells.items() if name == output and c.value]
        cells.sort(key=lambda each: each[1].number or 0)
        ends = [f"{_value(cell)} at {grid.title(s)}" for s, cell in cells[:1] + cells[-1:]]
        yield [output, *(ends or ["–", "–"])]


def _titled(title: str, rows: Rows, total: int, width: int) -> str:
    shown = f" ({len(rows)} of {total:,})" if total > len(rows) else ""
    return f"{title}{shown}:\n{table(rows, width)}"
