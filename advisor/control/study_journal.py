"""An experiment's file. Its columns are the factors, `run`, what the model gave, and `seed`."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from advisor.control.design import Setting
from advisor.control.journal import Journal, Key
from advisor.control.rows import Rows, cells_line, saved_lines
from advisor.errors import InputError, ModelError
from advisor.readers.formats.saved_run import TIMED_OUT, Mark, Saved, labels_in


def runs_in(saved: Saved) -> dict[Key, tuple[str, Rows | None]]:
    """Each run's seed and rows. Of two attempts, the later counts."""
    cells = saved.cells
    try:
        place = saved.titles.index("run")
        ends = (np.flatnonzero(cells[:, -1].is_not_null().to_numpy()) + 1).tolist()
        lasts = cells.filter(cells[:, -1].is_not_null())
        numbers = lasts[:, place].cast(pl.Int64).fill_null(0).to_list()
    except (ValueError, pl.exceptions.PolarsError):
        raise InputError("this saved experiment has lost the numbers of its runs.") from None
    titles = tuple(saved.titles[place + 1 : -1])
    lines = cells[:, place + 1 : -1].write_csv(include_header=False).split("\n")
    found: dict[Key, tuple[str, Rows | None]] = {}
    for start, end, number, row in zip([0, *ends], ends, numbers, lasts.rows(), strict=False):
        rows = None if row[-1].endswith(TIMED_OUT) else Rows(titles, "\n".join(lines[start:end]))
        key = cells_line(labels_in(row[:place])), number - 1
        found[key] = row[-1].removesuffix(TIMED_OUT), rows
    return found


class StudyJournal(Journal):
    """Its design may depend on the seed in the file, so that is given afterwards."""

    def __init__(self, path: Path, source: str, seed: int | None, *, resume: bool = False) -> None:
        self._factors: list[str] = []
        self._form = "settings"
        self._places: dict[str, int] = {}
        super().__init__(path, source, seed, resume=resume)

    def _results_in(self, saved: Saved) -> dict[Key, tuple[str, Any]]:
        found = runs_in(saved)
        self._factors = saved.titles[: saved.titles.index("run")]
        self._form = saved.mark.form if saved.mark else self._form
        return found

    def of_design(self, settings: Sequence[Setting], form: str) -> None:
        """Settings may be added on resuming, but none dropped."""
        places = {key: place for place, key in enumerate(dict.fromkeys(s.key for s in settings))}
        strangers = [label for label, _ in self._entries if label not in places]
        if self._entries and (strangers or form != self._form):
            raise InputError(
                f"{self.path} holds runs of another design. Give its settings too, and the same "
                "kind of question, or another file."
            )
        self._factors, self._form, self._places = list(settings[0].labels), form, places

    def _in_order(self) -> list[Key]:
        if self._form == "drawn":
            return sorted(self._entries, key=lambda key: key[1])
        for label, _ in self._entries:
            self._places.setdefault(label, len(self._places))
        return sorted(self._entries, key=lambda key: (self._places[key[0]], key[1]))

    def _shape(self) -> tuple[list[str], Mark] | None:
        """That of the first result, which the model gives in one order of columns."""
        first = next((rows for _, rows in self._entries.values() if rows), None)
        mark = Mark(self.source, self._form, str(self.seed))
        return first and ([*self._factors, "run", *first.titles, "seed"], mark)

    def _rows(self, key: Key, titles: list[str]) -> str:
        (seed, rows), given = self._entries[key], tuple(titles[len(self._factors) + 1 : -1])
        with suppress(ModelError):  # which ends the experiment when that run is used
            return saved_lines(key, seed, rows and rows.under(given, ""), len(given))
        return ""
