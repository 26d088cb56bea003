"""Numbers as text, with only the digits that an interval supports."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

from estimators import Interval
from knowledge.thresholds import EPOCH, LAST_DATE
from reports.record.advice import Advice
from reports.record.comparison import Entrant
from reports.record.figures import Answer, OverTheRun

LARGEST = 1.7e308  # stands in for infinity, which JSON lacks
_MOST_NAMED = 3
_PLAIN_RANGE = (1e-5, 1e15)


def figure(value: float | None, half_width: float | None = None) -> str:
    """Rounded where the half-width has its second digit; without one, to four digits."""
    if value is None or math.isnan(value):
        return "–"
    value, half_width = max(-LARGEST, min(value, LARGEST)), min(half_width or 0, LARGEST)
    size = max(abs(value), half_width)
    if size == 0:
        return "0"
    if not half_width:
        return f"{value:,.0f}" if 1000 <= size < _PLAIN_RANGE[1] else f"{value:.4g}"
    place = math.floor(math.log10(half_width)) - 1
    if not _PLAIN_RANGE[0] <= size < _PLAIN_RANGE[1]:
        return f"{value:.{min(15, max(1, math.floor(math.log10(size)) - place))}e}"
    return f"{round(value, -place) + 0.0:,.{min(15, max(0, -place))}f}"


def half_width(interval: Interval | None) -> float | None:
    return None if interval is None else interval.half_width


def span(interval: Interval | None, like: Interval | None = None) -> str:
    if interval is None:
        return "–"
    width = half_width(like or interval)
    return f"{figure(interval.low, width)} to {figure(interval.high, width)}"


def estimate(result: Advice | Answer | Entrant | OverTheRun) -> str:
    return figure(result.estimate, half_width(result.interval))


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def plural(noun: str, number: float) -> str:
    return noun if number == 1 else f"{noun}s"


def count(number: float, noun: str) -> str:
    return f"{number:,.0f} {plural(noun, number)}"


def joined(*parts: str) -> str:
    """With a space between those that are not empty."""
    return " ".join(filter(None, parts))


def listed(parts: Iterable[str]) -> str:
    every = list(parts)
    return " and ".join(filter(None, [", ".join(every[:-1]), *every[-1:]]))


def some(names: Iterable[str]) -> str:
    every = list(dict.fromkeys(names))
    if len(every) > _MOST_NAMED:
        return f"{', '.join(every[: _MOST_NAMED - 1])} and {len(every) - _MOST_NAMED + 1:,} more"
    return listed(every)


def without_figures(text: str) -> str:
    return re.sub(r"[-\d][-\d.,% ]*", "", text)


def printable(text: str) -> str:
    """Control and direction characters as escapes, so that a name cannot act on a display."""

    def shown(character: str) -> str:
        hidden = unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        steering = "\u202a" <= character <= "\u202e" or "\u2066" <= character <= "\u2069"
        return ascii(character)[1:-1] if hidden or steering else character

    return text if text.isascii() and text.isprintable() else "".join(map(shown, text))


def range_of(numbers: Sequence[float]) -> str:
    least, most = (f"{end:,.0f}" for end in (min(numbers), max(numbers)))
    return least if least == most else f"{least} to {most}"


def as_date(time: float, unit: str | None) -> datetime | None:
    """A clock of dates counts seconds since 1970."""
    return datetime.fromtimestamp(time, UTC) if unit == "s" and EPOCH <= time < LAST_DATE else None
