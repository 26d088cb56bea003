"""The settings-by-outputs table for a paper. A user's text stays text in every form."""

import re
from dataclasses import dataclass

from reports import comparison
from reports.figures import joined, printable
from reports.study import words
from reports.study.grid import cell_of, grid_of
from reports.study.tables import Detail, text_of
from reports.subject import Subject

MARK = "Output Advisor table"  # in a comment on the first line, so that it may be written over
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
    grid, results = grid_of(subject), subject.results
    if not results and (found := subject.comparison):
        return PaperTable(comparison.rows(found), 1, comparison.answer(found))
    caption = joined(words.opening(subject, grid, in_full=True), words.legend(subject, grid))

    def cell(output: str, setting: tuple[str, ...]) -> str:
        return text_of(grid.cells.get((output, setting)), Detail.INTERVALS)

    if subject.comparison:
        rows = [[own.name, text_of(cell_of(own, 0), Detail.INTERVALS)] for own in results]
        return PaperTable([["system", subject.comparison.name], *rows], 1, caption)
    if len(grid.settings) == 1:
        rows = [[output, cell(output, grid.settings[0])] for output in grid.outputs]
        return PaperTable([["output", "mean"], *rows], 1, caption)
    rows = [[*grid.levels(s), *(cell(output, s) for output in grid.outputs)] for s in grid.settings]
    return PaperTable([[*grid.factors, *grid.outputs], *rows], len(grid.factors), caption)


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
