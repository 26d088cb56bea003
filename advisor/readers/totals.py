"""Formulas under a table, with no label to say so. Their values give them away."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from advisor.readers.table import Table, not_empty
from estimators.results import Array

MOST_SUMMARY_ROWS = 10
_SHEET_ROWS = 2**20
_DIGITS_KEPT = 1e-7  # a spreadsheet saves at least this share of a formula's result


def without_unlabelled_totals(table: Table) -> Table:
    numeric = [column.values for column in table.columns if column.numbers is not None]
    if MOST_SUMMARY_ROWS < len(table) <= _SHEET_ROWS:
        with np.errstate(all="ignore"):
            feet = {rows for values in numeric for rows in _feet_with_the_mean(values)}
            for rows in sorted(feet, reverse=True):
                if all(_are_formulas(values[-rows:], values[:-rows]) for values in numeric):
                    return _without_last(table, rows)
    return _without_total(table, numeric)


def _feet_with_the_mean(values: Array) -> Iterator[int]:
    """Each number of last rows that holds the mean of the rest, to more digits than chance does."""
    most = min(MOST_SUMMARY_ROWS, len(values) - MOST_SUMMARY_ROWS)
    filled = ~np.isnan(values[:-most])
    total, count = values[:-most].sum(where=filled), np.count_nonzero(filled)
    for rows in range(most, 0, -1):
        foot, above, mean = values[-rows:], values[:-rows], total / count
        found = foot[np.isclose(foot, mean, rtol=_DIGITS_KEPT, atol=0)]
        fresh = len(found) and found[0] not in above
        if fresh and np.nanstd(above) > _DIGITS_KEPT**0.5 * abs(mean):
            yield rows
        if not np.isnan(foot[0]):
            total, count = total + foot[0], count + 1


def _are_formulas(foot: Array, above: Array) -> bool:
    foot, above = foot[np.isfinite(foot)], above[np.isfinite(above)]
    if len(above) < 2:
        return True
    figures = [len(above), above.sum(), above.mean(), np.median(above), above.min(), above.max()]
    figures += [spread(ddof=lost) for spread in (above.std, above.var) for lost in (0, 1)]
    return bool(np.isclose(foot[:, None], figures, rtol=_DIGITS_KEPT, atol=0).any(axis=1).all())


def _without_total(table: Table, numeric: list[Array]) -> Table:
    """A last row that holds the sums of the rows above, or their means beside an empty cell."""
    filled_in = [values for values in numeric if np.isfinite(values[-1])]
    if len(table) < MOST_SUMMARY_ROWS or not filled_in:
        return table
    empty_above = [bool(np.isnan(values[:-1]).all()) for values in filled_in]
    if any(empty_above):  # half-widths beside the means
        return table if all(empty_above) else _without_last(table, 1)
    unlabelled = table.columns[0].label(len(table) - 1) in ("", "nan")

    def summarises(values: Array) -> bool:
        if not unlabelled and abs(values[-1]) <= np.abs(values[-1000:-1]).max():
            return False
        usable = np.isfinite(values[:-1])
        total, count = values[:-1].sum(where=usable), np.count_nonzero(usable)
        if not count:
            return False
        totals = [total, total / count] if unlabelled else [total]
        return bool(np.isclose(values[-1], totals, rtol=1e-3, atol=0).any())

    if all(map(summarises, filled_in)):
        return _without_last(table, 1)
    return table


def _without_last(table: Table, rows: int) -> Table:
    kept = table.keep(np.arange(len(table)) < len(table) - rows, "rows of totals")
    return replace(kept, columns=not_empty(kept.columns))
