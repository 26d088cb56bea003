"""Options as they are typed, after a command or on the page, become Python's keywords."""

from collections.abc import Iterable, Mapping
from typing import Any

from advisor.errors import InputError


def share(option: str, text: str) -> float:
    """ "5%" or "0.05"."""
    cleaned = text.strip().lstrip("±")
    try:
        value = round(float(cleaned[:-1]) / 100, 15) if cleaned.endswith("%") else float(cleaned)
    except ValueError:
        value = -1.0
    if not 0 < value < 1:
        raise InputError(
            f"--{option} must be between 0 and 1, or a percentage such as 5%, not {text!r}."
        )
    return value


def settings(pairs: Iterable[str] | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for pair in pairs or ():
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {pair!r}.")
        owner, dot, own = name.strip().rpartition(".")
        name = owner + dot + own.replace("-", "_")
        try:
            found[name] = float(text)
        except ValueError:
            found[name] = text
    return found


def keywords(typed: Mapping[str, Any]) -> dict[str, Any]:
    """Those that were not given are left out."""
    values = {name: value for name, value in typed.items() if value is not None}
    for name in values.keys() & {"confidence", "precision"}:
        values[name] = share(name, values[name])
    if "quantiles" in values:
        texts = (part for text in values["quantiles"] for part in text.split(","))
        values["quantiles"] = [share("quantiles", text) for text in texts]
    if "settings" in values:
        values["settings"] = settings(values["settings"])
    return {name: tuple(v) if isinstance(v, list) else v for name, v in values.items()}
