"""A record's tables as files. A user's text stays text: no cell becomes a formula."""

import csv
import io
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from advisor.records.destinations import PRODUCT

if TYPE_CHECKING:
    from advisor.records.advice import Renderable
    from reports.paper import PaperTable

SUFFIXES = (".csv", ".xlsx", ".md", ".tex")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,15})?(e[-+]?[0-9]{1,2})?")
# Where a spreadsheet that splits on semicolons or tabs would also begin a cell.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=\s*\"?[=+\-@＝＋－＠])")
_WIDEST_COLUMN = 40


def as_bytes(record: "Renderable", suffix: str) -> bytes:
    """A workbook has both tables: a row for each result, and that for a paper."""
    from reports.paper import paper_table

    if (suffix := suffix.lower()) in (".md", ".tex"):
        text = record.to_markdown() if suffix == ".md" else record.to_latex()
        return text.encode(errors="replace")
    rows = record.table()
    cells: list[Sequence[object]] = [list(rows[0]), *(list(row.values()) for row in rows)]
    return _workbook(cells, paper_table(record.subject())) if suffix == ".xlsx" else _csv(cells)


def _csv(cells: Sequence[Sequence[object]]) -> bytes:
    def inert(cell: object) -> object:
        is_text = isinstance(cell, str) and not _NUMBER.fullmatch(cell)
        return _FORMULA.sub(r"\1'", str(cell)) if is_text else cell

    text = io.StringIO()
    csv.writer(text).writerows([inert(cell) for cell in row] for row in cells)
    # Excel takes a file with no byte-order mark for the local code page.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")


def _encodable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _workbook(cells: Sequence[Sequence[object]], paper: "PaperTable") -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"author": PRODUCT})
        sheet, bold = book.add_worksheet("Results"), book.add_format({"bold": True})
        for line, row in enumerate(cells):
            for place, cell in enumerate(row):
                if isinstance(cell, str) and not (line and _NUMBER.fullmatch(cell)):
                    sheet.write_string(line, place, _encodable(cell), None if line else bold)
                elif isinstance(cell, bool):
                    sheet.write_boolean(line, place, cell)
                elif isinstance(cell, str | int | float):
                    sheet.write_number(line, place, float(cell))
        for place, column in enumerate(zip(*cells, strict=True)):
            longest = max(len(cell) if isinstance(cell, str) else 10 for cell in column)
            sheet.set_column(place, place, min(longest + 2, _WIDEST_COLUMN))
        sheet.freeze_panes(1, 0)
        _for_a_paper(book, paper)
    return content.getvalue()


def _for_a_paper(book: Any, table: "PaperTable") -> None:
    sheet, last = book.add_worksheet("For a paper"), len(table.rows) - 1
    sheet.hide_gridlines(2)
    for line, row in enumerate(table.rows):
        rules = {"bold": line == 0, "top": line == 0, "bottom": line in (0, last)}
        if line in (0, 1, last):  # the lines between keep the second one's
            left, right = (book.add_format(rules | {"align": way}) for way in ("left", "right"))
        for place, cell in enumerate(row):
            sheet.write_string(
                line, place, _encodable(cell), left if place < table.heads else right
            )
    for place, column in enumerate(zip(*table.rows, strict=True)):
        sheet.set_column(place, place, min(max(map(len, column)) + 2, _WIDEST_COLUMN))
    sheet.write_string(last + 2, 0, _encodable(table.caption))
    sheet.freeze_panes(1, table.heads)
