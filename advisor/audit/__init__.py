"""Checks a stored report: its page against its record, and its record against its inputs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from advisor.audit.checks import EXCERPT, Check, Status
from advisor.audit.inputs import locate
from advisor.audit.page import check_page
from advisor.audit.record import check_conclusions, check_record, real_input
from advisor.errors import InputError, listed
from advisor.records.advice import Advice
from advisor.records.comparison import Comparison
from advisor.records.stored import Stored, open_stored
from advisor.records.versions import versions
from reports.layout import inputs_of
from reports.sentences import STOPS

_OWN = ("output-advisor", "rule-base")
_VERSION = re.compile(r"\d+(\.\d+){1,3}[a-z0-9.+]{0,30}|[0-9a-f]{64}|not installed")


def verify(report: Path, files: Sequence[str] = ()) -> list[Check]:
    """Without `files`, the inputs are looked for by name beside the report, then here."""
    stored = open_stored(report)
    record, every = stored.record, stored.record.results()
    made_with = (record if isinstance(record, Comparison) else every[0]).versions
    same_rules = all(made_with.get(name) == versions()[name] for name in _OWN)
    checks = [*_versions(stored, made_with, same_rules=same_rules)]
    if stored.page is not None:
        is_this_release = made_with.get(_OWN[0]) == versions()[_OWN[0]]
        checks += [check_page(stored, is_this_release=is_this_release), *_own_words(stored)]
    inputs = inputs_of(every)
    if not inputs:
        message = (
            f"{report} was made from values in Python or a live run, so it names no file to "
            "recompute from. Analyse a file, or use --save with `advisor run`."
        )
        if all(check.passed for check in checks):
            raise InputError(message)
        return [*checks, Check(Status.UNCHECKED, message)]
    inputs += dict.fromkeys(real_input(own) for own in every[0].options.observed if own.file)
    paths, changed = locate(inputs, files, report.parent)
    if changed:
        return checks + changed
    names = listed(source.name for source in inputs)
    checks.append(Check(Status.OK, f"The inputs match their hashes: {names}."))
    if not same_rules:
        return [*checks, check_conclusions(record, paths)]
    return [*checks, *check_record(record, paths, is_page=stored.page is not None)]


def _versions(stored: Stored, made_with: Mapping[str, str], *, same_rules: bool) -> Iterator[Check]:
    record, now = stored.record, versions()
    parts: Sequence[Advice | Comparison] = (
        [record] if isinstance(record, Comparison) else record.results()
    )
    stated = dict.fromkeys(pair for part in parts for pair in part.versions.items())
    odd = [
        f"{name} {text}" for name, text in stated if name not in now or not _VERSION.fullmatch(text)
    ]
    if not re.fullmatch(r"(\d{4}-\d\d-\d\d)?", stored.cover.date):
        odd.append(stored.cover.date)
    if odd:
        yield Check(
            Status.FAILED, f"The record was edited: {odd[0][:EXCERPT]!r} is no version or date."
        )
    if not same_rules:
        then, here = (
            "release " + ", ".join(each.get(name, "unknown")[:12] for name in _OWN)
            for each in (made_with, now)
        )
        yield Check(
            Status.UNCHECKED,
            f"A different rule base made this report ({then}; this is {here}), so its reasoning "
            "cannot be repeated here. That release can verify it in full.",
        )
        return
    yield Check(Status.OK, "The rule base is the same.")
    others = [
        f"{name} {text[:EXCERPT]} (here {now[name]})"
        for name, text in made_with.items()
        if now.get(name, text) != text
    ]
    if others:
        yield Check(Status.NOTE, f"It says that it was made with {listed(others)}.")


def _own_words(stored: Stored) -> Iterator[Check]:
    cover, results = stored.cover, stored.record.results()
    words = {"title": cover.title, "author": cover.author, "note": cover.note}
    words["date"] = cover.date
    controls = (result.control for result in results)
    endings = [control.stopped for control in controls if control and control.stopped not in STOPS]
    words["account of how the run ended"] = " ".join(dict.fromkeys(endings))
    if said := "; ".join(f"the {name}, {text[:EXCERPT]!r}" for name, text in words.items() if text):
        yield Check(Status.NOTE, f"No data can confirm its author's own words: {said}.")
