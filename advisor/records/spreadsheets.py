"""Flat rows as CSV or xlsx. A user's text stays text: no cell becomes a formula."""

import csv
import io
import re
from collections.abc import Mapping, Sequence

from advisor.records.destinations import PRODUCT

SUFFIXES = (".csv", ".xlsx")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,15})?(e[-+]?[0-9]{1,2})?")
# Where a spreadsheet that splits on semicolons or tabs would also begin a cell.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=\s*\"?[=+\-@＝＋－＠])")
_WIDEST_COLUMN = 40


def as_bytes(rows: Sequence[Mapping[str, object]], suffix: str) -> bytes:
    cells: list[Sequence[object]] = [list(rows[0]), *(list(row.values()) for row in rows)]
    return _workbook(cells) if suffix.lower() == ".xlsx" else _csv(cells)


def _csv(cells: Sequence[Sequence[object]]) -> bytes:
    def inert(cell: object) -> object:
        is_text = isinstance(cell, str) and not _NUMBER.fullmatch(cell)
        return _FORMULA.sub(r"\1'", str(cell)) if is_text else cell

    text = io.StringIO()
    csv.writer(text).writerows([inert(cell) for cell in row] for row in cells)
    # Excel takes a file with no byte-order mark for the local code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")


def _workbook(cells: Sequence[Sequence[object]]) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"author": PRODUCT})
        sheet, bold = book.add_worksheet("Results"), book.add_format({"bold": True})
        for line, row in enumerate(cells):
            for place, cell in enumerate(row):
                if isinstance(cell, str) and not (line and _NUMBER.fullmatch(cell)):
                    text = cell.encode("utf-8", "replace").decode()
                    sheet.write_string(line, place, text, None if line else bold)
                elif isinstance(cell, bool):
                    sheet.write_boolean(line, place, cell)
                elif isinstance(cell, str | int | float):
                    sheet.write_number(line, place, float(cell))
        for place, column in enumerate(zip(*cells, strict=True)):
            longest = max(len(cell) if isinstance(cell, str) else 10 for cell in column)
            sheet.set_column(place, place, min(longest + 2, _WIDEST_COLUMN))
        sheet.freeze_panes(1, 0)
    return content.getvalue()
