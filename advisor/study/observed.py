"""Sums up what was observed of the real system: a figure, or data with their own noise."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import Any

from advisor.analysis.api import Analysed, analysed
from advisor.errors import InputError, listed
from advisor.series.memory import as_outputs
from advisor.series.output import Output
from advisor.study.questions import amount
from estimators.intervals import t_multiplier
from estimators.results import NORMAL_FREEDOM
from knowledge import thresholds as T
from reports.record.options import Observed, Options, ReadOptions

_MARGIN = re.compile(r"±|\+/?-")
_OF_FEW = {"few results", "lopsided", "rare"}  # doubts that leave the values independent


def observations(given: Any) -> tuple[Observed, ...]:
    """A figure, a file, data, "NAME=" and one of the first two, a list of texts, or a mapping."""
    if given is None:
        return ()
    if isinstance(given, Mapping):
        return tuple(own for name, each in given.items() for own in _of(str(name), each))
    is_list = isinstance(given, list | tuple) and all(
        isinstance(x, str | os.PathLike) for x in given
    )
    return tuple(own for each in (given if is_list else [given]) for own in _of("", each))


def _of(name: str, given: Any) -> Iterator[Observed]:
    if isinstance(given, Real):
        given = repr(float(given))
    if not isinstance(given, str | os.PathLike):
        try:
            outputs = as_outputs(given)
        except InputError as error:
            raise error.within("What was observed") from None
        yield from _summed_up(name, outputs)
        return
    text = os.fspath(given)
    if not name and "=" in text and not os.path.lexists(text):
        name, _, text = (part.strip() for part in text.rpartition("="))
    mean, *margin = map(amount, _MARGIN.split(text, maxsplit=1))
    if mean is None or None in margin:
        yield from of_file(name, text)
    else:
        arm = abs(sum(filter(None, margin)))
        yield Observed(name, mean, arm / t_multiplier(0.95, NORMAL_FREEDOM))


def of_file(name: str, path: str, called: str = "") -> list[Observed]:
    from advisor.series.reading import read_files

    if not os.path.lexists(path):
        raise InputError(
            f"What was observed, {path!r}, is no number and no file. Write it like wait=4.2, "
            "wait=4.2±0.3 or real.csv."
        )
    try:
        reading = read_files([Path(path)], ReadOptions(), names=[called] if called else [])
    except InputError as error:  # a question's options would be taken for the model's files
        found = getattr(error, "question", error)
        raise InputError(f"What was observed: {found} Save just the observed columns.") from None
    return list(_summed_up(name, reading.values()))


def _summed_up(name: str, outputs: Iterable[Output]) -> Iterator[Observed]:
    every = list(outputs)
    chosen = [own for own in every if own.measure.casefold() == name.casefold()] or every
    if any(own.factors for own in chosen) or (name and len(chosen) > 1):
        raise InputError(
            f"What was observed holds {listed(own.name for own in chosen)}. Give one series for "
            "each output."
        )
    for output in chosen:
        if output.observations < T.FEWEST_OBSERVED:
            raise InputError(
                f"What was observed has {output.observations} values, too few to show their noise. "
                "Give one figure, or one with its margin, as 8±0.3."
            )
        result = _with_its_noise(output)
        advice, (mean, error, freedom, skewness) = result.advice, result.moments
        found = Observed(
            output=name or output.quantity or output.measure,
            mean=advice.raw_mean if advice.estimate is None else mean,
            standard_error=error if advice.interval or result.is_fixed else None,
            degrees_of_freedom=freedom,
            skewness=skewness,
            count=advice.observations,
            verdict=advice.verdict.value,
            reason=advice.reason,
            is_named=bool(name),
        )
        for source in output.origin.inputs[:1]:
            found = replace(found, file=source.name, size=source.size, sha256=source.sha256)
        yield found


def _with_its_noise(output: Output) -> Analysed:
    """Reality has no warm-up. A few values that look independent are taken as that."""
    series = analysed(output, Options(truncation="none", cooldown=0))
    if len(output.runs) > 1:
        return series if series.advice.interval else analysed(output, Options(horizon="finite"))
    if series.advice.kind == "observations" and output.observations < T.FEW_OBSERVED:
        alone = analysed(output, Options("replications"))
        return alone if alone.doubts <= _OF_FEW else series
    return series
