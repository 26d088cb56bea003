"""Checks a report's page against its embedded record.

What the page says of its own making can explain a difference. It never makes one pass.
"""

import html
import re
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest

from advisor.audit.checks import EXCERPT, Check, Status
from advisor.records.packing import without_packed
from advisor.records.stored import Stored
from reports.page import layout_digest

_SAVE = r'<a class="save" download="[^"<>]*" href="data:image/svg[^"<>]*">Save as SVG</a>'
_CHART = re.compile(r"<svg[ >](?:[^<]++|<(?!/?svg))*+</svg>" + f"(?:{_SAVE})?")
_HIDDEN = re.compile(r"(?s)<(style|script)\b[^<]*+</\1>")
_PASSAGE_ENDS = re.compile(r"</?(?:p|li|t[dh]|h\d|d[dt]|pre|figcaption|title|summary|div)\b[^<>]*>")
_CHART_TAGS = "svg g path use defs clippath rect text tspan pattern style title"
_COUNTED_TAGS = ("script", "svg", "link")
_NUMBER = re.compile(r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?")
_MOST_QUOTED = 3
_SENTENCE = 6  # words


def check_page(stored: Stored, *, is_this_release: bool) -> Check:
    page = without_packed(stored.page or "").strip()
    try:
        drawn = without_packed(stored.record.page(stored.cover)).strip()
    except Exception:  # whatever an edited record does to the drawing, the finding is the same
        return Check(Status.FAILED, "The embedded record was edited: no page can be drawn from it.")
    if page == drawn:
        return Check(Status.OK, "All the text and charts agree with the embedded record.")
    if is_this_release or stored.cover.layout == layout_digest():
        return _edited(*_first_difference(page, drawn))
    if foreign := _foreign(page, drawn):
        return Check(Status.FAILED, f"The page was edited: it has {foreign}.")
    return _by_passages(*(_CHART.sub("<svg/>", each) for each in (page, drawn)))


def _first_difference(page: str, drawn: str) -> tuple[str, str]:
    pairs = zip_longest(page.split("<"), drawn.split("<"), fillvalue="")
    found, expected = next(pair for pair in pairs if pair[0] != pair[1])
    shows, should = (part.partition(">")[2].strip() or part for part in (found, expected))
    return (shows, should) if shows != should else (found, expected)


def _edited(shows: str, should: str) -> Check:
    unlike = (place for place, (a, b) in enumerate(zip_longest(shows, should)) if a != b)
    start = max(0, next(unlike, 0) - EXCERPT // 2)
    shows, should = (text[start:][:EXCERPT] for text in (shows, should))
    return Check(
        Status.FAILED, f"The page was edited: it shows {shows!r} where its record gives {should!r}."
    )


def _foreign(page: str, drawn: str) -> str:
    """Anything of a kind that no release puts in a page, or more or fewer of them than it would."""
    found, expected = (re.findall(r"<([a-z][\w:-]*)", each.lower()) for each in (page, drawn))
    if odd := set(found) - {*expected, *_CHART_TAGS.split()}:
        return f"an element <{min(odd)[:EXCERPT]}>"
    # Another release may draw other charts, but never none.
    charts_vary = "svg" in found and found.count("svg") <= expected.count("svg")
    for tag in _COUNTED_TAGS:
        if found.count(tag) != expected.count(tag) and not (tag == "svg" and charts_vary):
            return f"{found.count(tag)} of <{tag}> where its record gives {expected.count(tag)}"
    return "a second style sheet" if _CHART.sub("", page).lower().count("<style") > 1 else ""


def _passages(page: str) -> list[str]:
    parts = (re.sub(r"<[^<>]*>", " ", part) for part in _PASSAGE_ENDS.split(_HIDDEN.sub("", page)))
    return [" ".join(html.unescape(part).split()) for part in parts if part.strip()]


def _twins(found: list[str], expected: list[str]) -> Iterator[tuple[str, str]]:
    """Passages that differ only in their figures. A short one must be in the same place too."""
    present, wanted = set(found), set(expected)
    lost = {_NUMBER.sub("#", other): other for other in expected if other not in present}
    for passage in found:
        wording = _NUMBER.sub("#", passage)
        if passage not in wanted and len(wording.split()) >= _SENTENCE and wording in lost:
            yield passage, lost[wording]
    for change, *places in SequenceMatcher(None, found, expected, autojunk=False).get_opcodes():
        own, others = found[places[0] : places[1]], expected[places[2] : places[3]]
        if change == "replace" and len(own) == len(others):
            pairs = zip(own, others, strict=True)
            yield from (
                (a, b) for a, b in pairs if a != b and _NUMBER.sub("#", a) == _NUMBER.sub("#", b)
            )


def _by_passages(page: str, drawn: str) -> Check:
    """Another release words some things otherwise. The same words with other figures are edits."""
    found, expected = _passages(page), _passages(drawn)
    if pair := next(_twins(found, expected), None):
        return _edited(*pair)
    unmatched = list((Counter(found) - Counter(expected)).elements())
    quoted = "; ".join(repr(passage[:EXCERPT]) for passage in unmatched[:_MOST_QUOTED])
    rest = f" Not checked: the other {len(unmatched):,}, first {quoted}." if unmatched else ""
    return Check(
        Status.UNCHECKED,
        f"Another release laid out this page. {len(found) - len(unmatched):,} of its "
        f"{len(found):,} passages read exactly as its record gives them here.{rest} Its charts "
        "and styling were not checked.",
    )
