"""Checks a stored report: its page against its record, and its record against its inputs."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

from advisor.analysis.inspection import restated
from advisor.comparison.compare import compare_outputs
from advisor.comparison.systems import read_systems
from advisor.control.saved import replay
from advisor.errors import InputError, listed
from advisor.layout.reading import read_files
from advisor.readers.source import load
from advisor.records.advice import Advice, Renderable, Results
from advisor.records.comparison import Comparison
from advisor.records.options import ReadOptions
from advisor.records.origin import Input
from advisor.records.serialise import to_plain
from advisor.records.stored import Stored, open_stored
from advisor.records.versions import versions
from advisor.study.results import analyze_outputs
from reports.page import layout_digest, render_report

_TOLERANCE = 1e-9  # relative; sums differ in their last digits between processors
_MOST_SHOWN = 5
_EXCERPT = 60


@dataclass(frozen=True)
class Check:
    passed: bool
    message: str


def verify(report: Path, files: Sequence[str] = ()) -> list[Check]:
    """Without `files`, the inputs are looked for by name beside the report, then here."""
    stored = open_stored(report)
    made_with = stored.record.document()["results"][0]["versions"]
    checks = [_rule_base(made_with)]
    if stored.page is not None:
        checks.append(_page(stored, made_with))
    inputs = list(dict.fromkeys(i for r in stored.record.results() for i in r.origin.inputs))
    if not inputs:
        message = (
            f"{report} was made from values in Python or a live run, so it names no file to "
            "recompute from. Analyse a file, or use --save with `advisor run`."
        )
        if all(check.passed for check in checks):
            raise InputError(message)
        return checks
    paths, changed = _locate(inputs, files, report.parent)
    if changed:
        return checks + changed
    checks.append(Check(True, f"The inputs match their hashes: {listed(i.name for i in inputs)}."))
    return [*checks, *_record(stored.record, paths)]


def _rule_base(made_with: Mapping[str, str]) -> Check:
    then, now = made_with.get("rule-base", "unknown"), versions()["rule-base"]
    if then == now:
        return Check(True, "The rule base is the same.")
    return Check(
        False,
        f"A different rule base made this report ({then[:12]}, release "
        f"{made_with.get('output-advisor')}; this one is {now[:12]}). Install that release to "
        "verify it.",
    )


def _page(stored: Stored, made_with: Mapping[str, str]) -> Check:
    if stored.cover.layout != layout_digest():
        return Check(
            False, "Another release laid out this page, so its figures cannot be compared here."
        )
    try:
        drawn = render_report({**stored.record.document(), "cover": to_plain(stored.cover)})
    except Exception:  # whatever an edited record does to the drawing, the finding is the same
        return Check(False, "The embedded record was edited: no page can be drawn from it.")
    pages = [stored.page or "", drawn]
    same_charts = made_with.get("matplotlib") == versions()["matplotlib"]
    if not same_charts:
        pages = [re.sub(r"<svg [^<]*(<(?!/?svg)[^<]*)*</svg>", "", page) for page in pages]
    for found, expected in zip_longest(*(page.strip().split("<") for page in pages), fillvalue=""):
        if found != expected:
            shows, should = (part.partition(">")[2].strip() or part for part in (found, expected))
            start = max(0, _common_length(shows, should) - _EXCERPT // 2)
            return Check(
                False,
                f"The page was edited: it shows {shows[start:][:_EXCERPT]!r} where its record "
                "gives "
                f"{should[start:][:_EXCERPT]!r}.",
            )
    aside = "" if same_charts else " Its charts were not compared, as matplotlib's version differs."
    return Check(True, f"The visible figures agree with the embedded record.{aside}")


def _common_length(one: str, other: str) -> int:
    return next((i for i, pair in enumerate(zip_longest(one, other)) if len(set(pair)) > 1), 0)


def _locate(
    inputs: Sequence[Input], files: Sequence[str], folder: Path
) -> tuple[dict[Input, str], list[Check]]:
    """Each input's path. Files are matched by content, so they may be renamed or reordered."""
    candidates = list(files)
    for name in () if files else dict.fromkeys(source.name for source in inputs):
        # Only a bare name is followed: a report must not steer the reader to other folders.
        plain = name.isprintable() and len(name.encode()) < 256 and Path(name).name == name != "-"
        near = [str(path) for path in (folder / name, Path(name)) if plain and path.is_file()]
        if not near:
            raise InputError(
                f"The input {name} is not beside the report. Give its path after the report's."
            )
        candidates += near
    hashes = {}
    for path in candidates:
        try:
            hashes[load(path).input.sha256] = path
        except InputError as error:
            if not Path(path).is_file():
                raise InputError(f"{path}: {error}") from None
    changed = [
        Check(False, f"The data has changed: no file has the SHA-256 recorded for {source.name}.")
        for source in inputs
        if source.sha256 not in hashes
    ]
    return {source: hashes[source.sha256] for source in inputs if not changed}, changed


def _recompute(record: Renderable, paths: dict[Input, str], options: ReadOptions) -> Renderable:
    if isinstance(record, Comparison):
        systems = read_systems(list(paths.values()), options, [source.name for source in paths])
        return compare_outputs(systems, record.question, record.options)
    first: Advice = record.results()[0]
    inputs = first.origin.inputs
    if first.control:
        return replay(record.results(), paths[inputs[0]])
    reading = read_files([paths[i] for i in inputs], options, names=[i.name for i in inputs])
    results = analyze_outputs(list(reading.values()), first.options)
    if isinstance(record, Results) or first.name not in results:
        return results
    return Results((results[first.name],))


def _differences_with(
    record: Renderable, paths: dict[Input, str], options: ReadOptions, *unchecked: str
) -> str:
    """How the record differs from what these options give; empty if it does not."""
    try:
        fresh = _recompute(record, paths, options)
    except InputError as error:
        return f"The record cannot be recomputed with its own options: {error}"
    if record.results()[0].evidence is not None:
        fresh = fresh.with_evidence()
    then, now = record.document(), fresh.document()
    found = [
        line
        for part in ("results", "study")
        for line in differences(
            then.get(part), now.get(part), part, unchecked=("versions", *unchecked)
        )
    ]
    more = f" And {len(found) - _MOST_SHOWN} more." if len(found) > _MOST_SHOWN else ""
    shown = " ".join(found[:_MOST_SHOWN])
    return shown and f"The record differs from what the inputs give. {shown}{more}"


def _record(record: Renderable, paths: dict[Input, str]) -> list[Check]:
    """If the rules no longer reach the recorded layout, the figures are checked under it."""
    origins = [result.origin for result in record.results()]
    given = origins[0].read_options
    layouts = [origin.layout for origin in origins if origin.layout and origin.layout.columns]
    problem = _differences_with(record, paths, given)
    if not problem:
        read = [Check(True, "The tables are understood as the record says.")] if layouts else []
        return [*read, Check(True, "Recomputing from the inputs gives the same record.")]
    if layouts and not _differences_with(record, paths, restated(given, *layouts), "origin"):
        return [
            Check(False, f"The tables are now understood otherwise. {problem}"),
            Check(True, "Read with the layout in the record, the inputs give the same figures."),
        ]
    return [Check(False, problem)]


def differences(
    stored: Any, fresh: Any, where: str = "results", *, unchecked: Sequence[str]
) -> Iterator[str]:
    if isinstance(stored, dict) and isinstance(fresh, dict):
        for key in dict.fromkeys([*stored, *fresh]):
            if key not in unchecked:
                yield from differences(
                    stored.get(key), fresh.get(key), f"{where}.{key}", unchecked=unchecked
                )
    elif isinstance(stored, list) and isinstance(fresh, list) and len(stored) == len(fresh):
        for index, pair in enumerate(zip(stored, fresh, strict=True)):
            yield from differences(pair[0], pair[1], f"{where}[{index}]", unchecked=unchecked)
    elif stored != fresh:
        numbers = all(isinstance(value, float) for value in (stored, fresh))
        if not (numbers and math.isclose(stored, fresh, rel_tol=_TOLERANCE)):
            yield f"{where} is {str(stored)[:_EXCERPT]}, but should be {str(fresh)[:_EXCERPT]}."
