"""Excel workbooks, Parquet and NumPy arrays."""

import io
import warnings
import zipfile
from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError, choose
from advisor.readers.frames import from_polars
from advisor.readers.source import MOST_BYTES, MOST_VALUES, Source, too_large
from advisor.readers.table import Contents, Piece, Table
from advisor.records.options import ReadOptions
from estimators.results import Array

_REFUSED = {
    b"SQLite format 3": "an SQLite database. Export its vectors as CSV (opp_scavetool does).",
    b"\x89HDF": "an HDF5 file. Export the values as CSV or Parquet.",
    b"%PDF": "a PDF document. Give the simulation's output file instead.",
    b"<!DOCTYPE html": "a web page. To check a report, use `advisor verify`.",
    **dict.fromkeys(
        (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"),
        "a Python pickle, which is never opened since it can run code. Save as CSV or .npy.",
    ),
}


def _damaged(what: str) -> InputError:
    return InputError(f"this {what} is cut short or damaged. Export it again, or as CSV.")


def refuse_others(source: Source, options: ReadOptions) -> None:
    for start, what in _REFUSED.items():
        if source.data.startswith(start):
            raise InputError(f"this is {what}")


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


def workbook_as_text(source: Source, options: ReadOptions) -> dict[str, Source] | None:
    """Each sheet of numbers as CSV, so that titles, units and totals are handled as in text."""
    if not source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return None
    import fastexcel

    try:
        if source.data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
                if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
                    raise too_large("once decompressed, the workbook")
        book = fastexcel.read_excel(source.data)
        names = (
            [choose("sheet", options.sheet, book.sheet_names)]
            if options.sheet
            else book.sheet_names
        )
        sheets = {
            name: [
                book.load_sheet(name, header_row=None, skip_rows=0, dtypes=kind).to_polars()
                for kind in ("string", "float")
            ]
            for name in names
        }
    except InputError:
        raise
    except Exception:  # zipfile, zlib and calamine each have their own kinds
        raise InputError(
            "this is an archive or a damaged workbook. Unpack it, or export the sheet as CSV."
        ) from None
    counts = {
        name: sum(column.count() for column in floats) for name, (_, floats) in sheets.items()
    }
    # A sheet with a handful of numbers beside a full one holds notes or settings.
    filled = [name for name, count in counts.items() if count and 20 * count > max(counts.values())]
    if not filled:
        raise InputError("no sheet holds numbers. Check that this is the simulation's output.")
    return {name: replace(source, data=_as_csv(*sheets[name]), encoding="utf-8") for name in filled}


def _as_csv(texts: pl.DataFrame, floats: pl.DataFrame) -> bytes:
    """As text, numbers lose digits; as numbers, dates and words are lost. Take the better."""
    cells = [
        exact.cast(pl.String).zip_with(
            exact.is_not_null() & text.cast(pl.Float64, strict=False).is_not_null(), text
        )
        for text, exact in zip(texts, floats, strict=True)
    ]
    return pl.DataFrame(cells).write_csv(include_header=False).encode()
