"""Checks a record against what its inputs give now."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from advisor.analysis.inspection import restated
from advisor.audit.checks import EXCERPT, Check, Status
from advisor.control.saved import replay
from advisor.errors import InputError
from advisor.records.advice import Renderable, Results
from advisor.records.comparison import Comparison
from advisor.series.reading import read_files
from advisor.study.compare import compare_outputs
from advisor.study.observed import of_file
from advisor.study.results import analyze_outputs
from advisor.study.systems import read_systems
from reports import comparison, sentences
from reports.record.options import Observed, ReadOptions
from reports.record.origin import Input

# Relative. Between numpy 2.0 with scipy 1.13 and numpy 2.4 with scipy 1.17, figures differ by
# under a thousandth of this.
TOLERANCE = 1e-6
_SAME = 1e-12  # sums differ in their last digits between processors
_MOST_SHOWN = 5

Paths = dict[Input, str]


def _recompute(record: Renderable, paths: Paths, options: ReadOptions) -> Renderable:
    if isinstance(record, Comparison):
        systems = read_systems(list(paths.values()), options, [source.name for source in paths])
        return compare_outputs(systems, record.question, record.options)
    first = record.results()[0]
    inputs = first.origin.inputs
    observed = tuple(_observed_again(own, paths) for own in first.options.observed)
    asked = replace(first.options, observed=observed)
    if first.control:
        return replay(record.results(), paths[inputs[0]], asked)
    reading = read_files([paths[i] for i in inputs], options, names=[i.name for i in inputs])
    results = analyze_outputs(reading.everything(), asked)
    if isinstance(record, Results) or record.subject().study or first.name not in results:
        return results
    return Results((results[first.name],))


def real_input(observed: Observed) -> Input:
    return Input(observed.file, observed.size, observed.sha256)


def _observed_again(observed: Observed, paths: Paths) -> Observed:
    if not observed.file:
        return observed
    found = of_file(observed.output * observed.is_named, paths[real_input(observed)], observed.file)
    return next((own for own in found if own.output == observed.output), found[0])


def _again(record: Renderable, paths: Paths, options: ReadOptions) -> Renderable | str:
    """Or why it cannot be made."""
    try:
        return _recompute(record, paths, options)
    except InputError as error:
        return f"The record cannot be recomputed with its own options: {error}"


def _with_like_evidence(
    now: Renderable | str, then: Renderable, *, is_page: bool
) -> Renderable | str:
    """A record has all its evidence or none. A report may have only what it shows."""
    if isinstance(now, str):
        return now
    held = [result.evidence for result in then.subject().advisors_own.results]
    if all(evidence and evidence.is_whole for evidence in held):
        return now.with_evidence()
    return now.with_evidence(now.subject().depths()) if is_page or any(held) else now


def _shown(lines: Sequence[str]) -> str:
    more = f" And {len(lines) - _MOST_SHOWN} more." if len(lines) > _MOST_SHOWN else ""
    return " ".join(lines[:_MOST_SHOWN]) + more


def _problem(
    then: Renderable, now: Renderable | str, *unchecked: str, tolerance: float = TOLERANCE
) -> str:
    """Empty if there is none. However small a difference, it must not show in an answer."""
    if isinstance(now, str):
        return now
    stored, fresh = then.document(), now.document()
    found = [
        line
        for part in ("results", "study")
        for line in differences(
            stored.get(part), fresh.get(part), part, ("versions", *unchecked), tolerance
        )
    ] or _changed_answers(then, now)
    return f"The record differs from what the inputs give. {_shown(found)}" if found else ""


def check_record(record: Renderable, paths: Paths, *, is_page: bool) -> list[Check]:
    """If the rules no longer reach the recorded layout, the figures are checked under it."""
    origins = [result.origin for result in record.results()]
    given = origins[0].read_options
    layouts = [origin.layout for origin in origins if origin.layout and origin.layout.columns]
    now = _with_like_evidence(_again(record, paths, given), record, is_page=is_page)
    inexact = _problem(record, now, tolerance=_SAME)
    problem = _problem(record, now) if inexact else ""
    if not problem:
        read = ["The tables are understood as the record says."] if layouts else []
        rounding = f", but for rounding of under {TOLERANCE:g} of a figure"
        aside = rounding if inexact else ""
        same = f"Recomputing from the inputs gives the same record{aside}."
        return [Check(Status.OK, message) for message in (*read, same)]
    if layouts:
        now = _again(record, paths, restated(given, *layouts))
        now = _with_like_evidence(now, record, is_page=is_page)
        if not _problem(record, now, "origin"):
            same = "Read with the layout in the record, the inputs give the same figures."
            otherwise = f"The tables are now understood otherwise. {problem}"
            return [Check(Status.FAILED, otherwise), Check(Status.OK, same)]
    return [Check(Status.FAILED, problem)]


def check_conclusions(record: Renderable, paths: Paths) -> Check:
    """Other rules reason otherwise, so only where they end up is compared."""
    now = _again(record, paths, record.results()[0].origin.read_options)
    if isinstance(now, str):
        return Check(Status.UNCHECKED, f"This release gives no answer to compare. {now}")
    if changed := _changed_answers(record, now):
        return Check(
            Status.UNCHECKED,
            f"From the same data this release concludes otherwise. {_shown(changed)}",
        )
    return Check(Status.OK, "From the same data this release gives the same answers and verdicts.")


def _answers(record: Renderable) -> dict[str, str]:
    found = {}
    if isinstance(record, Comparison):
        found["The comparison"] = comparison.answer(record).rstrip(".")
    for result in record.results():
        parts = [f"{sentences.answer(result)}, {result.verdict}", *sentences.tails(result)]
        found[result.name] = "; ".join(part.rstrip(".") for part in parts)
    return found


def _changed_answers(then: Renderable, now: Renderable) -> list[str]:
    before, after = _answers(then), _answers(now)
    return [
        f"{name} was: {before.get(name, 'not an output')}. "
        f"It is now: {after.get(name, 'not an output')}."
        for name in dict.fromkeys([*before, *after])
        if before.get(name) != after.get(name)
    ]


def differences(
    stored: Any, fresh: Any, where: str, unchecked: Sequence[str], tolerance: float
) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(fresh, dict):
        for key in dict.fromkeys([*stored, *fresh]):
            if key not in unchecked:
                place = f"{where}.{key}"
                yield from differences(stored.get(key), fresh.get(key), place, unchecked, tolerance)
    elif isinstance(stored, list) and isinstance(fresh, list) and len(stored) == len(fresh):
        for index, (one, other) in enumerate(zip(stored, fresh, strict=True)):
            yield from differences(one, other, f"{where}[{index}]", unchecked, tolerance)
    elif stored != fresh:
        numbers = all(isinstance(value, float) for value in (stored, fresh))
        if not (numbers and math.isclose(stored, fresh, rel_tol=tolerance)):
            yield f"{where} is {str(stored)[:EXCERPT]}, but should be {str(fresh)[:EXCERPT]}."
