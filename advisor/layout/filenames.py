"""What the names of several files or sheets have in common, and where they differ."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from knowledge.layout.names import hint, only_gives_a_place
from knowledge.vocabulary import words

_NUMBER = re.compile(r"(\d+(?:\.\d+)?)")
_EXTENSION = re.compile(r"(\.[A-Za-z]\w*)?(\.gz)?$")


@dataclass(frozen=True)
class Split:
    """Names such as base_run1: what the runs of one design share, and each run's number."""

    groups: list[str]
    numbers: list[str]
    naming: str  # of the numbers


def stems(names: Sequence[str]) -> list[str]:
    """Without extensions, unless only those differ."""
    short = [_EXTENSION.sub("", name, count=1) or name for name in names]
    return short if len(set(short)) == len(set(names)) else list(names)


def _role_of_last_word(text: str) -> str:
    last = "".join(words(text).split()[-1:])
    if last and (last == "r" or hint(last) in ("run", "seed", "iteration")):
        return "run"
    # People number the repeats of an experiment too.
    named = last != "experiment" and bool(last) and hint(last) in ("setting", "parameter")
    return "setting" if named or text.endswith("=") else "numbers"


def naming(names: Sequence[str]) -> str:
    """ "run" or "setting" if a word says what differs; otherwise "numbers" or "words"."""
    pieces = [_NUMBER.split(name) for name in dict.fromkeys(names)]
    if len({tuple(each[::2]) for each in pieces}) > 1:
        return _worded(list(dict.fromkeys(names)))
    slots = [i for i in range(1, len(pieces[0]), 2) if len({each[i] for each in pieces}) > 1]
    roles = {_role_of_last_word(pieces[0][slot - 1]) for slot in slots}
    if len(slots) == 1 and roles != {"run"} and any("." in each[slots[0]] for each in pieces):
        return "setting"
    return next((role for role in ("setting", "run") if role in roles), "numbers")


def _common_start(lists: list[list[str]]) -> list[str]:
    shared = takewhile(lambda items: len(set(items)) == 1, zip(*lists, strict=False))
    return [items[0] for items in shared]


def _worded(names: list[str]) -> str:
    split = [re.findall(r"[^\W_]+", name) for name in names]
    lead = _common_start(split)
    tail = _common_start([each[len(lead) :][::-1] for each in split])
    differing = ["".join(each[len(lead) : len(each) - len(tail)]) for each in split]
    role = _role_of_last_word(" ".join(lead))
    if role == "setting" or all(map(only_gives_a_place, differing)):
        return role
    return "words"


def split(names: Sequence[str]) -> Split | None:
    """None unless the names fall into groups of two or more."""
    groups, numbers, roles = [], [], set()
    for name in names:
        pieces = _NUMBER.split(name)
        slots = range(1, len(pieces), 2)
        runs = [slot for slot in slots if _role_of_last_word(pieces[slot - 1]) == "run"]
        if not slots:
            return None
        slot = (runs or slots)[-1]
        before = "".join(pieces[:slot])
        roles.add(_role_of_last_word(before))
        if runs:
            before = re.sub(r"([A-Z]?[a-z]+|[A-Z]+)[\W_]*$", "", before)
        group = re.sub(r"[\W_]+$", "", before) + "".join(pieces[slot + 1 :])
        groups.append(group.strip("_-. /"))
        numbers.append(pieces[slot])
    distinct = len(set(zip(groups, numbers, strict=True))) == len(names)
    if not distinct or "setting" in roles or not 2 <= len(set(groups)) <= len(names) / 2:
        return None
    return Split(groups, numbers, "run" if roles == {"run"} else "numbers")
