"""Text as programs and spreadsheets leave it: wrapped lines, a cut last line, further headers."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from advisor.readers.aside import Aside
from advisor.readers.cells import MISSING, looks_numeric
from advisor.readers.sniff import COMMENT, ONE_COLUMN, Row, Shape, filled, split
from knowledge import thresholds as T

_WRAPPED = re.compile(rb'(?m)^"((?:[^"\n]|"")*+)"[;,\t]*$')
_LINES_SEEN = 200
_MOST_HEADERS = 2000


def unwrapped(text: bytes, head: list[str]) -> bytes | None:
    """A spreadsheet that did not split a CSV file saves each line as one quoted cell."""
    lines = [line.encode() for line in head[:_LINES_SEEN] if line.strip(" ,;\t")]
    cells = [found[1] for line in lines if (found := _WRAPPED.match(line))]
    if 2 * len(cells) <= len(lines) or not all(b"," in cell for cell in cells[len(cells) // 2 :]):
        return None
    # A column of quoted decimal commas has one comma in a line, and none in its title.
    titled = re.search(rb"[A-Za-z].*,", cells[0]) and not looks_numeric(cells[0].decode())
    if not titled and not any(b'""' in cell or cell.count(b",") > 2 for cell in cells):
        return None
    return _WRAPPED.sub(lambda line: line[1].replace(b'""', b'"'), text)


def unbracketed(text: bytes, head: list[str], separator: str) -> bytes:
    """GAMA saves a list as [1,2,3], whose items then fill a column each."""
    if separator not in ",;\t" or not any("[" in line for line in head[:_LINES_SEEN]):
        return text
    mark = re.escape(separator)
    across = (
        rf'(?m)"[^"\n]*"|(?:^|(?<={mark})) *\[([^\[\]"\n{mark}]*{mark}[^\[\]"\n]*)\] *(?={mark}|$)'
    )
    lines = [line for line in head[:_LINES_SEEN] if line.strip() and not re.match(COMMENT, line)]
    listing = [place for place, line in enumerate(lines) if any(re.findall(across, line))]
    if not listing or 2 * len(listing) < len(lines):
        return text
    # With the titles above them. Lists of other lengths would shift the columns.
    rows = (lines[place] for place in (max(0, listing[0] - 1), *listing[:-1]))
    if len({len(split(line, separator)) for line in rows}) > 1:
        return text
    return re.sub(across.encode(), lambda found: found[1] or found[0], text)


def without_cut_line(text: bytes, shape: Shape) -> tuple[bytes, list[Aside]]:
    """A last line with no ending is cut short if it lacks cells or digits that all others have."""
    if text.endswith(b"\n") or (start := text.rfind(b"\n") + 1) == 0:
        return text, []
    last = text[start:].decode(errors="replace")
    if re.match(COMMENT, last) or not re.match(r'\s*"?[-+]?\d|.*\d[,;\t]', last):
        return text, []
    window = text[max(0, start - 2**16) : start].decode(errors="replace").split("\n")[1:-1]
    above = [row for line in window[-_LINES_SEEN:] if (row := split(line, shape.separator))]
    above = [row for row in above if any(map(looks_numeric, row))]
    cells = split(last, shape.separator)
    widths = {len(row) for row in shape.rows[:-1]}
    short = (len(widths) == 1 and len(cells) < min(widths)) or last.count('"') % 2 == 1
    if not short and not _has_lost_digits(cells, above):
        return text, []
    line = text.count(b"\n") + 1
    return text[:start], [Aside(f"the last line, {line:,}, which is cut short", 1)]


def _has_lost_digits(cells: Row, above: list[Row]) -> bool:
    others = [row[-1] for row in above if len(row) == len(cells) and looks_numeric(row[-1])]
    if len(others) < T.FEWEST_VALUES or not re.fullmatch(r"[-+]?[\d.,]+([eE][-+]?\d*)?", cells[-1]):
        return False
    if all(re.search(r"[eE][-+]\d\d+$", other) for other in others):
        return not re.search(r"[eE][-+]\d\d+$", cells[-1])
    if "e" in cells[-1].lower():
        return False

    def decimals(cell: str) -> int:
        return len(re.split("[.,]", cell)[-1]) if re.search("[.,]", cell) else 0

    counts = Counter(decimals(other) for other in others if "e" not in other.lower())
    fewest, own = min(counts, default=0), decimals(cells[-1])
    if set(counts) == {0}:  # whole numbers, all of which are longer
        return len(cells[-1].lstrip("-+")) < min(len(other.lstrip("-+")) for other in others)
    return own < fewest and (len(counts) == 1 or own == 0 or fewest - own >= T.LOST_DIGITS)


def headed_blocks(text: bytes, shape: Shape) -> Iterator[tuple[bytes, Shape]]:
    """The stretches under each header, if a later one brings other columns or another order.

    Blank lines stand in for the rest of the file, so that each keeps its line numbers.
    """
    if shape.titles is None or shape.separator == ONE_COLUMN:
        return
    lines = pl.Series(text.decode(errors="replace").split("\n"))
    mark = r"\s" if shape.separator == " " else re.escape(shape.separator)
    numbers = lines.str.contains(rf'(^|{mark})\s*"?[-+]?\.?\d')
    worded = ~numbers & lines.str.contains(mark) & lines.str.contains(r"\p{L}")
    places = [p for p in worded.arg_true().to_list() if p > shape.first_line][:_MOST_HEADERS]
    shapes = [shape]
    for place in places:
        titles = split(re.sub(f"^{COMMENT}+ *", "", lines[place]), shape.separator)
        below = (
            split(line, shape.separator) for line in lines[place + 1 : place + 30] if line.strip()
        )
        rows = list(_while_rows(below, filled(titles)))
        apart = not lines[place - 1].strip(" ,;\t") and all(len(t.split()) < 3 for t in titles)
        apart = apart and shape.separator != " "
        if _is_header(titles[: filled(titles)], rows, shapes[-1], apart=apart):
            shapes.append(Shape(shape.separator, place + 1, rows, titles[: filled(titles)]))
    if len({tuple(_names(each)) for each in shapes}) > 1:
        ends = [each.first_line - 1 for each in shapes[1:]] + [len(lines)]
        for each, end in zip(shapes, ends, strict=True):
            own = "\n".join(lines[each.first_line : end].to_list())
            rows = [
                row for row in each.rows[: end - each.first_line] if any(map(looks_numeric, row))
            ]
            yield (
                b"\n" * each.first_line + own.encode() + b"\n",
                replace(each, rows=rows or each.rows),
            )


def _names(shape: Shape) -> list[str]:
    return [title.casefold() for title in shape.titles or () if title]


def _while_rows(rows: Iterator[Row], width: int) -> Iterator[Row]:
    for row in rows:
        if filled(row) != width or not any(map(looks_numeric, row)):
            return
        yield row


def _is_header(titles: Row, rows: list[Row], current: Shape, *, apart: bool) -> bool:
    """Prose can have as many words as the table has columns, but not their names.

    `apart`: these are short cells under an empty row.
    """
    own = [title.casefold() for title in titles if title]
    if len(own) < 2 or not rows or all(title in MISSING for title in own):
        return False
    before = _names(current)
    if 2 * len(set(own) & set(before)) >= min(len(own), len(before)):
        return True
    return (apart or len(own) != len(before)) and len(rows) >= T.ROWS_UNDER_A_HEADER
