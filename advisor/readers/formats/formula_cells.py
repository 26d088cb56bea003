"""Finds a workbook's formulas that were never worked out, as when a program wrote the file."""

import io
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from html import unescape

_CELL = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[^<>]*>)\s*"
    rb"(?:<(?:\w+:)?v>([^<]*))?"
)
_REMEDY = "Open the workbook in a spreadsheet program, recalculate, and save it."


def notes(data: bytes, sheets: Collection[str]) -> list[str]:
    """For these sheets of a workbook that is known to be within the limits on size."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            book = archive.read("xl/workbook.xml")
            cells = [
                (name, tag, value.strip())
                for name, part in _parts(book, archive.read("xl/_rels/workbook.xml.rels"))
                if name in sheets
                for tag, value in _CELL.findall(archive.read(part))
            ]
    except (zipfile.BadZipFile, zlib.error, KeyError):  # another kind of workbook
        return []
    # A formula may well give empty text.
    lacking = [cell for cell in cells if not cell[2] and _attribute(cell[1], "t") != "str"]
    found = "Formulas with no stored value are read as empty cells"
    if cells and b"fullCalcOnLoad" in book and all(value == b"0" for *_, value in cells):
        lacking, found = cells, "Formulas that hold 0 until they are worked out are read as 0"
    if not lacking:
        return []
    sheet, tag, _ = lacking[0]
    place = f"{_attribute(tag, 'r') or 'a cell'} of sheet {sheet}"
    return [f"{found}: {len(lacking):,}, the first in {place}. {_REMEDY}"]


def _parts(book: bytes, relations: bytes) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and its place in the archive."""
    links = re.findall(rb"<(?:\w+:)?Relationship\s[^<>]*", relations)
    targets = {_attribute(link, "Id"): _attribute(link, "Target") for link in links}
    for sheet in re.findall(rb"<(?:\w+:)?sheet\s[^<>]*", book):
        target = targets[_attribute(sheet, r"\w+:id")]
        yield _attribute(sheet, "name"), target[1:] if target[:1] == "/" else f"xl/{target}"


def _attribute(tag: bytes, name: str) -> str:
    found = re.search(rf"""\s{name}=(["'])(.*?)\1""", tag.decode(errors="replace"))
    return unescape(found[2]) if found else ""
