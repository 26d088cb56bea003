"""SUMO's output as XML, which is streamed. No entity is expanded."""

import re
from dataclasses import replace
from xml.parsers import expat

import polars as pl

from advisor.errors import InputError
from advisor.readers.frames import from_polars
from advisor.readers.source import Source
from advisor.readers.sumo import described
from advisor.readers.table import Table
from reports.record.options import ReadOptions

_ROWS = {
    "tripinfos": "tripinfo",
    "summary": "step",
    "personSummary": "step",
    "detector": "interval",
    "e3Detector": "interval",
}
_CHUNK = 2**20
_MOST_ATTRIBUTES = 100
_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(\s+[\w:]+=|\s*>\s*<))")


class _Collector:
    """Keeps the attributes of the root's children, a chunk of rows at a time."""

    def __init__(self) -> None:
        self.depth, self.element = 0, ""
        self.rows: list[dict[str, str]] = []
        self.frames: list[pl.DataFrame] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth == 1 and name not in _ROWS:
            raise InputError(
                f"this XML, of {name[:40]}, is none that is read here. From SUMO, give its "
                "tripinfo, summary or detector output; otherwise export the values as CSV."
            )
        if self.depth == 1:
            self.element = _ROWS[name]
        elif self.depth == 2 and name == self.element:
            self.rows.append(attributes)

    def end(self, _: str) -> None:
        self.depth -= 1

    def flush(self) -> None:
        names = list(dict.fromkeys(name for row in self.rows for name in row))[:_MOST_ATTRIBUTES]
        columns = [pl.Series(n, [row.get(n) for row in self.rows], pl.String) for n in names]
        if columns:
            self.frames.append(pl.DataFrame(columns))
        self.rows = []


def _refuse_entities(*_: object) -> None:
    raise InputError("this XML declares a document type, which SUMO's never does. Remove that.")


def read_xml(source: Source, options: ReadOptions) -> Table | None:
    if not _XML.match(source.text):
        return None
    parser, found, text = expat.ParserCreate("UTF-8"), _Collector(), source.text.lstrip()
    parser.StartElementHandler, parser.EndElementHandler = found.start, found.end
    parser.StartDoctypeDeclHandler = _refuse_entities
    try:
        for start in range(0, len(text), _CHUNK):
            parser.Parse(text[start : start + _CHUNK])
            found.flush()
    except expat.ExpatError as error:
        raise InputError(f"the XML is damaged at line {error.lineno:,}. Export it again.") from None
    if not found.frames:
        raise InputError("this SUMO file has no rows. Let the simulation run for longer.")
    frame = pl.concat(found.frames, how="diagonal")
    table = from_polars(frame, "", replace(options, decimal="."))
    notes = ("The XML is not closed, so the run may have been broken off.",) if found.depth else ()
    if (known := described(replace(table, notes=notes), found.element, "")) is None:
        raise InputError("this SUMO file has no times, or no measures. Export it again.")
    return known
