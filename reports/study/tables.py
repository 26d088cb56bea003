"""The one table of a study's screen, turned and thinned until it fits."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from itertools import zip_longest
from math import ceil, prod

from reports import endings
from reports.figures import count, figure, listed, without_figures
from reports.study.figure import Figure, figures_in
from reports.study.grid import Cell, Grid, Setting
from reports.study.names import as_number
from reports.subject import Subject
from reports.terminal import elided, fits, room

Rows = list[list[str]]

DOUBTED = "~"
_FEWEST_LEVELS = 3  # to which a numeric factor is thinned
_TITLE_LINES = 3
_MOST_BLOCKS = 6
_COMPLETE = 1.2  # what a table gains by leaving no output out
_FEW_CELLS = 0.3  # of a grid, under which its factors' own averages say more


class Detail(Enum):
    """How much a cell holds, and what that is worth beside showing another output."""

    CHANGES = 1.0
    INTERVALS = 0.8
    MARKED = 0.77  # with a mark for a word
    BARE = 0.45


@dataclass(frozen=True)
class Table:
    """`outputs` and `cells` are those that it shows. `caption` says what it is, if need be."""

    rows: Rows
    outputs: Sequence[str]
    cells: Sequence[Cell]
    detail: Detail
    caption: str = ""
    is_whole: bool = True  # it has every setting


def best_table(subject: Subject, width: int, lines: int) -> Table:
    grid = subject.grid
    outputs = grid.by_rank(subject.titles)
    if len(grid.settings) == 1:
        return _of_one_setting(subject, outputs, width, lines)
    (lead,) = figures_in(subject, [grid.titles[outputs[0]]])
    keys = set(subject.key_outputs)
    ranges = [" " in cell.value for cell in grid.cells.values()]
    has_intervals = 2 * sum(ranges) > len(ranges)

    def worth(table: Table) -> float:
        if table.detail is Detail.MARKED and not has_intervals:
            return 0
        shown = sum(1 if grid.titles[output] in keys else 0.1 for output in table.outputs)
        shown *= _COMPLETE if len(table.outputs) == len(outputs) else 1
        return shown * (table.detail.value if has_intervals else 1)

    whole = list(_of_settings(grid, grid.settings, outputs, width, lines))
    if whole:
        best = max(whole, key=worth)
        # Curves may take the place of the changes, but not of the intervals.
        alike = (own for own in whole if own.detail is not Detail.BARE or best.detail is own.detail)
        drawn = (_with_curves(table, grid, lead, width, lines) for table in alike)
        return next((own for own in drawn if own and len(own.outputs) == len(best.outputs)), best)
    if len(grid.factors) > 1 and (found := _of_a_grid(grid, outputs[0], lead, width, lines)):
        return found
    for most in range(lines - 1, 1, -1):
        settings, caption = _some_settings(grid, outputs[0], lead, most)
        if some := list(_of_settings(grid, settings, outputs, width, lines, caption)):
            return replace(max(some, key=worth), is_whole=False)
    return Table([], [], [], Detail.BARE)


def _with_curves(table: Table, grid: Grid, lead: Figure, width: int, lines: int) -> Table | None:
    """The same with the settings down, and the first output's course beside each."""
    if len(lead.curves) != len(grid.settings):
        return None
    keys = (tuple(own.setting.get(key, "") for key in grid.factors) for own in lead.curves)
    bars = dict(zip(keys, endings.sparklines(lead.curves), strict=True))
    title = f"{lead.names.output(lead.curves[0].output)} over the run"
    column = [bars.get(setting, "") for setting in grid.settings]
    rows = _settings_down(grid, grid.settings, table.outputs, table.detail, (title, column))
    return replace(table, rows=rows) if len(rows) <= lines and fits(rows, width) else None


def text_of(cell: Cell | None, detail: Detail) -> str:
    if cell is None or (cell.number is None and detail is Detail.BARE):
        return "–"
    if detail is Detail.BARE:
        return f"{'' if cell.is_sure else DOUBTED}{figure(float(f'{cell.number:.3g}'))}"
    if detail is Detail.MARKED:
        return f"{'' if cell.is_sure else DOUBTED}{cell.value}" if cell.value else "–"
    word = "" if cell.is_sure else cell.stands_in or cell.word
    return f"{cell.value} {word}".strip()


def _as_they_came(grid: Grid, shown: Sequence[str], outputs: Sequence[str]) -> Sequence[str]:
    """Only a choice among the outputs is put in order of rank."""
    return [own for own in grid.outputs if own in shown] if len(shown) == len(outputs) else shown


def _of_one_setting(subject: Subject, outputs: Sequence[str], width: int, lines: int) -> Table:
    grid = subject.grid
    cells = {output: cell for (output, _), cell in grid.cells.items()}
    if len(outputs) >= lines:
        # Outputs that differ only by a number are one curve, which is of no use in part.
        is_curve = len(set(map(without_figures, outputs))) == 1
        detail = Detail.BARE if is_curve else Detail.INTERVALS
        for number in range(min(len(outputs), _MOST_BLOCKS * lines), lines - 1, -1):
            some = _as_they_came(grid, outputs[:number], outputs)
            pairs = [[output, text_of(cells[output], detail)] for output in some]
            rows = _side_by_side(pairs, ceil(number / lines))
            if fits(rows, width) and (number > lines or number == len(outputs)):
                return Table(rows, some, [cells[output] for output in some], detail)
    shown = _as_they_came(grid, outputs[: lines - 1], outputs)
    own = [cells[output] for output in shown]
    columns = [["", *shown], ["average", *(text_of(cell, Detail.INTERVALS) for cell in own)]]
    for column in _further_columns(subject, own):
        if any(column[1:]) and fits(_turned([*columns, column]), width):
            columns.append(column)
    rows = _turned(columns)[len(columns) == 2 :]
    return Table(_narrowed(rows, width), shown, own, Detail.INTERVALS)


def _further_columns(subject: Subject, cells: Sequence[Cell]) -> Iterator[list[str]]:
    results = [(subject.results[cell.place], cell) for cell in cells]
    means = [result if cell.number == result.shown.estimate else None for result, cell in results]
    curves = [own if own and endings.has_curve(own) else None for own in means]
    yield ["over the run", *(next(endings.sparklines([own])) if own else "" for own in curves)]
    spreads = [own and endings.spread_of(own) for own in means]
    yield ["one more run may give", *(endings.reach(own) if own else "" for own in spreads)]


def _turned(columns: Sequence[Sequence[str]]) -> Rows:
    return [list(row) for row in zip(*columns, strict=True)]


def _side_by_side(rows: Rows, blocks: int) -> Rows:
    size = ceil(len(rows) / blocks)
    parts = [rows[start : start + size] for start in range(0, len(rows), size)]
    return [[c for row in own for c in row] for own in zip_longest(*parts, fillvalue=["", ""])]


def _narrowed(rows: Rows, width: int) -> Rows:
    """With the middle of its first column's names left out, as far as need be."""
    longest = max(room([row[1:] for row in rows], width), 12)
    return [[elided(row[0], longest), *row[1:]] for row in rows]


def _of_settings(
    grid: Grid,
    settings: Sequence[Setting],
    outputs: Sequence[str],
    width: int,
    lines: int,
    caption: str = "",
) -> Iterator[Table]:
    """Each way that shows all these settings, with as many outputs as then fit."""
    is_wide = len(settings) <= len(outputs) + 2 and len(grid.factors) == 1
    for detail in Detail if len(settings) < width // 4 or len(settings) < lines else ():
        for across in (is_wide, not is_wide):
            best = None
            for number in range(1, min(len(outputs), width // 4) + 1):
                shown = _as_they_came(grid, outputs[:number], outputs)
                parts = grid, settings, shown, detail
                rows = _settings_across(*parts) if across else _settings_down(*parts)
                rows = _narrowed(rows, width) if number == 1 and not across else rows
                if len(rows) > lines or not fits(rows, width):
                    break
                best = rows, shown
            if best:
                cells = (grid.cells.get((o, s)) for o in best[1] for s in settings)
                yield Table(*best, list(filter(None, cells)), detail, caption)


def _column(cells: Sequence[Cell | None], detail: Detail) -> list[str]:
    values = [text_of(cell, detail) for cell in cells]
    changes = [c.clear_change if c and detail is Detail.CHANGES else "" for c in cells]
    size = max(map(len, values))
    return [f"{v.ljust(size)}  {said}".rstrip() for v, said in zip(values, changes, strict=True)]


def _under_titles(titles: Sequence[str], columns: Sequence[Sequence[str]]) -> Rows:
    """A title that is wider than its column takes several lines."""

    def broken(title: str, column: Sequence[str]) -> list[str]:
        size = max(*map(len, column), ceil(len(title) / 2), 12)
        parts = textwrap.wrap(title, size, break_long_words=False, break_on_hyphens=False)
        return parts if len(parts) <= _TITLE_LINES else [elided(title, size)]

    heads = [broken(*pair) for pair in zip(titles, columns, strict=True)]
    height = max(map(len, heads))
    padded = ([*[""] * (height - len(head)), *head] for head in heads)
    return _turned([[*head, *column] for head, column in zip(padded, columns, strict=True)])


def _settings_down(
    grid: Grid,
    settings: Sequence[Setting],
    outputs: Sequence[str],
    detail: Detail,
    *further: tuple[str, list[str]],
) -> Rows:
    heads = _turned([grid.levels(setting) for setting in settings])
    columns = [_column([grid.cells.get((o, s)) for s in settings], detail) for o in outputs]
    titles = [*grid.factors, *outputs, *(title for title, _ in further)]
    return _under_titles(titles, [*heads, *columns, *(column for _, column in further)])


def _settings_across(
    grid: Grid, settings: Sequence[Setting], outputs: Sequence[str], detail: Detail
) -> Rows:
    columns = [_column([grid.cells.get((o, s)) for o in outputs], detail) for s in settings]
    if len(grid.factors) == 1 and as_number(settings[0][0]) is not None:
        titles = [f"{grid.factors[0]}:", *(grid.levels(setting)[0] for setting in settings)]
        return _turned([[t, *c] for t, c in zip(titles, [outputs, *columns], strict=True)])
    return _under_titles(["", *map(grid.title, settings)], [outputs, *columns])


def _thinned(levels: Sequence[str], most: int, lead: Figure, factor: str) -> list[str]:
    """Evenly, but with those at which the lead output turns."""
    if len(levels) <= most:
        return list(levels)
    effect = next((own for own in lead.mains if own.factors == (factor,)), None)
    curve = effect.response if effect else None
    marks = [*curve.steepest, *curve.turn][: max(0, most - _FEWEST_LEVELS - 1)] if curve else []
    even = most - len(set(marks))
    kept = {levels[round(i * (len(levels) - 1) / (even - 1))] for i in range(even)} | {*marks}
    return [level for level in levels if level in kept]


def _is_numeric(levels: Sequence[str]) -> bool:
    return all(as_number(level) is not None for level in levels)


def _some_settings(grid: Grid, output: str, lead: Figure, most: int) -> tuple[list[Setting], str]:
    every = count(len(grid.settings), "setting")
    if len(grid.factors) == 1 and _is_numeric(levels := [own[0] for own in grid.settings]):
        kept = _thinned(levels, most, lead, grid.factors[0])
        return [(level,) for level in kept], f"{len(kept)} of the {every}:"
    cells = {s: cell for s in grid.settings if (cell := grid.cells.get((output, s)))}
    ranked = sorted(cells, key=lambda setting: cells[setting].number or 0)
    ends = ranked if len(ranked) <= most else [*ranked[: most - most // 2], *ranked[-(most // 2) :]]
    return ends, f"Of the {every}, those with the lowest and the highest {output}:"


def _of_a_grid(grid: Grid, output: str, lead: Figure, width: int, lines: int) -> Table | None:
    """One output with a factor across and the rest down. If little would show, by each factor."""
    found = (_pivot(grid, output, lead, place, width, lines) for place in range(len(grid.factors)))
    best = max(filter(None, found), key=lambda table: len(table.cells), default=None)
    if best and (len(grid.factors) == 2 or len(best.cells) >= _FEW_CELLS * len(grid.settings)):
        return best
    return _by_factor(output, lead, width, lines) or best


def _pivot(
    grid: Grid, output: str, lead: Figure, across: int, width: int, lines: int
) -> Table | None:
    factors = grid.factors
    every = [
        grid.names.in_order(key, {own[p] for own in grid.settings}) for p, key in enumerate(factors)
    ]
    sizes = [len(own) for own in every]
    sizes[across] = min(sizes[across], width // 5)
    down = [place for place in range(len(factors)) if place != across]
    if not _is_numeric(every[across]) and sizes[across] < len(every[across]):
        return None
    is_full = prod(map(len, every)) == sum((output, own) in grid.cells for own in grid.settings)
    while True:
        kept = [_thinned(every[p], sizes[p], lead, key) for p, key in enumerate(factors)]
        is_tall = prod(sizes[place] for place in down) > 4 * lines
        is_tall |= is_full and prod(len(kept[place]) for place in down) >= lines
        rows, cells = ([], []) if is_tall else _pivoted(grid, output, kept, across)
        if not is_tall and len(rows) <= lines and fits(rows, width):
            break
        places = down if is_tall or len(rows) > lines else [across]
        places = [p for p in places if sizes[p] > _FEWEST_LEVELS and _is_numeric(every[p])]
        if not places:
            return None
        widest = max(places, key=sizes.__getitem__)
        sizes[widest] = min(sizes[widest] - 1, 4 * lines)
    thinned = [key for key, own, size in zip(factors, every, sizes, strict=True) if size < len(own)]
    caption = f"{output}, with {factors[across]} across"
    caption += f", at some values of {listed(thinned)}:" if thinned else ":"
    return Table(rows, [output], cells, Detail.BARE, caption, not thinned)


def _pivoted(
    grid: Grid, output: str, kept: Sequence[Sequence[str]], across: int
) -> tuple[Rows, list[Cell]]:
    def without(parts: Sequence[str]) -> tuple[str, ...]:
        return (*parts[:across], *parts[across + 1 :])

    wanted = [set(levels) for levels in kept]
    lines: dict[tuple[str, ...], dict[str, Cell]] = {}
    for setting in grid.settings:
        is_kept = all(level in own for level, own in zip(setting, wanted, strict=True))
        if is_kept and (cell := grid.cells.get((output, setting))):
            lines.setdefault(without(grid.levels(setting)), {})[setting[across]] = cell
    key = grid.factors[across]
    rows = [[*without(grid.factors), *(grid.names.value(key, level) for level in kept[across])]]
    for head, own in lines.items():
        rows.append([*head, *(text_of(own.get(level), Detail.BARE) for level in kept[across])])
    return rows, [cell for own in lines.values() for cell in own.values()]


def _by_factor(output: str, lead: Figure, width: int, lines: int) -> Table | None:
    effects = [effect for effect in lead.mains if effect.means][:lines]
    for most in range(max((len(effect.levels) for effect in effects), default=0), 1, -1):
        rows = []
        for effect in effects:
            key, means = effect.factors[0], dict(zip(effect.levels, effect.means, strict=True))
            arm = effect.interval.half_width if effect.interval else None
            levels = _thinned(effect.levels, min(most, width // 8), lead, key)
            cells = [f"{lead.names.value(key, at)}: {figure(means[at], arm)}" for at in levels]
            rows.append([key, *cells, *[""] * (min(most, width // 8) - len(cells))])
        if fits(rows, width):
            caption = f"{output} at each factor's values, averaged over the others:"
            return Table(rows, [output], [], Detail.BARE, caption, is_whole=False)
    return None
