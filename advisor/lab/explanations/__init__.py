"""Each rule and method in full: its text, with an example and figures that are computed here."""

import inspect
from collections.abc import Mapping
from functools import cache

from advisor.analysis.settings import rules_and_methods
from advisor.control import sequential
from advisor.lab.explanations import procedures, trials
from advisor.lab.explanations.example import Example, set_flags
from advisor.lab.explanations.method_examples import METHOD_EXAMPLES
from advisor.lab.explanations.rule_examples import RULE_EXAMPLES
from advisor.records.arguments import parameters
from knowledge.topics import TOPICS
from knowledge.topics.guides import GUIDES, SEQUENTIAL, Guide
from reports import shell
from reports.explanation import Explanation, Part


def example(name: str) -> Example:
    return (RULE_EXAMPLES | METHOD_EXAMPLES)[name]()


def options_for(name: str, worked: Example) -> list[str]:
    """The words after `advisor analyze FILE` that repeat the example."""
    words = ["--textbook", "--truncation" if name in RULE_EXAMPLES else "--method", name]
    return [*words, *set_flags(worked.settings), *worked.reading]


def with_defaults(
    meanings: Mapping[str, str],
    exposed: Mapping[str, inspect.Parameter],
    by_textbook: Mapping[str, inspect.Parameter] | None = None,
) -> list[tuple[str, str]]:
    """Each setting with its default and its meaning; and the textbook's default, if it differs."""
    terms = []
    for name, meaning in meanings.items():
        usual, papers = exposed.get(name), (by_textbook or exposed).get(name)
        default = next(p.default for p in (usual, papers) if p)
        if usual and papers and papers.default != default:
            meaning += f"; {papers.default} under --textbook"
        terms.append((name if default is None else f"{name}={default}", meaning))
    return terms


@cache
def in_full(name: str) -> Explanation:
    topic, guide = TOPICS[name], (GUIDES | SEQUENTIAL)[name]
    parts = [
        Part("Idea", guide.why),
        Part("Steps", steps=guide.steps),
        Part("Formula", code=topic.formula, terms=list(guide.symbols.items())),
        *(_of_a_procedure if name in SEQUENTIAL else _of_a_rule_or_method)(name, guide),
        Part("Source", f"{guide.place}."),
    ]
    return Explanation(name, topic.title, parts)


def _of_a_procedure(name: str, guide: Guide) -> list[Part]:
    worked, ((works, _), (fails, picture)) = procedures.worked(name), procedures.measured(name)
    return [
        Part("Worked example", worked.given, steps=worked.steps, picture=worked.picture),
        Part("To repeat it", code=worked.command),
        Part("When it works", f"{guide.works} {works}"),
        Part("When it fails", f"{TOPICS[name].fails} {fails}", picture=picture),
        Part("Settings", terms=with_defaults(guide.settings, sequential.exposed(name))),
    ]


def _of_a_rule_or_method(name: str, guide: Guide) -> list[Part]:
    topic, worked = TOPICS[name], example(name)
    works, fails = trials.measured(name)
    command = shell.command(["advisor", "analyze", "dozen.csv", *options_for(name, worked)])
    parts = [
        Part("Worked example", worked.given, steps=worked.steps, picture=worked.picture),
        Part("To repeat it", f"Save the numbers {worked.saved}, and run:", command),
        Part("When it works", f"{guide.works} {works.finding}", works.command),
        Part(
            "When it fails", f"{topic.fails} {fails.finding}", fails.command, picture=fails.picture
        ),
    ]
    if guide.settings:
        usual, papers = (parameters(rules_and_methods(textbook=t)[name]) for t in (False, True))
        parts.append(Part("Settings", terms=with_defaults(guide.settings, usual, papers)))
    return parts
