"""The scalars of a network's modules: one by one, summed or averaged, or divided by each other."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from advisor.errors import InputError, listed
from advisor.readers.results import as_pieces
from advisor.readers.table import Piece, Result, one_unit
from knowledge import thresholds as T
from reports.record.options import NONE, ReadOptions

_INDEX = re.compile(r"\[\d+\]")
_COMBINED = re.compile(r"(?i)(sum|mean) of (.+)")
_ADDITIVE = re.compile(r":(count|sum)(\(.*\))?$")  # the recorders whose results add up
_NO_DATA = -1

Term = tuple[str, set[str]]  # "sum" or "mean", of these measures


class Scalars:
    """Those of all the files, so that every file's are combined alike."""

    def __init__(self, files: Iterable[Iterable[Result]], options: ReadOptions) -> None:
        self.options = options
        self.known: dict[str, Result] = {}
        self.values: dict[str, set[float]] = {}
        for result in (result for results in files for result in results):
            self.known.setdefault(result.measure, result)
            self.values.setdefault(result.measure, set()).add(result.value)
        self.families = self._families()

    def _families(self) -> dict[str, str]:
        """The name under which each measure of a long vector of modules is combined."""
        places: dict[str, set[str]] = {}
        for module in {result.module for result in self.known.values()}:
            for index in _INDEX.finditer(module):
                places.setdefault(_vector(index), set()).add(index[0])

        def starred(index: re.Match[str]) -> str:
            return "[*]" if len(places[_vector(index)]) >= T.MANY_MODULES else index[0]

        members: dict[str, list[str]] = {}
        for measure, result in self.known.items():
            name = measure.removeprefix(result.module)
            how = "sum" if _ADDITIVE.search(name) else "mean"
            family = f"{how} of {_INDEX.sub(starred, result.module)}{name}"
            members.setdefault(family, []).append(measure)
        return {
            measure: family
            for family, own in members.items()
            if len(own) > 1 and self._mark(own) is None
            for measure in own
        }

    def _mark(self, measures: Iterable[str]) -> float | None:
        """A number that may stand for no data, which a sum would hide from the rules."""
        values: set[float] = set()
        given: set[float] = set()
        for measure in measures:
            values |= self.values[measure]
            given |= set(self.options.missing_values(measure))
        if NONE not in self.options.missing and {v for v in values if v < 0} == {_NO_DATA}:
            given.add(_NO_DATA)
        return min(values & given, default=None)

    def formula(self, text: str) -> list[Term] | None:
        """One term, or a ratio's two. None if the text is no formula of these scalars."""
        if term := self._term(text, ""):
            return [term]
        for mark in re.finditer("/", text):
            above, below = (
                self._term(t, "sum") for t in (text[: mark.start()], text[mark.end() :])
            )
            if above and below:
                return [above, below]
        return None

    def _term(self, text: str, how: str) -> Term | None:
        name = text.strip()
        if stated := _COMBINED.fullmatch(name):
            how, name = stated[1].lower(), stated[2]
        starred = "*" in name
        pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", name))), re.IGNORECASE)
        found = [m for m, r in self.known.items() if any(map(pattern.fullmatch, (m, *r.aliases)))]
        if not found or not (how or starred):
            return None
        kinds = dict.fromkeys(_INDEX.sub("[*]", measure) for measure in found)
        names = {measure.removeprefix(self.known[measure].module) for measure in found}
        # Each layer of a host counts the same packets, so a sum over the layers is no count.
        if len(names) > 1 or (len(kinds) > 1 and not starred):
            raise InputError(f"{name} could be any of: {listed(kinds)}. Name one of them.")
        if len(found) > 1 and (mark := self._mark(found)) is not None:
            raise InputError(
                f'{name} is {mark:g} for some modules, which may stand for "no data". Ask for the '
                "modules one by one, or give --missing none if it is real."
            )
        return how or ("sum" if _ADDITIVE.search(found[0]) else "mean"), set(found)

    def pieces(self, results: Iterable[Result], apart: Collection[str] = ()) -> list[Piece]:
        """A long vector of modules gives one output, but for the measures wanted `apart`."""
        groups: dict[str, list[Result]] = {}
        for result in results:
            family = None if result.measure in apart else self.families.get(result.measure)
            groups.setdefault(family or result.measure, []).append(result)
        return as_pieces(
            result
            for name, own in groups.items()
            for result in (own if name in self.known else _combined(name, name.split()[0], own))
        )


def evaluated(name: str, terms: Sequence[Term], results: Sequence[Result]) -> list[Piece]:
    above, *rest = (
        list(_combined(name, how, [result for result in results if result.measure in measures]))
        for how, measures in terms
    )
    if not rest:
        return as_pieces(above)
    below = {result.record: result for result in rest[0] if not math.isnan(result.value)}
    above = [result for result in above if result.record in below]
    by_setting: dict[tuple[tuple[str, str], ...], list[Result]] = {}
    for result in (result for result in above if math.isfinite(result.value)):
        by_setting.setdefault(tuple(result.setting.items()), []).append(below[result.record])
    pieces = []
    for piece in as_pieces(above):
        divisors = by_setting.get(tuple(piece.setting.items()), [])
        under = one_unit(name, (result.unit for result in divisors))
        unit = f"{piece.unit or 1}/{under}" if under else piece.unit
        ratio = replace(piece, unit=None if piece.unit == under else unit)
        values = np.array([result.value for result in divisors])
        infinite = piece.infinite + int(np.isinf(values).sum())
        pieces.append(replace(ratio, denominators=values, infinite=infinite))
    return pieces


def described(terms: Iterable[Term]) -> str:
    def one(how: str, measures: set[str]) -> str:
        kinds = listed(sorted({_INDEX.sub("[*]", measure) for measure in measures}))
        many = f"the {how} of {kinds} ({len(measures):,} modules)"
        return many if len(measures) > 1 else min(measures)

    return " over ".join(one(*term) for term in terms)


def _vector(index: re.Match[str]) -> str:
    return _INDEX.sub("[*]", index.string[: index.start()])


def _combined(name: str, how: str, results: Sequence[Result]) -> Iterator[Result]:
    """For each run, over the modules that have a value in it."""
    unit = one_unit(name, (result.unit for result in results))
    runs: dict[str, list[Result]] = {}
    for result in results:
        runs.setdefault(result.record, []).append(result)
    for own in runs.values():
        values = [result.value for result in own if not math.isnan(result.value)]
        value = sum(values) / (len(values) if how == "mean" else 1) if values else math.nan
        value = math.inf if any(map(math.isinf, values)) else value
        yield own[0]._replace(measure=name, value=value, unit=unit, aliases=())
