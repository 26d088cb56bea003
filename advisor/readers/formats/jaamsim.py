"""JaamSim loggers (.log) and run summaries (.dat)."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from advisor.errors import InputError
from advisor.readers.delimited import parse, read_table
from advisor.readers.sniff import Shape, filled, split
from advisor.readers.source import Source
from advisor.readers.table import Column, Roles, Table, not_empty
from knowledge.vocabulary import SECONDS
from reports.record.options import ReadOptions

_BANNER = re.compile(r"#+ (?:RUN|SCENARIO (\S+) - REPLICATION) (\S+) #+")
_HEADER = re.compile(r'"?this\.SimTime/1\[(\w+)\]"?([\t,;]|$)')
_OLD_HEADER = re.compile(r'"?SimTime"?([\t,;])')  # with the units in a row of their own
_SUMMARY_HEADER = re.compile(r'(?i)[ "]*Scenario[ "]*[\t,;][ "]*Replication[ "]*[\t,;]')
_LABELS = ("scenario", "run")
_INDEXED = (
    "The last index of a run's code is taken for its replication. If it is a setting too, give "
    "--by scenario --by run --replication none."
)


def read_log(source: Source, options: ReadOptions) -> Table | None:
    original = source.head
    if any("JaamSim" in line for line in source.head[:5]):
        source = _in_present_layout(source)
    header = next(filter(None, map(_HEADER.match, source.head[:60])), None)
    if header is None:
        return None
    unit, separator = header[1], header[2] or "\t"
    # Native titles hold bare quotation marks; a spreadsheet doubles them inside quoted cells.
    quoted = '""' in header.string or separator != "\t"
    titles = split(header.string, separator) if quoted else header.string.split(separator)
    titles = [title.strip() for title in titles]
    titles = titles[: filled(titles)]
    from_name = re.search(r"-s(\d+)r\d+\.", source.name)
    labels = f"{from_name[1] if from_name else 1}{separator}1{separator}"
    rows, started, indexed = [], False, False
    for line in source.text.decode().split("\n"):  # blanks keep the line numbers true
        if banner := _BANNER.match(line.lstrip('"')):
            # An older run's code is its indices, as in 2-1, of which the last changes fastest.
            scenario, _, run = banner[2].rpartition("-")
            labels = f"{banner[1] or scenario or 1}{separator}{run}{separator}"
            indexed = indexed or bool(scenario)
        is_data = (
            started
            and line.strip(separator + " ")
            and not re.match(r'"?(#|this\.|Simulation)', line)
        )
        started = started or bool(_HEADER.match(line))
        rows.append(labels + line if is_data else "")
    sample = [row.split(separator) for row in filter(None, rows[:300])]
    if not sample:
        raise InputError("this JaamSim log has titles but no rows. Check the logger's conditions.")
    shape = Shape(separator, 0, sample, [*_LABELS, *titles])
    table = parse(
        "\n".join(rows).encode(),
        shape,
        replace(options, decimal=options.decimal or ("." if separator == "\t" else None)),
        quoted=quoted,
    )
    columns = tuple(_with_unit(column) for column in table.columns)
    if units := _old_units(original, separator):
        columns = tuple(replace(c, unit=units.get(c.name, c.unit)) for c in columns)
    clock = next((column for column in columns[2:3] if column.numbers is not None), None)
    outputs = tuple(column.name for column in columns[3:] if column.numbers is not None)
    if clock is None or not outputs:
        raise InputError(
            "this JaamSim log has no numbers. Add an output to the logger's DataSource."
        )
    roles = Roles(
        time=clock.name,
        replication="run",
        by=("scenario",),
        outputs=outputs,
        kind="observations"
        if {"this.obj", "Entity"} & {*titles} and "State" not in titles
        else None,
        warmup_time=_initialization(source.head, separator, unit),
    )
    notes = (*table.notes, *[_INDEXED] * indexed)
    return replace(table, columns=columns, layout="JaamSim log", roles=roles, notes=notes)


def _in_present_layout(source: Source) -> Source:
    """Older logs have the title SimTime, and a row of units under each header."""
    if not any(map(_OLD_HEADER.match, source.head[:60])):
        return source
    old = rb'(?m)^"?SimTime"?([\t,;].*\n)"?([A-Za-z]+)\b.*'
    text = re.sub(old, rb"this.SimTime/1[\2]\1", source.text)
    return replace(source, data=text, encoding="utf-8")


def _old_units(head: list[str], separator: str) -> dict[str, str]:
    for titles, units in pairwise(head[:60]):
        if _OLD_HEADER.match(titles):
            pairs = zip(titles.split(separator), units.split(separator), strict=False)
            return {title.strip(): unit.strip() for title, unit in pairs if unit.strip(" -")}
    return {}


def _with_unit(column: Column) -> Column:
    """JaamSim's titles are expressions, so they are kept whole."""
    name = column.title or column.name
    divided = re.search(r"/\s*1\[([^\]]+)\]$", name)
    return replace(column, name=name, unit=divided[1] if divided else column.unit)


def _initialization(head: list[str], separator: str, unit: str) -> float | None:
    for line in head[:60]:
        match split(line, separator):
            case [_, "InitializationDuration", value, given, *_] if {given, unit} <= SECONDS.keys():
                if re.fullmatch(r"\d+(\.\d*)?([eE][-+]?\d+)?", value):
                    return float(value) * SECONDS[given] / SECONDS[unit] or None
    return None


def read_summary(source: Source, options: ReadOptions) -> Table | None:
    header = next(filter(_SUMMARY_HEADER.match, source.head[:20]), "")
    if "[" not in header and "\t\t" not in header:
        return None
    table = read_table(source.text, source.head, options).respelt("Scenario", "Replication")
    if "Scenario" not in table or not table.has_numbers("Replication"):
        raise InputError(
            "this JaamSim summary holds only scenario averages. Set PrintReplications to TRUE."
        )
    table = table.keep(~np.isnan(table["Replication"].values), "rows of scenario averages")
    columns = tuple(map(_with_unit, not_empty(table.columns)))
    scenario = table["Scenario"].codes()
    within = scenario[1:] == scenario[:-1]
    outputs = [
        c.name for c in columns[2:] if c.numbers is not None and np.diff(c.values)[within].any()
    ]
    roles = Roles(
        replication="Replication",
        by=("Scenario",),
        outputs=tuple(outputs) or None,
        kind="replications",
    )
    return replace(table, columns=columns, layout="JaamSim run summary", roles=roles)
