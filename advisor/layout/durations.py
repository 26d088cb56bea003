"""Measures a duration that runs backwards, as that of an unfinished stay does."""

from collections.abc import Iterator, Sequence

import numpy as np

from advisor.layout.draft import Draft
from advisor.layout.profile import Profile
from advisor.readers.table import Column, Mask
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.layout.names import TIMES, part_of_stay
from knowledge.omissions import Backwards
from knowledge.vocabulary import SECONDS

_NOT_YET = (0.0, -1.0)


def backwards(draft: Draft, column: Column) -> tuple[Backwards, Mask] | None:
    """A duration that is negative or was clipped to zero, with the rows concerned."""
    named = part_of_stay(column.name) in ("wait", "service", "stay")
    if not (named or column.operands):
        return None
    values, clock = column.values, draft.first("clock")
    least = np.fmin.reduce(values)
    if least > 0 or not np.any(values[: T.LARGE_TABLE] > 0):
        return None
    times = [
        p
        for p in draft.profiles.values()
        if not p.text and p.column is not column and _is_a_time(p, clock)
    ]
    operands = [p for p in times if p.name in column.operands]
    between = len(operands) == 2
    negative = _clipped(times, clock, values) if least == 0 else values < 0
    if not (between or named) or negative is None:
        return None
    usual = float(np.quantile(values[values > 0], 0.75))
    negative = negative if least == 0 else values < -T.DURATION_ROUNDING * usual
    if not negative.any() or (least < 0 and not between and np.ptp(values[negative]) == 0):
        return None  # one value throughout is a placeholder, and is judged as such
    end, placeholder, rows = next(_causes(times, clock, values, negative), ("", 0.0, negative))
    of_day = between and all(_is_a_time_of_day(p.column) for p in operands)
    fact = Backwards(
        name=column.name,
        count=int(rows.sum()),
        share=float(negative.sum() / np.count_nonzero(np.isfinite(values))),
        end=end,
        placeholder=placeholder,
        days=float(values[negative].max()) / SECONDS["d"] if of_day else 0.0,
        depth=min(1e6, -float(np.median(values[negative])) / usual),
        between_times=between,
    )
    return fact, rows


def _is_a_time(profile: Profile, clock: Profile | None) -> bool:
    """Its name is not enough: where it holds no placeholder, it keeps pace with the clock."""
    if profile is clock or profile.column.dated:
        return not profile.column.operands
    named = profile.named in TIMES or part_of_stay(profile.name) in ("start", "end")
    if clock is None or not named or profile.column.operands:
        return named and not profile.column.operands
    own, times = profile.column.values[: T.SAMPLE], clock.column.values[: T.SAMPLE]
    real = np.isfinite(own) & np.isfinite(times) & ~np.isin(own, _NOT_YET)
    if not real.any():
        return False
    return bool(
        np.median(np.abs(own[real] / 2 - times[real] / 2)) <= T.SOON * np.ptp(times[real] / 2)
    )


def _is_a_time_of_day(column: Column) -> bool:
    seconds = column.unit == "s" and not column.dated
    return seconds and bool(np.nanmax(column.values) < SECONDS["d"])


def _clipped(times: Sequence[Profile], clock: Profile | None, values: Array) -> Mask | None:
    """The rows whose end is a placeholder, if the duration is counted to it and is 0 there."""
    if clock is None:
        return None
    for end in (profile.column.values for profile in times if profile is not clock):
        for placeholder in _NOT_YET:
            marked: Mask = (end == placeholder) & (clock.column.values > 0)
            if marked.any() and not values[marked].any():
                spans = (end[~marked] - start.column.values[~marked] for start in times)
                error = T.DURATION_ROUNDING * np.nanmean(values)
                if any(np.nanmedian(np.abs(span - values[~marked])) <= error for span in spans):
                    return marked
    return None


def _causes(
    times: Sequence[Profile], clock: Profile | None, values: Array, negative: Mask
) -> Iterator[tuple[str, float, Mask]]:
    """A time that holds one placeholder in every negative row, and all the rows that it marks."""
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
