"""Options that several commands share. Each carries the name of its Python argument."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Option

from advisor.errors import InputError
from reports.record.options import SHEETS, Options, asked_horizon

T = TypeVar("T")


def _text(help: str, metavar: str, *names: str) -> Any:
    return Option(*names, help=help, metavar=metavar, show_default=False)


Column = Annotated[
    list[str] | None,
    _text("An output, END-START, a ratio A/B, or a share NAME=VALUE. Repeatable.", "NAME"),
]
Time = Annotated[str | None, _text("The column of times, or 'none'.", "NAME")]
Replication = Annotated[
    str | None,
    _text("The column of run numbers; 'columns' for a column to each run; or 'none'.", "NAME"),
]
By = Annotated[
    list[str] | None,
    _text("A column of scenarios or subgroups; 'columns'; or 'none'. Repeatable.", "NAME"),
]
Where = Annotated[list[str] | None, _text("Keep only these rows. Repeatable.", "NAME=VALUE")]
FilesAre = Annotated[
    str | None,
    _text("Several files or sheets: runs, settings, parts of one run, or groups by name.", "WHAT"),
]
BlocksAre = Annotated[
    str | None, _text("Blocks of rows that start again: runs, settings or parts.", "WHAT")
]
Measure = Annotated[str | None, _text("The column that names each row's measure.", "NAME")]
Agent = Annotated[
    str | None, _text("The column of agents to average at each time, or in each run.", "NAME")
]
Weight = Annotated[str | None, _text("The column of weights, or 'none'.", "NAME")]
Derive = Annotated[
    list[str] | None,
    _text("Add throughput, number-in-system, queue-length or utilisation. Repeatable.", "NAME"),
]
Capacity = Annotated[str | None, _text("The servers, for utilisation.", "NUMBER-OR-COLUMN")]
Stamps = Annotated[
    list[str] | None, _text("The times to derive from, or 'none'.", "ARRIVAL,START,END")
]
Missing = Annotated[
    list[str] | None,
    _text("No data: a number, NAME=NUMBER, or lines as FILE:62-70; or 'none'. Repeatable.", "X"),
]
Inputs = Annotated[
    list[str] | None,
    _text(
        "A column drawn at random for each run, or 'none'. Repeatable.",
        "NAME",
        "--input",
        "--inputs",
    ),
]
Kind = Annotated[
    str | None, _text("observations, level (weighted by time) or replications.", "KIND", "--kind")
]
Sheet = Annotated[list[str] | None, _text("A sheet of a workbook. Repeatable.", "NAME")]
Unit = Annotated[str | None, _text("The unit to show.", "TEXT")]
Separator = Annotated[str | None, _text("One character, 'tab' or 'space'.", "MARK")]
Decimal = Annotated[str | None, _text("The decimal mark, . or ,", "MARK")]
Encoding = Annotated[str | None, _text("The text encoding, such as cp1251.", "NAME")]
Dates = Annotated[str | None, _text("day-first or month-first.", "ORDER")]

Baseline = Annotated[str | None, _text("The setting to hold the others against.", "NAME")]
Paired = Annotated[
    bool | None,
    Option("--paired/--no-paired", help="Whether the settings share their random numbers."),
]
Horizon = Annotated[
    str | None, _text("steady, or finite for runs that end. Otherwise the rules decide.", "NAME")
]
PerRun = Annotated[
    list[str] | None,
    _text(
        "A run's result: mean, final, total, max, min, time-of-max, end-time, sd, or such as 90%. "
        "Repeatable.",
        "WHAT",
    ),
]
Confidence = Annotated[str, Option(help="How often the interval should be right.", metavar="SHARE")]
Precision = Annotated[str | None, _text("The wanted half-width, such as 5%.", "SHARE")]
AbsolutePrecision = Annotated[
    float | None, _text("The wanted half-width, in the output's units.", "X")
]
Settings = Annotated[
    list[str] | None,
    _text("A parameter of what is named. Repeatable.", "NAME=VALUE", "--set"),
]
Textbook = Annotated[
    bool, Option("--textbook", help="Only the papers' methods, with their own intervals.")
]
Warmup = Annotated[int | None, _text("Drop this many observations from each run.", "N")]
WarmupTime = Annotated[float | None, _text("Drop everything before this time.", "T")]
Truncation = Annotated[str | None, _text("R1 to R11, mser, welch or none.", "RULE")]
Method = Annotated[str | None, _text("An interval method; `advisor explain` lists them.", "NAME")]
Seed = Annotated[int | None, Option(help="Seed of the random numbers.", min=0, metavar="N")]
Jobs = Annotated[int, Option(help="Local processes to use.", min=1, metavar="N")]

Report = Annotated[Path | None, _text("Write an HTML report.", "FILE")]
Record = Annotated[
    Path | None, _text("Write the JSON record, with the data of its charts.", "FILE")
]
Table = Annotated[Path | None, _text("Write a row for each result, as .csv or .xlsx.", "FILE")]
Force = Annotated[bool, Option("--force", help="Write over a file of any other sort.")]
Open = Annotated[bool, Option("--open", help="Show the report in the browser.")]
Json = Annotated[bool, Option("--json", help="Print only JSON.")]
Strict = Annotated[bool, Option("--strict", help="Exit with 1 unless every verdict is reliable.")]
Why = Annotated[bool, Option("--why", help="List every rule that fired.")]
Teach = Annotated[bool, Option("--teach", help="Make the report a worked example.")]
Title = Annotated[str, _text("The report's title.", "TEXT")]
Author = Annotated[str, _text("The report's author.", "TEXT")]
Note = Annotated[str, _text("A note to print in the report.", "TEXT")]


def share(option: str, text: str) -> float:
    """ "5%" or "0.05"."""
    cleaned = text.strip().lstrip("±")
    try:
        value = round(float(cleaned[:-1]) / 100, 15) if cleaned.endswith("%") else float(cleaned)
    except ValueError:
        value = -1.0
    if not 0 < value < 1:
        raise InputError(
            f"--{option} must be between 0 and 1, or a percentage such as 5%, not {text!r}."
        )
    return value


def settings(pairs: list[str] | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for pair in pairs or ():
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {pair!r}.")
        owner, dot, own = name.strip().rpartition(".")
        name = owner + dot + own.replace("-", "_")
        try:
            found[name] = float(text)
        except ValueError:
            found[name] = text
    return found


def gathered(kind: type[T], given: Mapping[str, Any]) -> T:
    """A dataclass filled from a command's arguments of the same names."""
    values = {f.name: given[f.name] for f in fields(kind) if given.get(f.name) is not None}  # type: ignore[arg-type]
    for name in values.keys() & {"confidence", "precision"}:
        values[name] = share(name, values[name])
    if "quantiles" in values:
        values["quantiles"] = [
            share("quantiles", p) for text in values["quantiles"] for p in text.split(",")
        ]
    if kind is Options:
        values |= asked_horizon(values.get("horizon"))
    if "sheet" in values:
        values["sheet"] = SHEETS.join(values["sheet"]) or None
    if "settings" in values:
        values["settings"] = settings(values["settings"])
    return kind(**{name: tuple(v) if isinstance(v, list) else v for name, v in values.items()})
