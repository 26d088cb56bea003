"""Parquet and NumPy arrays."""

import io
import warnings
from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.frames import from_polars
from advisor.readers.source import MOST_VALUES, Source, too_large
from advisor.readers.table import Contents, Piece, Table
from estimators.results import Array
from reports.record.options import ReadOptions


def _damaged(what: str) -> InputError:
    return InputError(f"this {what} is cut short or damaged. Export it again, or as CSV.")


def read_parquet(source: Source, options: ReadOptions) -> Table | None:
    if not source.data.startswith(b"PAR1"):
        return None
    try:
        scan = pl.scan_parquet(io.BytesIO(source.data))
        if scan.select(pl.len()).collect().item() * len(scan.collect_schema()) > MOST_VALUES:
            raise too_large("the table")
        frame = scan.collect()
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise _damaged("Parquet file") from None
    return from_polars(frame, "Parquet table", options)


def read_npy(source: Source, options: ReadOptions) -> Table | Contents | None:
    if not source.data.startswith(b"\x93NUMPY"):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):  # about headers from Python 2
            array = np.load(io.BytesIO(source.data), allow_pickle=False)
    except Exception as error:  # numpy's header parser raises many kinds
        if "pickle" in str(error):
            raise InputError(
                "this array holds Python objects, which are never unpickled. Save it as numbers."
            ) from None
        raise _damaged("NumPy file") from None
    if array.dtype.names and array.ndim == 1:
        columns = {name: array[name].tolist() for name in array.dtype.names}
        return from_polars(pl.DataFrame(columns, strict=False), "NumPy record array", options)
    if array.dtype.kind not in "biuf" or array.ndim not in (1, 2) or not array.size:
        raise InputError(
            f"this array has shape {array.shape} and type {array.dtype}. Save one series of "
            "numbers, or a row for each run."
        )
    return from_rows(np.atleast_2d(array.astype(np.float64)), "NumPy array", options)


def from_rows(rows: Array | list[Array], layout: str, options: ReadOptions) -> Table | Contents:
    """A row for each run, as in Python; but far more rows than columns make a table."""
    widths = {len(row) for row in rows[:1000]}
    if len(widths) == 1 and max(widths) < min(len(rows), 20):
        names = [f"column {number + 1}" for number in range(max(widths))]
        if all(len(row) == len(names) for row in rows):
            frame = pl.DataFrame(np.asarray(rows), schema=names, orient="row")
            return replace(from_polars(frame, f"{layout} of columns", options), headerless=True)
    pieces = [Piece("value", row).cleaned() for row in rows]
    return Contents(layout + (", a row for each run" if len(rows) > 1 else ""), pieces)
