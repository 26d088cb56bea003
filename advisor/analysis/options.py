"""The options of an analysis, checked once."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from advisor.analysis import settings
from advisor.errors import InputError, choose
from advisor.records.arguments import number, whole_number
from advisor.series.output import spelt
from estimators.methods import METHODS
from estimators.truncation import TRUNCATION_RULES
from knowledge.vocabulary import PER_RUN
from reports.record.options import AVERAGES, HORIZONS, KINDS, WHOLE_RUN, Options

_OTHER_NAMES = {
    "peak": "max",
    "last": "final",
    "sum": "total",
    "median": "50%",
    "time-of-peak": "time-of-max",
}
_PERIODS = ("hour", "day", "week", WHOLE_RUN)


def checked(options: Options) -> Options:
    """The same options in their canonical spelling, or an InputError."""

    def optional(name: str, check: Callable[..., Any], *bounds: Any) -> Any:
        value = getattr(options, name)
        return None if value is None else check(name, value, *bounds)

    if options.textbook and str(options.method).casefold() == "naive":
        every_value = {"spacing": 1, **options.settings}
        options = replace(options, method="uncorrelated-sampling", settings=every_value)
    options = replace(
        options,
        kind=optional("kind", choose, KINDS),
        horizon=choose("horizon", options.horizon, HORIZONS),
        average_over=optional("average_over", choose, AVERAGES),
        confidence=number("confidence", options.confidence, 0, 1),
        precision=optional("precision", number, 0, 1),
        absolute_precision=optional("absolute_precision", number, 0),
        warmup=optional("warmup", whole_number),
        warmup_time=optional("warmup_time", number),
        cooldown=optional("cooldown", whole_number),
        cooldown_time=optional("cooldown_time", number),
        truncation=optional("truncation", choose, TRUNCATION_RULES),
        method=optional("method", choose, METHODS),
        quantiles=tuple(number("A quantile", p, 0, 1) for p in _several(options.quantiles)),
        exceeds=tuple(number("A limit", limit) for limit in _several(options.exceeds)),
        baseline=None if options.baseline is None else _setting(options.baseline),
        paired=None if options.paired is None else bool(options.paired),
        textbook=bool(options.textbook),
        joint=bool(options.joint or options.error_shares),
        variance=bool(options.variance),
        arrival_rate=optional("arrival_rate", lambda _, given: str(given)),
        service_time=optional("service_time", lambda _, given: str(given)),
        **{
            name: _texts(getattr(options, name))
            for name in ("targets", "least", "most", "tolerance", "error_shares")
        },
        per_run=_results_of_a_run(options.per_run),
        profile=None if options.profile is None else _period(options.profile),
    )
    if options.horizon_given is False:  # a stored record has what the rules chose
        implied = options.per_run or options.average_over
        options = replace(options, horizon="finite" if implied else "steady")
    if options.per_run and (options.horizon != "finite" or options.average_over == "entities"):
        raise InputError(
            "per_run takes one result of each run, which means the horizon 'finite' and an "
            "average over runs. Drop one or the other."
        )
    if options.average_over and (options.horizon != "finite" or options.textbook):
        raise InputError(
            "average_over is for the horizon 'finite', without textbook. In the long run, every "
            "entity counts once. Drop it."
        )
    if options.textbook and (options.has_a_choice or options.observed):
        raise InputError("The textbook has no targets, choice or observed data. Drop textbook.")
    cuts = [n for n in ("warmup", "warmup_time", "truncation") if getattr(options, n) is not None]
    if len(cuts) > 1:
        raise InputError(f"{' and '.join(cuts)} each set the cut. Give only one of them.")
    if options.cooldown_time is not None and (
        options.cooldown is not None or options.cooldown_time < 0
    ):
        raise InputError("Give cooldown or cooldown_time, not both, and neither below zero.")
    return replace(options, settings=settings.of_options(options).spelt)


def precision_goal(
    precision: float | None,
    absolute: float | None,
    confidence: float,
    horizon: str = "steady",
    *,
    textbook: bool = False,
) -> Options:
    """For run control, where an absolute precision replaces the default relative one."""
    if precision is None and absolute is None:
        raise InputError("Give a precision or an absolute_precision, so that the run can end.")
    relative = precision if absolute is None else None
    return checked(Options(None, horizon, confidence, relative, absolute, textbook=textbook))


def _texts(given: Any) -> Any:
    if isinstance(given, Mapping):
        given = [f"{name}={value}" for name, value in given.items()]
    return tuple(dict.fromkeys(map(str, [given] if isinstance(given, str) else _several(given))))


def _results_of_a_run(given: Any) -> tuple[str, ...]:
    names = (part.strip() for text in _texts(given) for part in text.split(","))
    return tuple(dict.fromkeys(map(_result_of_a_run, names)))


def _result_of_a_run(name: str) -> str:
    if not re.fullmatch(r"[\d.]+ ?%", name):
        usual = name.lower().replace("_", "-").replace(" ", "-")
        return _OTHER_NAMES.get(usual) or choose("result of a run", usual, [*PER_RUN, "90%"])
    try:
        return f"{number('A percentile', float(name[:-1]), 0, 100):g}%"
    except ValueError:
        raise InputError(f"A percentile lies between 0% and 100%, and {name} does not.") from None


def _setting(given: object) -> str:
    return spelt(given) if isinstance(given, Mapping) else str(given)


def _period(given: float | str) -> float | str:
    if isinstance(given, str):
        try:
            given = float(given)
        except ValueError:
            return choose("period", given, _PERIODS)
    return number("profile", given, 0)


def _several(values: Any) -> Iterable[object]:
    if isinstance(values, Iterable):
        return values
    return () if values is None else [values]
