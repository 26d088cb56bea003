"""The settings-by-outputs table for a paper. A user's text stays text in every form."""

import re
from dataclasses import dataclass

from reports import comparison
from reports.figures import joined, printable
from reports.study import words
from reports.study.tables import Detail, text_of
from reports.subject import Subject

MARK = "Output Advisor table"  # in a comment on the first line, so that it may be written over
_MOST_ACROSS = 5  # outputs that fit a printed page
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # which \\ would take as its own
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "±": r"$\pm$",
    "–": "--",
    "“": "``",
    "”": "''",
}


@dataclass(frozen=True)
class PaperTable:
    """The first row has the titles, and the first `heads` columns name each row."""

    rows: list[list[str]]
    heads: int
    caption: str


def paper_table(subject: Subject) -> PaperTable:
    if found := subject.comparison:
        return PaperTable(comparison.rows(found), 1, comparison.answer(found))
    grid, targets = subject.grid, subject.results[0].options.targets
    told = (own.text for own in subject.findings if own.kind == "decision")
    opening = words.opening(subject, in_full=True)
    caption = joined(*told, opening, words.legend(subject))
    if any(cell.clear_change for cell in grid.cells.values()):
        base = grid.names.spelt(subject.baseline)
        caption += f" In brackets are the clear changes from {base}."

    def cell(output: str, setting: tuple[str, ...]) -> str:
        own = grid.cells.get((output, setting))
        change = f"[{own.clear_change}]" if own and own.clear_change else ""
        return joined(text_of(own, Detail.INTERVALS), change)

    if len(grid.settings) == 1:
        rows = [[output, cell(output, grid.settings[0])] for output in grid.outputs]
        return PaperTable([["output", "mean"], *rows], 1, caption)
    columns = {output: [cell(output, s) for s in grid.settings] for output in grid.outputs}
    if subject.decision and targets:
        standings = {
            tuple(own.setting.get(key, "") for key in grid.factors): own.standing
            for own in subject.decision.standings
        }
        columns[" and ".join(targets)] = [standings.get(setting, "–") for setting in grid.settings]
    if len(columns) > max(_MOST_ACROSS, len(grid.settings)):
        rows = [[title, *own] for title, own in columns.items()]
        return PaperTable([["output", *map(grid.title, grid.settings)], *rows], 1, caption)
    pairs = zip(grid.settings, *columns.values(), strict=True)
    rows = [[*grid.levels(setting), *own] for setting, *own in pairs]
    return PaperTable([[*grid.factors, *columns], *rows], len(grid.factors), caption)


def as_markdown(table: PaperTable) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"([\\`*_\[\]<>|&~$#!@:]|(?<=www)\.)", r"\\\1", printable(text))

    titles, *rows = (f"| {' | '.join(map(escaped, row))} |" for row in table.rows)
    rule = "| --- " * table.heads + "| ---: " * (len(table.rows[0]) - table.heads) + "|"
    return "\n".join([f"<!-- {MARK} -->", "", titles, rule, *rows, "", escaped(table.caption), ""])


def as_latex(table: PaperTable) -> str:
    """It needs no package."""

    def escaped(text: str) -> str:
        plain = "".join(_LATEX.get(character, character) for character in printable(text))
        return re.sub(r"(?<![^ (])-(?=\d)", "$-$", plain)

    titles, *rows = (" & ".join(map(escaped, row)) + r" \\" for row in table.rows)
    columns = "l" * table.heads + "r" * (len(table.rows[0]) - table.heads)
    lines = [f"% {MARK}", r"\begin{table}", r"\centering", rf"\caption{{{escaped(table.caption)}}}"]
    lines += [rf"\begin{{tabular}}{{{columns}}}", r"\hline", titles, r"\hline", *rows, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", r"\end{table}", ""])
