"""`advisor rules`, `advisor explain` and the generated pages of the manual, from the same text.

`python -m advisor.lab.reference` rewrites those pages in docs/.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from advisor.errors import choose
from advisor.models import MODELS
from advisor.records import files
from advisor.records.arguments import parameters
from advisor.records.serialise import dumps
from advisor.records.stored import schema
from estimators.methods import METHODS
from estimators.truncation import TRUNCATION_RULES
from knowledge import topics
from knowledge.library import RULEBOOKS, entries
from knowledge.rulebook import Entry

Section = tuple[str, list[tuple[str, str]]]  # a title, and text under headings
GROUPS = {
    "Truncation rules": topics.TRUNCATION,
    "Methods": topics.METHODS,
    "Procedures": topics.PROCEDURES,
    "Terms": topics.TERMS,
}
_GENERATED = "<!-- Written by `python -m advisor.lab.reference`; edit the source instead. -->"


def _settings(function: Callable[..., Any] | None) -> list[tuple[str, str]]:
    exposed = parameters(function).items() if function else ()
    words = [f"{name}={p.default}" if p.default is not None else name for name, p in exposed]
    return [("Settings", ", ".join(words))] if words else []


def _topic(name: str) -> Section:
    topic = topics.TOPICS[name]
    parts = [("Idea", topic.idea), ("Formula", topic.formula), ("When it fails", topic.fails)]
    parts += _settings((TRUNCATION_RULES | METHODS).get(name))
    return f"{name}: {topic.title}", [*parts, ("Source", topic.source)]


def _rule(entry: Entry) -> Section:
    parts = list(zip(("Finding", "Evidence", "Consequence"), entry.wording(), strict=True))
    parts += [
        ("Thresholds", ", ".join(f"{name} = {value:g}" for name, value in entry.thresholds.items()))
    ]
    return f"{entry.id}: {entry.name}", [
        part for part in (*parts, ("Source", entry.source)) if part[1]
    ]


def _model(name: str) -> Section:
    model = MODELS[name]()
    mean = "none" if model.mean is None else f"{model.mean:.6g}"
    return f"{name}: {model.description}", [
        (f"True mean {model.measure}", mean),
        *_settings(MODELS[name]),
    ]


def explain(name: str | None) -> list[str]:
    """Lines of plain text on one rule, topic or model; without a name, what there is."""
    if name is None:
        listing = [
            f"{title}: {', '.join(group)}" for title, group in (GROUPS | {"Models": MODELS}).items()
        ]
        return [*listing, "Rules: see `advisor rules`"]
    rules = entries()
    by_name = {entry.name: id for id, entry in rules.items()}
    wanted = choose(
        "topic", name.replace(" ", "-"), [*topics.TOPICS, *rules, "models", *MODELS, *by_name]
    )
    if wanted in topics.TOPICS:
        sections = [_topic(wanted)]
    elif wanted == "models" or wanted in MODELS:
        sections = [_model(model) for model in MODELS if wanted in ("models", model)]
    else:
        sections = [_rule(rules[by_name.get(wanted, wanted)])]
    return [
        line
        for title, parts in sections
        for line in (title, *(f"  {h}: {text}" for h, text in parts))
    ]


def rule_list() -> Iterator[str]:
    for chapter in (chapter for rulebook in RULEBOOKS for chapter in rulebook.chapters):
        yield chapter.title
        for entry in chapter.entries:
            finding, _, consequence = entry.wording()
            yield f"  - {entry.id}: {finding} {consequence}"
        yield ""
    yield "`advisor explain ID` says more on any rule, truncation rule, method or term."


def _markdown(sections: list[Section]) -> Iterator[str]:
    for title, parts in sections:
        yield f"### {title}\n"
        for heading, text in parts:
            yield f"- **{heading}.** " + (
                f"`{text}`" if heading in ("Formula", "Settings") else text
            )
        yield ""


def pages() -> dict[str, str]:
    """The generated files of docs/, by name."""
    rules = [
        _GENERATED,
        "# The rule base\n",
        "When several rules could fire, the one listed first does. ‹name› stands for a measured "
        "value.",
        "Each threshold's basis is in `knowledge/thresholds.py`.\n",
    ]
    for chapter in (chapter for rulebook in RULEBOOKS for chapter in rulebook.chapters):
        rules += [
            f"## {chapter.title}\n",
            "| Rule | Finding and evidence | Consequence | Source |",
            "| --- | --- | --- | --- |",
        ]
        for entry in chapter.entries:
            finding, evidence, consequence = entry.wording()
            rules.append(
                re.sub(
                    " +",
                    " ",
                    f"| {entry.id} {entry.name} | {finding} {evidence} | {consequence} | "
                    f"{entry.source} |",
                )
            )
        rules.append("")
    reference = [
        _GENERATED,
        "# Reference\n",
        "Give a setting with `--set NAME=VALUE`, or `settings=` in Python.",
        "One with no default is worked out from the data.\n",
    ]
    for title, group in GROUPS.items():
        reference += [f"## {title}\n", *_markdown(list(map(_topic, group)))]
    reference += ["## Models\n", *_markdown(list(map(_model, MODELS)))]
    return {
        "rules.md": "\n".join(rules),
        "reference.md": "\n".join(reference),
        "record.schema.json": dumps(schema()) + "\n",
    }


if __name__ == "__main__":
    for page, content in pages().items():
        files.write(Path("docs", page), content)
