"""Measures rows that may be no data: totals, and scratch work under a table."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from advisor.readers.joining import PART
from advisor.readers.table import Column, Mask, Table
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.layout.names import TOTAL
from knowledge.omissions import Foot


def feet(table: Table) -> Iterator[tuple[Foot, Mask]]:
    """Each stretch that a label, an empty line or a column's mean sets apart, the longest first."""
    count = len(table)
    columns = [column for column in table.columns if column.name != PART]
    labelled, among_numbers = _labelled(columns)
    gaps = [] if table.lines is None else (np.flatnonzero(np.diff(table.lines) > 1) + 1).tolist()
    edges = [*gaps, count] if len(gaps) <= T.MOST_SETTINGS else []
    last = range(max(1, count - T.MOST_SUMMARY_ROWS), count)
    stretches = {*pairwise(edges), *((start, count) for start in last)}
    with np.errstate(all="ignore"):
        for start, end in sorted(stretches, key=lambda own: (own[0], -own[1])):
            parted = start in gaps
            if parted or labelled[start] or _may_be_formulas(columns, start):
                top = max((gap for gap in gaps if gap <= start - T.SHORTEST_RUN), default=0)
                rows = np.zeros(count, dtype=bool)
                rows[start:end] = True
                fact = _measured(table, columns, top, start, end, labelled=bool(labelled[start]))
                own = {"labelled": bool(labelled[start]), "unnumbered": bool(among_numbers[start])}
                yield Foot(**fact, **own, parted=parted), rows
    if among_numbers.any():
        line, count = table.line(int(among_numbers.argmax())), int(among_numbers.sum())
        plain = dict.fromkeys(Foot.FIELDS.split(), 0)
        own = {"labelled": True, "unnumbered": True}
        yield Foot(**plain | own | {"line": line, "rows": count}), among_numbers


def _labelled(columns: list[Column]) -> tuple[Mask, Mask]:
    """The rows that begin with a word such as Total, and those where it stands for a number."""
    labelled, among_numbers = np.zeros((2, len(columns[0])), dtype=bool)
    for column in columns[:2]:
        if column.text is not None:
            foot = column.text.tail(T.MOST_SUMMARY_ROWS)
            above = column.text.head(-len(foot) or 1).head(T.SAMPLE).drop_nulls()
            fresh = foot.str.contains(TOTAL) & ~foot.is_in(above.implode()) & foot.is_unique()
            labelled[-len(foot) :] |= fresh.fill_null(False).to_numpy()
        elif column.written and column.blanks().any():
            words = column.cells().str.contains(TOTAL).fill_null(False).to_numpy() & column.blanks()
            among_numbers |= words & (words.mean() < T.MOST_SUBTOTALS or len(columns) == 1)
            labelled |= words
    return labelled, among_numbers


def _may_be_formulas(columns: list[Column], start: int) -> bool:
    """A quick look, which spares a long table the sums."""
    count = len(columns[0])
    if count <= T.SHEET_ROWS:
        return start >= T.MOST_SUMMARY_ROWS - 1
    return start == count - 1 and any(
        column.take(slice(-1, None)).blanks()[0] for column in columns
    )


def _measured(
    table: Table, columns: list[Column], top: int, start: int, end: int, *, labelled: bool
) -> dict[str, float]:
    """The rows from `start` to `end`, against those from `top` and against all above them."""
    numeric = [c.values for c in columns if c.numbers is not None]
    pairs = [(own[start:end], own[:start]) for own in numeric if np.isfinite(own[start:end]).any()]
    errors = [_errors(foot, above, labelled) for foot, above in pairs]
    if top:
        errors += [_errors(foot, above[top:], labelled) for foot, above in pairs]
    sample = slice(max(top, start - T.SAMPLE), start)
    full = [c for c in columns if not c.take(sample).blanks().any()]
    lacking = [float(column.take(slice(start, end)).blanks().mean()) > T.HALF for column in full]
    untitled = [
        c
        for c in columns
        if re.fullmatch(r"column \d+", c.name) and not c.take(slice(start, end)).blanks().all()
    ]
    titled = PART in table and table[PART].values[start] != table[PART].values[start - 1]
    words = [c.text.head(T.SAMPLE) for c in columns[:2] if c.text is not None]
    return {
        "line": table.line(start),
        "rows": end - start,
        "above": start,
        "nearest": min((error[0] for error in errors), default=1.0),
        "furthest": max((error[1] for error in errors[: len(pairs)]), default=1.0),
        "lacking": 1.0 if lacking[:1] == [True] else sum(lacking) / max(1, len(lacking)),
        "alone": sum(c.take(slice(start)).blanks().all() for c in untitled) / max(1, len(pairs)),
        "titled": bool(titled),
        "continued": not any(lacking) and any(_goes_on(c, start, end) for c in columns),
        "listing": any(own.n_unique() == len(own) for own in words),
    }


def _goes_on(column: Column, start: int, end: int) -> bool:
    """Whether it keeps counting, or keeps to the label above: formulas do neither."""
    if column.text is not None:
        own = column.text[start - 1 : end]
        return not own.null_count() and own.n_unique() == 1
    steps = np.diff(column.values[max(0, min(start, end - 3)) : end])
    return len(steps) > 1 and bool(np.all(steps == 1))


def _errors(foot: Array, above: Array, labelled: bool) -> tuple[float, float]:
    """Relative: of the cell nearest to the mean or the sum above, and of the one furthest from any
    usual formula. Unless it is labelled, a value that is among those above is no evidence."""
    foot, known = foot[np.isfinite(foot)], np.isfinite(above)
    above = above if known.all() else above[known]
    if len(above) < 2:
        return 1.0, 0.0

    def errors(cells: Array, figures: list[float]) -> Array:
        scale = np.maximum(np.abs(figures), np.finfo(float).tiny)
        found: Array = np.nan_to_num(np.abs(cells[:, None] - figures) / scale, nan=1.0).min(axis=1)
        return found

    total, foot = above.sum(), foot[: T.MOST_SUMMARY_ROWS]
    mean = total / len(above)
    if not labelled and errors(foot, [total, mean]).min(initial=1.0) > T.ROUNDED_FORMULA_ERROR:
        return 1.0, 1.0  # as nearly all are, which spares a long table the rest
    spread = above.std()
    # Values that hardly vary are all near their mean.
    telling = [total, mean] if labelled or spread > T.FORMULA_ERROR**0.5 * abs(mean) else [total]
    nearest = errors(foot if labelled else foot[~np.isin(foot, above)], telling).min(initial=1.0)
    if nearest > T.ROUNDED_FORMULA_ERROR and not np.isin(foot, [mean]).any():
        return float(nearest), 1.0
    figures = [mean, total, len(above), np.median(above), above.min(), above.max()]
    figures += [each(ddof=lost) for each in (above.std, above.var) for lost in (0, 1)]
    return float(nearest), min(1.0, float(errors(foot, figures).max()))
