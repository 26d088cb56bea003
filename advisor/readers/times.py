"""Durations and calendar stamps, as seconds."""

import numpy as np
import polars as pl

from advisor.errors import Choice, Question
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.vocabulary import SECONDS

_CLOCK = r"(\d+):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([AaPp][Mm])?"
DURATION = rf"^(?:(\d+) days?,? )?{_CLOCK}$"
STAMP = (
    r"^(\d{1,4})[-/. ](\d{1,2}|[A-Za-z]{3,9})[-/. ](\d{4}|\d{1,2})"
    rf"(?:(?:T|,? +){_CLOCK}\s*(Z|UTC|[-+]\d\d:?\d\d)?)?$"
)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_DAY = SECONDS["d"]


def _numbers(text: pl.Series) -> Array:
    return text.str.replace(",", ".").cast(pl.Float64, strict=False).to_numpy()


def _time_of_day(
    hours: pl.Series, minutes: pl.Series, seconds: pl.Series, half: pl.Series
) -> Array:
    hour = _numbers(hours)
    afternoon = half.str.to_lowercase().eq("pm").fill_null(False).to_numpy()
    hour = np.where(half.is_null().to_numpy(), hour, hour % 12 + 12 * afternoon)
    return hour * 3600 + _numbers(minutes) * 60 + np.nan_to_num(_numbers(seconds))


def durations(cells: pl.Series) -> Array:
    """h:mm, h:mm:ss, or either after a number of days."""
    days, *clock = cells.str.extract_groups(DURATION).struct.unnest().get_columns()
    return np.nan_to_num(_numbers(days)) * _DAY + _time_of_day(*clock)


def past_midnight(seconds: Array) -> Array:
    """Times of day that start again at midnight, as a clock that keeps running."""
    with np.errstate(invalid="ignore", over="ignore"):  # a clock may hold infinities
        falls = np.diff(seconds, prepend=seconds[0]) < T.MIDNIGHT_GAP - _DAY
    return seconds + _DAY * np.cumsum(falls) if np.nanmax(seconds) < _DAY else seconds


def stamps(cells: pl.Series, name: str, order: str | None) -> Array:
    """Seconds since 1970. `order` is "day-first" or "month-first", where the dates do not say."""
    first, second, third, *clock, zone = (
        cells.str.extract_groups(STAMP).struct.unnest().get_columns()
    )
    months = {month: str(number) for number, month in enumerate(_MONTHS.split(), 1)}
    spelt = second.str.contains("[A-Za-z]").any()
    second = second.str.to_lowercase().str.slice(0, 3).replace(months)
    if first.str.len_chars().max() == 4:
        readings = [_days(first, second, third)]
    else:
        year = third.str.replace(r"^\d$", "").str.replace(r"^(\d\d)$", "20${1}")
        both = {"day-first": _days(year, second, first), "month-first": _days(year, first, second)}
        dotted = cells.str.contains(r"^\d+\.").any()
        order = order or ("day-first" if spelt or dotted else None)
        readings = [both[order]] if order else list(both.values())
    fewest = min(np.isnan(days).sum() for days in readings)
    days, *others = (days for days in readings if np.isnan(days).sum() == fewest)
    if others and not np.array_equal(np.diff(days), np.diff(others[0]), equal_nan=True):
        raise Question(
            f"column {name!r} holds dates such as {cells.drop_nulls()[0]!r}, which read either "
            "way round. Which comes first?",
            [Choice(f"The {unit}", {"dates": f"{unit}-first"}) for unit in ("day", "month")],
        )
    offset = np.nan_to_num(_numbers(zone.str.replace(":", "")))
    offset_seconds = np.trunc(offset / 100) * 3600 + np.fmod(offset, 100) * 60
    seconds: Array = days * _DAY + np.nan_to_num(_time_of_day(*clock)) - offset_seconds
    return seconds


def _days(year: pl.Series, month: pl.Series, day: pl.Series) -> Array:
    dates = (year + "-" + month + "-" + day).str.to_date("%Y-%m-%d", strict=False)
    return dates.cast(pl.Int32).cast(pl.Float64).to_numpy()
