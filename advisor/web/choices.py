"""What the user has chosen so far. It lives in the page's address, under the options' own names."""

import math
import re
from dataclasses import asdict, fields, replace
from typing import Any

from werkzeug.datastructures import MultiDict

from advisor.errors import InputError
from reports.record.options import NONE, Options, ReadOptions, asked_horizon

Query = dict[str, Any]

# What a click may make of a column, in a modeller's words.
ROLES = {
    "output": "Output",
    "setting": "Scenario",
    "run": "Run",
    "clock": "Time",
    "ignored": "Not used",
}
KINDS = {
    "observations": "Each counts once",
    "level": "Each holds until the next",
    "replications": "Each is a whole run's result",
}
_ANSWERS = ("horizon", "precision", "baseline")
_OVERRIDES = ("warmup", "warmup_time")
_SINGLE = {"time": NONE, "replication": NONE, "weight": NONE, "measure": None, "agent": None}


class BadField(InputError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def reading(args: MultiDict[str, str]) -> ReadOptions:
    given: Query = {
        field.name: tuple(args.getlist(field.name)) if field.default == () else args[field.name]
        for field in fields(ReadOptions)
        if args.get(field.name)
    }
    return ReadOptions(**given)


def query(options: ReadOptions) -> Query:
    return {name: value for name, value in asdict(options).items() if value}


def answers(args: MultiDict[str, str], *, overrides: bool = True) -> Query:
    names = (*_ANSWERS, *_OVERRIDES) if overrides else _ANSWERS
    return {name: args[name] for name in names if args.get(name)}


def so_far(args: MultiDict[str, str]) -> Query:
    return query(reading(args)) | answers(args)


def analysis(given: Query, read: ReadOptions) -> Options:
    """The precision is in percent, as it is typed."""
    precision, warmup, time = (_number(given, name) for name in ("precision", *_OVERRIDES))
    if precision is not None and not 0 < precision < 100:
        raise BadField("precision", "Give a percentage above 0 and below 100, such as 5.")
    return Options(
        kind=read.kind,
        **asked_horizon(given.get("horizon")),
        precision=None if precision is None else round(precision / 100, 15),
        baseline=given.get("baseline"),
        warmup=None if warmup is None else round(warmup),
        warmup_time=time,
    )


def _number(given: Query, name: str) -> float | None:
    if name not in given:
        return None
    typed = given[name].strip("±% ")
    thousands = re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?", typed)  # as the page writes them
    try:
        number = float(re.sub("[, ]", "", typed) if thousands else typed.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise BadField(name, f"{given[name][:40]!r} is not a number.")
    return number


def with_role(given: ReadOptions, stated: ReadOptions, name: str, role: str) -> ReadOptions:
    """`stated` names every role. The column leaves its own, and takes this one.

    The others stay with the rules, since stating a role would also silence any doubt about it.
    """
    changes: Query = {key: none for key, none in _SINGLE.items() if getattr(stated, key) == name}
    columns = [other for other in stated.column if other != name]
    by = [other for other in stated.by if other not in (name, NONE)]
    if role == "output":
        columns.append(name)
    elif role == "setting":
        by.append(name)
    if not columns:
        raise InputError("This is the only output. Make another column an output first.")
    if role in ("run", "clock"):
        changes["replication" if role == "run" else "time"] = name
    # A label that is no longer the run or the clock might be taken for a setting.
    if name in stated.by or role == "setting" or (role == "ignored" and changes):
        changes["by"] = tuple(by or [NONE])
    return replace(given, column=tuple(columns), **changes)
