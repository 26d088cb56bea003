"""Hands a record to the user: printed, as JSON, as a report."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Self

import typer

from advisor.cli import console
from advisor.errors import InputError
from advisor.options.option import Option, Panel
from advisor.records import destinations, files, spreadsheets

if TYPE_CHECKING:
    from advisor.records.advice import Renderable

DEFAULT_REPORT = Path("advisor-report.html")
_NOT_PAGES = (".pdf", ".csv", ".tsv", ".xlsx", ".parquet", ".vec", ".dat", ".log")
FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130  # exit statuses
_TABLE = "Write a row for each result, as .csv or .xlsx; or a paper's table, as .md or .tex."
_RECORD = "Write the JSON record, with the data of its charts."
_STRICT = "Exit with 1 unless every verdict is reliable, and a comparison has a best."


def _switch(panel: Panel, help: str) -> Option:
    return Option(panel, "", help, default=False)


def _file(panel: Panel, help: str) -> Option:
    return Option(panel, "", help, "FILE", Path)


def _words(help: str) -> Option:
    return Option(Panel.SCRIPTS, "", help, "TEXT", default="")


def announce(paths: Iterable[Path | None], problems: dict[Path, str]) -> None:
    """Name the files that were written, and fail for any that were not."""
    for path in filter(None, paths):
        if path not in problems:
            console.say(f"Wrote {path}")
    if problems:
        raise InputError(" ".join(problems.values()))


@dataclass(frozen=True)
class Delivery:
    """The options of a command that Python has methods for."""

    report: Annotated[Path | None, _file(Panel.EVERYDAY, "Write an HTML report.")] = None
    open: Annotated[bool, _switch(Panel.EVERYDAY, "Show the report in the browser.")] = False
    table: Annotated[Path | None, _file(Panel.EVERYDAY, _TABLE)] = None
    full: Annotated[bool, _switch(Panel.EVERYDAY, "Show every result, doubt and note.")] = False
    why: Annotated[bool, _switch(Panel.EVERYDAY, "List every rule that fired.")] = False
    json: Annotated[bool, _switch(Panel.SCRIPTS, "Print only JSON.")] = False
    strict: Annotated[bool, _switch(Panel.SCRIPTS, _STRICT)] = False
    record: Annotated[Path | None, _file(Panel.SCRIPTS, _RECORD)] = None
    force: Annotated[bool, _switch(Panel.SCRIPTS, "Write over a file of any other sort.")] = False
    teach: Annotated[bool, _switch(Panel.SCRIPTS, "Make the report a worked example.")] = False
    title: Annotated[str, _words("The report's title.")] = ""
    author: Annotated[str, _words("The report's author.")] = ""
    note: Annotated[str, _words("A note to print in the report.")] = ""

    def checked(
        self, inputs: Iterable[str | Path] = (), *others: tuple[Path | None, destinations.Sort]
    ) -> Self:
        needs_page = self.open or self.teach
        ready = replace(self, report=self.report or (DEFAULT_REPORT if needs_page else None))
        targets = [
            (ready.report, destinations.PAGE),
            (ready.record, destinations.RECORD),
            (ready.table, destinations.TABLE),
        ]
        destinations.check([*targets, *others], inputs, force=self.force)
        if ready.report and ready.report.suffix.lower() in _NOT_PAGES:
            raise InputError(
                f"A report is HTML, so {ready.report} would mislead. End the name in .html."
            )
        if ready.table and ready.table.suffix.lower() not in spreadsheets.SUFFIXES:
            raise InputError(
                f"End {ready.table} in .csv or .xlsx for a row for each result, or in .md or .tex "
                "for a paper's table."
            )
        return ready

    def deliver(self, result: "Renderable", postscript: str = "") -> None:
        from advisor.records.serialise import dumps

        # First, so that a closed pipe cannot cost the report; nor can a full disk cost the answer.
        problems = self._save(result)
        status = FAILED if self.strict and not result.all_reliable() else 0
        if self.json:
            console.emit(dumps(result.document()), status=status)
        else:
            text = result.to_text(width=console.width(), full=self.full, why=self.why)
            console.emit(
                f"{text}\n\n{postscript}" if postscript else text, coloured=True, status=status
            )
        announce([self.report, self.record, self.table], problems)
        if self.open and self.report:
            import webbrowser

            if not webbrowser.open(self.report.resolve().as_uri()):
                console.say("No browser was found. Open the report yourself.")
        if status:
            raise typer.Exit(status)

    def _save(self, result: "Renderable") -> dict[Path, str]:
        """Why each file that failed did so."""
        contents: dict[Path, bytes] = {}
        if self.table:
            contents[self.table] = spreadsheets.as_bytes(result, self.table.suffix)
        if self.report or self.record:
            from advisor.records.serialise import dumps
            from reports.subject import Depth

            with console.progress() as show:
                if self.record:
                    full = result.with_evidence(progress=show)
                    contents[self.record] = f"{dumps(full.document())}\n".encode()
                    if all(depth is Depth.FULL for depth in result.subject().depths()):
                        result = full  # the report needs the same evidence
                if self.report:
                    page = result.to_html(
                        title=self.title,
                        author=self.author,
                        note=self.note,
                        teach=self.teach,
                        progress=show,
                    )
                    contents[self.report] = page.encode(errors="replace")
        return files.write_each(contents)
