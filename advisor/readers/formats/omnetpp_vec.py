"""OMNeT++ vector files, and what their attributes mean in any OMNeT++ export."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from advisor.errors import InputError
from advisor.readers.source import Source
from advisor.readers.table import Contents, Piece
from advisor.records.options import ReadOptions
from estimators.results import Array

_FIELD = re.compile(r'"((?:[^"\\]|\\.)*)"|(\S+)')
_KINDS = {"sample-hold": "level", "backward-sample-hold": "level", "none": "observations"}


@dataclass
class _Vector:
    module: str
    name: str
    letters: str
    run: dict[str, str]
    attributes: dict[str, str] = field(default_factory=dict)


def setting_of(variables: str, configuration: str | None = None) -> dict[str, str]:
    """From text such as "$load=0.8, $n=3". Iterating over the seed still makes replications."""
    pairs = re.findall(r"\$?([\w.]+)=([^,]*)", variables)
    setting = {
        name: value.strip()
        for name, value in pairs
        if not re.search("(?i)seed|^rep(etition|lication)?$", name)
    }
    return {"config": configuration, **setting} if configuration else setting


def vector_piece(
    module: str,
    name: str,
    times: Array,
    values: Array,
    attributes: Mapping[str, str],
    run: Mapping[str, str],
) -> Piece:
    mode = attributes.get("interpolationmode", "")
    if mode == "backward-sample-hold":  # each value held up to its stamp, not from it
        values = np.concatenate((values[1:], values[-1:]))
    short = name.removesuffix(":vector")
    return Piece(
        f"{module} {name}".strip(),
        values,
        times,
        setting_of(run.get("iterationvars", ""), run.get("configname")),
        seeds=(run["seedset"],) if "seedset" in run else (),
        unit=attributes.get("unit"),
        time_unit="s",
        kind=_KINDS.get(mode),
        aliases=(
            name,
            short,
            f"{module} {short}",
            f"{module}.{name}",
            f"{module}.{short}",
            f"{name} {module}",
        ),
    ).cleaned()


def read(source: Source, options: ReadOptions) -> Contents | None:
    start = next((line for line in source.head if line.strip() and line.lstrip()[0] != "#"), "")
    declares = re.match(r"\s*(version\s+\d\s*$|run\s+\S+\s*$|vector\s+\d+\s+\S)", start)
    if not declares or not re.search(rb"(?m)^\s*(attr|vector|scalar)\s+\S+\s", source.text):
        return None
    lines = pl.Series(source.text.decode().split("\n")).str.strip_chars()
    is_data = lines.str.contains(r"^\d")
    starts = lines.str.contains(r"^run\s").cum_sum()  # vector ids are local to a run
    vectors = _declarations(zip(starts.filter(~is_data), lines.filter(~is_data), strict=True))
    if not vectors:
        raise InputError("this OMNeT++ file has no vectors. Give the .vec file, not the .sca.")
    rows = pl.DataFrame({"run": starts, "fields": lines.str.extract_all(r"\S+")})
    rows = rows.with_row_index("line", 1).filter(is_data)
    pieces = []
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
    return Contents(f"OMNeT++ vector file, {len(pieces)} vectors", [piece for _, piece in pieces])


def _declarations(lines: "zip[tuple[int, str]]") -> dict[tuple[int, str], _Vector]:
    vectors: dict[tuple[int, str], _Vector] = {}
    run: dict[str, str] = {}
    attributes = run
    for run_number, line in lines:
        match [re.sub(r"\\(.)", r"\1", quoted) or bare for quoted, bare in _FIELD.findall(line)]:
            case ["run", *_]:
                attributes = run = {}
            case ["attr", name, value]:
                attributes[name] = value
            case ["itervar", name, value]:
                run["iterationvars"] = f"{run.get('iterationvars', '')}, {name}={value}"
            case ["vector", number, module, name, *rest] if number.isdecimal():
                letters = rest[0] if rest and {"T", "V"} <= set(rest[0]) else "TV"
                vectors[run_number, number] = vector = _Vector(module, name, letters, run)
                attributes = vector.attributes
    return vectors
