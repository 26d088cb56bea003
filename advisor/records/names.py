"""The values in results' names, and the names that an earlier release gave."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile

_TRUTHS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_TOKEN = r"\d+(?:\.\d+)?|[^\W\d_]+"


def shared_start(values: Sequence[str]) -> int:
    """The length of the whole words that they all begin with, as results_ in files' names."""
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*values, strict=False))
    return len(re.sub(r"[^\W_]*$", "", "".join(letters[0] for letters in alike)))


def same_value(one: str, other: str) -> bool:
    """0.50 is 0.5, +10% is 10, and true is 1."""
    texts = [_TRUTHS.get(text := each.strip().casefold(), text) for each in (one, other)]
    try:
        return len({float(text.removesuffix("%")) for text in texts}) == 1
    except ValueError:
        return texts[0] == texts[1]


def formerly(wanted: object, results: Iterable[tuple[str, str, Mapping[str, str]]]) -> str:
    """The name of the one result, among these names, outputs and settings, that `wanted` means.

    Values were once shown as numbers, columns that a setting fixes were part of its name, and the
    names of files and the titles of designs were not taken apart.
    """
    output, _, rest = str(wanted).removesuffix("]").partition(" [")
    given = dict(part.split("=", 1) for part in rest.split(", ") if "=" in part)
    whole = [given[key] for key in ("file", "sheet", "group") if key in given]

    def fits(own: str, setting: Mapping[str, str]) -> bool:
        texts = whole if own == output else [output] * (own == "value" and not given)
        tokens = [*texts, *(token for text in texts for token in re.findall(_TOKEN, text))]
        return bool(setting and (own == output or texts)) and all(
            any(same_value(value, each) for each in ([given[key]] if key in given else tokens))
            for key, value in setting.items()
        )

    found = [name for name, own, setting in results if fits(own, setting)]
    if len(found) != 1:
        raise KeyError(wanted)
    return found[0]
