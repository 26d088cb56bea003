"""What the user has chosen so far. It lives in the page's address, under the options' own names."""

import math
import re
from collections.abc import Iterable
from dataclasses import asdict, fields, replace
from typing import Any

from werkzeug.datastructures import MultiDict

from advisor.errors import InputError
from advisor.options.given import analysis_of, reading_of
from advisor.options.typed import keywords
from advisor.study.observed import observations
from advisor.web import goals
from advisor.web.controls import OPTIONS
from advisor.web.goals import BadField
from reports.record.options import NONE, Options, ReadOptions

Query = dict[str, Any]

# What a click may make of a column, in a modeller's words.
ROLES = {
    "output": "Output",
    "setting": "Scenario",
    "run": "Run",
    "clock": "Time",
    "ignored": "Not used",
}
_READING = {field.name for field in fields(ReadOptions)}
# Any text for `observed` could name a file, so that comes only from a goal's own fields.
_OPTIONS = [name for name in OPTIONS if name not in _READING and name != "observed"]
SLIDERS = {"cut": "warmup", "cut_time": "warmup_time"}
_MANY = {name for name, option in OPTIONS.items() if option.many}
_SINGLE = {"time": NONE, "replication": NONE, "weight": NONE, "measure": None, "agent": None}


def _given(args: MultiDict[str, str], names: Iterable[str]) -> Query:
    """A form sends its empty fields too."""
    every = {name: [own for own in args.getlist(name) if own] for name in names}
    return {name: own if name in _MANY else own[-1] for name, own in every.items() if own}


def reading(args: MultiDict[str, str]) -> ReadOptions:
    return reading_of(_given(args, _READING))


def query(options: ReadOptions) -> Query:
    return {name: value for name, value in asdict(options).items() if value}


def answers(args: MultiDict[str, str], *, overrides: bool = True) -> Query:
    """Without `overrides`, less any warm-up that the slider has set."""
    given = _given(args, ["goal", *_OPTIONS, *goals.FIELDS, *(SLIDERS if overrides else ())])
    if goal := goals.GOALS.get(given.get("goal", "")):
        return {k: v for k, v in given.items() if k in goal.fields or k not in goals.FIELDS}
    return given


def so_far(args: MultiDict[str, str]) -> Query:
    return query(reading(args)) | answers(args)


def analysis(given: Query, read: ReadOptions) -> Options:
    """The precision is in percent, as it is typed."""
    typed = {name: _typed(name, given[name]) for name in _OPTIONS if name in given}
    for slider in SLIDERS.keys() & given.keys():
        typed |= dict.fromkeys((*SLIDERS.values(), "truncation"))
        typed[SLIDERS[slider]] = _typed(SLIDERS[slider], given[slider])
    found = keywords(typed)
    for name, value in goals.keywords_of(given.get("goal", ""), given).items():
        found[name] = (*value, *found.get(name, ())) if isinstance(value, tuple) else value
    observed = observations(found.get("observed"))
    return analysis_of(found | {"kind": read.kind, "observed": observed})


def _typed(name: str, given: Any) -> Any:
    """As the command would have it."""
    option = OPTIONS[name]
    if not option.metavar:
        return given == "yes"
    if name == "precision":
        if not 0 < (percent := _number(name, given)) < 100:
            raise BadField(name, "Give a percentage above 0 and below 100, such as 5.")
        return f"{percent!r}%"
    if option.typed is str:
        return given
    numbers = [_number(name, text) for text in (given if option.many else [given])]
    return numbers if option.many else round(numbers[0]) if option.typed is int else numbers[0]


def _number(name: str, given: str) -> float:
    typed = given.strip("±% ")
    thousands = re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?", typed)  # as the page writes them
    try:
        number = float(re.sub("[, ]", "", typed) if thousands else typed.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise BadField(name, f"{given[:40]!r} is not a number.")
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
