"""Leaves rows out of a table. They become its asides, from which the account is made."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from advisor.errors import InputError
from advisor.layout import durations, feet
from advisor.layout.draft import LABELS, Draft
from advisor.layout.judge import Judge
from advisor.readers.aside import Aside
from advisor.readers.table import Mask, Table, not_empty
from knowledge.omissions import Unlabelled
from knowledge.vocabulary import SECONDS
from reports.record.options import NONE


class Omissions(Judge):
    """The suspects in a table: its foot, rows with no label, and values that are marks."""

    def of_feet(self, table: Table) -> Table:
        """Without the lines given as missing, and any totals. One may lay bare another."""
        if spans := self.options.missing_lines(table.file):
            lines = table.lines_of(np.arange(len(table)))
            rows = np.logical_or.reduce(
                [(first <= lines) & (lines <= last) for first, last in spans]
            )
            if rows.all():
                raise InputError("every line is given as missing. Check --missing.")
            table = _without(table, rows, Aside("the lines given as missing", by_user=True))
        while not table.roles.outputs:
            judged = ((self.judged(fact)[0], rows) for fact, rows in feet.feet(table))
            aside, rows = next(((a, rows) for a, rows in judged if a), (None, None))
            if aside is None or rows is None:
                break
            table = _without(table, rows, aside)
        return replace(table, columns=not_empty(table.columns)) if table.asides else table

    def of_blank_labels(self, draft: Draft) -> None:
        """An empty cell may be a label's value in its own right, or mark a row that is no data."""
        for name in draft.having(*LABELS):
            profile = draft.profiles[name]
            blank = profile.column.blanks()
            if blank.any() and not blank.all() and not profile.word_share:
                own = profile.partition
                fact = Unlabelled(
                    name=name,
                    run=name in draft.run_labels() and profile.named != "seed",
                    count=int(blank.sum()),
                    rarest=int(own.sizes[~blank[own.firsts]].min(initial=draft.rows)),
                )
                if aside := self.judged(fact)[0]:
                    draft.replace_table(_without(draft.table, blank, aside))

    def of_values(self, draft: Draft) -> None:
        """Cells that are no measurements become empty, so that the unfinished are still noticed."""
        measure = next(iter(draft.profiled("measure")), None)
        level = (self.options.kind or draft.table.roles.kind) == "level"
        for column in (draft.table[name] for name in draft.having("output")):
            numbers, table = column.values, draft.table
            asides = list(table.asides)
            found = None if NONE in self.options.missing else durations.backwards(draft, column)
            aside, how = self.judged(found[0]) if found else (None, "")
            if found and (aside or how == "add-a-day"):
                if aside:
                    asides.append(table.aside(found[1], replace(aside, only=column.name)))
                numbers = np.where(found[1], np.nan if aside else numbers + SECONDS["d"], numbers)
                column = replace(column, remark=str(self.trace[-1]))
            elif how:
                self.doubts.append((column.name, None, self.trace[-1]))
            for rows in measure.partition if measure else [slice(0, draft.rows)]:
                label = measure.names.take(rows).label(0) if measure else column.name
                marks = self.marks(label, numbers[rows], column.name, table.roles.no_data, level)
                for value, aside in marks if column.denominators is None else ():
                    marked = np.zeros(draft.rows, dtype=bool)
                    marked[rows] = numbers[rows] == value
                    asides.append(table.aside(marked, replace(aside, only=column.name)))
                    numbers = np.where(marked, np.nan, numbers)
            if numbers is not column.values:
                mended = table.replacing(replace(column, numbers=numbers, written=None))
                draft.replace_table(replace(mended, asides=tuple(asides)))


def _without(table: Table, rows: Mask, aside: Aside) -> Table:
    """A guess comes with its lines, as --missing takes them."""
    places = np.flatnonzero(rows).tolist() if aside.guessed else []
    files, lines = [table.file_of(row) for row in places], table.lines_of(np.array(places, np.intp))
    breaks = [
        i
        for i in range(1, len(places))
        if (places[i] - 1, files[i]) != (places[i - 1], files[i - 1])
    ]
    spans = pairwise([0, *breaks, len(places)] if places else [])
    missing = tuple(f"{files[start]}:{lines[start]}-{lines[end - 1]}" for start, end in spans)
    return table.keep(~rows, replace(aside, missing=missing))
