"""Looks for the cause of a duration's negative values, and does with them what the rules say."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from advisor.layout.draft import Draft
from advisor.layout.order import TIMES
from advisor.layout.profile import Profile
from advisor.readers.table import Column
from advisor.records.options import NONE
from knowledge import thresholds as T
from knowledge.layout.names import part_of_stay
from knowledge.trace import Firing
from knowledge.values import VALUES, Backwards, Mend
from knowledge.vocabulary import SECONDS

Mask = NDArray[np.bool_]
_NOT_YET = (0.0, -1.0)
_ROUNDING = 0.02  # of the upper quartile, or a step in the last printed digit of the times


def mended(
    draft: Draft, column: Column, missing: Sequence[str]
) -> tuple[Column, tuple[Firing, ...]]:
    """The output with its remark, and any doubt that remains."""
    named = part_of_stay(column.name) in ("wait", "service", "stay")
    if NONE in missing or column.numbers is None or not (named or column.operands):
        return column, ()
    times = [p for p in draft.profiles.values() if not p.text and _is_a_time(draft, p)]
    operands = [p for p in times if p.name in column.operands]
    between = len(operands) == 2
    if not between and not named:
        return column, ()
    values = column.values
    least = np.fmin.reduce(values)
    clipped = _clipped(draft, times, values) if least == 0 else None
    if not (least < 0 or clipped is not None) or not np.any(values > 0):
        return column, ()
    usual = float(np.quantile(values[values > 0], 0.75))
    negative = values < -_ROUNDING * usual if clipped is None else clipped
    if not negative.any() or (least < 0 and not between and np.ptp(values[negative]) == 0):
        return column, ()  # one value throughout is a placeholder, and is judged as such
    end, placeholder, rows = next(_causes(draft, times, values, negative), ("", 0.0, negative))
    later = values[negative] + SECONDS["d"]
    of_day = between and all(_is_a_time_of_day(p.column) for p in operands)
    consultation = VALUES.consult(
        [
            Backwards(
                name=column.name,
                count=int(rows.sum()),
                share=float(negative.sum() / np.count_nonzero(np.isfinite(values))),
                end=end,
                placeholder=placeholder,
                wraps=of_day and bool(later.max() < T.HALF * SECONDS["d"]),
                apart=bool(np.median(values[negative]) < -T.PLACEHOLDER_GAP * usual),
                between_times=between and negative.mean() < T.HALF,
            )
        ]
    )
    how, firings = consultation.last(Mend, "how"), tuple(consultation.trace)
    if how in (None, "doubt"):
        return column, firings
    numbers = np.where(rows, np.nan if how == "leave-out" else values + SECONDS["d"], values)
    return replace(column, numbers=numbers, remark=str(firings[0])), ()


def _clipped(draft: Draft, times: list[Profile], values: np.ndarray) -> Mask | None:
    """The rows whose end comes before their arrival, if the duration is 0 in every one."""
    if (clock := draft.first("clock")) is None:
        return None
    for profile in (p for p in times if part_of_stay(p.name) in ("start", "end")):
        for placeholder in _NOT_YET:
            marked: Mask = (profile.column.values == placeholder) & (clock.column.values > 0)
            if marked.any() and not values[marked].any():
                return marked
    return None


def _is_a_time(draft: Draft, profile: Profile) -> bool:
    named = profile.named in TIMES or part_of_stay(profile.name) in ("start", "end")
    timed = draft.roles.get(profile.name) in ("clock", "time") or profile.column.dated
    return (named or timed) and not profile.column.operands


def _is_a_time_of_day(column: Column) -> bool:
    return (
        column.unit == "s" and not column.dated and float(np.nanmax(column.values)) < SECONDS["d"]
    )


def _causes(
    draft: Draft, times: list[Profile], values: np.ndarray, negative: Mask
) -> Iterator[tuple[str, float, Mask]]:
    """A time that holds one placeholder in every negative row, and all the rows that it marks."""
    clock = draft.first("clock")
    for placeholder in _NOT_YET:
        for profile in times:
            marked = profile.column.values == placeholder
            if marked[negative].all():
                began = (
                    clock.column.values > placeholder if clock and clock is not profile else True
                )
                yield profile.name, placeholder, marked & (negative | began)
        # The end is not in the table, but the duration was worked out from it.
        if clock is not None:
            ends = (values + clock.column.values)[negative]
            if np.allclose(ends, placeholder, atol=1e-3 * np.abs(values[negative]).min()):
                yield "its end", placeholder, negative
