"""Hands a record to the user: printed, as JSON, as a report."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Self

import typer

from advisor.cli import console
from advisor.errors import InputError
from advisor.records import files, spreadsheets

if TYPE_CHECKING:
    from advisor.records.advice import Renderable

DEFAULT_REPORT = Path("advisor-report.html")
_NOT_PAGES = (".pdf", ".csv", ".tsv", ".xlsx", ".parquet", ".vec", ".dat", ".log")
FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130  # exit statuses


@dataclass(frozen=True)
class Delivery:
    report: Path | None = None
    record: Path | None = None
    table: Path | None = None
    open: bool = False
    json: bool = False
    strict: bool = False
    why: bool = False
    teach: bool = False
    title: str = ""
    author: str = ""
    note: str = ""

    def checked(self, inputs: Iterable[str | Path] = (), *others: Path | None) -> Self:
        needs_page = self.open or self.teach
        ready = replace(self, report=self.report or (DEFAULT_REPORT if needs_page else None))
        files.check_targets([ready.report, ready.record, ready.table, *others], inputs)
        if ready.report and ready.report.suffix.lower() in _NOT_PAGES:
            raise InputError(
                f"A report is HTML, so {ready.report} would mislead. End the name in .html."
            )
        if ready.table and ready.table.suffix.lower() not in spreadsheets.SUFFIXES:
            raise InputError(f"A table is CSV or xlsx, so end {ready.table} in .csv or .xlsx.")
        return ready

    def deliver(self, result: "Renderable", postscript: str = "") -> None:
        from advisor.records.serialise import dumps
        from reports.text import render_text

        document = result.document()
        self.save(result)  # first, so that a closed pipe cannot cost the report
        if self.json:
            console.emit(dumps(document))
        else:
            text = render_text(document, width=console.width(), why=self.why)
            console.emit(f"{text}\n\n{postscript}" if postscript else text, coloured=True)
        self.announce()
        if self.strict and not result.all_reliable():
            raise typer.Exit(FAILED)

    def save(self, result: "Renderable") -> None:
        if self.table:
            spreadsheets.write_table(self.table, result.table())
        if not self.report and not self.record:
            return
        from advisor.records.serialise import dumps

        with console.progress() as show:
            show("Preparing the report")
            full = result.with_evidence()
            if self.record:
                files.write(self.record, dumps(full.document()) + "\n")
            if self.report:
                page = full.to_html(
                    title=self.title, author=self.author, note=self.note, teach=self.teach
                )
                files.write(self.report, page)

    def announce(self) -> None:
        for path in filter(None, (self.report, self.record, self.table)):
            console.say(f"Wrote {path}")
        if self.open and self.report:
            import webbrowser

            if not webbrowser.open(self.report.resolve().as_uri()):
                console.say("No browser was found. Open the report yourself.")
