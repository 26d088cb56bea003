"""OMNeT++'s two CSV exports: records (CSV-R) and spreadsheet (CSV-S)."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.cells import looks_numeric
from advisor.readers.delimited import parse
from advisor.readers.formats.omnetpp import Scalar, scalar_contents, setting_of, vector_piece
from advisor.readers.sniff import Shape, split
from advisor.readers.source import Source
from advisor.readers.table import Contents, Piece
from estimators.results import Array
from reports.figures import count
from reports.record.options import ReadOptions

_RECORDS = re.compile(r"""(?i)([,;\t:])[ "']*(?:attrname|vectime)[ "']*(?:\1|$)""")
_PREAMBLE = 20  # lines that a spreadsheet or a person may have put above the titles
_BANNER = re.compile(r'(?m)^"?\*{4} ([A-Z]+) \*{4}[",;\t]*$')
_TITLE = re.compile(r"(?P<name>.+) (?P<module>\S+) \((?P<variables>.*?),? ?#\d+ - (?P<run>.*)\)")
_RUN_MARK = re.compile(r"#\d+ - \S+-\d+\)")
_RENAMED = re.compile(r"(?i)(.*?)[\W_]*(?:(?:rep(?:etition|lication)?|run|seed)[\W_]*|#)\d+\W*")


def _numbers(cells: list[str]) -> Array:
    if "..." in cells:
        raise InputError("the vectors were shortened with '...'. Export again with opp_scavetool.")
    return pl.Series(cells, dtype=pl.String).cast(pl.Float64, strict=False).to_numpy()


def read_records(source: Source, options: ReadOptions) -> Contents | None:
    headers = enumerate(map(_RECORDS.search, source.head[:_PREAMBLE]))
    start, found = next(((i, found) for i, found in headers if found), (0, None))
    if found is None:
        return None
    separator = found[1]
    quote = "'" if b"%b'" % separator.encode() in source.text and b'"' not in source.text else '"'
    try:
        frame = pl.read_csv(
            source.text, separator=separator, quote_char=quote, skip_lines=start, infer_schema=False
        )
        frame = frame.select(pl.all().str.strip_chars(' "')).rename(lambda n: n.strip(' "').lower())
    except pl.exceptions.PolarsError:
        raise InputError("this OMNeT++ export is cut short or damaged. Export it again.") from None
    rows = [
        defaultdict(str, {k: v for k, v in row.items() if v}) for row in frame.iter_rows(named=True)
    ]
    attributes: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for row in rows:
        row["run"] = row["run"] or row["runid"]
        attributes[row["run"], "", ""]["id"] = row["run"]
        if row["type"] in ("attr", "runattr"):
            attributes[row["run"], row["module"], row["name"]][row["attrname"]] = row["attrvalue"]
    if not any(row["vecvalue"] for row in rows):
        scalars = (
            (
                row["module"],
                row["name"],
                row["value"] if row["type"] == "scalar" else row["mean"],
                attributes[row["run"], row["module"], row["name"]],
                attributes[row["run"], "", ""],
            )
            for row in rows
            if row["type"] in ("scalar", "statistic", "histogram") and row["count"] != "0"
        )
        return scalar_contents(scalars, "CSV-R export")
    pieces = []
    for row in filter(lambda row: row["vecvalue"], rows):
        times, values = (_numbers(row[key].strip("[]").split()) for key in ("vectime", "vecvalue"))
        if len(times) != len(values):
            raise InputError(f"vector {row['name']} is cut short. Export the file again.")
        own, run = (
            attributes[row["run"], row["module"], row["name"]],
            attributes[row["run"], "", ""],
        )
        pieces.append(vector_piece(row["module"], row["name"], times, values, own, run))
    return Contents(f"OMNeT++ CSV-R export, {len(pieces)} vectors", pieces)


def read_spreadsheet(source: Source, options: ReadOptions) -> Contents | None:
    """The title stands over a vector's times, and its values are in the untitled next column."""
    if any(map(_BANNER.match, source.head[:_PREAMBLE])):
        return _sections(source, options)
    head = source.head
    lines = [i for i, line in enumerate(head[:_PREAMBLE]) if line.strip(" ,;\t")]
    lines = [i for i in lines if "sep=" not in head[i][:5]]
    start = next((i for i in lines if _RUN_MARK.search(head[i])), lines[0] if lines else 0)
    for separator in options.separator or ";\t,":
        titles = split(re.sub(r"^'|'$|'(?=[,;\t])|(?<=[,;\t])'", '"', head[start]), separator)
        if {"rowtype", "module", "name"} <= set(titles):
            return _horizontal(source, separator, start)
        rows = [split(line, separator) for line in head[start + 1 : start + 50] if line.strip()]
        width = max((len(row) for row in rows[:1]), default=0)
        if width % 2 and len(titles) == width and not titles[-1] and not rows[0][-1]:
            titles, width = titles[:-1], width - 1  # a separator ends every line
        if len(titles) == width - 1 and _TITLE.fullmatch(titles[-1]):
            titles.append("")
        paired = len(titles) == width and not width % 2 and all(titles[::2])
        if paired and width and _has_pairs(titles, rows):
            names = [f"{'tv'[index % 2]}{index // 2}" for index in range(width)]
            table = parse(source.text, Shape(separator, start + 1, rows, names), options)
            pieces = [
                _titled(title, table[f"t{index}"].values, table[f"v{index}"].values)
                for index, title in enumerate(titles[::2])
                if table.has_numbers(f"t{index}", f"v{index}")
            ]
            pairs = count(len(pieces), "pair")
            return Contents(f"OMNeT++ CSV-S export, {pairs} of time and value", pieces)
    return None


def _sections(source: Source, options: ReadOptions) -> Contents:
    """The vectors if there are any, since the other sections sum those up."""
    _, *parts = _BANNER.split(source.text.decode())
    sections = {name: text.strip("\n") for name, text in zip(parts[::2], parts[1::2], strict=True)}
    if text := sections.get("VECTORS"):
        vectors = replace(source, data=text.encode() + b"\n", encoding="utf-8")
        if found := read_spreadsheet(vectors, options):
            return found
        raise InputError("the vectors of this OMNeT++ export are damaged. Export it again.")
    texts = (sections.get(name, "") for name in ("SCALARS", "STATISTICS", "HISTOGRAMS"))
    return scalar_contents((each for text in texts for each in _scalars(text)), "CSV-S export")


def _scalars(section: str) -> Iterator[Scalar]:
    """Iteration variables stand between the run and the module. Then come values, or a name."""
    header, *lines = section.split("\n")
    separator = max(",;\t", key=header.count)
    titles = split(header, separator)
    plain = [title.lower() for title in titles]
    if "module" not in plain:
        return
    place = plain.index("module")
    for cells in (split(line, separator) for line in lines):
        if len(cells) < len(titles) or not cells[0]:
            continue
        row = dict(zip(plain, cells, strict=False))
        variables = ", ".join(f"${titles[i]}={cells[i]}" for i in range(1, place))
        run = {"id": cells[0], "iterationvars": variables, "configname": _configuration(cells[0])}
        values = list(zip(titles[place + 1 :], cells[place + 1 :], strict=False))
        if "name" in row:
            values = [(row["name"], row.get("value", row.get("mean", "")))]
        yield from ((cells[place], name, value, {}, run) for name, value in values if value)


def _configuration(run: str) -> str:
    return re.sub(r"-\d+-\d{8}-.*", "", run)


def _has_pairs(titles: list[str], rows: list[list[str]]) -> bool:
    exported = all(_TITLE.fullmatch(title) for title in titles[::2])
    untitled = not any(titles[1::2]) and not any(map(looks_numeric, titles))
    return exported or (untitled and all(map(looks_numeric, rows[0])))


def _titled(title: str, times: Array, values: Array) -> Piece:
    length = int(np.flatnonzero(~np.isnan(times))[-1]) + 1  # a shorter pair is padded
    times, values = times[:length], values[:length]
    if found := _TITLE.fullmatch(title):
        piece = vector_piece(found["module"], found["name"], times, values, {}, {})
        return replace(piece, setting=setting_of(found["variables"], _configuration(found["run"])))
    renamed = _RENAMED.fullmatch(title)
    return vector_piece("", (renamed[1] or "value") if renamed else title, times, values, {}, {})


def _horizontal(source: Source, separator: str, start: int) -> Contents:
    """A TIME row and then a VALUE row for each vector, both longer than the titles."""
    header, *lines = source.text.decode().split("\n")[start:]
    titles = split(header, separator)
    labels = titles[: titles.index("rowtype") + 1]
    pieces, times = [], np.zeros(0)
    for line in lines:
        before, *after = re.split(rf'"?\b(TIME|VALUE)"?{re.escape(separator)}', line, maxsplit=1)
        row = dict(zip(labels, split(before, separator), strict=False))
        if not after or "name" not in row or "module" not in row:
            continue
        numbers = _numbers([cell for cell in after[1].split(separator) if cell])
        if after[0] == "TIME":
            times = numbers
        elif len(numbers) != len(times):
            raise InputError(f"vector {row['name']} is cut short. Export the file again.")
        else:
            variables = ", ".join(
                f"${k}={v}" for k, v in row.items() if k not in ("run", "module", "name", "rowtype")
            )
            pieces.append(
                vector_piece(
                    row["module"], row["name"], times, numbers, {}, {"iterationvars": variables}
                )
            )
    return Contents(f"OMNeT++ CSV-S export in rows, {len(pieces)} vectors", pieces)
