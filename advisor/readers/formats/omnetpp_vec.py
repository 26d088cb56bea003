"""OMNeT++ vector files."""

import re
from dataclasses import dataclass, field

import polars as pl

from advisor.errors import InputError
from advisor.readers.formats import omnetpp_sca
from advisor.readers.formats.omnetpp import fields, note_run, vector_piece
from advisor.readers.source import NoResults, Source
from advisor.readers.table import Contents
from reports.record.options import ReadOptions


@dataclass
class _Vector:
    module: str
    name: str
    letters: str
    run: dict[str, str]
    attributes: dict[str, str] = field(default_factory=dict)


def read(source: Source, options: ReadOptions) -> Contents | None:
    start = next((line for line in source.head if line.strip() and line.lstrip()[0] != "#"), "")
    # An index begins with the size and the date of the file that it is of.
    if re.match(r"file\s+\d+\s+\d+\s*$|version\s+\d\s*$", start) and any(
        re.match(r"file\s+\d+\s+\d+\s*$", line) for line in source.head[:5]
    ):
        raise NoResults("this is OMNeT++'s index of a vector file. Give the .vec file itself.")
    declares = re.match(r"\s*(version\s+\d\s*$|run\s+\S+\s*$|vector\s+\d+\s+\S)", start)
    if not declares or not re.search(
        rb"(?m)^\s*(attr|vector|scalar|statistic)\s+\S+\s", source.text
    ):
        return None
    lines = pl.Series(source.text.decode().split("\n")).str.strip_chars()
    is_data = lines.str.contains(r"^\d")
    starts = lines.str.contains(r"^run\s").cum_sum()  # vector ids are local to a run
    vectors = _declarations(zip(starts.filter(~is_data), lines.filter(~is_data), strict=True))
    if not vectors:
        return omnetpp_sca.read(lines)
    rows = pl.DataFrame({"run": starts, "fields": lines.str.extract_all(r"\S+")})
    rows = rows.with_row_index("line", 1).filter(is_data)
    pieces, notes = [], []
    if is_data[-1] and len(lines[-1].split()) < _width(
        vectors.get((starts[-1], lines[-1].split()[0]))
    ):
        rows, notes = rows[:-1], [f"Left out the last line, {len(lines):,}, which is cut short."]
    for (run, number), group in rows.group_by(
        "run", pl.col("fields").list.first(), maintain_order=True
    ):
        vector = vectors.get((run, number))
        odd = (
            group.filter(pl.col("fields").list.len() != 1 + len(vector.letters))
            if vector
            else group
        )
        if vector is None or len(odd):
            raise InputError(
                f"line {odd['line'][0]:,} does not fit a declared vector, so the file is cut short "
                "or damaged. Let the simulation finish, or delete that line."
            )
        times, values = (
            group["fields"]
            .list.get(1 + vector.letters.index(letter))
            .cast(pl.Float64, strict=False)
            .to_numpy()
            for letter in "TV"
        )
        if "enum" not in vector.attributes:  # category codes have no mean
            piece = vector_piece(
                vector.module, vector.name, times, values, vector.attributes, vector.run
            )
            pieces.append(((run, int(number)), piece))
    pieces.sort(key=lambda entry: entry[0])
    layout = f"OMNeT++ vector file, {len(pieces)} vectors"
    return Contents(layout, [piece for _, piece in pieces], tuple(notes))


def _width(vector: _Vector | None) -> int:
    """Fields in one of its rows. An unknown vector's id is itself cut short."""
    return 1 + len(vector.letters) if vector else 2


def _declarations(lines: "zip[tuple[int, str]]") -> dict[tuple[int, str], _Vector]:
    vectors: dict[tuple[int, str], _Vector] = {}
    run: dict[str, str] = {}
    attributes = run
    for run_number, line in lines:
        match fields(line):
            case ["run", *_]:
                attributes = run = {}
            case ["attr", name, value]:
                attributes[name] = value
            case ["itervar", name, value]:
                note_run(run, name, value)
            case ["vector", number, module, name, *rest] if number.isdecimal():
                letters = rest[0] if rest and {"T", "V"} <= set(rest[0]) else "TV"
                vectors[run_number, number] = vector = _Vector(module, name, letters, run)
                attributes = vector.attributes
    return vectors
