"""The fast and lean way through a tidy table, which parses numbers directly."""

import re
from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np
import polars as pl

from advisor.readers.cells import looks_numeric
from advisor.readers.sniff import Shape

_NUMBER = r"[-+]?(\d+{0}?\d*|{0}\d+)([eE][-+]?\d+)?"
_PROOF = r"{0}(\d{{0,2}}|\d{{4,}})$|^-?0{0}|{0}.*[eE]"
_SLICE_BYTES = 2**22  # read at once, polars holds a file's columns two or three times over
_MOST_LABELS = 1000

Schema = Mapping[str, pl.DataType]


def read_clean(
    text: bytes, shape: Shape, width: int, decimal: str | None, *, quoted: bool
) -> pl.DataFrame | None:
    """None if any cell needs a second look."""
    # polars panics on a quotation mark that stands alone in a number's place.
    unpaired = b'"' in text and text.count(b'"') % 2
    if unpaired or not shape.rows or any(len(row) != width for row in shape.rows):
        return None
    columns = list(zip(*shape.rows, strict=True))
    if shape.separator == " " and len(set(map(looks_numeric, columns[0]))) > 1:
        return None  # a line of prose may have as many words as the table has columns
    start = 0
    for _ in range(shape.first_line):
        start = text.find(b"\n", start) + 1
    comma = _has_decimal_commas(text, start, shape, decimal)
    if decimal == "," and not comma:
        return None
    mark = "," if comma else r"\."
    number, proof = (re.compile(pattern.format(mark)) for pattern in (_NUMBER, _PROOF))
    # Beside semicolons or tabs, a point may mark thousands.
    certain = comma or shape.separator not in ";\t"
    certain = certain or (_proves(proof, shape) and text.find(b",", start) < 0)
    schema = {
        str(place): pl.Float64()
        if all(map(number.fullmatch, cells)) and (certain or any(map(proof.search, cells)))
        else pl.String()
        for place, cells in enumerate(columns)
    }
    if pl.Float64() not in schema.values():
        return None
    # A column left as text may hold numbers, whose mark only these others show.
    if comma and any(map(looks_numeric, _cells_of(shape, schema, pl.String()))):
        return None
    read = partial(read_csv, separator=shape.separator, schema=schema, quoted=quoted, comma=comma)
    try:
        # Slices take a third longer, and pay only where text would take 16 bytes a cell.
        if len(text) <= _SLICE_BYTES or pl.String() not in schema.values():
            return read(text, first_line=shape.first_line)
        return _gathered(map(read, _slices(text, start)), schema, text.count(b"\n", start) + 1)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
        return None


def read_again(text: bytes, shape: Shape, width: int, place: int, *, quoted: bool) -> pl.Series:
    """One column of a table that `read_clean` read, as text."""
    return pl.read_csv(
        text,
        skip_lines=shape.first_line,
        has_header=False,
        separator=shape.separator,
        schema={str(each): pl.String() for each in range(width)},
        columns=[place],
        quote_char='"' if quoted else None,
    ).to_series()


def _cells_of(shape: Shape, schema: Schema, kind: pl.DataType) -> Iterator[str]:
    return (row[int(name)] for row in shape.rows for name in schema if schema[name] == kind)


def _proves(proof: re.Pattern[str], shape: Shape) -> bool:
    return any(proof.search(cell) and looks_numeric(cell) for row in shape.rows for cell in row)


def _has_decimal_commas(text: bytes, start: int, shape: Shape, decimal: str | None) -> bool:
    """And no point anywhere, which polars would take for a decimal mark too."""
    if shape.separator == "," or decimal == ".":
        return False
    proven = decimal == "," or _proves(re.compile(_PROOF.format(",")), shape)
    return proven and text.find(b".", start) < 0


def read_csv(
    text: bytes,
    separator: str,
    schema: Schema,
    *,
    quoted: bool,
    ragged: bool = False,
    comma: bool = False,
    first_line: int | None = None,
) -> pl.DataFrame:
    """polars takes the width from a first row, so one is added unless `first_line` is full."""
    if first_line is None:
        text = b"0" + separator.encode() * (len(schema) - 1) + b"\n" + text
    frame = pl.read_csv(
        text,
        skip_lines=first_line or 0,
        raise_if_empty=False,
        has_header=False,
        separator=separator,
        schema=schema,
        quote_char='"' if quoted else None,
        truncate_ragged_lines=ragged,
        decimal_comma=comma,
    )
    return frame[1:] if first_line is None else frame


def _slices(text: bytes, start: int) -> Iterator[bytes]:
    """Of whole rows, so never cut inside quotation marks."""
    while start < len(text):
        end = text.find(b"\n", start + _SLICE_BYTES) + 1 or len(text)
        quotes = text.count(b'"', start, end) if text.find(b'"', start, end) >= 0 else 0
        while quotes % 2 and end < len(text):
            end, before = text.find(b"\n", end) + 1 or len(text), end
            quotes += text.count(b'"', before, end)
        yield text[start:end]
        start = end


class _Labels:
    """A column of text, held as codes for as long as it has few values."""

    def __init__(self) -> None:
        self._known: dict[str, None] = {}
        self._codes: list[pl.Series] = []
        self._rest: list[pl.Series] = []

    def add(self, cells: pl.Series) -> None:
        if not self._rest:
            own = cells.rle().struct.unnest()["value"].drop_nulls().unique()
            if len(own) + len(self._known) <= _MOST_LABELS:
                self._known |= dict.fromkeys(own)
                codes = cells.cast(pl.Enum(list(self._known))).to_physical()
                self._codes.append(codes.cast(pl.UInt16))
                return
        self._rest.append(cells)

    def whole(self) -> pl.Series:
        labels = pl.Series(list(self._known), dtype=pl.String)
        coded = [labels.gather(pl.concat(self._codes, rechunk=True))] if self._codes else []
        return pl.concat([*coded, *self._rest])


def _gathered(parts: Iterator[pl.DataFrame], schema: Schema, most_rows: int) -> pl.DataFrame:
    numbers = {name: np.empty(most_rows) for name in schema if schema[name] == pl.Float64}
    labels = {name: _Labels() for name in schema if name not in numbers}
    rows, gappy = 0, set()
    for part in parts:
        for name, values in numbers.items():
            place = rows
            for chunk in part[name].get_chunks():
                values[place : place + len(chunk)] = chunk.to_numpy()
                place += len(chunk)
            if part[name].has_nulls():
                gappy.add(name)
        for name, own in labels.items():
            own.add(part[name])
        rows += len(part)
    columns = {n: pl.Series(v[:rows], nan_to_null=n in gappy) for n, v in numbers.items()}
    return pl.DataFrame({n: columns[n] if n in columns else labels[n].whole() for n in schema})
