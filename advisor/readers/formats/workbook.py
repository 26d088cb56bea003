"""Excel workbooks. Each sheet becomes CSV, so that titles, units and totals are read as in text."""

import io
import re
import zipfile
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError, choose, listed
from advisor.readers.formats import formula_cells
from advisor.readers.source import Source, check_expansion
from advisor.readers.times import STAMP
from knowledge import thresholds as T
from reports.record.options import ReadOptions

_PLACE = r"""(<(?:\w+:)?c\s[^>]{0,200}?\br=["'])([A-Za-z]{1,7})(\d{1,10})"""
# calamine holds the whole rectangle around a sheet's cells, at 32 bytes for each place in it.
_MOST_PLACES = 2_000_000
_PLACES_PER_CELL = 20
_GAP = 3  # rows or columns from one used to the next, once a sheet is closed up
# A duration is stored as a date, counted from one of these. Excel takes 1900 for a leap year.
_DURATION = r"^(1899-12-31|190[0-4]-\d\d-\d\d) (\d\d:\d\d:[\d.]+)$"


def is_workbook(source: Source) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets_as_text(source: Source, options: ReadOptions) -> dict[str, tuple[Source, int]]:
    """Each sheet that holds numbers, with how many."""
    import fastexcel

    try:
        book = fastexcel.read_excel(_closed_up(source.data))
        names = book.sheet_names
        sheets = {
            name: [
                book.load_sheet(name, header_row=None, skip_rows=0, dtypes=kind).to_polars()
                for kind in ("string", "float")
            ]
            for name in [choose("sheet", own, names) for own in options.sheets] or names
        }
    except InputError:
        raise
    except (Exception, pl.exceptions.PanicException):  # zipfile, zlib and calamine have their own
        raise InputError(
            "this is an archive or a damaged workbook. Unpack it, or export the sheet as CSV."
        ) from None
    source.notes += formula_cells.notes(source.data, sheets)
    found = {}
    for name, (texts, floats) in sheets.items():
        dated = sum(int(column.str.contains(STAMP).sum()) for column in texts)
        # A CSV file pasted into one column holds its numbers as text.
        pasted = texts.width == 1 and int(texts.to_series().str.contains(r"\d").sum())
        spelt = sum(int(column.str.contains(r"^-?[\d.]+,\d+$").sum()) for column in texts)
        if count := max(dated + spelt + sum(column.count() for column in floats), pasted):
            found[name] = replace(source, data=_as_csv(texts, floats), encoding="utf-8"), count
    if not found:
        raise InputError("no sheet holds numbers. Check that this is the simulation's output.")
    return found


def main_sheets(sheets: dict[str, tuple[Source, int]]) -> tuple[dict[str, Source], list[str]]:
    """With a note on any that are passed over."""
    most = max(count for _, count in sheets.values())
    main = {name: text for name, (text, count) in sheets.items() if T.SIDE_SHEET * count > most}
    return main, passed_over(name for name in sheets if name not in main)


def passed_over(names: Iterable[str]) -> list[str]:
    others = listed(names)
    return [f"Other sheets hold numbers too: {others}. --sheet reads them."] if others else []


def _as_csv(texts: pl.DataFrame, floats: pl.DataFrame) -> bytes:
    """As text, numbers lose digits; as numbers, dates and words are lost. Take the better."""
    cells = [
        exact.cast(pl.String).zip_with(
            exact.is_not_null() & text.cast(pl.Float64, strict=False).is_not_null(),
            _with_durations(text),
        )
        for text, exact in zip(texts, floats, strict=True)
    ]
    return pl.DataFrame(cells).write_csv(include_header=False).encode()


def _with_durations(text: pl.Series) -> pl.Series:
    date, clock = text.str.extract_groups(_DURATION).struct.unnest().get_columns()
    if not date.count():
        return text
    days = date.str.to_date("%Y-%m-%d", strict=False).to_numpy()
    epochs = np.array(["1899-12-31", "1899-12-30", "1904-01-01"], dtype="datetime64[D]")
    era = np.searchsorted(np.array(["1900-03-01", "1904-01-01"], "datetime64[D]"), days, "right")
    elapsed = pl.Series((days - epochs[era]).astype(np.int64)).cast(pl.String)
    return (elapsed + " days " + clock).zip_with(date.is_not_null(), text).alias(text.name)


def _closed_up(data: bytes) -> bytes:
    """The workbook, with wide stretches of nothing in its sheets made narrow."""
    if not data.startswith(b"PK"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        check_expansion(len(data), sum(member.file_size for member in members), "the workbook")
        parts = (
            m for m in members if m.filename.endswith(".xml") and "sheet" in m.filename.lower()
        )
        narrowed = {m.filename: xml for m in parts if (xml := _narrowed(archive.read(m)))}
        if not narrowed:
            return data
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
            for member in members:
                target.writestr(
                    member.filename, narrowed.get(member.filename) or archive.read(member)
                )
    return copy.getvalue()


def _narrowed(xml: bytes) -> bytes | None:
    text = xml.decode(errors="replace")
    places = pl.Series([text]).str.extract_all(_PLACE)[0].str.extract_groups(_PLACE).struct.unnest()
    if places.is_empty():
        return None
    columns = {name: _column_number(name) for name in places["2"].unique()}
    rows = places["3"].cast(pl.Int64).unique().to_list()
    room = max(_MOST_PLACES, _PLACES_PER_CELL * len(places))
    if max(rows) * max(columns.values()) <= room:
        return None
    across, down = _renumbered(list(columns.values())), _renumbered(rows)
    if max(across.values()) * max(down.values()) > room:
        raise InputError(
            "a sheet's cells are scattered too widely to be a table. Copy the table to a new sheet."
        )

    def moved(cell: re.Match[str]) -> str:
        return f"{cell[1]}{_column_name(across[columns[cell[2]]])}{down[int(cell[3])]}"

    text = re.sub(r"<(\w+:)?dimension [^>]*/>", "", re.sub(_PLACE, moved, text))
    return re.sub(r"""(<(?:\w+:)?row\s[^>]{0,200}?)\br=["']\d+["']""", r"\1", text).encode()


def _renumbered(used: list[int]) -> dict[int, int]:
    order = np.unique(used)
    closer = np.cumsum(np.clip(np.diff(order, prepend=0), 1, _GAP))
    return dict(zip(order.tolist(), closer.tolist(), strict=True))


def _column_number(name: str) -> int:
    return sum(int((ord(c) - ord("A") + 1) * 26**i) for i, c in enumerate(reversed(name.upper())))


def _column_name(number: int) -> str:
    rest, letter = divmod(number - 1, 26)
    return (_column_name(rest) if rest else "") + chr(ord("A") + letter)
