"""`advisor rules`, `advisor explain` and the generated pages of the manual, from the same text.

`python -m advisor.lab.reference` rewrites those pages in docs/.
"""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from advisor.control.outputs import PROCEDURE, first_round
from advisor.errors import choose
from advisor.lab.explanations import in_full, with_defaults
from advisor.models import ENDING, MODELS
from advisor.models.epidemic import Epidemic
from advisor.records import files
from advisor.records.arguments import parameters
from advisor.records.serialise import dumps
from advisor.records.stored import schema
from knowledge import topics
from knowledge.library import RULEBOOKS, entries
from knowledge.rulebook import Entry
from knowledge.topics.guides import CHOW_ROBBINS, GUIDES, SEQUENTIAL
from reports.charts.teaching import plotted
from reports.explanation import Explanation, Part, as_lines, as_markdown

PICTURES = "pictures"
_PAPER = 'width="470" style="background:#fff"'
GROUPS = {
    "Truncation rules": topics.TRUNCATION,
    "Methods": topics.METHODS,
    "Procedures": topics.PROCEDURES,
    "Terms": topics.TERMS,
}
_MODELS = (*MODELS, ENDING)
_GENERATED = "<!-- Written by `python -m advisor.lab.reference`; edit the source instead. -->"


def topic(name: str) -> Explanation:
    if name in GUIDES | SEQUENTIAL:
        return in_full(name)
    found = topics.TOPICS[name]
    parts = [
        Part("Idea", found.idea),
        Part("Formula", code=found.formula),
        Part("When it fails", found.fails),
    ]
    if name == PROCEDURE:
        parts.append(Part("Settings", terms=with_defaults(CHOW_ROBBINS, parameters(first_round))))
    return Explanation(name, found.title, [*parts, Part("Source", found.source)])


def _rule(entry: Entry) -> Explanation:
    texts = dict(zip(("Finding", "Evidence", "Consequence"), entry.wording(), strict=True))
    texts["Thresholds"] = ", ".join(f"{k} = {value:g}" for k, value in entry.thresholds.items())
    texts["Source"] = entry.source
    return Explanation(entry.id, entry.name, [Part(h, text) for h, text in texts.items() if text])


def _model(name: str) -> Explanation:
    if name == ENDING:
        title = "Reed and Frost's epidemic, whose runs end by themselves"
        parts = [Part(f"True mean {key}", f"{mean:.4g}") for key, mean in Epidemic().truth.items()]
    else:
        model = MODELS[name]()
        mean = "none" if model.mean is None else f"{model.mean:.6g}"
        title, parts = model.description, [Part(f"True mean {model.measure}", mean)]
    settings = parameters(Epidemic if name == ENDING else MODELS[name])
    if words := [f"{key}={p.default}" for key, p in settings.items()]:
        parts.append(Part("Settings", code=", ".join(words)))
    return Explanation(name, title, parts)


def explain(name: str | None) -> list[str]:
    """Lines of plain text on one rule, topic or model; without a name, what there is."""
    if name is None:
        listing = [
            f"{title}: {', '.join(group)}"
            for title, group in (GROUPS | {"Models": _MODELS}).items()
        ]
        return [*listing, "Rules: see `advisor rules`"]
    rules = entries()
    by_name = {entry.name: id for id, entry in rules.items()}
    wanted = choose(
        "topic", name.replace(" ", "-"), [*topics.TOPICS, *rules, "models", *_MODELS, *by_name]
    )
    if wanted in topics.TOPICS:
        found = [topic(wanted)]
    elif wanted == "models" or wanted in _MODELS:
        found = [_model(model) for model in _MODELS if wanted in ("models", model)]
    else:
        found = [_rule(rules[by_name.get(wanted, wanted)])]
    return [line for explanation in found for line in as_lines(explanation)]


def rule_list() -> Iterator[str]:
    for chapter in (chapter for rulebook in RULEBOOKS for chapter in rulebook.chapters):
        yield chapter.title
        for entry in chapter.entries:
            finding, _, consequence = entry.wording()
            yield f"  - {entry.id}: {finding} {consequence}"
        yield ""
    yield "`advisor explain ID` says more on any rule, truncation rule, method or term."


def _rules_page() -> str:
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
    return "\n".join(rules)


def _reference_page() -> str:
    lines = [
        _GENERATED,
        "# Reference\n",
        "Give a setting with `--set NAME=VALUE`, or `settings=` in Python. One with no default is",
        "worked out from the data. Where two have a name, write it in full, as in `R7.batches`.",
        "The steps, examples and measured figures are of each rule and method under `--textbook`;",
        "[the papers](papers.md#departures) lists where the advisor otherwise departs from them.\n",
    ]
    sections = {title: list(map(topic, group)) for title, group in GROUPS.items()}
    for title, explanations in (sections | {"Models": list(map(_model, _MODELS))}).items():
        lines.append(f"## {title}\n")
        lines += [line for each in explanations for line in as_markdown(each, PICTURES)]
    return "\n".join(lines)


PAGES: dict[str, Callable[[], str]] = {
    "rules.md": _rules_page,
    "reference.md": _reference_page,
    "record.schema.json": lambda: dumps(schema()) + "\n",
}


def pictures() -> dict[str, str]:
    """The reference's, by their paths in docs/. Each is on white, for a reader's dark theme."""
    every = (in_full(name).pictures for name in GUIDES | SEQUENTIAL)
    plots = {file: plot for own in every for file, plot in own.items()}
    return {
        f"{PICTURES}/{file}": plotted(plot).alone.replace("<svg ", f"<svg {_PAPER} ", 1) + "\n"
        for file, plot in plots.items()
    }


if __name__ == "__main__":
    Path("docs", PICTURES).mkdir(exist_ok=True)
    for page, content in ({name: make() for name, make in PAGES.items()} | pictures()).items():
        files.write(Path("docs", page), content)
