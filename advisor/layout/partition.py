"""A division of a table's rows into groups, held as stretches so that long runs cost little."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from advisor.readers.table import Column, Mask, Table
from estimators.diagnostics.groups import dense
from estimators.results import Array, Indices

Rows = Indices | slice
_KNOWN: "WeakKeyDictionary[Column, Partition]" = WeakKeyDictionary()  # cutting asks again


def row_at(rows: Rows, index: int) -> int:
    return int(rows.start + index if isinstance(rows, slice) else rows[index])


def changes(column: Column) -> Mask:
    """Whether each row after the first differs from the one above. Two blanks are equal."""
    if column.text is not None:
        return column.text[1:].ne_missing(column.text[:-1]).to_numpy()
    values = column.values
    differs: Mask = values[1:] != values[:-1]
    blank = np.isnan(values)
    return differs & ~(blank[1:] & blank[:-1]) if blank.any() else differs


@dataclass(frozen=True, eq=False)
class Partition:
    starts: Indices  # the first row of each stretch
    codes: Indices  # each stretch's group
    rows: int

    @staticmethod
    def whole(rows: int) -> "Partition":
        return Partition(np.zeros(1, np.intp), np.zeros(1, np.intp), rows)

    @staticmethod
    def of_rows(rows: int) -> "Partition":
        return Partition(np.arange(rows), np.arange(rows), rows)

    @staticmethod
    def of(column: Column) -> "Partition":
        if column not in _KNOWN:
            starts = np.append(0, np.flatnonzero(changes(column)) + 1)
            _KNOWN[column] = Partition(starts, column.take(starts).codes(), len(column))
        return _KNOWN[column]

    @staticmethod
    def product(partitions: Iterable["Partition"], rows: int) -> "Partition":
        """A group for each combination, ordered by the first partition, then the second."""
        parts = [part for part in partitions if part.count > 1]
        if len(parts) <= 1:
            return parts[0] if parts else Partition.whole(rows)
        begins = np.zeros(rows, dtype=bool)
        for part in parts:
            begins[part.starts] = True
        starts = np.flatnonzero(begins)
        return Partition(starts, dense(*(part.at(starts) for part in parts)), rows)

    @staticmethod
    def by(table: Table, names: Iterable[str]) -> "Partition":
        return Partition.product((Partition.of(table[name]) for name in names), len(table))

    def __mul__(self, other: "Partition") -> "Partition":
        return Partition.product([self, other], self.rows)

    def determines(self, other: "Partition") -> bool:
        return self.count >= other.count and (self * other).count == self.count

    @cached_property
    def count(self) -> int:
        return int(self.codes.max()) + 1

    @cached_property
    def lengths(self) -> Indices:
        return np.diff(self.starts, append=self.rows)

    @cached_property
    def sizes(self) -> Indices:
        return np.bincount(self.codes, self.lengths).astype(np.intp)

    @cached_property
    def firsts(self) -> Indices:
        """The first row of each group."""
        firsts = np.zeros(self.count, np.intp)
        firsts[self.codes[::-1]] = self.starts[::-1]
        return firsts

    @property
    def is_key(self) -> bool:
        return self.count == self.rows

    @cached_property
    def evenness(self) -> float:
        """Its smallest group's size over its largest's."""
        return float(self.sizes.min() / self.sizes.max())

    @property
    def is_balanced(self) -> bool:
        return self.evenness == 1

    def at(self, rows: Indices) -> Indices:
        if 8 * len(rows) > self.rows:
            return np.repeat(self.codes, self.lengths)[rows]
        return self.codes[np.searchsorted(self.starts, rows, side="right") - 1]

    @cached_property
    def order(self) -> Indices | None:
        """The rows with each group together, or None if they are so already."""
        if len(self.starts) == self.count:
            return None
        small = self.codes.astype(np.uint16) if self.count <= 2**16 else self.codes  # radix sort
        stretches = np.argsort(small, kind="stable")
        if len(self.starts) == self.rows:
            return stretches
        lengths = self.lengths[stretches]
        shifts = self.starts[stretches] - (np.cumsum(lengths) - lengths)
        order: Indices = np.arange(self.rows) + np.repeat(shifts, lengths)
        return order

    def arranged(self, values: Array) -> Array:
        return values if self.order is None else values[self.order]

    @cached_property
    def offsets(self) -> Indices:
        """Where each group begins among the arranged values."""
        return self.firsts if self.order is None else np.cumsum(self.sizes) - self.sizes

    def reduced(self, operation: np.ufunc, values: Array) -> Array:
        """One result for each group."""
        placed = np.argsort(self.offsets)
        results = np.empty(self.count)
        results[placed] = operation.reduceat(self.arranged(values), self.offsets[placed])
        return results

    def __iter__(self) -> Iterator[Rows]:
        for offset, size in zip(self.offsets.tolist(), self.sizes.tolist(), strict=True):
            span = slice(offset, offset + size)
            yield span if self.order is None else self.order[span]
