"""Text in rows and columns, as a Table."""

import re
from dataclasses import replace
from functools import cache, partial

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.aligned import with_blanks_marked
from advisor.readers.aside import Aside
from advisor.readers.cells import Spelling, is_word, looks_numeric, named, stripped, typed
from advisor.readers.clean import read_again, read_clean, read_csv
from advisor.readers.joining import PART, joined
from advisor.readers.lines import headed_blocks, unbracketed, without_cut_line
from advisor.readers.margins import without_margins
from advisor.readers.sniff import (
    COMMENT,
    ONE_COLUMN,
    Row,
    Shape,
    filled,
    separator_of,
    sniff,
    split,
)
from advisor.readers.spelling import is_usual
from advisor.readers.table import Column, Table, not_empty
from estimators.results import Indices
from knowledge import thresholds as T
from knowledge.layout.names import TOTAL
from reports.record.options import SEPARATORS, ReadOptions

_LINES_SEEN = 100
_ROWS_SAMPLED = 2000
_LONGEST_SEEN = 2**16
MOST_COLUMNS = 5000  # each costs about a millisecond to understand
_PLAIN = re.compile(r"-?(0|[1-9]\d*)(\.0)?")


def read_sheet(text: bytes, head: list[str], options: ReadOptions) -> Table:
    """A table of no known format, which may have scratch work beside it."""
    separator = separator_of([line[:_LONGEST_SEEN] for line in head], options)
    if (width := max(len(split(line, separator)) for line in head[:_LINES_SEEN])) > MOST_COLUMNS:
        if b"\n" in text.strip():
            raise InputError(
                f"a line has {width:,} cells, and the limit is {MOST_COLUMNS:,} columns. Write a "
                "row for each value, with its run, or save an array of runs as .npy."
            )
        return _one_line(text, separator, options)
    if (bare := unbracketed(text, head, separator)) is not text:
        text, head = bare, _head_of(bare)
    cleared, notes = without_margins(text, head, separator)
    if cleared is not text:
        text, head = cleared, _head_of(cleared)
    table = read_table(text, head, options)
    return replace(table, notes=(*notes, *table.notes))


def _head_of(text: bytes) -> list[str]:
    return text[: 2**18].decode(errors="ignore").split("\n")


def read_table(text: bytes, head: list[str], options: ReadOptions) -> Table:
    shape = sniff(head, options)
    if (
        shape.titles is None
        and len(shape.rows) == 1
        and text.strip().count(b"\n") == 0
        and len(shape.rows[0]) > 2
    ):
        return _one_line(text, shape.separator, options)
    return parse(text, shape, options)


def _one_line(text: bytes, separator: str, options: ReadOptions) -> Table:
    """A single line of values is one series."""
    cells = text.replace(separator.encode(), b" ").split()
    rows = [[cell.decode(errors="replace")] for cell in cells[:_LINES_SEEN]]
    return parse(b"\n".join([*cells, b""]), Shape(ONE_COLUMN, 0, rows, None), options)


def parse(text: bytes, shape: Shape, options: ReadOptions, *, quoted: bool = True) -> Table:
    """Read the rows from `shape.first_line` on."""
    text, cut = without_cut_line(text, shape)
    if cut and shape.first_line + len(shape.rows) > text.count(b"\n"):
        shape = replace(shape, rows=shape.rows[:-1] or shape.rows)
    width = len(_templates(shape))
    frame = read_clean(text, shape, width, options.decimal, quoted=quoted)
    blocks = list(headed_blocks(text, shape)) if frame is None else []
    tables = [_table(*block, None, options, quoted) for block in blocks]
    table = _one_after_another(tables) if tables else _table(text, shape, frame, options, quoted)
    return replace(table, asides=(*table.asides, *cut))


def _one_after_another(tables: list[Table]) -> Table:
    """Columns are matched by their titles, and are empty in the blocks that lack them."""
    parts = (Column(PART, np.full(len(table), n + 1.0)) for n, table in enumerate(tables))
    numbered = [table.adding(part) for table, part in zip(tables, parts, strict=True)]
    return joined(numbered)


def _table(
    text: bytes, shape: Shape, frame: pl.DataFrame | None, options: ReadOptions, quoted: bool
) -> Table:
    templates = _templates(shape)
    separated = SEPARATORS.get(shape.separator, repr(shape.separator))
    table = Table(
        (),
        "one value a line" if shape.separator == ONE_COLUMN else f"{separated}-separated table",
        headerless=shape.titles is None,
        first_line=shape.first_line + 1,
    )
    spelling = Spelling(options.decimal, options.dates, shape.separator not in ";\t")
    prose = np.zeros(0, np.intp)
    if frame is None:
        if shape.separator == " ":
            text = with_blanks_marked(text, shape, len(templates))
        frame, prose = _read_cells(text, shape, len(templates), quoted)
    frame, table = _without_other_lines(frame, table, shape)
    if len(prose):
        first = f", the first at line {shape.first_line + 1 + prose[0]:,}"
        table = replace(table, asides=(Aside("lines of prose", len(prose), where=first),))
    if frame.is_empty():
        raise InputError(
            "there are titles but no rows. Check that the simulation wrote its output."
        )

    def written(place: int) -> pl.Series:
        cells = stripped(read_again(text, shape, len(templates), place, quoted=quoted))
        return cells if lines is None else cells[lines - shape.first_line - 1]

    lines, columns = table.lines, []
    sample = _rows_from_all_over(text, shape) if len(frame) > T.LARGE_TABLE else []
    for place, (column, cells) in enumerate(zip([*templates, Column(PART)], frame, strict=False)):
        if cells.dtype == pl.String:
            columns.append(replace(column, text=cells.rechunk()))
            continue
        plain = all(_PLAIN.fullmatch("".join(row[place : place + 1])) for row in shape.rows)
        # Reading a long column twice is spared if its numbers are written as they would be shown.
        usual = sample and all(is_usual(row[place]) for row in sample if len(row) == len(templates))
        again = None if usual or place == len(templates) else cache(partial(written, place))
        columns.append(replace(column, numbers=cells.to_numpy(), written=again, plain=plain))
    kept = not_empty(typed(columns, spelling))
    if not kept:
        raise InputError("no numbers were found. Give --separator or --decimal if they are there.")
    return replace(table, columns=kept)


def _rows_from_all_over(text: bytes, shape: Shape) -> list[Row]:
    places = np.linspace(0, len(text), _ROWS_SAMPLED + 2).astype(np.intp)[1:-1].tolist()
    starts = (text.find(b"\n", place) + 1 for place in places)
    lines = (text[start : text.find(b"\n", start)] for start in starts)
    return [*shape.rows, *(split(line.decode(errors="replace"), shape.separator) for line in lines)]


def _templates(shape: Shape) -> list[Column]:
    width = max(map(filled, shape.rows[: max(1, len(shape.rows) // 2)]), default=0)
    titles = list(shape.titles or [])
    firsts = [row[0] for row in shape.rows]
    if len(titles) == width - 1 and firsts == [str(i + 1) for i in range(len(firsts))]:
        titles.insert(0, "")  # R leaves the row names untitled
    if shape.titles is None:
        titles = [""] * max(map(filled, shape.rows))
    units = [unit.strip("()[] -#1") or None for unit in shape.units or []]
    columns: dict[str, Column] = {}
    for index, title in enumerate(titles):
        column = named(title, units[index] if index < len(units) else None)
        if not column.name or column.name in columns:
            column = replace(column, name=f"{column.name or 'column'} {index + 1}")
        while column.name in columns:
            column = replace(column, name=f"{column.name}'")
        columns[column.name] = column
    return list(columns.values())


def _read_cells(
    text: bytes, shape: Shape, width: int, quoted: bool
) -> tuple[pl.DataFrame, Indices]:
    """With lines of prose emptied, and the rows at which those were."""
    text = re.sub(f"(?m)^{COMMENT}.*".encode(), b"", text)
    if shape.separator == " ":
        text = re.sub(rb"(?m)^ +| +$", b"", re.sub(rb"[ \t]{2,}|\t", b" ", text))
    elif quoted and b'"' in text:  # padding around a quoted cell would hide its quotes
        mark = re.escape(shape.separator.encode())
        text = re.sub(rb'(?m)(^|%b) +"|" +(%b|$)' % (mark, mark), rb'\1"\2', text)
    schema = {str(index): pl.String() for index in range(width + 1)}
    body = text.split(b"\n", shape.first_line)[-1]
    try:
        frame = read_csv(body, shape.separator, schema, quoted=quoted, ragged=True)
    except pl.exceptions.PolarsError:
        odd = (n for n, line in enumerate(body.split(b"\n"), 1) if line.count(b'"') % 2)
        raise InputError(
            "the quotation marks do not pair up, from about line "
            f"{shape.first_line + next(odd, 1):,}. "
            "The file may be cut short; export it again."
        ) from None
    frame = frame.select(pl.all().str.strip_chars().replace("", None))
    if (prose := _prose(frame, shape, width)).any():
        frame = frame.select(pl.when(~prose).then(pl.all()))
    beyond = frame[str(width)].is_not_null() & frame["0"].str.contains(r"\d").fill_null(True)
    if beyond.any():
        raise InputError(
            f"line {shape.first_line + 1 + beyond.arg_true()[0]:,} has more than the {width} cells "
            "of the other rows or titles. If a comma is both separator and decimal mark, export "
            "with semicolons; otherwise give --separator."
        )
    return frame.drop(str(width)), prose.arg_true().to_numpy().astype(np.intp)


def _prose(frame: pl.DataFrame, shape: Shape, width: int) -> pl.Series:
    """Rows with words where numbers belong. One spoilt cell in a whole row is only that."""
    rows = [row for row in shape.rows if any(map(looks_numeric, row))]
    numeric = [
        str(place)
        for place in range(width)
        if 2 * sum(looks_numeric("".join(row[place : place + 1])) for row in rows) > len(rows)
    ]
    if width == 1 or not numeric:
        return pl.repeat(False, len(frame), eager=True)
    last = pl.col(str(width - 1))
    uneven = pl.col(str(width)).is_not_null() | (last.is_null() & (rows[-1][width - 1 :] > [""]))
    words = [is_word(pl.col(name)) & (uneven | ~_is_label(pl.col(name))) for name in numeric]
    count = pl.sum_horizontal(words)
    lone = pl.all_horizontal(pl.exclude("0").is_null()) & pl.col("0").str.contains(r"\p{L}.* .* ")
    opening = words[0] | (count > 1) if shape.separator == " " else words[0] & (count > 1)
    titles = [
        pl.col(str(i)).eq_missing(t) for i, t in enumerate(shape.titles or ()) if t and i < width
    ]
    known = pl.all_horizontal(titles) if titles else pl.lit(False)
    total = pl.col("0").str.contains(TOTAL).fill_null(False) & (count <= 1)
    prose = opening | ((count > 0) & uneven) | lone.fill_null(False)
    return frame.select(prose & ~known & ~total).to_series()


def _is_label(cell: pl.Expr) -> pl.Expr:
    """It recurs in a column of a few values, as 1b does among 1 and 2."""
    return (cell.len().over(cell) >= T.SHORTEST_RUN) & (
        T.SHORTEST_RUN * cell.n_unique() <= pl.len()
    )


def _without_other_lines(
    frame: pl.DataFrame, table: Table, shape: Shape
) -> tuple[pl.DataFrame, Table]:
    """Empty lines and repeated titles are no rows."""
    worded = all(kind == pl.String for kind in frame.dtypes)
    if not worded and not all(cells.has_nulls() for cells in frame if cells.dtype != pl.String):
        return frame, table
    titles: Row = shape.titles or [] if worded else []
    same = [pl.col(n).eq_missing(t) for n, t in zip(frame.columns, titles, strict=False) if t]
    frame = frame.with_columns(pl.col(pl.String).str.strip_chars().replace("", None))
    flags = frame.select(
        blank=pl.all_horizontal(pl.all().is_null()),
        titles=pl.all_horizontal(same) if same else False,
    )
    blank, repeated = (flags[name].to_numpy() for name in flags.columns)
    if repeated.any():
        frame = frame.with_columns(part=np.cumsum(repeated) + 1.0)
    wanted = ~(blank | repeated)
    lines = np.flatnonzero(wanted) + table.first_line
    gaps = lines[-1] - lines[0] + 1 - len(lines) if frame.width == 1 and len(lines) else 0
    notes = (f"Lines without a value among the others: {gaps:,}.",) if gaps else ()
    return frame.filter(wanted), replace(table, lines=lines, notes=notes)
