"""What a choice is made by: an output or a numeric factor, and which settings beat which in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from advisor.analysis.api import Analysed
from advisor.errors import InputError
from advisor.series.output import Output, spelt
from advisor.study.contest import contested
from advisor.study.questions import named, named_if_any
from estimators.results import Array
from knowledge.vocabulary import RUNAWAY
from reports.record.comparison import Criteria
from reports.record.options import Options
from reports.study.names import as_number

_FAR = 1e6  # stands in for a division by zero


@dataclass(frozen=True, eq=False)
class Aim:
    """Over the settings: `scores`, of which more is better, and whether i clearly `beats` j.

    `shortfalls` are the half-widths of their differences, over the differences.
    """

    name: str
    scores: Array
    beats: NDArray[np.bool_]
    ties: NDArray[np.bool_]
    shortfalls: Array | None = None
    results: Mapping[int, Analysed] = field(default_factory=dict)


def aim_at(
    name: str,
    sign: int,
    results: Sequence[Analysed],
    outputs: Sequence[Output],
    settings: Sequence[str],
    options: Options,
) -> Aim:
    """`sign` is 1 for the most and -1 for the least. A column that the setting fixes will do
    too."""
    labels = {
        spelt(own.design): label
        for own in outputs
        for key, label in {**own.implied, **own.design}.items()
        if key.casefold() == name.strip().casefold()
    }
    if not labels or named_if_any(name, results):
        factors = dict.fromkeys(key for own in results for key in own.output.design)
        return of_output(named(name, results, factors), sign, settings, options)
    numbers = [as_number(labels.get(setting, "")) for setting in settings]
    if None in numbers:
        raise InputError(f"{name} is not a number in every setting, so none has the least or most.")
    scores = sign * np.array(numbers, dtype=np.float64)
    return Aim(name, scores, scores[:, None] > scores, scores[:, None] == scores)


def of_output(
    results: Sequence[Analysed], sign: int, settings: Sequence[str], options: Options
) -> Aim:
    """By the same contest as `compare`. A setting that it bars neither beats nor is beaten, unless
    it is behind and keeps falling further."""
    by_setting, title = {spelt(own.output.design): own for own in results}, results[0].advice.title
    if len(by_setting) < len(results):
        raise InputError(
            f"{title} has several subgroups in each setting. Choose one with --where, or pool them "
            "with --by."
        )
    question = Criteria("max" if sign > 0 else "min", options.confidence, paired=options.paired)
    contest, _ = contested(by_setting, question, exact=all(own.is_fixed for own in results))
    count, places = len(settings), {setting: place for place, setting in enumerate(settings)}
    scores, gaps, widths = (
        np.full(count, -np.inf),
        np.zeros((count, count)),
        np.full((count, count), np.inf),
    )
    if taking_part := [places[name] for name in contest.names]:
        among = np.ix_(taking_part, taking_part)
        scores[taking_part] = sign * contest.means
        gaps[among], widths[among] = contest.differences.means, contest.widths
    beats, ties = gaps > widths, ((gaps == 0) & (widths == 0)) | np.eye(count, dtype=bool)
    for setting, result in by_setting.items():
        if runs_away(result) == -sign:
            beats[:, places[setting]] = scores > sign * late_level(result)
    shortfalls = np.divide(widths, np.abs(gaps), out=np.full(gaps.shape, _FAR), where=gaps != 0)
    shortfalls[np.isinf(widths)] = np.inf
    return Aim(
        title, scores, beats, ties, shortfalls, {places[k]: r for k, r in by_setting.items()}
    )


def outdone(aims: Sequence[Aim], count: int) -> NDArray[np.bool_]:
    """Whether i clearly beats j in some aim, and beats or exactly equals it in every one."""
    some, every = np.zeros((count, count), bool), np.ones((count, count), bool)
    for aim in aims:
        some, every = some | aim.beats, every & (aim.beats | aim.ties)
    return some & every


def runs_away(result: Analysed) -> int:
    """1 or -1 for an output that keeps rising or falling to the end of its runs, and else 0."""
    trend = next((f.values["trend"] for f in result.advice.trace if f.name in RUNAWAY), 0)
    return int(np.sign(float(trend or 0)))


def late_level(result: Analysed) -> float:
    average = result.bench.series.average
    return float(average[len(average) // 2 :].mean()) * result.bench.scale
