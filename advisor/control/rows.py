"""What one run of an experiment gave, as the lines that it has in the saved file."""

import csv
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import polars as pl

from advisor.control.appending import csv_line
from advisor.control.replications import as_result
from advisor.errors import InputError, ModelError, listed
from advisor.readers.arrays import as_record, is_one_table, is_table
from advisor.readers.formats.saved_run import TIMED_OUT, UNNAMED, inert
from advisor.readers.frames import as_polars, flattened
from advisor.study.questions import amount
from knowledge.layout.names import hint


@dataclass(frozen=True)
class Rows:
    """`text` is CSV under the `titles`, with no line break in a cell or at its end."""

    titles: tuple[str, ...]
    text: str

    def under(self, titles: tuple[str, ...], whose: str) -> "Rows":
        """With its columns in that order."""
        if titles == self.titles:
            return self
        if set(titles) != set(self.titles):
            raise ModelError(
                f"{whose} gave {listed(self.titles)}, but the first gave {listed(titles)}. Every "
                "one must give the same outputs"
            )
        places = list(map(self.titles.index, titles))
        rows = csv.reader(self.text.split("\n"))
        return Rows(titles, "".join(csv_line([row[p] for p in places]) for row in rows)[:-1])


def saved_lines(key: tuple[str, int], seed: str, rows: Rows | None, columns: int) -> str:
    """The seed stands on the last line, so that a torn run is known."""
    opening = f"{key[0]},{key[1] + 1},"
    if rows is None:
        return f"{opening}{',' * columns}{seed}{TIMED_OUT}\n"
    return opening + rows.text.replace("\n", f",\n{opening}") + f",{seed}\n"


def _cell(value: Any) -> str:
    if isinstance(value, bool | np.bool_ | int | np.integer):
        return str(int(value))
    if isinstance(value, Real):
        return "" if math.isnan(value) else repr(float(value))
    text = "" if value is None else str(value)
    return text.strip() if amount(text) is not None else inert(text)


def cells_line(values: Iterable[Any]) -> str:
    cells = list(map(_cell, values))
    return csv_line(cells)[:-1] if cells != [""] else ""


def rows_of(returned: Any, setting: Mapping[str, Any]) -> Rows:
    """Of a number, a series, a mapping of either, a data frame, or a list of records.

    What only repeats the setting, the seed or the run's number is passed over.
    """
    columns = {}
    for title, cells in columns_of(returned).items():
        name = " ".join(str(title).split())
        factor = next((own for own in setting if own.casefold() == name.casefold()), None)
        if factor is not None and not _repeats(cells, setting[factor]):
            raise InputError(f"The model gives {name}, which is a factor too. Rename one of them.")
        if factor is None and hint(name) not in ("run", "seed"):
            columns[name] = cells
    lengths = [len(cells) for cells in columns.values() if _is_series(cells)]
    if not columns or max(lengths, default=1) == 0:
        raise InputError(
            "The model returned no values. If a run may log nothing, return its results as a "
            "mapping, with None for any that it lacks."
        )
    if max(lengths, default=1) == 1:
        row = (next(iter(own), None) if _is_series(own) else own for own in columns.values())
        return Rows(tuple(columns), cells_line(row))
    padded = {str(n): _column(own, max(lengths)) for n, own in enumerate(columns.values())}
    return Rows(tuple(columns), pl.DataFrame(padded).write_csv(include_header=False)[:-1])


def _is_series(cells: Any) -> bool:
    return isinstance(cells, Sequence | pl.Series) != isinstance(cells, str) or np.ndim(cells) > 0


def _repeats(cells: Any, level: Any) -> bool:
    def same(cell: Any) -> bool:
        number = amount(str(cell))
        return bool(number is None or not isinstance(level, Real) or number == level)

    return all(map(same, set(cells) if _is_series(cells) else [cells]))


def columns_of(returned: Any) -> Mapping[Any, Any]:
    if returned is None:
        raise InputError("The model returned None. Make it return its results.")
    index = getattr(returned, "index", None)
    if hasattr(returned, "to_frame") and index is not None and not is_one_table(returned):
        if all(isinstance(label, str) for label in index):  # a row of a pandas frame
            return dict(returned.items())
        if is_table(returned):
            returned = returned.to_frame(returned.name or UNNAMED)
    if hasattr(returned, "columns"):
        return as_polars(returned).to_dict()
    if is_one_table(returned):
        records = [dict(flattened(as_record(own) or {})) for own in returned]
        names = dict.fromkeys(name for record in records for name in record)
        return {name: [record.get(name) for record in records] for name in names}
    record = dict(returned) if isinstance(returned, Mapping) else as_record(returned)
    return {UNNAMED: as_result(returned)} if record is None else dict(flattened(record))


def _column(cells: Any, length: int) -> pl.Series:
    """A run's own result is repeated on each row, and a shorter series ends in blanks."""
    if not _is_series(cells):
        return pl.repeat(_cell(cells) or None, length, dtype=pl.String, eager=True)
    if isinstance(cells, pl.Series) and cells.dtype == pl.Duration:
        cells = cells.dt.total_microseconds() / 1e6
    values = np.asarray(cells) if not isinstance(cells, Sequence) else None
    if values is not None and values.ndim > 1:
        raise InputError("An output of the model has several dimensions. Give each a name.")
    if values is not None and values.dtype.kind in "iuf":
        column = pl.Series(values, nan_to_null=True)
    else:
        column = pl.Series([_cell(cell) or None for cell in cells], dtype=pl.String)
    return column.extend_constant(None, length - len(column))
