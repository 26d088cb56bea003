"""A column whose cells are names, as the user spelt them: 1.1 is not 1.10, and NA is a region."""

import math
import re

import numpy as np
import polars as pl

from advisor.readers.table import Column, text_codes

_DIGITS_ONLY = re.compile(r"[-+]?[\d.,\s'’_]+([eE][-+]?\d+)?")
_EXACT_DIGITS = 15  # of a float; any more were printed by a program, and are its rounding


def as_names(column: Column) -> Column:
    """Codes into `words`: in order of size if all are numbers, and otherwise as they come."""
    if column.written is None or column.words:
        return column
    if column.text is not None:
        return Column(column.name, text=column.text.fill_null(column.cells()))
    if column.plain and not np.any(column.values != np.rint(column.values)):
        return column
    cells = column.cells()
    starts = np.append(0, cells[1:].ne_missing(cells[:-1]).arg_true().to_numpy() + 1)
    _, places, codes = np.unique(text_codes(cells.gather(starts)), True, True)
    numbers = column.values[starts[places]]
    names = _names(cells.gather(starts[places]), numbers.tolist())
    sizes = [number for name, number in zip(names, numbers, strict=True) if name]
    order = range(len(names)) if np.isnan(sizes).any() else np.argsort(numbers, kind="stable")
    words = {word: code for code, word in enumerate(dict.fromkeys(names[i] for i in order))}
    own = np.array([words[name] if name else np.nan for name in names], dtype=np.float64)
    lengths = np.diff(starts, append=len(cells))
    return Column(column.name, np.repeat(own[codes], lengths), words=tuple(words))


def is_usual(cell: str) -> bool:
    """Whether a number is written as it is shown when its text is not known."""
    try:
        return f"{float(plain := cell.replace(',', '.')):.15g}" == plain.removesuffix(".0")
    except ValueError:
        return not cell


def _names(cells: pl.Series, numbers: list[float]) -> list[str]:
    """The ".0" is a program's and not the user's, if every cell is a float as programs print it."""
    names = [_name(cell or "", number) for cell, number in zip(cells, numbers, strict=True)]
    pairs = (pair for pair in zip(names, numbers, strict=True) if not math.isnan(pair[1]))
    printed = all(name in (repr(number), f"{number:.15g}") for name, number in pairs)
    return [re.sub(r"^(-?\d+)\.0$", r"\1", name) for name in names] if printed else names


def _name(cell: str, number: float) -> str:
    """With a point for its decimal mark and none for thousands, however the file was saved."""
    if math.isnan(number) or not _DIGITS_ONLY.fullmatch(cell):
        return cell
    pointed = cell.replace(",", ".")
    same = re.fullmatch(r"[-+]?\d*\.?\d*([eE].*)?", pointed) and float(pointed) == number
    typed = cell.isdigit() or sum(map(str.isdigit, cell)) <= _EXACT_DIGITS
    return pointed if same and typed else f"{number:.15g}"
