"""Commands that can be pasted into sh, cmd.exe or PowerShell, whichever made the record."""

import re
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w@%+=:,./-]+", re.ASCII)
# What sh still acts on between double quotes.
_LIVE = re.compile(r"""([$`"!]+|\\+(?=[$`"!\\\n]|\Z))""")


def quoted(word: str) -> str:
    """In double quotes, which every shell knows. Only what sh would expand takes single ones."""
    if _PLAIN.fullmatch(word):
        return word
    parts = _LIVE.split(word)
    return "".join(f"'{p}'" if i % 2 else f'"{p}"' for i, p in enumerate(parts) if p) or '""'


def command(words: Iterable[str]) -> str:
    return " ".join(map(quoted, words))
