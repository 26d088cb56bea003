"""An explanation of a rule, method, term or model: for a terminal, the reference and the page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reports.lesson import Plot


@dataclass(frozen=True)
class Part:
    """What stands under one heading, in this order."""

    heading: str
    text: str = ""
    code: str = ""  # a formula or a command
    steps: Sequence[str] = ()
    terms: Sequence[tuple[str, str]] = ()  # each with its meaning
    picture: Plot | None = None


@dataclass(frozen=True)
class Explanation:
    name: str
    title: str
    parts: Sequence[Part]

    @property
    def heading(self) -> str:
        return f"{self.name}: {self.title}"

    @property
    def pictures(self) -> dict[str, Plot]:
        """By the name of each one's file."""
        return {self.file(part): part.picture for part in self.parts if part.picture}

    def file(self, part: Part) -> str:
        return f"{self.name}-{part.heading.split()[-1]}.svg".lower()


def as_lines(explanation: Explanation) -> Iterator[str]:
    yield explanation.heading
    spaced = any(part.steps for part in explanation.parts)
    for part in explanation.parts:
        if spaced:
            yield ""
        yield f"  {part.heading}: {part.text or part.code}".rstrip()
        yield from (f"    {number}. {step}" for number, step in enumerate(part.steps, 1))
        yield from (f"    {term}: {meaning}" for term, meaning in part.terms)
        if part.text and part.code:
            yield f"    {part.code}"


def as_markdown(explanation: Explanation, folder: str) -> Iterator[str]:
    """`folder` holds the pictures."""
    yield f"### {_plain(explanation.heading)}\n"
    for part in explanation.parts:
        yield f"**{part.heading}.** {_plain(part.text) or _code(part.code)}".rstrip() + "\n"
        lines = [f"{number}. {_plain(step)}" for number, step in enumerate(part.steps, 1)]
        lines += [f"- {_code(term)}: {_plain(meaning)}" for term, meaning in part.terms]
        if lines:
            yield "\n".join(lines) + "\n"
        if part.text and part.code:
            yield f"{_code(part.code)}\n"
        if part.picture:
            yield f"![{part.picture.title}]({folder}/{explanation.file(part)})\n"


def _plain(text: str) -> str:
    return text.replace("*", r"\*")


def _code(text: str) -> str:
    return f"`{text}`" if text else ""
