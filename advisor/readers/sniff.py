"""Finds the separator and the header of a text table from its first lines."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from advisor.errors import Choice, InputError, Question
from advisor.readers.cells import MISSING, looks_like_unit, looks_numeric
from knowledge import thresholds as T
from reports.record.options import SEPARATORS, ReadOptions

ONE_COLUMN = "\x1f"  # a separator that text never holds
# Spreadsheet errors and labels such as #3 begin with # too, and are data.
COMMENT = r'[ \t]*"?(?:#(?!N/A|DIV/|VALUE!|NUM!|REF!|NAME\?|NULL!|\d)|//|%|```)'
_LINES = 300
_LINES_IN_A_CELL = 10
_LONGEST_CELL = 100_000  # under the csv module's own limit

Row = list[str]


@dataclass(frozen=True)
class Shape:
    separator: str
    first_line: int  # counted from zero
    rows: list[Row]  # the first data rows
    titles: Row | None
    units: Row | None = None


def split(line: str, separator: str) -> Row:
    if separator == " ":
        line = line.replace("\t", " ").strip()
    if '"' not in line or len(line) > _LONGEST_CELL:
        cells = line.split(None if separator == " " else separator)
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [unicodedata.normalize("NFKC", cell).strip() for cell in cells]


def filled(row: Row) -> int:
    """The row's width without its padding."""
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def separator_of(head: list[str], options: ReadOptions) -> str:
    if options.separator:
        return options.separator
    if declared := re.fullmatch(r'"?sep=([\t -~])"?', head[0]):
        return declared[1]
    lines = [line for _, line in _content(head)]
    numeric = [line for line in lines if re.search(r"\d", line)] or lines
    body = numeric[len(numeric) // 4 :]
    bare = [re.sub(r'"[^"]*"', '""', line).strip(" ") for line in body]
    found = [mark for mark in SEPARATORS if 2 * sum(mark in line for line in bare) > len(bare)]
    if not found:
        return ONE_COLUMN
    # A mark inside a label is missing from some rows, where the separator is in every one.
    if "," in found and all("," in line for line in (*bare, lines[0])) and found[0] not in lines[0]:
        found = found if all(found[0] in line for line in bare) else found[found.index(",") :]
    if found[0] == "\t" and all(re.search(r"\d +[-+]?\d+(\.|\t|$)", line) for line in bare):
        return " "
    if found[0] not in ", ":
        return found[0]
    if found == [",", " "] and all(_spaced_decimals(line) for line in bare):
        return " "
    if _mostly([looks_numeric(line) for line in bare]) and _is_one_column(lines, found[0], options):
        return ONE_COLUMN
    return found[0]


def _spaced_decimals(line: str) -> bool:
    return all(re.fullmatch(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?", word) for word in line.split()) and (
        not re.fullmatch(r"\d{1,3}( \d{3})+,\d+", line) or line.startswith("0")
    )


def _is_one_column(lines: list[str], mark: str, options: ReadOptions) -> bool:
    """Each line reads both as one number ("1,5" or "1 234") and as several."""
    start = next((i for i, line in enumerate(lines) if looks_numeric(line.strip())), 0)
    rows = [split(line, mark) for line in lines[start:]]
    if mark == " " and not _mostly([all(map(looks_numeric, row)) for row in rows]):
        return True  # such as "12.5 min"
    if start and len(split(lines[start - 1], mark)) > 1 and mark == ",":
        return False
    if options.decimal == "," or (":" in lines[start] and (start > 0 or mark == " ")):
        return True
    if start and len(split(lines[start - 1], mark)) > 1:
        return False
    if not all(
        re.fullmatch(
            r"[-+]?[\d.]+(,\d+([eE].*)?)?|[-+]?\d{1,3}([, ]\d{3})+([.,]\d+)?", line.strip()
        )
        for line in lines[start:][:20]
    ):
        return False
    if start or len({len(row) for row in rows}) > 1:
        return True
    firsts = [float(row[0]) for row in rows if re.fullmatch(r"[-+]?\d+\.?\d*", row[0])]
    if mark == " " or (firsts == sorted(firsts) and len(set(firsts)) > len(firsts) / 2):
        return False
    if any(re.match(r"0\d", row[-1]) for row in rows):
        return True
    raise Question(
        f"{lines[start].strip()!r} could be one number with a decimal comma, or separate columns. "
        "Which is it?",
        [Choice("One number", {"decimal": ","}), Choice("Separate columns", {"separator": ","})],
    )


def _mostly(flags: list[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


def _whole_rows(head: list[str]) -> Iterator[tuple[int, str]]:
    """Rows and the lines where they begin. A quoted cell may hold line breaks."""
    number = 0
    while number < len(head):
        line, span = head[number], 1
        if line.count('"') % 2 and re.search(r'(^|[,;\t])"([^"]|"")*$', line[:_LONGEST_CELL]):
            following = head[number + 1 : number + _LINES_IN_A_CELL]
            span = next((n for n, more in enumerate(following, 2) if more.count('"') % 2), 1)
        yield number, " ".join(head[number : number + span])
        number += span


def _content(head: list[str]) -> list[tuple[int, str]]:
    comment = re.compile(COMMENT)
    lines = (
        (number, line)
        for number, line in _whole_rows(head)
        if line.strip(' \t,;"') and not comment.match(line) and not line.startswith("sep=")
    )
    return list(islice(lines, _LINES))


def sniff(head: list[str], options: ReadOptions) -> Shape:
    separator = separator_of(head, options)
    content = _content(head)
    rows = [split(line, separator) for _, line in content]
    start = _first_data_row(rows)
    # Under a title, "about 5.2" is a spoilt value to count, not a second title.
    while separator == ONE_COLUMN and start > 1 and re.search(r"\d[.,]\d+$", rows[start - 1][0]):
        start -= 1
    data = rows[start:]
    width = Counter(map(filled, data)).most_common(1)[0][0]
    above = rows[:start]
    first_line = content[start][0]
    if separator == " " and above and len(above[-1]) > width:
        alike = sum(len(row) == len(above[-1]) and looks_numeric(row[-1]) for row in data)
        width = len(above[-1]) if alike > T.FULL_ROWS * len(data) else width
    if separator == " " and above and len(above[-1]) > width:  # aligned titles that hold spaces
        above[-1] = re.split(r"\s{2,}|\t", content[start - 1][1].strip())
    above = [row for row in above if not all(re.fullmatch(r"[-=_:+ ]{3,}|", cell) for cell in row)]
    units = None
    if len(above) > 1 and all(looks_like_unit(cell) for cell in above[-1] if cell):
        units = above.pop()
    if above and (filled(above[-1]) > 1 or width == 1):
        if filled(above[-1]) >= width - 1 or separator != " ":
            return Shape(separator, first_line, data, above[-1], units)
    elif above and width == 2 and above[-1][0] and separator == " ":
        return Shape(separator, first_line, data, above[-1])  # R leaves the row names untitled
    return Shape(
        separator, first_line, data, _commented_titles(head[:first_line], separator, width)
    )


def _first_data_row(rows: list[Row]) -> int:
    numeric_rows = [row for row in rows if any(map(looks_numeric, row))]
    if not numeric_rows:
        raise InputError("no numbers were found. Check that this is the simulation's output file.")
    later = numeric_rows[len(numeric_rows) // 3 :][:50]
    votes = Counter(i for row in later for i, cell in enumerate(row) if looks_numeric(cell))
    columns = [i for i, count in votes.items() if 2 * count >= max(votes.values())]

    if not any(cell.lower() in ("yes", "no") for row in later[1:] for cell in row):
        # Above numbers, "No" is a title and not a zero.
        rows = [["number" if cell.lower() == "no" else cell for cell in row] for row in rows]

    def is_title_row(row: Row) -> bool:
        cells = [row[i] for i in columns if i < len(row) and row[i].lower() not in MISSING]
        return 2 * len(cells) > len(columns) and not any(map(looks_numeric, cells))

    for index, row in enumerate(rows):
        cells = [row[i] if i < len(row) else "" for i in columns]
        numbers = sum(map(looks_numeric, cells))
        words = [cell for cell in row if cell.lower() not in MISSING and not looks_numeric(cell)]
        under_titles = index > 0 and is_title_row(rows[index - 1])
        if (
            under_titles
            and not words
            and not numbers
            and not all(map(looks_like_unit, filter(None, row)))
        ):
            return index  # a first row of missing values
        if not under_titles and _has_numbers_for_titles(row, words, columns):
            return index + 1
        # Labels beside a few numbers, with the cells between them still empty.
        spoilt = any(cell in words for cell in cells)
        if under_titles and numbers and not spoilt and filled(rows[index - 1]) >= filled(row) > 1:
            return _past_numbered_header(rows, index)
        few = 2 * numbers < len(columns) if all(cells) else 2 * numbers <= len(columns)
        if not numbers or (words and few):
            continue
        # "seed, 42" above the titles is a remark, not data.
        titles_follow = any(map(is_title_row, rows[index + 1 : index + 20]))
        if words and titles_follow and not (under_titles and filled(rows[index - 1]) > 1):
            continue
        return _past_numbered_header(rows, index)
    raise InputError("no rows of numbers were found. Give --separator if the columns run together.")


def _has_numbers_for_titles(row: Row, words: Row, columns: list[int]) -> bool:
    """Such as "design, 1, 2, 3"; or "run, 5, 10, 20", if the run's column holds numbers."""
    titles = row[len(words) :]
    if not words or words != row[: len(words)] or len(titles) < 2:
        return False
    if not all(re.fullmatch(r"-?\d+(\.\d+)?", title) for title in titles):
        return False
    if all(place in columns for place in range(len(words))):
        return all(float(one) < float(other) for one, other in pairwise(titles))
    counts = ([str(n + first) for n in range(len(titles))] for first in (0, 1))
    return len(titles) > T.FEW_LEVELS and titles in counts


def _past_numbered_header(rows: list[Row], index: int) -> int:
    """pandas titles unnamed columns 0, 1, 2 and so on."""
    row, *rest = rows[index : index + 2]
    numbers = row[1:] if not row[0] else row
    counts_up = len(row) > 1 and numbers == [str(i) for i in range(len(numbers))]
    is_header = counts_up and rest and (not row[0] or all("." in cell for cell in rest[0]))
    return index + 1 if is_header else index


def _commented_titles(lines: list[str], separator: str, width: int) -> Row | None:
    """numpy and gnuplot write the titles as the last comment."""
    last = next((line for line in reversed(lines) if line.strip()), "")
    titles = split(re.sub(f"^{COMMENT}+ *", "", last), separator)
    fits = (
        re.match(COMMENT, last) and filled(titles) == width and not any(map(looks_numeric, titles))
    )
    return titles if fits and (width > 1 or " " not in titles[0]) else None
