"""Settings and outputs by what tells them apart, and in their natural order."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile

from reports.record.advice import Advice

_PLACES = ("file", "group", "sheet", "folder")  # whose values were never meant to be read out
READABLE = 20  # letters, up to which any other value stays whole
_LONG_OUTPUT = 30
_WORD = re.compile(r"((?:(?<![^\W_])[-+])?(?:\d+\.\d+|[^\W_])+%?)")
_LONG_FRACTION = re.compile(r"-?\d+\.\d{7,}(e-?\d+)?")
_SHOWN_DIGITS = range(4, 8)
_SWITCHES = {"true", "false", "yes", "no", "on", "off", "none", "low", "medium", "high"}


def as_number(label: str) -> float | None:
    try:
        number = float(label.strip().removesuffix("%"))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def distinct_parts(values: Sequence[str]) -> list[str]:
    """Without the whole words that they all begin or end with. A number keeps a word before it."""
    split = [_WORD.split(value) for value in values]  # with the words in the odd places
    room = min(map(len, split)) // 2 - 1

    def shared(lists: Iterable[Sequence[str]]) -> int:
        pairs = (list(zip(own[::2], own[1::2], strict=False)) for own in lists)
        return len(list(takewhile(lambda each: len(set(each)) == 1, zip(*pairs, strict=False))))

    if len(values) < 2 or room < 1:
        return list(values)
    start = min(shared(split), room)
    end = min(shared(own[::-1] for own in split), room - start)
    if start and split[0][2 * start - 1].isalpha():
        start -= all(as_number(own[2 * start + 1]) is not None for own in split)
    parts = [
        "".join(own[2 * start + bool(start) : len(own) - 2 * end - bool(end)]) for own in split
    ]
    return parts if len(set(parts)) == len(values) else list(values)


def _rounded(values: Sequence[str]) -> list[str]:
    """Fractions of many digits, as drawn ones have, with the few that tell them apart; or none."""
    numbers = [number for own in values if (number := as_number(own)) is not None]
    if len(numbers) == len(values) and any(map(_LONG_FRACTION.fullmatch, values)):
        for digits in _SHOWN_DIGITS:
            shown = [f"{float(f'{number:.{digits}g}'):.12g}" for number in numbers]
            if len(set(shown)) == len(values):
                return shown
    return []


def natural(values: Sequence[str]) -> list[str]:
    """By their numbers, if only those differ. Words stay as they came."""
    if all(as_number(value) is not None for value in values):
        return sorted(values, key=lambda value: as_number(value) or 0)
    digits = r"\d+(?:\.\d+)?"
    if len({re.sub(digits, "#", value) for value in values}) > 1:
        return list(values)
    return sorted(values, key=lambda value: list(map(float, re.findall(digits, value))))


class Names:
    def __init__(self, results: Sequence[Advice]) -> None:
        seen: dict[str, dict[str, None]] = {}
        for result in results:
            for key, value in result.setting.items():
                seen.setdefault(key, {})[value] = None
        self._short: dict[str, dict[str, str]] = {}
        self._places: dict[str, dict[str, int]] = {}
        for key, found in seen.items():
            values = natural(list(found))
            is_long = key in _PLACES or max(map(len, values)) > READABLE
            parts = _rounded(values) or (distinct_parts(values) if is_long else values)
            self._short[key] = dict(zip(values, parts, strict=True))
            self._places[key] = {value: place for place, value in enumerate(values)}
        self._root = _shared_root(list(dict.fromkeys(result.output for result in results)))

    def value(self, key: str, value: str) -> str:
        return self._short.get(key, {}).get(value, value)

    def place(self, key: str, value: str) -> int:
        return self._places[key].get(value, -1)

    def in_order(self, key: str, values: Iterable[str]) -> list[str]:
        return sorted(values, key=lambda value: self.place(key, value))

    def setting(self, setting: Mapping[str, str]) -> str:
        """A lone word stands by itself, unless it only says how something is set."""
        words = [self.value(key, value) for key, value in setting.items() if value]
        if len(words) == 1 and words[0][0].isalpha() and words[0].casefold() not in _SWITCHES:
            return words[0]
        return self.spelt(setting)

    def quoted(self, setting: Mapping[str, str]) -> str:
        """So that an ordinary word, or a list, is not taken for part of the sentence."""
        name = self.setting(setting)
        is_plain = re.fullmatch(r"[a-z ]+", name) and name != "baseline"
        return f"“{name}”" if is_plain or ", " in name else name

    def spelt(self, setting: Mapping[str, str]) -> str:
        return ", ".join(f"{key}={self.value(key, own)}" for key, own in setting.items() if own)

    def output(self, title: str) -> str:
        return re.sub(rf"{self._root}[. ]", "", title, count=1) if self._root else title

    def result(self, result: Advice) -> str:
        title = self.output(result.title or result.name)
        return f"{title} [{self.setting(result.setting)}]" if result.setting else title


def _shared_root(outputs: Sequence[str]) -> str:
    """The network's name, with which a simulator begins that of every module. As a pattern."""
    found = re.search(r"([A-Za-z]\w*)\.[A-Za-z]", outputs[0]) if outputs[1:] else None
    if not found or max(map(len, outputs)) <= _LONG_OUTPUT:
        return ""
    root = rf"\b{found[1]}"
    return root if all(re.search(rf"{root}[. ]", output) for output in outputs) else ""
