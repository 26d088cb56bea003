"""Formats that give one number for each run and statistic."""

import math
from collections.abc import Iterable

import numpy as np

from advisor.readers.table import Piece, Result


def as_number(cell: object) -> float:
    try:
        return float(str(cell).replace(",", "."))
    except ValueError:
        return math.nan


def as_pieces(results: Iterable[Result]) -> list[Piece]:
    """A statistic that no run has a value for is left out."""
    grouped: dict[tuple[object, ...], list[Result]] = {}
    for result in results:
        grouped.setdefault((result.measure, *result.setting.items()), []).append(result)
    pieces = (_piece(own) for own in grouped.values())
    return [piece for piece in pieces if len(piece.values) or piece.infinite]


def _piece(own: list[Result]) -> Piece:
    first, seeds = own[0], tuple(result.seed for result in own if result.seed is not None)
    return Piece(
        first.measure,
        np.array([result.value for result in own]),
        setting=first.setting,
        seeds=seeds if len(seeds) == len(own) else (),
        run_names=tuple(result.run for result in own),
        unit=first.unit,
        kind="replications",
        aliases=first.aliases,
    ).cleaned(lambda index: f"replication {own[index].run}")
