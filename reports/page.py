"""The record as one self-contained HTML page."""

import hashlib
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from knowledge import sources, topics
from reports import (
    calculation,
    commands,
    comparison,
    endings,
    figures,
    layout,
    methods,
    plain,
    profiles,
    sentences,
    textbook,
)
from reports.record.cover import Cover
from reports.study import answers, doubts, effects, grid, words
from reports.subject import RECORD_OPENING, Subject

_MOST_COLUMNS = 4  # of settings in a study's table; more become its rows
_MOST_LETTERS = 26  # a longer cell may be broken anywhere, which a figure must not be
_MOST_ROWS = 30  # a longer table is folded away


def displayed(value: object) -> object:
    if value is None:
        return "–"
    return (
        figures.printable(value)
        if isinstance(value, str) and not isinstance(value, Markup)
        else value
    )


@cache
def environment() -> Environment:
    found = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=displayed,
    )
    found.globals.update(
        say=sentences,
        asked_of=answers,
        commands=commands,
        compare=comparison,
        endings=endings,
        layouts=layout,
        sums=calculation,
        show=figures,
        grids=grid,
        words=words,
        doubts=doubts,
        effects=effects,
        profiles=profiles,
        plain=plain,
        textbook=textbook,
        methods=methods,
        most_columns=_MOST_COLUMNS,
        most_letters=_MOST_LETTERS,
        most_rows=_MOST_ROWS,
        topics=topics,
        references=sources.REFERENCES,
    )
    return found


@cache
def layout_digest() -> str:
    """Identifies the code that lays a page out, so that `verify` knows if it can redraw one."""
    root = Path(__file__).parent
    files = sorted(
        (path for path in root.rglob("*") if path.suffix in (".py", ".html", ".css")),
        key=lambda path: path.relative_to(root).parts,
    )
    return hashlib.sha256("".join(path.read_text("utf-8") for path in files).encode()).hexdigest()


def _embedded(text: str) -> Markup:
    """JSON that cannot end its script element or open a comment."""
    return Markup(text.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"))


def render_report(subject: Subject, cover: Cover, record: str) -> str:
    """`record` is the same two as JSON, for the page to hold.

    Under --textbook, all but the opening of a page is about the advisor's own analysis.
    """
    from reports import charts

    own = subject.advisors_own
    name = "study_report.html" if len(own.results) > 1 else "report.html"
    template = environment().get_template("comparison.html" if own.comparison else name)
    return template.render(
        asked=subject,
        subject=own,
        comparison=own.comparison,
        results=own.results,
        cover=cover,
        record=_embedded(record),
        opening=Markup(RECORD_OPENING),
        charts=charts,
        depths=own.shown(),
        told=own.told(),
    )


def render_notebook(subject: Subject) -> str:
    """A fragment with no charts or style sheet: instant, and it leaves the notebook alone."""
    template = environment().get_template("notebook.html")
    return template.render(subject=subject.advisors_own, asked=subject)
