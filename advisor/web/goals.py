"""What a user may want to know, which of that a table allows, and the options that each sets."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from advisor.errors import InputError
from advisor.series.output import Output
from advisor.study.questions import amount
from reports.study.names import as_number

SIGNS = {"<": "under", "<=": "at most", ">": "over", ">=": "at least"}
RESULTS = {
    "": "Whatever suits each output",
    "final": "Its final value",
    "max": "Its peak",
    "time-of-max": "The time of its peak",
    "total": "Its total",
    "end-time": "When the run ends",
    "mean": "Its average",
}
TARGETS = ("first", "second")


class BadField(InputError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Goal:
    """`fields` are those of the form that count only when it is chosen."""

    question: str
    summary: str
    fields: tuple[str, ...] = ()


GOALS = {
    "averages": Goal("What are the averages?", "With how far each can be trusted."),
    "change": Goal("Does a change help?", "Each scenario against today's.", ("baseline",)),
    "matters": Goal("What matters?", "Which factors move the results, and where they turn."),
    "enough": Goal(
        "Which design is enough?",
        "Which scenarios meet your targets, and the best of those.",
        (*(f"{own}_{part}" for own in TARGETS for part in ("name", "sign", "limit")), "best"),
    ),
    "ends": Goal("How do the runs end?", "Totals, peaks and final values.", ("result",)),
    "reality": Goal(
        "Does it match reality?",
        "The model against what you measured.",
        ("real_name", "real", "tolerance"),
    ),
}
FIELDS = tuple(field for goal in GOALS.values() for field in goal.fields)


@dataclass(frozen=True)
class Offer:
    """`factors` are the numeric ones, by which a design can be chosen."""

    goals: dict[str, Goal]
    outputs: list[str]
    factors: list[str]


def offer(outputs: Sequence[Output], settings: int, *, has_series: bool) -> Offer:
    levels: dict[str, set[str]] = {}
    for output in outputs:
        for key, value in {**output.implied, **output.factors}.items():
            levels.setdefault(key, set()).add(value)
    numeric = [key for key, own in levels.items() if None not in map(as_number, own)]
    factors = {key for output in outputs for key in output.factors}
    is_swept = len(factors) > 1 or any(len(levels[key]) > 2 for key in factors & {*numeric})
    allowed = {
        "change": settings > 1,
        "matters": is_swept or any(output.inputs for output in outputs),
        "ends": has_series,
    }
    return Offer(
        {name: goal for name, goal in GOALS.items() if allowed.get(name, True)},
        list(dict.fromkeys(output.quantity or output.measure for output in outputs)),
        [key for key in numeric if len(levels[key]) > 1],
    )


def keywords_of(goal: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of `analyze` that the goal's own fields make."""
    if goal == "ends":
        return {"horizon": "finite", "per_run": (*filter(None, [given.get("result")]),)}
    if goal == "reality":
        return {"observed": {given.get("real_name", ""): _real(given.get("real", ""))}}
    if goal != "enough":
        return {}
    found: dict[str, Any] = {
        "targets": tuple(
            f"{given.get(f'{own}_name', '')} {given.get(f'{own}_sign', '<')} {limit}"
            for own in TARGETS
            if (limit := given.get(f"{own}_limit"))
        )
    }
    way, _, name = given.get("best", "").partition(" ")
    if way in ("least", "most"):
        found[way] = (name,)
    if not any(found.values()) and not any(map(given.get, ("targets", "least", "most"))):
        raise BadField("first_limit", "Give a number for a target, or say which design is best.")
    return found


def _real(typed: str) -> str | list[float]:
    """Only numbers, since any other text would be taken for a file's name."""
    with_margin = re.split(r"±|\+/?-", typed, maxsplit=1)
    parts = with_margin if with_margin[1:] else re.split(r",?\s+|;\s*", typed.strip())
    values = [value for part in parts if (value := amount(part)) is not None]
    if len(values) < len(parts):
        raise BadField("real", "Give a figure such as 4.2 or 4.2 ± 0.3, or values with spaces.")
    return "±".join(map(repr, values)) if with_margin[1:] or len(values) == 1 else values
