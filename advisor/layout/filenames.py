"""The parts that vary among the names of files, folders, sheets or columns."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from knowledge.layout.names import hint_beside, is_plural, place_in_a_count, says_nothing
from knowledge.vocabulary import suggested_kind

_STAMP = r"\d{4}-\d\d-\d\d(?:[T_ -]\d\d[-:_.]?\d\d(?:[-:_.]?\d\d)?)?|20\d{6}[T_-]\d{4,6}"
_HASH = r"(?<![^\W_])(?=[a-f]*\d)(?=\d*[a-f])[0-9a-f]{7,}(?![^\W_])"
_NUMBER = r"(?:(?<![^=_ /(])[-+])?\d+(?:[{marks}]\d+)?(?:e-?\d+(?!\d*[a-z]))?%?"
_EXTENSION = re.compile(r"(\.[A-Za-z]\w*)?(\.gz)?$")

Tokens = list[re.Match[str]]


@dataclass(frozen=True)
class Part:
    """One thing that varies. `numbers` are what it counts through: NaN for a date or a hash."""

    labels: Sequence[str]
    numbers: Sequence[float] = ()  # none if it is words
    word: str = ""  # beside it in the names
    equated: bool = False  # as in load=2
    without: Sequence[str] = ()  # the names without this part

    @property
    def named(self) -> str:
        hinted = hint_beside(self.word)
        return "setting" if self.equated and hinted != "run" else hinted


def stems(names: Sequence[str]) -> list[str]:
    """Without extensions, unless only those differ."""
    short = [_EXTENSION.sub("", name, count=1) or name for name in names]
    return short if len(set(short)) == len(set(names)) else list(names)


def parts(names: Sequence[str]) -> list[Part]:
    """Each number that varies is a part. The words are one, unless some of them name a measure."""
    number = _NUMBER.format(marks="." + "".join(m for m in "p,_" if _is_decimal_mark(m, names)))
    token = re.compile(rf"(?P<code>{_STAMP}|{_HASH})|(?P<number>{number})|(?P<word>[^\W\d_]+)")
    tokens = [list(token.finditer(name)) for name in names]
    slots = [slot for slot in _slots(tokens) if len(set(_texts(slot))) > 1]
    counted = [s for s in slots if all(len(own) == 1 and not own[0]["word"] for own in s)]
    worded = [slot for slot in slots if slot not in counted]
    measures = [s for s in worded if len(worded) > 1 and all(map(suggested_kind, _texts(s)))]
    found = [
        _words(group, tokens)
        for group in (measures, [slot for slot in worded if slot not in measures])
        if group
    ]
    found += [_numbers(slot, tokens) for slot in counted]
    complete = len(set(zip(*(part.labels for part in found), strict=True))) == len(set(names))
    if found and complete and (len(found) == 1 or 2 * _count_of_words(found) <= len(names)):
        return found
    return [Part(names)]


def _is_decimal_mark(mark: str, names: Sequence[str]) -> bool:
    """As in 0p5, 0,75 or rho_0_5. Two numbers that cross each other, or count runs, stay two."""
    found = [
        own for name in names for own in re.findall(rf"([^\W\d_]*)[\W_]?(\d+){mark}(\d+)", name)
    ]
    if not found or any(hint_beside(word) == "run" for word, _, _ in found):
        return False
    wholes, fractions = ({own[place] for own in found} for place in (1, 2))
    crossed = len({own[1:] for own in found}) == len(wholes) * len(fractions)
    if mark != "_":
        return "0" in wholes or not crossed or len(fractions) == 1
    counts = max(map(int, fractions)) <= len(fractions)
    return "0" in wholes and not counts and not (crossed and len(wholes) > 1 < len(fractions))


def _count_of_words(found: Sequence[Part]) -> int:
    return max((len(set(part.labels)) for part in found if not part.numbers), default=0)


def _slots(tokens: list[Tokens]) -> list[list[Tokens]]:
    """Names are lined up from both ends. What is left between is one slot."""

    def lined_up(lists: list[Tokens]) -> int:
        alike = ({token["word"] for token in each} for each in zip(*lists, strict=False))
        return len(list(takewhile(lambda words: len(words) == 1, alike)))

    if len({tuple(bool(token["word"]) for token in own) for own in tokens}) == 1:
        return [[[token] for token in slot] for slot in zip(*tokens, strict=True)]
    lead = lined_up(tokens)
    tail = lined_up([own[lead:][::-1] for own in tokens])
    if lead and any(len(own) == lead + tail for own in tokens):  # 1b is 1 with a suffix
        lead -= 1
    return [
        *([[own[place]] for own in tokens] for place in range(lead)),
        [own[lead : len(own) - tail] for own in tokens],
        *([[own[place]] for own in tokens] for place in range(-tail, 0)),
    ]


def _texts(slot: list[Tokens]) -> list[str]:
    """A dash that only some names have before a number is its sign."""
    texts = [own[0].string[own[0].start() : own[-1].end()] if own else "" for own in slot]
    if not all(own and own[0]["number"] for own in slot):
        return texts
    signs = [re.sub("[^-+]", "", own[0].string[: own[0].start()][-1:]) for own in slot]
    return texts if len(set(signs)) == 1 else list(map(str.__add__, signs, texts))


def _words(slots: list[list[Tokens]], tokens: list[Tokens]) -> Part:
    labels = ["_".join(filter(None, own)) for own in zip(*map(_texts, slots), strict=True)]
    place = next((tokens[0].index(token) for token in slots[0][0]), 0)
    word = (place and tokens[0][place - 1]["word"]) or ""
    places = [place_in_a_count(label) for label in labels]
    counted = [float(place) for place in places if place]
    return Part(labels, counted if all(places) else (), word if hint_beside(word) else "")


def _numbers(slot: list[Tokens], tokens: list[Tokens]) -> Part:
    texts, own = _texts(slot), tokens[0]
    numbers = [
        float(re.sub("[p,_]", ".", text).removesuffix("%")) if each[0]["number"] else math.nan
        for text, each in zip(texts, slot, strict=True)
    ]
    place = own.index(slot[0][0])
    usual, beside = _side_of_words(own, place), []
    for step in (-1, 1):
        word, gap = _beside(own, place, step)
        taken = step != usual and _is_number(own, place + 2 * step)
        if word and not taken and all(word in [t["word"] for t in other] for other in tokens):
            rank = gap in ("", "="), is_plural(word), bool(hint_beside(word)), step == usual
            beside.append((rank, word, gap))
    _, word, gap = max(beside, default=((), "", ""))
    part = Part(texts, numbers, word, gap == "=")
    return replace(part, without=[_without(each[0], part) for each in slot])


def _is_number(own: Tokens, place: int) -> bool:
    return 0 <= place < len(own) and not own[place]["word"]


def _beside(own: Tokens, place: int, step: int) -> tuple[str, str]:
    """The word that could name a number from this side, and what lies between them."""
    if not 0 <= place + step < len(own) or not (word := own[place + step]["word"]):
        return "", ""
    first, second = (own[each] for each in sorted([place, place + step]))
    gap = first.string[first.end() : second.start()]
    return ("", "") if says_nothing(word) or (step == 1 and "/" in gap) else (word, gap)


def _side_of_words(own: Tokens, place: int) -> int:
    """Where words and numbers take turns: -1 as in beds_5_labs_2, or 1 as in ward_5_beds_2_labs."""
    places = [place]
    for step in (-2, 2):
        other = place + step
        while _is_number(own, other) and own[other - step // 2]["word"]:
            places.append(other)
            other += step

    def fit(step: int) -> tuple[int, int, int]:
        found = [(word, gap) for each in places for word, gap in [_beside(own, each, step)] if word]
        telling = (is_plural(word) or (step == -1 and bool(hint_beside(word))) for word, _ in found)
        return sum(gap in ("", "=") for _, gap in found), sum(telling), len(found)

    return max((-1, 1), key=fit)


def _without(token: re.Match[str], part: Part) -> str:
    before, after = token.string[: token.start()], token.string[token.end() :]
    if part.named == "run":
        before = re.sub(r"([A-Z]?[a-z]+|[A-Z]+)[\W_]*$", "", before)
    return (re.sub(r"[\W_]+$", "", before) + after).strip("_-. /")
