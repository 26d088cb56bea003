"""The parts that vary among the names of files, folders, sheets or columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from knowledge.layout.names import hint_beside, is_plural, place_in_a_count, says_nothing
from knowledge.vocabulary import suggested_kind

_STAMP = r"\d{4}-\d\d-\d\d(?:[T_ -]\d\d[-:_.]?\d\d(?:[-:_.]?\d\d)?)?|20\d{6}[T_-]\d{4,6}"
_HASH = r"(?<![^\W_])(?=[a-f]*\d)(?=\d*[a-f])[0-9a-f]{7,}(?![^\W_])"
_NUMBER = r"(?:(?<![^=_ /(])[-+])?\d+(?:\.\d+)?(?:e-?\d+(?!\d*[a-z]))?%?"
_TOKEN = re.compile(rf"(?P<code>{_STAMP}|{_HASH})|(?P<number>{_NUMBER})|(?P<word>[^\W\d_]+)")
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
    tokens = [list(_TOKEN.finditer(name)) for name in names]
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
    return [own[0].string[own[0].start() : own[-1].end()] if own else "" for own in slot]


def _words(slots: list[list[Tokens]], tokens: list[Tokens]) -> Part:
    labels = ["_".join(filter(None, own)) for own in zip(*map(_texts, slots), strict=True)]
    place = next((tokens[0].index(token) for token in slots[0][0]), 0)
    word = (place and tokens[0][place - 1]["word"]) or ""
    places = [place_in_a_count(label) for label in labels]
    counted = [float(place) for place in places if place]
    return Part(labels, counted if all(places) else (), word if hint_beside(word) else "")


def _numbers(slot: list[Tokens], tokens: list[Tokens]) -> Part:
    numbers = [float((own[0]["number"] or "nan").removesuffix("%")) for own in slot]
    token, own = slot[0][0], tokens[0]
    place, name = own.index(token), token.string
    leads = not own[0]["word"]  # as in 5_beds_2_labs, each word then follows its number
    beside = []
    for step in (-1, 1):
        if not 0 <= place + step < len(own) or not (word := own[place + step]["word"]):
            continue
        first, second = sorted([token, own[place + step]], key=lambda each: each.start())
        gap = name[first.end() : second.start()]
        taken = not leads and step == 1 and any(not t["word"] for t in own[place + 2 : place + 3])
        shared = all(word in [t["word"] for t in other] for other in tokens)
        if shared and not taken and not says_nothing(word) and ("/" not in gap or step == -1):
            rank = gap in ("", "="), is_plural(word), bool(hint_beside(word)), leads == (step == 1)
            beside.append((rank, word, gap))
    _, word, gap = max(beside, default=((), "", ""))
    part = Part(_texts(slot), numbers, word, gap == "=")
    return replace(part, without=[_without(each[0], part) for each in slot])


def _without(token: re.Match[str], part: Part) -> str:
    before, after = token.string[: token.start()], token.string[token.end() :]
    if part.named == "run":
        before = re.sub(r"([A-Z]?[a-z]+|[A-Z]+)[\W_]*$", "", before)
    return (re.sub(r"[\W_]+$", "", before) + after).strip("_-. /")
