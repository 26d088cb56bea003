"""The exceptions that users see, and the wording of a wrong choice."""

import difflib
from collections.abc import Iterable

_MOST_LISTED = 12


class InputError(ValueError):
    """Bad input. The message says what was found, where, and what to do."""


class ModelError(InputError):
    """The user's simulation failed. Any exception of its own is the `__cause__`."""


def listed(names: Iterable[object]) -> str:
    shown = [str(name) for name in names]
    more = f" and {len(shown) - _MOST_LISTED} more" if len(shown) > _MOST_LISTED else ""
    return ", ".join(shown[:_MOST_LISTED]) + more


def choose(what: str, given: object, choices: Iterable[str]) -> str:
    """The choice that `given` names, whatever its case; a near miss is suggested."""
    names, wanted = list(choices), str(given).strip()
    by_case = {name.casefold(): name for name in reversed(names)}
    if wanted in names:
        return wanted
    if wanted.casefold() in by_case:
        return by_case[wanted.casefold()]
    near = difflib.get_close_matches(wanted.casefold(), by_case, n=1)
    hint = f" Did you mean {by_case[near[0]]!r}?" if near else ""
    raise InputError(f"There is no {what} {wanted!r}.{hint} Choose from: {listed(names)}.")
