"""Several outputs as a child prints them: JSON objects, or CSV rows under their header."""

import csv
import json
import math
import re
from collections.abc import Iterator, Mapping

import numpy as np

from advisor.errors import ModelError
from estimators.results import Array
from knowledge.layout.names import hint

EXCERPT = 40  # characters of a bad line that a message shows
_WORDS = {"true": 1.0, "false": 0.0} | dict.fromkeys(("", "null", "none", "na"), math.nan)


def _number(cell: object) -> float | None:
    """None for text, and NaN for a value that is missing."""
    word = str(cell).strip().lower()
    try:
        return float(_WORDS.get(word, word))
    except ValueError:
        return None


def _lines(text: str) -> list[str]:
    lines = text.lstrip("\ufeff").splitlines()
    return [line for line in lines if line.strip()[:1] not in ("", "#")]


def shows_its_form(opening: str) -> bool:
    """Whether this much of the output has the two whole lines that `has_names` goes by."""
    return len(_lines(opening.rpartition("\n")[0])) > 1


def has_names(opening: str) -> bool:
    """By its first lines. A title above single numbers is not a header of several outputs."""
    lines = _lines(opening)[:2]
    if any(line.lstrip().startswith("{") for line in lines):
        return True
    rows = _cells(lines)
    if len(rows) < 2:
        return False
    titles, cells = rows
    return len(titles) == len(cells) > 1 and all(_number(t) is None for t in titles if t.strip())


def _cells(lines: list[str]) -> list[list[str]]:
    separator = max(",;\t", key="".join(lines[:1]).count)
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []


def named_cells(text: str) -> dict[str, list[object]]:
    """Several objects or rows are a series of each output."""
    lines = _lines(text)
    start = next((i for i, line in enumerate(lines[:2]) if line.lstrip().startswith("{")), None)
    rows = _rows(lines) if start is None else _objects("\n".join(lines[start:]))
    found: dict[str, list[object]] = {}
    for name, cell in (item for row in rows for item in row):
        found.setdefault(name, []).extend(cell if isinstance(cell, list) else [cell])
    return found


def named_results(text: str) -> dict[str, Array]:
    """Labels and seeds are passed over."""
    results = {}
    for name, cells in named_cells(text).items():
        numbers = [_number(cell) for cell in cells]
        if hint(name) in ("seed", "run", "index") or (cells and set(numbers) == {None}):
            continue
        if not cells or not all(x is not None and math.isfinite(x) for x in numbers):
            raise ModelError(f"the simulation printed something other than a number for {name}")
        results[name] = np.array(numbers, dtype=np.float64)
    if not results:
        raise ModelError("the simulation printed no number")
    return results


def _rows(lines: list[str]) -> Iterator[list[tuple[str, object]]]:
    titles, *rows = _cells(lines) or [[]]
    names = [title.strip() for title in titles]
    if len(set(names)) < len(names):
        raise ModelError("the simulation's header has the same name twice")
    for row in rows:
        if len(row) != len(names):
            shown = ",".join(row)[:EXCERPT]
            raise ModelError(f"the simulation printed {shown!r} under {len(names)} titles")
        yield list(zip(names, row, strict=True))


def _objects(text: str) -> Iterator[list[tuple[str, object]]]:
    decoder, blank, place = json.JSONDecoder(), re.compile(r"\s*"), 0
    while (place := blank.match(text, place).end()) < len(text):  # type: ignore[union-attr]
        try:
            found, end = decoder.raw_decode(text, place)
            if not isinstance(found, dict):
                raise TypeError
            row = list(_flat(found, ""))
        except (ValueError, TypeError, RecursionError):
            shown = text[place : place + EXCERPT]
            raise ModelError(
                f"the simulation printed {shown!r}, which is no JSON object. In Python, print "
                "json.dumps(results), and send anything else to standard error"
            ) from None
        yield row
        place = end


def _flat(found: Mapping[str, object], prefix: str) -> Iterator[tuple[str, object]]:
    for key, value in found.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
