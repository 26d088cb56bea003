"""Measures a clock that starts again under each value of a counter, as the time of day does.

A period is the rows under one value. A seam is where one period ends and the next begins.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from advisor.layout.draft import Draft
from advisor.layout.profile import Profile
from advisor.readers.table import Column
from estimators.batching import thinned
from estimators.diagnostics.groups import group_means, standardised
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import TIMES, names_a_period, typed_in


@dataclass(frozen=True)
class _Seams:
    """What one output shows; see `facts.Periods`."""

    carry_chance: float = 1.0
    jump: float = 1.0
    fresh_chance: float = 1.0
    opening_chance: float = 1.0


def periods(draft: Draft) -> Iterator[facts.Periods]:
    """One counter at a time and the coarsest first, since each may part the rows for the next."""
    if draft.is_keyed or any(p.named == "agent" for p in draft.profiles.values()):
        return
    taken = [name for name in draft.having("entity") if names_a_period(name)]
    columns = [*draft.free(), *(draft.profiles[name] for name in taken + draft.having("clock"))]
    counters = sorted(
        filter(_could_count_periods, columns),
        key=lambda p: (p.named not in TIMES and not names_a_period(p.name), p.levels),
    )
    for counter in counters[: T.MOST_PERIOD_COUNTERS]:
        if found := _measured(draft, counter):
            yield found


def _could_count_periods(profile: Profile) -> bool:
    if not (profile.whole or profile.column.dated) or not profile.repeats:
        return False
    if profile.named in TIMES and not (profile.column.dated or names_a_period(profile.name)):
        return False  # such as time or step, under which nothing is finer
    head = profile.column.values[: T.SAMPLE]
    return int(np.count_nonzero(head[1:] != head[:-1])) * T.SHORTEST_RUN <= len(head)


def _measured(draft: Draft, counter: Profile) -> facts.Periods | None:
    cells = draft.cells
    labels = cells.at(np.arange(draft.rows) if cells.order is None else cells.order)
    counts = cells.arranged(counter.column.values)
    same_cell = labels[1:] == labels[:-1]
    inside = same_cell & (counts[1:] == counts[:-1])
    seams = same_cell & (counts[1:] > counts[:-1])
    if not seams.any():
        return None
    clocks, outputs = [], []
    for profile in (
        *draft.free(),
        *draft.profiled("output", "spare"),
    ):
        if profile is counter or profile.text:
            continue
        values = cells.arranged(profile.column.values)
        rises, falls = values[1:] > values[:-1], values[1:] < values[:-1]
        up, down = int(np.count_nonzero(rises & inside)), int(np.count_nonzero(falls & inside))
        rising = up / max(1, up + down)
        if rising <= T.MOSTLY_RISING:
            outputs.append(values)
        elif falls[seams].mean() >= T.IN_ORDER and _could_tell_time(draft, profile, rising):
            clocks.append((profile.named in TIMES, rising, profile.levels, profile.name))
    if not clocks:
        return None
    starts = np.append(True, ~inside)
    period, follows = np.cumsum(starts) - 1, np.append(False, seams)[starts]
    tests = [_tests(values, labels, period, follows) for values in outputs[: T.MOST_OUTPUTS_TRIED]]
    tests = tests or [_Seams()]
    carried = min(tests, key=lambda test: test.carry_chance)
    return facts.Periods(
        name=counter.name,
        named=counter.named,
        dated=counter.column.dated,
        count=counter.levels,
        clock=max(clocks)[-1],
        carry_chance=min(1.0, carried.carry_chance * len(tests)),
        jump=carried.jump,
        fresh_chance=min(1.0, min(test.fresh_chance for test in tests) * len(tests)),
        opening_chance=min(1.0, min(test.opening_chance for test in tests) * len(tests)),
    )


def _could_tell_time(draft: Draft, profile: Profile, rising: float) -> bool:
    """In a table sorted by time a factor rises and starts again too, through its round values."""
    if profile.name in draft.roles or (profile.named == "tick" and profile.levels < T.FEWEST_TICKS):
        return False
    rounded = typed_in(profile.digits, profile.levels, profile.named)
    return profile.named in TIMES or (rising == 1 and not rounded and not profile.measured)


def _tests(values: Array, cells: Indices, period: Indices, follows: np.ndarray) -> _Seams:
    """`follows` is whether each period begins at a seam."""
    usable = np.isfinite(values)
    scores, period = standardised(values[usable], cells[usable]), period[usable]
    firsts = np.flatnonzero(np.diff(period, prepend=-1))
    sizes, numbers = np.diff(firsts, append=len(period)), period[firsts]
    later = np.flatnonzero(follows[numbers][1:] & (np.diff(numbers) == 1)) + 1
    if not len(later):
        return _Seams()
    period = np.repeat(np.arange(len(firsts)), sizes)
    first, last = scores[firsts], scores[firsts + sizes - 1]
    jumps = np.abs(first[later] - last[later - 1])
    spread = float(np.abs(first - last).mean())
    alike = 1.0
    if np.all(first[later] == first[later - 1]):
        alike = float(group_means((scores == first[period]).astype(float), period)[later].prod())
    steps = np.abs(np.diff(scores))[np.diff(period) == 0]
    opens = np.arange(len(period)) - firsts[period] < T.LONGEST_SHARED_WARMUP * sizes[period]
    openings = group_means(scores[opens], period[opens]) - group_means(scores, period)
    return _Seams(
        carry_chance=_chance_of_correlation(last[later - 1], first[later]),
        jump=float(jumps.mean()) / spread if spread else 1.0,
        fresh_chance=2 * min(alike, _chance_of_jumps(jumps, steps)),
        opening_chance=_chance_of_mean(openings),
    )


def _places(values: Array, among: Array) -> Array:
    """The share of `among` that lies below each value, with ties counted as half."""
    ordered = np.sort(among)
    below, through = np.searchsorted(ordered, values), np.searchsorted(ordered, values, "right")
    return (below + through) / (2 * len(ordered))


def _chance_of_correlation(one: Array, other: Array) -> float:
    """Spearman's r, one-sided, with variance 1/(n − 1)."""
    if not np.ptp(one) or not np.ptp(other):
        return 1.0
    correlation = np.corrcoef(_places(one, one), _places(other, other))[0, 1]
    return float(special.ndtr(-correlation * math.sqrt(len(one) - 1)))


def _chance_of_jumps(jumps: Array, steps: Array) -> float:
    """That ordinary steps rank so high: their places are uniform, with variance 1/12."""
    if not len(steps):
        return 1.0
    excess = _places(jumps, thinned(steps, T.SAMPLE)).mean() - 0.5
    return float(special.ndtr(-excess * math.sqrt(12 / (1 / len(jumps) + 1 / len(steps)))))


def _chance_of_mean(differences: Array) -> float:
    """Student's t against zero, two-sided."""
    error = differences.std(ddof=1) / math.sqrt(len(differences))
    score = abs(differences.mean()) / max(error, 1e-9)  # they are z-scores, so that is rounding
    return float(2 * special.stdtr(len(differences) - 1, -score))


def running_clock(counter: Profile, clock: Profile) -> Column:
    """The counter, plus the share of its period that the clock has gone through."""
    times = clock.column.values / 2  # so that the range cannot overflow
    finite = times[np.isfinite(times)]
    if len(clock.distinct) < 2 or len(counter.distinct) < 2:
        return counter.column
    length = np.ptp(finite) + np.median(np.diff(clock.distinct / 2))
    shares = np.nan_to_num((times - finite.min()) / length, posinf=0, neginf=0)
    step = np.diff(counter.distinct).min() if counter.column.dated else 1
    return replace(counter.column, numbers=counter.column.values + step * shares, written=None)
