"""Text that is not valid UTF-8. Numbers read alike in any code page; names are at stake."""

import codecs
import re
import unicodedata
from collections.abc import Callable
from itertools import pairwise

from knowledge import thresholds as T

_SAMPLE = 2**17
_MOST_WORDS = 500
_SIGNS = "€£°µ²³·×±–—‘’“”…§¿¡ºª«»№\u00a0"
_SIGN_IN_A_WORD = r"[^\W\d_][³±£µº¿\u00a0][^\W\d_]"
# The letters beyond ASCII of the languages that each code page served.
_LATIN = {
    "cp1252": "äöüß àâçéèêëîïôùûüœ áéíóúñü áàâãçéêíóôú àèéìòù åäöé æøåé àçèéíïòóúü áðéíóúýþæö",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž",
    "cp1254": "çğıöşüâîİ",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž õäöüšž",
    "mac_roman": "äöüß àâçéèêëîïôùûü áéíóúñü áàâãçéêíóôõú",
    "cp850": "äöüß àâçéèêëîïôùûü áéíóúñü áàâãçéêíóôõú",
}
# Other alphabets, each with its commonest letters, which make up about 70% of a text.
_ALPHABETS = {
    "cp1251": ("[а-яёіїєґўјљњћџђ]", "оеаинтсрвлдмя"),
    "cp1253": ("[α-ωάέήίόύώϊϋΐ]", "αοετινσςρμηόά"),
    "koi8_r": ("[а-яё]", "оеаинтсрвлдмя"),
    "cp866": ("[а-яё]", "оеаинтсрвлдмя"),
}
# Two bytes to a character; the first bytes of each one's commonly used characters.
_DOUBLE_BYTE = {
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "gbk": rb"[\xb0-\xd7\xa1\xa3][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98][\x40-\xfc]",
    "cp950": rb"[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]",
}
# Doubled first consonants, and last consonants other than the six that Sino-Korean words have.
_RARE_JAMO = (
    "[\u1101\u1104\u1108\u110a\u110d"
    "\u11a9\u11aa\u11ac-\u11ae\u11b0-\u11b6\u11b9-\u11bb\u11bd-\u11c2]"
)


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("advisor-western", _as_western)


def decoded(data: bytes) -> tuple[str, str]:
    """The text, and the encoding that it was taken to have."""
    words = _foreign_words(data)
    if 2 * sum(map(_is_utf8, words)) >= len(words):
        return data.decode("utf-8", "advisor-western"), "UTF-8 with stray bytes"
    encoding = max(_CANDIDATES, key=lambda name: _fit(words, name, _CANDIDATES[name]))
    return data.decode(encoding, "replace"), encoding


def _is_utf8(word: bytes) -> bool:
    return word.decode(errors="ignore").encode() == word


def decoded_names(data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except (UnicodeError, LookupError):
        return decoded(data)[0]


def _foreign_words(data: bytes) -> list[bytes]:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, (first.start() if first else 0) - 200)
    cells = re.split(rb"[\s,;]+", data[start : start + _SAMPLE])
    cells = cells if start + _SAMPLE >= len(data) else cells[:-1]  # which may end mid-character
    return list(dict.fromkeys(cell for cell in cells if not cell.isascii()))[:_MOST_WORDS]


Judge = Callable[[bytes, list[str], str], float]


def _fit(words: list[bytes], encoding: str, judge: Judge) -> float:
    """From 0 to 1. Of those that fit equally well, the one that is listed first is taken."""
    try:
        text = b" ".join(words).decode(encoding)
    except UnicodeDecodeError:
        return 0.0
    pieces = re.split(rf"[{_SIGNS}\0-@\[-`{{-\x7f]+", text)
    return judge(b" ".join(words), [piece for piece in pieces if not piece.isascii()], encoding)


def _is_spelt(word: str) -> bool:
    """No accented capital follows a small letter."""
    return not any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(word))


def _latin(raw: bytes, words: list[str], encoding: str) -> float:
    """An accent here and there, all from one language."""
    # Portuguese has õ only before e. Elsewhere the byte is more likely Hungarian's ő.
    letters = {c for word in words for c in word.replace("õe", "ãe") if not c.isascii()}
    inner = re.search(_SIGN_IN_A_WORD, raw.decode(encoding))
    if not letters:
        return 0.0 if inner else 0.9
    known = max(
        sum(c in alphabet or c.lower() in alphabet for c in letters) / len(letters)
        for alphabet in _LATIN[encoding].split()
    )
    plain = all(len(word) == 1 or re.search("[A-Za-z]", word) for word in words)
    dense = any(re.search(r"[^\0-\x7f]{5}", word) for word in words)
    return 0.9 * known * (1 if plain and not dense and not inner else 0.4) * _share_spelt(words)


def _share_spelt(words: list[str]) -> float:
    return 0.5 + sum(map(_is_spelt, words)) / (2 * len(words))


def _alphabet(raw: bytes, words: list[str], encoding: str) -> float:
    """Whole words of it, with its common letters common."""
    letter, common = _ALPHABETS[encoding]
    text = "".join(words).lower()
    if not words or not all(re.fullmatch(f"{letter}+", word.lower()) for word in words):
        return 0.0
    lower = sum(c.islower() for word in words for c in word) / len(text)
    usual = sum(c in common for c in text) / len(text)
    return (0.45 + 0.3 * usual + 0.1 * lower) * _share_spelt(words)


def _double_byte(raw: bytes, words: list[str], encoding: str) -> float:
    """Nearly every character is a common one."""
    characters = [c for word in words for c in word if not c.isascii()]
    if not characters:
        return 0.0
    common = sum(
        bool(re.fullmatch(_DOUBLE_BYTE[encoding], c.encode(encoding, "replace")))
        for c in characters
    )
    odd = encoding == "cp949" and not _is_korean(characters)
    return (0.79 if odd else 0.8) * (common / len(characters)) ** 2


def _is_korean(syllables: list[str]) -> bool:
    """Its bytes are also common Chinese, which read as Korean is full of rare syllables."""
    jamo = [unicodedata.normalize("NFD", syllable) for syllable in syllables]
    rare = sum(bool(re.search(_RARE_JAMO, parts)) for parts in jamo)
    return len(set(syllables)) >= T.FEWEST_SYLLABLES and 4 * rare <= len(syllables)


_CANDIDATES: dict[str, Judge] = {
    **dict.fromkeys(_LATIN, _latin),
    **dict.fromkeys(_DOUBLE_BYTE, _double_byte),
    **dict.fromkeys(_ALPHABETS, _alphabet),
}
