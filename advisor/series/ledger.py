"""Finds, among the rows that a table has set aside, those that each result would have had."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from advisor.errors import InputError
from advisor.layout.partition import Partition
from advisor.readers.aside import Aside
from advisor.readers.spelling import as_names
from advisor.readers.table import Piece, Table
from advisor.series.account import entry, plain_mean
from advisor.series.formulas import evaluated
from knowledge.omissions import EMPTY_CELLS
from reports.record.layout import Layout, RowsLeftOut

Labels = tuple[str | None, ...]  # a value of each setting, or None where a row has none of them
Sums = dict[Labels, tuple[int, float]]  # the count and the sum of an output's values


class Ledger:
    """The rows that were set aside, by the setting that each would have belonged to."""

    def __init__(self, table: Table, layout: Layout) -> None:
        self.table, self.settings = table, layout.key.settings
        self.asides = [aside for aside in table.asides if aside.columns]
        self._sums: dict[tuple[Aside, str], tuple[Sums, list[Labels]]] = {}

    def left_out(self, pieces: Sequence[Piece]) -> tuple[RowsLeftOut, ...]:
        """For the pieces of one result."""
        first, found = pieces[0], list(self._of_rules(pieces)) if self.asides else []
        blanked = {aside.reason for aside in self.asides if aside.only == first.measure}
        empty = sum(p.skipped for p in pieces) - sum(e.rows for e in found if e.reason in blanked)
        return (*found, *([RowsLeftOut(*EMPTY_CELLS, empty)] if empty > 0 else []))

    def _of_rules(self, pieces: Sequence[Piece]) -> Iterator[RowsLeftOut]:
        first = pieces[0]
        own = tuple(first.setting[name] for name in self.settings)
        tallies: dict[tuple[str, str], tuple[Aside, int, float]] = {}
        concerned = ("", first.measure, self.table.roles.completed)
        for aside in (aside for aside in self.asides if aside.only in concerned):
            sums, loose = self._by_setting(aside, first.measure)
            for labels in (own, *loose):
                if labels in sums and all(a in (None, b) for a, b in zip(labels, own, strict=True)):
                    known, count, total = tallies.get((aside.rule, aside.reason), (aside, 0, 0.0))
                    known = replace(
                        known, missing=tuple(dict.fromkeys(known.missing + aside.missing))
                    )
                    more, extra = sums[labels]
                    tallies[aside.rule, aside.reason] = known, count + more, total + extra
        for aside, count, total in tallies.values():
            used = sum(piece.rows - piece.skipped for piece in pieces)
            plain = first.denominators is None and any(len(piece.values) for piece in pieces)
            mean = plain_mean([piece.values for piece in pieces]) if plain else None
            yield entry(aside, count, total, used, mean)

    def _by_setting(self, aside: Aside, output: str) -> tuple[Sums, list[Labels]]:
        """Of these rows, with the labels that are of no one setting."""
        if (aside, output) not in self._sums:
            sums = self._summed(aside, output)
            self._sums[aside, output] = sums, [labels for labels in sums if None in labels]
        return self._sums[aside, output]

    def _summed(self, aside: Aside, output: str) -> Sums:
        rows = Table(aside.columns, "")
        try:
            values = evaluated(rows, output).values
        except InputError:  # a derived measure, or a column that these rows lack
            return {}
        names = {name: as_names(rows[name]) for name in self.settings if name in rows}
        groups = Partition.product(map(Partition.of, names.values()), len(rows))
        usable = np.isfinite(values)
        sums: Sums = {}
        with np.errstate(over="ignore"):
            totals = groups.reduced(np.add, np.where(usable, values, 0))
        counts = groups.reduced(np.add, usable.astype(np.float64))
        for first, count, total in zip(groups.firsts.tolist(), counts, totals, strict=True):
            given = {name: column.label(first) for name, column in names.items()}
            labels = tuple(self._as_known(n, given.get(n, ""), aside) for n in self.settings)
            before = sums.get(labels, (0, 0.0))
            sums[labels] = before[0] + int(count), before[1] + float(total)
        return {labels: own for labels, own in sums.items() if own[0]}

    def _as_known(self, setting: str, label: str, aside: Aside) -> str | None:
        """A row of totals is of no one setting, so it is tried with each."""
        unknown = label if aside.by_user and label else None
        return self._known[setting].get(label.removesuffix(".0"), unknown)

    @cached_property
    def _known(self) -> dict[str, dict[str, str]]:
        """Each setting's labels, by their spelling without a final ".0"."""
        known = {}
        for name in self.settings:
            column = self.table[name]
            labels = column.words or column.labels(Partition.of(column).firsts)
            known[name] = {label.removesuffix(".0"): label for label in reversed(labels)}
        return known
