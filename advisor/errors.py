"""The exceptions that users see, and the wording of a wrong choice."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from reports import shell

_MOST_LISTED = 12


class InputError(ValueError):
    """Bad input. The message says what was found, where, and what to do."""

    def within(self, place: str) -> "InputError":
        """The same complaint, with the file or output that it concerns."""
        return InputError(f"{place}: {self}")


@dataclass(frozen=True)
class Choice:
    """One answer to a `Question`. `options` are the keywords of `read` that state it."""

    label: str
    options: Mapping[str, str | tuple[str, ...]]

    @property
    def flags(self) -> str:
        """The same options, as they are typed after the command."""
        words = []
        for name, given in self.options.items():
            flag = "--input" if name == "inputs" else f"--{name.replace('_', '-')}"
            for value in [given] if isinstance(given, str) else given:
                words += [f"{flag}={value}"] if value.startswith("-") else [flag, value]
        return shell.command(words)


class Question(InputError):
    """The input can be read in ways that give different answers. One of `choices` settles it."""

    def __init__(self, question: str, choices: Iterable[Choice]) -> None:
        self.question, self.choices = question, tuple(choices)
        super().__init__(question, self.choices)

    def __str__(self) -> str:
        answers = (f"{choice.label}: {choice.flags}." for choice in self.choices)
        return " ".join([self.question, *answers])

    def within(self, place: str) -> "Question":
        return Question(f"{place}: {self.question}", self.choices)


class ModelError(InputError):
    """The user's simulation failed. Any exception of its own is the `__cause__`.

    `results` has what the finished replications gave, in order; from `select`, by system.
    `advice` is the answer so far, if `replicate` or `experiment` had one.
    """

    results: Any = ()
    advice: Any = None
    again = ""  # how to repeat the replication that failed

    def __str__(self) -> str:
        said = super().__str__()
        return f"{said.rstrip('.')}. To run it again, {self.again}" if self.again else said


class SaveError(ModelError):
    """A live run's file could not be written, which ends the run as a failure does."""


def within_limit(what: str, count: int, most: int) -> None:
    if count > most:
        raise InputError(f"{what} comes to {count:,}, and the limit is {most:,}. Ask for less.")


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
