"""Labels with empty cells."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from advisor.layout.draft import LABELS, Draft


def fill_labels(draft: Draft, stated: Mapping[str, str]) -> None:
    """A label written once for a block of rows holds for them all. A few gaps are a footer."""
    table = draft.table
    runs = {*draft.run_labels(), *(name for name, role in stated.items() if role == "run")}
    worded = [p.name for p in draft.free() if p.text and p.named != "happening"]
    for name in (*draft.having(*LABELS), *worded):
        blank = table[name].blanks()
        if 2 * np.count_nonzero(blank) >= len(blank) and not blank[0]:
            above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
            filled = table[name].take(above)
            columns = (filled if column.name == name else column for column in table.columns)
            table = replace(table, columns=tuple(columns))
        elif name in runs and draft.profiles[name].named != "seed" and not blank.all():
            table = table.keep(~blank, "rows with no run number")
    if table is not draft.table:
        draft.replace_table(table)


def drop_unlabelled(draft: Draft) -> None:
    """Empty cells are a label's value in their own right, unless far rarer than any other."""
    for name in draft.having(*LABELS):
        blank = draft.table[name].blanks()
        if blank.any() and not blank.all():
            own = draft.profiles[name].partition
            if 2 * blank.sum() < own.sizes[~blank[own.firsts]].min():
                draft.replace_table(draft.table.keep(~blank, f"rows with no {name}"))
