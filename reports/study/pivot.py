"""A grid of many settings in few lines: bare figures, with no intervals."""

from collections.abc import Iterator

from reports.figures import figure
from reports.study.grid import Cell, Grid
from reports.terminal import fits, table, wrapped

_DOUBTED = "~"
LEGEND = f"{_DOUBTED} marks a figure that is of one run, rough, or no long-run value."


def pivots(grid: Grid, width: int, most_lines: int) -> Iterator[str]:
    """For as many of the first outputs as fit in that many lines."""
    for output in grid.outputs if len(grid.factors) > 1 else ():
        every = {name: _rows(grid, output, place) for place, name in enumerate(grid.factors)}
        fitting = [name for name, rows in every.items() if fits(rows, width)]
        across = min(fitting, key=lambda name: len(every[name]), default="")
        if not across or (most_lines := most_lines - len(every[across]) - 2) < 0:
            return
        down = " and ".join(name for name in grid.factors if name != across)
        title = wrapped([f"{output}, with {down} down and {across} across:"], width)
        yield f"{title}\n{table(every[across], width)}"


def bare_rows(grid: Grid) -> list[list[str]]:
    """A row for each setting, and a column for each output."""
    lines = (
        [grid.title(s), *(_bare(grid.cells.get((o, s))) for o in grid.outputs)]
        for s in grid.settings
    )
    return [["", *grid.outputs], *lines]


def _bare(cell: Cell | None) -> str:
    if cell is None or cell.number is None:
        return "–"
    is_sure = cell.verdict in ("reliable", "constant") and not cell.stands_in
    return f"{'' if is_sure else _DOUBTED}{figure(float(f'{cell.number:.3g}'))}"


def _rows(grid: Grid, output: str, across: int) -> list[list[str]]:
    def without(parts: tuple[str, ...]) -> tuple[str, ...]:
        return (*parts[:across], *parts[across + 1 :])

    levels = list(dict.fromkeys(setting[across] for setting in grid.settings))
    lines: dict[tuple[str, ...], dict[str, str]] = {}
    for setting in grid.settings:
        own = lines.setdefault(without(setting), {})
        own[setting[across]] = _bare(grid.cells.get((output, setting)))
    titles = [*[""] * (len(grid.factors) - 1), *levels]
    return [titles, *([*head, *(own.get(v, "–") for v in levels)] for head, own in lines.items())]
