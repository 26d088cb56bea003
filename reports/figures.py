"""Numbers as text, with only the digits that an interval supports."""

import math
import unicodedata
from collections.abc import Mapping
from typing import Any

Record = Mapping[str, Any]
_PLAIN_RANGE = (1e-5, 1e15)


def figure(value: float | None, half_width: float | None = None) -> str:
    """Rounded where the half-width has its second digit; without one, to four digits."""
    if value is None:
        return "–"
    size = max(abs(value), half_width or 0)
    if size == 0:
        return "0"
    if not half_width:
        return f"{value:,.0f}" if 1000 <= size < _PLAIN_RANGE[1] else f"{value:.4g}"
    place = math.floor(math.log10(half_width)) - 1
    if not _PLAIN_RANGE[0] <= size < _PLAIN_RANGE[1]:
        return f"{value:.{min(15, max(1, math.floor(math.log10(size)) - place))}e}"
    return f"{round(value, -place) + 0.0:,.{min(15, max(0, -place))}f}"


def half_width(interval: Record | None) -> float | None:
    return None if interval is None else float(interval["high"] / 2 - interval["low"] / 2)


def span(interval: Record | None, like: Record | None = None) -> str:
    if interval is None:
        return "–"
    width = half_width(like or interval)
    return f"{figure(interval['low'], width)} to {figure(interval['high'], width)}"


def estimate(result: Record) -> str:
    return figure(result["estimate"], half_width(result["interval"]))


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def count(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def printable(text: str) -> str:
    """Control and direction characters as escapes, so that a name cannot act on a display."""

    def shown(character: str) -> str:
        hidden = unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")
        steering = "\u202a" <= character <= "\u202e" or "\u2066" <= character <= "\u2069"
        return ascii(character)[1:-1] if hidden or steering else character

    return text if text.isascii() and text.isprintable() else "".join(map(shown, text))
