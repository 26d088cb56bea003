"""The record as one self-contained HTML page."""

import hashlib
import json
import os
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from knowledge import sources, topics
from reports import (
    calculation,
    comparison,
    figures,
    layout,
    methods,
    plain,
    profiles,
    sentences,
    textbook,
)
from reports.figures import Record
from reports.study import grid, words

RECORD_OPENING = '<script type="application/json" id="record">'
_MOST_CHARTED = 12  # outputs with every chart; further ones show their series only
_MOST_DRAWN = 100
_MOST_COLUMNS = 4  # of settings in a study's table; more become its rows
_MOST_ROWS = 30  # a longer table is folded away


def displayed(value: Any) -> Any:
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
        compare=comparison,
        layouts=layout,
        sums=calculation,
        show=figures,
        grids=grid,
        words=words,
        profiles=profiles,
        plain=plain,
        textbook=textbook,
        methods=methods,
        most_columns=_MOST_COLUMNS,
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


def cover(
    title: str = "", author: str = "", note: str = "", *, teach: bool = False
) -> dict[str, Any]:
    """What belongs to a page and not to an analysis. The date honours SOURCE_DATE_EPOCH."""
    try:
        moment = datetime.fromtimestamp(int(os.environ["SOURCE_DATE_EPOCH"]), UTC)
    except (KeyError, ValueError, OverflowError, OSError):
        moment = datetime.now(UTC)
    date = f"{moment:%Y-%m-%d}"
    return {
        "title": title,
        "author": author,
        "note": note,
        "teach": teach,
        "date": date,
        "layout": layout_digest(),
    }


def embedded(document: Record) -> Markup:
    """JSON that cannot end its script element or open a comment."""
    text = json.dumps(document, allow_nan=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"))


def render_report(document: Record) -> str:
    from reports import charts

    def most_charts(number: int) -> int | None:
        return None if number <= _MOST_CHARTED and not compared else int(number <= _MOST_DRAWN)

    asked, document = document, _own(document)
    first = document["results"][0]
    compared = comparison.is_comparison(first)
    several = "study_report.html" if len(document["results"]) > 1 else "report.html"
    return (
        environment()
        .get_template("comparison.html" if compared else several)
        .render(
            document=document,
            comparison=first if compared else None,
            results=first["analyses"] if compared else document["results"],
            cover=document["cover"],
            asked=asked,
            record=embedded(asked),
            opening=Markup(RECORD_OPENING),
            charts=charts,
            most_charts=most_charts,
        )
    )


def render_notebook(document: Record) -> str:
    """A fragment with no charts or style sheet: instant, and it leaves the notebook alone."""
    template = environment().get_template("notebook.html")
    return template.render(document=_own(document), asked=document)


def _own(document: Record) -> Record:
    """Under --textbook, all but the opening of a page is about the advisor's own analysis."""
    return textbook.advisors_own(document) if textbook.is_textbook(document) else document
