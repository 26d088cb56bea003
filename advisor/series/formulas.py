"""Columns that the user names by a formula: a sum, a difference, a ratio or a category's share."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError, listed
from advisor.layout.profile import Profile
from advisor.readers.table import Column, Mask, Table
from advisor.records.names import same_value
from knowledge.thresholds import MOST_WORDS
from knowledge.vocabulary import SECONDS

OPERATORS = "-+/="


def matching(column: Column, wanted: str) -> Mask:
    """As it is written, or else as a number."""
    names = Profile(column).names
    if names.text is not None:
        return names.text.str.to_lowercase().eq(wanted.lower()).fill_null(False).to_numpy()
    codes = [code for code, word in enumerate(names.words) if word.lower() == wanted.lower()]
    if not codes and column.words:
        codes = [code for code, word in enumerate(names.words) if same_value(word, wanted)]
    if codes or column.words:
        return np.isin(names.values, codes)
    number = pl.Series([{"true": "1", "false": "0"}.get(wanted.lower(), wanted)])
    matches: Mask = column.values == number.cast(pl.Float64, strict=False).to_numpy()
    return matches


def rows_with(table: Table, condition: str) -> Mask:
    """NAME=VALUE, which some row must meet."""
    name, _, wanted = condition.partition("=")
    column = table[name]
    matches = matching(column, wanted.strip())
    if not matches.any():
        profile = Profile(column)
        found = listed(profile.names.labels(profile.partition.firsts))
        raise InputError(f"no row has {condition}. The values of {column.name} are: {found}.")
    return matches


def categories(column: Column) -> list[str]:
    """NAME=VALUE for each value of a text column, if they are few."""
    if column.text is None:
        return []
    labels = column.text.drop_nulls().unique(maintain_order=True)
    return [f"{column.name}={label}" for label in labels] if len(labels) <= MOST_WORDS else []


def evaluated(table: Table, name: str) -> Column:
    """The column of that name, or else what the formula gives."""
    if table.has(name):
        return table.numeric(name.strip())
    if "=" in name and table.has(name.partition("=")[0]):
        return _share(table, name)
    for operators, combine in (("/", _ratio), ("[-+]", _sum)):
        for mark in reversed(list(re.finditer(operators, name))):
            left, right = name[: mark.start()].strip(), name[mark.end() :].strip()
            if left and right and _mentions_a_column(table, left, right):
                return combine(name, evaluated(table, left), mark[0], evaluated(table, right))
    return table.numeric(name)


def _mentions_a_column(table: Table, left: str, right: str) -> bool:
    """A mark inside a column's own name, as in end-time, is no operator."""
    tails = (left[mark.end() :] for mark in re.finditer("[-+]", left))
    if any(table.has(f"{tail}{mark}{right}") for tail in tails for mark in "-+/"):
        return False
    return any(table.has(part) for part in (left, right, *re.split("[-+]", right)))


def _share(table: Table, name: str) -> Column:
    source = table[name.partition("=")[0]]
    blank = int(source.blanks().sum())
    remark = f"Rows with no {source.name} count towards no category: {blank:,}." if blank else ""
    return Column(name, rows_with(table, name).astype(np.float64), remark=remark)


def _in_unit_of(first: Column, second: Column) -> Column:
    first, second = (replace(column, unit=column.time_unit) for column in (first, second))
    if first.unit not in SECONDS or second.unit not in SECONDS or first.unit == second.unit:
        return second
    factor = SECONDS[second.unit] / SECONDS[first.unit]
    return replace(second, numbers=second.values * factor, unit=first.unit)


def _sum(name: str, first: Column, mark: str, second: Column) -> Column:
    if first.dated and not second.dated and second.time_unit not in SECONDS:
        raise InputError(
            f"{first.name} holds dates, and the unit of {second.name} is not known. Put it in "
            f"the title, as in '{second.name} (min)'."
        )
    values = _in_unit_of(first, second).values
    total = first.values + values if mark == "+" else first.values - values
    operands = (first.name, second.name) if mark == "-" else ()
    dated = first.dated and not second.dated
    return Column(name, total, unit=first.unit, dated=dated, operands=operands)


def _ratio(name: str, first: Column, _: str, second: Column) -> Column:
    if first.denominators is not None or second.denominators is not None:
        raise InputError(f"{name} divides more than once. A ratio is of two means, as in A/B.")
    first = replace(first, unit=first.time_unit)
    second = _in_unit_of(first, second)
    unit = f"{first.unit}/{second.unit}" if first.unit and second.unit else None
    unit = None if first.unit == second.unit else unit
    return Column(name, first.values, unit=unit, denominators=second.values)
