"""Data frames and arrays, which arrive already typed, as a Table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
import polars as pl

from advisor.errors import InputError, listed
from advisor.readers.arrays import as_numbers, require_finite
from advisor.readers.cells import Spelling, named, typed
from advisor.readers.table import Roles, Table, not_empty
from reports.record.options import ReadOptions


def from_polars(frame: pl.DataFrame, layout: str, options: ReadOptions) -> Table:
    columns = []
    for series in frame.get_columns():
        column, kind = named(series.name), series.dtype
        if kind == pl.Boolean:
            columns.append(replace(column, text=series.cast(pl.String).str.to_titlecase()))
        elif kind.is_numeric():
            columns.append(replace(column, numbers=series.cast(pl.Float64).to_numpy()))
        elif kind in (pl.Date, pl.Datetime, pl.Duration):
            seconds = as_numbers(series.to_numpy(), series.name)
            columns.append(replace(column, numbers=seconds, unit="s", dated=kind != pl.Duration))
        elif kind in (pl.String, pl.Categorical, pl.Enum, pl.Time):
            columns.append(replace(column, text=series.cast(pl.String)))
    found = typed(columns, Spelling(options.decimal, options.dates))
    usable = not_empty(found)
    if frame.is_empty() or not any(column.numbers is not None for column in usable):
        raise InputError("no numbers were found. Check that this is the simulation's output.")
    return Table(usable, layout)


def from_records(records: Sequence[Mapping[Any, Any]], layout: str, options: ReadOptions) -> Table:
    """A row for each record. The fields of a nested one are called as in `config.beds`."""
    flat = [dict(flattened(record)) for record in records]
    columns, several = {}, []
    for name in dict.fromkeys(name for record in flat for name in record):
        cells = [record.get(name) for record in flat]
        kinds = set(map(type, cells)) - {type(None)}
        if all(issubclass(kind, Real | np.bool_) for kind in kinds):
            columns[name] = pl.Series(np.array(cells, dtype=np.float64))
        elif any(issubclass(kind, list | np.ndarray) for kind in kinds):
            several.append(name)
        else:
            columns[name] = _as_text(cells, [cell is None for cell in cells])
    notes = (f"Not analysed, since a cell holds a list: {listed(several)}.",) if several else ()
    return replace(from_polars(pl.DataFrame(columns), layout, options), notes=notes)


def flattened(record: Mapping[Any, Any], within: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{within}{name}.")
        else:
            yield f"{within}{name}", value


def as_table(frame: Any, options: ReadOptions) -> Table:
    """A pandas index counts as columns."""
    if hasattr(frame, "columns") or isinstance(frame, dict):
        return from_polars(as_polars(frame), "data frame", options)
    name = frame.name if isinstance(frame.name, str) and frame.name else "output"
    require_finite(as_numbers(frame, "data"), "the data")
    table = from_polars(as_polars(frame.to_frame(name)), "series with its index", options)
    return replace(table, roles=Roles(outputs=(table.columns[-1].name,)))


def as_polars(frame: Any) -> pl.DataFrame:
    """From pandas column by column, which needs no pyarrow."""
    if isinstance(frame, pl.DataFrame):
        return frame
    if isinstance(frame, dict):
        try:
            return pl.DataFrame({str(name): values for name, values in frame.items()}, strict=False)
        except (TypeError, ValueError, pl.exceptions.PolarsError):
            raise InputError(
                "With a 'time' among them, the entries must be columns of one length."
            ) from None
    if list(frame.index.names) != [None] or frame.index.dtype.kind == "M":
        frame = frame.reset_index(allow_duplicates=True)
    columns = {}
    for title, series in frame.items():
        values = series.to_numpy()
        plain = values.dtype.kind in "biufmM"
        name = " ".join(map(str, title)).strip() if isinstance(title, tuple) else str(title)
        columns[name] = values if plain else _as_text(values, series.isna().to_numpy())
    return pl.DataFrame(columns)


def _as_text(values: Any, absent: Any) -> pl.Series:
    cells = [None if gap else str(value) for value, gap in zip(values, absent, strict=True)]
    return pl.Series(cells, dtype=pl.String)
