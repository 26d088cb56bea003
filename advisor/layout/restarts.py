"""Finds where a clock or a counter starts again."""

import numpy as np

from advisor.layout.draft import LABELS, SETTINGS, Draft
from advisor.layout.partition import Partition
from advisor.readers.table import Column, Mask
from estimators.results import Array, Indices
from knowledge import thresholds as T


def falls_far(values: Array) -> Indices:
    """The rows at which the values fall more than half way back to the least of them."""
    falls = np.flatnonzero(values[1:] < values[:-1]) + 1
    if not len(falls):
        return falls
    least = np.nanmin(values) / 2
    return falls[values[falls] / 2 - least <= (values[falls - 1] / 2 - least) / 2]


def ever_falls(values: Array, cells: Partition) -> bool:
    arranged = cells.arranged(values)
    falls = np.flatnonzero(arranged[1:] < arranged[:-1]) + 1
    return len(falls) > cells.count or not np.isin(falls, cells.offsets).all()


def fresh_starts(values: Array, inside: Mask) -> Indices | None:
    """The rows at which it starts again, if it only ever falls in order to start again.

    `inside` is whether each row after the first is in the same cell as the one above.
    """
    falls = np.flatnonzero((values[1:] < values[:-1]) & inside) + 1
    if not 0 < len(falls) <= len(values) / T.SHORTEST_RUN:
        return None
    edges = np.union1d(np.append(falls, [0, len(values)]), np.flatnonzero(~inside) + 1)
    at = np.searchsorted(edges, falls)
    above = values / 2 - np.nanmin(values) / 2
    before, after, began = above[falls - 1], above[edges[at + 1] - 1], above[edges[at - 1]]
    clean = (above[falls] <= np.minimum(before, after) / 2) & (began <= before / 2)
    # A try that was abandoned after a few rows never rose, and must not hide the others.
    abandoned = np.minimum(edges[at + 1] - falls, falls - edges[at - 1]) < T.SHORTEST_RUN
    return falls if np.all(clean | abandoned) and np.mean(clean) >= T.HALF else None


def rough_starts(values: Array, inside: Mask) -> Indices | None:
    """The same for times that are only roughly in order: several late rows, then several early."""
    width = T.SHORTEST_RUN
    if len(values) < 2 * T.FEWEST_VALUES or not np.isfinite(values).any():
        return None
    early, late = np.nanquantile(values / 2, [1 - T.IN_ORDER, T.IN_ORDER])
    falls = np.flatnonzero((values[:-1] / 2 - values[1:] / 2 > (late - early) / 2) & inside) + 1
    falls = falls[(falls >= width) & (falls <= len(values) - width)]
    before, after = (values[falls[:, None] + np.arange(width) - each] / 2 for each in (width, 0))
    middle = (early + late) / 2
    falls = falls[(before.min(axis=1) > middle) & (after.max(axis=1) < middle)]
    edges = np.union1d(np.append(falls, [0, len(values)]), np.flatnonzero(~inside) + 1)
    # Runs are of like length. A short list at the end is of those who never finished.
    sizes = np.diff(edges)
    if not len(falls) or sizes.min() < max(T.FEWEST_VALUES, T.ROUGHLY_EVEN * sizes.max()):
        return None
    rises = (
        np.nanmedian(own[-width:]) - np.nanmedian(own[:width])
        for own in np.split(values / 2, edges[1:-1])
    )
    return falls if all(rise > (late - early) / 2 for rise in rises) else None


def blocks(
    values: Array, cells: Partition, *, counting: bool = False, rough: bool = False
) -> Array | None:
    """For each row, how many times the values have started within its cell.

    Where they are `counting` off the rows, one that is repeated is a new start too.
    """
    inside, arranged = np.ones(cells.rows, dtype=bool), cells.arranged(values)
    inside[cells.offsets] = False
    falls = (rough_starts if rough else fresh_starts)(arranged, inside[1:])
    if falls is None:
        return None
    if counting and np.mean(arranged[1:] == arranged[:-1]) < 1 - T.IN_ORDER:
        falls = np.flatnonzero((arranged[1:] <= arranged[:-1]) & inside[1:]) + 1
    passed = np.searchsorted(falls, np.arange(cells.rows), side="right")
    numbers = (passed - np.maximum.accumulate(np.where(inside, 0, passed)) + 1).astype(np.float64)
    if cells.order is not None:
        numbers[cells.order] = numbers.copy()
    return numbers


def find(draft: Draft, *, wanted: bool = False) -> tuple[str, str, Array] | None:
    """The column that starts again within the cells, its role, and the blocks that it makes.

    If the user says that there are blocks, they are `wanted`, and any column may show them.
    """
    cells, clock = draft.by(draft.having(*LABELS, "agent")), draft.first("clock", "counter")
    if draft.is_keyed:
        return _of_runs(draft)
    if clock and not ever_falls(clock.column.values, cells):
        return None
    roles = ("clock", "counter", *(["time"] if clock else []), "entity", "index")
    rulers = [(name, role) for role in roles for name in draft.having(role)]
    others = [
        *(p.name for p in draft.free()),
        *draft.having("output", "spare", "ignored", "running"),
    ]
    others = others if clock or wanted else []
    for name, role in (*rulers, *((name, "") for name in others[: T.MOST_OUTPUTS_TRIED])):
        column = draft.table[name]
        found = None if column.numbers is None else blocks(column.values, cells)
        if found is not None and (role or not clock or _falls_with(clock.column, found, cells)):
            return name, role or "time", found
    return _of_rough_times(draft, cells) if clock else _of_runs(draft)


def _of_rough_times(draft: Draft, cells: Partition) -> tuple[str, str, Array] | None:
    """A log is written in the order of one of its times, and that one shows the most starts."""
    found = [
        (name, draft.roles[name], numbers)
        for name in draft.having("clock", "time")
        if (numbers := blocks(draft.table[name].values, cells, rough=True)) is not None
    ]
    return max(found, key=lambda each: each[2].max(), default=None)


def _falls_with(clock: Column, numbers: Array, cells: Partition) -> bool:
    """Times that are only roughly in order start again where another column does."""
    starts = np.flatnonzero(np.diff(cells.arranged(numbers)) > 0) + 1
    return bool(np.isin(starts, falls_far(cells.arranged(clock.values))).mean() > T.HALF)


def _of_runs(draft: Draft) -> tuple[str, str, Array] | None:
    """Run numbers that start again, with no label to say why."""
    runs = draft.run_labels()
    rest = [name for name in draft.having(*SETTINGS, "label") if name not in runs]
    for name in (name for name in runs if not draft.profiles[name].text):
        found = blocks(draft.table[name].values, draft.by(rest), counting=True)
        # Seeds may fall without ever repeating.
        if found is not None and not draft.by([*rest, name]).determines(
            Partition.of(Column("", found))
        ):
            return name, "run", found
    return None
