"""GROMACS .xvg files."""

import re
from dataclasses import replace

import polars as pl

from advisor.errors import InputError
from advisor.readers.delimited import parse
from advisor.readers.sniff import Shape
from advisor.readers.source import Source
from advisor.readers.table import Column, Roles, Table
from reports.record.options import ReadOptions

_SYMBOL_FONT = str.maketrans("abgdehqklmnprstfwDSWF", "αβγδεηθκλμνπρστφωΔΣΩΦ")


def _plain(label: str) -> str:
    """Without Grace's escapes, of which \\x switches to Greek."""
    greek = re.sub(r"\\x([A-Za-z]+)", lambda found: found[1].translate(_SYMBOL_FONT), label)
    return re.sub(r"\\(f\{.*?\}|.)", "", greek).strip()


def read(source: Source, options: ReadOptions) -> Table | None:
    settings = "\n".join(line for line in source.head if line.startswith("@"))
    if not re.search(r"(?m)^@\s*(title|[xy]axis|TYPE|s\d)", settings):
        return None

    def label(key: str) -> str:
        found = re.search(rf'(?m)^@\s*{key}\s+"(.*)"', settings)
        return _plain(found[1]) if found else ""

    axis = label(r"xaxis\s+label") or "Time"
    if not re.match(r"(?i)time|step|frame|t\b", axis):
        raise InputError(f"the x axis is {axis!r}, not time. Export a quantity against time.")
    first_set, *others = re.split(rb"(?m)^&.*$", re.sub(rb"(?m)^[@#].*", b"", source.text))
    if any(rest.strip() for rest in others):
        raise InputError(
            "this file holds several data sets, split by '&'. Save each in its own file."
        )
    lines = [line.strip() for line in source.head if re.match(r"\s*[-+.\d]", line)][:100]
    # Saved again by a spreadsheet, the rows have its separator.
    separator = next((s for s in ";," if lines and s in lines[0] and len(lines[0].split()) < 2), "")
    rows = [line.split(separator or None) for line in lines]
    if not rows or len(rows[0]) < 2:
        raise InputError("this .xvg file has no values. Check that the tool finished.")
    vertical = label(r"yaxis\s+label")
    names = [label(rf"s{index}\s+legend") for index in range(len(rows[0]) - 1)]
    names[0] = names[0] or label("title") or "value"
    table = parse(first_set, Shape(separator or " ", 0, rows, [axis, *names]), options)
    unit = re.search(r"\(([^()]*)\)$", vertical) if vertical.count("(") == 1 else None
    clock, *series = table.columns
    series = [replace(c, unit=unit[1] if unit else c.unit) for c in series if c.numbers is not None]
    time = clock.name if clock.numbers is not None else None
    # A subtitle gives the state of a free-energy window or the like, so files may differ in it.
    state = label("subtitle")
    by = [Column("subtitle", text=pl.repeat(state, len(table), eager=True))] if state else []
    outputs = tuple(column.name for column in series)
    roles = Roles(time, by=tuple(c.name for c in by), outputs=outputs, kind="observations")
    return replace(table, columns=(clock, *series, *by), layout="GROMACS .xvg", roles=roles)
