"""Puts a `Question` to the user."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from advisor.cli import console
from advisor.errors import Choice, Question
from advisor.records import files

if TYPE_CHECKING:
    from reports.record.options import ReadOptions

T = TypeVar("T")


def show(question: Question) -> None:
    console.say(f"advisor: {question.question}")
    for number, choice in enumerate(question.choices, 1):
        console.say(f"  {number}. {choice.label}: {choice.flags}")
    console.say("Run the command again with the options of your answer.")


def settled(read: Callable[["ReadOptions"], T], options: "ReadOptions", paths: Sequence[str]) -> T:
    """Ask, and read again with the answer, until nothing is in doubt.

    Without a terminal, or with a pipe that cannot be read twice, the question is left to `main`.
    """
    answers: dict[str, str | tuple[str, ...]] = {}
    while True:
        try:
            found = read(replace(options, **answers))  # type: ignore[arg-type]
        except Question as question:
            present = sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
            if not present or not all(map(files.exists, paths)):
                raise
            answers |= _answer(question).options
        else:
            if answers:
                console.say(f"To skip the question next time, add: {Choice('', answers).flags}")
            return found


def _answer(question: Question) -> Choice:
    numbered = {str(number): choice for number, choice in enumerate(question.choices, 1)}
    console.say(question.question)
    for number, choice in numbered.items():
        console.say(f"  {number}. {choice.label}")
    while True:
        print(f"Type a number from 1 to {len(numbered)}: ", end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.readline()):
            console.say("")
            raise question
        if (typed := line.strip().rstrip(".")) in numbered:
            return numbered[typed]
