"""Text in rows and columns, as a Table."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.aligned import with_blanks_marked
from advisor.readers.cells import Spelling, is_word, looks_numeric, named, typed
from advisor.readers.clean import read_clean, read_csv
from advisor.readers.joining import PART, joined
from advisor.readers.lines import headed_blocks, without_cut_line
from advisor.readers.scratch import without_scratch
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
from advisor.readers.table import Column, Table, not_empty
from advisor.readers.totals import MOST_SUMMARY_ROWS, without_unlabelled_totals
from advisor.records.options import SEPARATORS, ReadOptions
from estimators.results import Indices

_LINES_SEEN = 100
_LONGEST_SEEN = 2**16
MOST_COLUMNS = 5000  # each costs about a millisecond to understand
_SUMMARY = (
    r"(?i)^\W*((grand |sub)?totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|"
    r"std\.? ?(dev)?|st\.?dev|sd|variance|overall|n|lower|upper|half.?width|\d+ ?% ?\w.*|ci|"
    r"summe|gesamt|mittelwert|moyenne|somme|promedio|media)\W*$"
)


def read_sheet(text: bytes, head: list[str], options: ReadOptions) -> Table:
    """A table of no known format, which may have scratch work around it."""
    separator = separator_of([line[:_LONGEST_SEEN] for line in head], options)
    if (width := max(len(split(line, separator)) for line in head[:_LINES_SEEN])) > MOST_COLUMNS:
        if b"\n" in text.strip():
            raise InputError(
                f"a line has {width:,} cells, and the limit is {MOST_COLUMNS:,} columns. Write a "
                "row for each value, with its run, or save an array of runs as .npy."
            )
        return _one_line(text, separator, options)
    cleared, notes = without_scratch(text, head, separator)
    if cleared is not text:
        text, head = cleared, cleared[: 2**18].decode(errors="ignore").split("\n")
    table = read_table(text, head, options)
    return replace(table, notes=(*notes, *table.notes))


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
    text, notes = without_cut_line(text, shape)
    if notes and shape.first_line + len(shape.rows) > text.count(b"\n"):
        shape = replace(shape, rows=shape.rows[:-1] or shape.rows)
    width = len(_templates(shape))
    frame = read_clean(text, shape, width, options.decimal, quoted=quoted)
    blocks = list(headed_blocks(text, shape)) if frame is None else []
    tables = [_table(*block, None, options, quoted) for block in blocks]
    table = _one_after_another(tables) if tables else _table(text, shape, frame, options, quoted)
    return replace(table, notes=(*table.notes, *notes))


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
    frame, table = _without_other_rows(frame, table, shape)
    if len(prose):
        first = shape.first_line + 1 + prose[0]
        note = f"Left out lines of prose: {len(prose):,}, the first at line {first:,}."
        table = replace(table, notes=(*table.notes, note))
    if frame.is_empty():
        raise InputError(
            "there are titles but no rows. Check that the simulation wrote its output."
        )
    cells = frame.get_columns()
    columns = [
        replace(column, text=found.rechunk())
        if found.dtype == pl.String
        else replace(column, numbers=found.to_numpy())
        for column, found in zip([*templates, Column(PART)], cells, strict=False)
    ]
    kept = not_empty(typed(columns, spelling))
    if not kept:
        raise InputError("no numbers were found. Give --separator or --decimal if they are there.")
    return without_unlabelled_totals(replace(table, columns=kept))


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
    words = [is_word(pl.col(name)) for name in numeric]
    count, last = pl.sum_horizontal(words), pl.col(str(width - 1))
    lone = pl.all_horizontal(pl.exclude("0").is_null()) & pl.col("0").str.contains(r"\p{L}.* .* ")
    uneven = pl.col(str(width)).is_not_null() | (last.is_null() & (rows[-1][width - 1 :] > [""]))
    opening = words[0] & (shape.separator == " ")
    titles = [
        pl.col(str(i)).eq_missing(t) for i, t in enumerate(shape.titles or ()) if t and i < width
    ]
    known = pl.all_horizontal(titles) if titles else pl.lit(False)
    total = pl.col("0").str.contains(_SUMMARY).fill_null(False)
    prose = (count > 1) | ((count == 1) & (uneven | opening)) | lone.fill_null(False)
    return frame.select(prose & ~known & ~total).to_series()


def _without_other_rows(
    frame: pl.DataFrame, table: Table, shape: Shape
) -> tuple[pl.DataFrame, Table]:
    """Drop blank rows, repeated titles and labelled totals."""
    words = [name for name, kind in frame.schema.items() if kind == pl.String]
    if not words and not frame["0"].null_count():
        return frame, table
    if len(words) < frame.width and not _has_other_rows(frame, words):
        return frame, table
    titles: Row = shape.titles or []
    same = [
        pl.col(n).eq_missing(titles[int(n)])
        for n in words
        if int(n) < len(titles) and titles[int(n)]
    ]
    labels = [pl.col(name).str.contains(_SUMMARY).fill_null(False) for name in words[:2]]
    worded = [pl.col(name).str.contains(r"^\p{L}{2}") for name in words]
    frame = frame.with_columns(pl.col(words[:1]).str.strip_chars().replace("", None))
    flags = frame.select(
        blank=pl.all_horizontal(pl.all().is_null()),
        titles=pl.all_horizontal(same) if same and len(words) == frame.width else False,
        summary=pl.any_horizontal(labels) & (pl.sum_horizontal(worded) <= 1) if labels else False,
    )
    blank, repeated, summary = (flags[name].to_numpy() for name in flags.columns)
    # Only at the foot: elsewhere "mean" may be the name of a statistic in a long table.
    if summary.any() and (np.count_nonzero(~blank[summary.argmax() :]) > MOST_SUMMARY_ROWS):
        numbered = frame["0"].cast(pl.String).str.contains(r"^[-+]?\d").mean()
        summary = summary & (float(numbered or 0) > 0.5)  # type: ignore[arg-type]
    if frame.width == 1:  # the figure stands under its label
        summary = (
            np.maximum.accumulate(summary) & ~blank
            if summary[-MOST_SUMMARY_ROWS:].sum() == summary.sum()
            else summary
        )
    if repeated.any():
        frame = frame.with_columns(part=np.cumsum(repeated) + 1.0)
    wanted = ~(blank | repeated | summary)
    notes = [f"Left out rows of totals: {summary.sum()}."] if summary.any() else []
    lines = np.flatnonzero(wanted) + table.first_line
    if frame.width == 1 and len(lines) and (gaps := lines[-1] - lines[0] + 1 - len(lines)):
        notes.append(f"Lines without a value among the others: {gaps:,}.")
    return frame.filter(wanted), replace(table, lines=lines, notes=tuple(notes))


def _has_other_rows(frame: pl.DataFrame, words: list[str]) -> bool:
    """A quick look, for a table in which some column held numbers on every line."""
    numeric = (frame[name] for name in frame.columns if name not in words)
    foot = frame.tail(MOST_SUMMARY_ROWS + 1)
    counted = "0" in words and frame["0"].head(MOST_SUMMARY_ROWS).str.contains(r"^\s*[-+]?\d").any()
    totals = any(foot[name].str.contains(_SUMMARY).any() for name in words[:2])
    return counted or totals or all(column.has_nulls() for column in numeric)
