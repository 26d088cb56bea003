"""The settings of an experiment: a grid, a list, or a Latin hypercube."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import product
from numbers import Real
from typing import Any

import numpy as np
from numpy.random import SeedSequence

from advisor.control.rows import cells_line
from advisor.errors import InputError, listed
from advisor.readers.arrays import as_record
from advisor.readers.frames import as_polars
from advisor.records.arguments import whole_number
from advisor.series.output import spelt
from estimators.results import Array

MOST_SETTINGS = 10_000
_OWN_COLUMNS = ("run", "seed")
_DIGITS = 4  # of a range, to which its points are rounded beyond those that tell them apart

Level = tuple[str, Any]  # as it is written, and as the model gets it


@dataclass(frozen=True, eq=False)
class Setting:
    labels: Mapping[str, str]
    values: Mapping[str, Any]

    @cached_property
    def key(self) -> str:
        """Its cells in the saved file."""
        return cells_line(self.labels.values())

    def __str__(self) -> str:
        return spelt(self.labels)


@dataclass(frozen=True)
class Span:
    """Every number between two."""

    low: float
    high: float


def settings_of(factors: Any, samples: int | None, seed: SeedSequence) -> list[Setting]:
    if hasattr(factors, "columns"):
        factors = as_polars(factors).to_dicts()
    if isinstance(factors, Mapping) and factors:
        given = {str(name): _levels(name, own, samples) for name, own in factors.items()}
        rows = _grid(given) if samples is None else _hypercube(given, samples, seed)
    else:
        rows = _listed(factors, samples)
    settings = [
        Setting({n: own[0] for n, own in row.items()}, {n: own[1] for n, own in row.items()})
        for row in rows
    ]
    _check_names(list(rows[0]))
    if samples is None:
        ((twice, times),) = Counter(map(str, settings)).most_common(1)
        if times > 1:
            raise InputError(f"The setting {twice} is there {times} times. Give each once.")
    return settings


def _level(value: Any) -> Level:
    plain = value.item() if isinstance(value, np.generic) else value
    name = plain.name if isinstance(plain, Enum) else getattr(plain, "__name__", None)
    label = " ".join(str(name or plain).split())
    if not label or " at 0x" in label or label == "<lambda>":
        raise InputError(
            f"The level {plain!r} has no name to show. Give the factor a mapping from names to "
            "its levels."
        )
    return label, plain


def _levels(name: object, given: Any, samples: int | None) -> list[Level] | Span:
    is_pair = isinstance(given, tuple) and [isinstance(end, Real) for end in given] == [True] * 2
    if is_pair and samples is not None:
        if not -math.inf < given[0] < given[1] < math.inf:
            raise InputError(f"The range of {name} is {given}. Give its lower end first.")
        return Span(*map(float, given))
    if isinstance(given, Mapping):
        levels = [(_level(label)[0], value) for label, value in given.items()]
    elif isinstance(given, str) or not isinstance(given, Iterable):
        levels = [_level(given)]
    else:
        own = sorted(given, key=str) if isinstance(given, set | frozenset) else given
        levels = [_level(value) for value, _ in zip(own, range(MOST_SETTINGS + 1), strict=False)]
    if not levels:
        raise InputError(f"The factor {name} has no levels. Give it at least one.")
    return levels


def _within_limit(count: int) -> None:
    if count > MOST_SETTINGS:
        raise InputError(
            f"The design has over {MOST_SETTINGS:,} settings. Give fewer levels, or draw some "
            "samples."
        )


def _grid(given: Mapping[str, Any]) -> list[dict[str, Level]]:
    _within_limit(math.prod(map(len, given.values())))
    return [dict(zip(given, row, strict=True)) for row in product(*given.values())]


def _listed(factors: Any, samples: int | None) -> list[dict[str, Level]]:
    records = list(map(as_record, factors)) if isinstance(factors, Iterable) else []
    if not records or not all(records):
        raise InputError(
            'Give the factors as {"nurses": [2, 3, 4], "beds": [5, 10]}, or as a list of settings.'
        )
    if samples is not None:
        raise InputError("samples are drawn from ranges, not from a list of settings. Drop it.")
    _within_limit(len(records))
    rows = [{str(n): _level(value) for n, value in (own or {}).items()} for own in records]
    for number, row in enumerate(rows, 1):
        if row.keys() != rows[0].keys():
            raise InputError(
                f"Setting {number} has {listed(row)}, and the first has {listed(rows[0])}. Give "
                "each the same factors."
            )
    return [{name: row[name] for name in rows[0]} for row in rows]


def _hypercube(
    given: Mapping[str, list[Level] | Span], samples: int, seed: SeedSequence
) -> list[dict[str, Level]]:
    from scipy.stats import qmc

    _within_limit(samples := whole_number("samples", samples, 2))
    points = qmc.LatinHypercube(len(given), seed=np.random.default_rng(seed)).random(samples)
    columns = [_placed(own, shares) for own, shares in zip(given.values(), points.T, strict=True)]
    return [dict(zip(given, row, strict=True)) for row in zip(*columns, strict=True)]


def _placed(levels: list[Level] | Span, shares: Array) -> list[Level]:
    """The model gets exactly the number that is written."""
    if not isinstance(levels, Span):
        return [levels[int(share * len(levels))] for share in shares]
    width = levels.high - levels.low
    places = max(_DIGITS, len(str(len(shares))) + 1) - 1 - math.floor(math.log10(width))
    rounded = np.round(levels.low + shares * width, places)
    return list(map(_level, np.clip(rounded, levels.low, levels.high)))


def _check_names(names: Sequence[str]) -> None:
    taken = list(_OWN_COLUMNS)
    for name in names:
        if name.casefold() in taken or not name.strip():
            raise InputError(
                f"A factor cannot be called {name!r}, beside {listed(taken)}. Give it another name."
            )
        taken.append(name.casefold())
