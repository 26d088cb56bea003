"""Finds where the runs of a log begin, and what is constant within each."""

from collections.abc import Iterator

import numpy as np

from advisor.layout.draft import LABELS, Draft
from advisor.layout.partition import changes
from advisor.layout.restarts import falls_far
from advisor.readers.table import Column
from knowledge import thresholds as T
from knowledge.layout import facts


class Seams:
    """The rows at which a run of a log begins: a cell does, or a clock or counter starts again."""

    def __init__(self, draft: Draft) -> None:
        self.draft, cells = draft, draft.cells
        interleaved = len(cells.starts) * T.SHORTEST_RUN > draft.rows
        self.order = cells.order if interleaved and not draft.is_keyed else None
        self.starts = np.zeros(draft.rows, dtype=bool)
        self.starts[cells.offsets if interleaved else cells.starts] = True
        # Each agent starts the clock again, and that is no new run.
        rulers = [] if draft.having("agent") else ["clock", "counter", "entity", "index"]
        # Nor is it one when the agents are listed again at the next step.
        labels = draft.having(*LABELS)
        times = (p for p in draft.free() if p.named in ("clock", "tick", "calendar") and p.repeats)
        if draft.run_labels() and any(not draft.fix(labels, profile) for profile in times):
            rulers = [role for role in rulers if role != "entity"]
        for profile in filter(None, map(draft.first, rulers)):
            values = profile.column.values
            falls = falls_far(values if self.order is None else values[self.order])
            if len(falls) * T.SHORTEST_RUN <= draft.rows:
                self.starts[falls] = True
        self.count = int(np.count_nonzero(self.starts))

    def steady(self) -> Iterator[facts.Changes]:
        """For each column that changes only at the seams."""
        if 1 < self.count <= self.draft.rows / T.SHORTEST_RUN:
            for profile in self.draft.varying():
                if profile.repeats and self._hold_every_change(profile.names):
                    yield facts.Changes(name=profile.name, runs=self.count)

    def _hold_every_change(self, column: Column) -> bool:
        for rows in (T.SAMPLE, len(self.starts)):  # most columns fail within the first rows
            taken = column.take(slice(rows) if self.order is None else self.order[:rows])
            if not np.any(changes(taken) & ~self.starts[1:rows]):
                continue
            filled = np.flatnonzero(~taken.blanks())  # a lost cell must not hide a setting
            if not len(taken) <= 2 * len(filled) < 2 * len(taken):
                return False
            inside = np.diff(np.cumsum(self.starts)[filled]) == 0
            if np.any(changes(taken.take(filled)) & inside):
                return False
        return True

    def run_table(self) -> Draft:
        """A row for each run, with what is constant within it: a log, made a table of results."""
        draft, firsts = self.draft, np.flatnonzero(self.starts)
        firsts = firsts if self.order is None else np.sort(self.order[firsts])
        for name in draft.having("measure"):  # a run of a long table is there once for each
            measures = draft.profiles[name].partition.at(firsts)
            firsts = firsts[measures == measures[0]]
        return draft.at(firsts, {*draft.having(*LABELS), *draft.those(facts.Steady)})
