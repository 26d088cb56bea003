"""Measures how columns move down the rows, for the rules to find the clock."""

import math
from collections.abc import Iterator

import numpy as np

from advisor.layout.draft import LABELS, Draft
from advisor.layout.profile import FAR, Profile
from advisor.layout.restarts import fresh_starts
from estimators.diagnostics.groups import (
    between_groups,
    dense,
    distance_from_uniform,
    evenly_spaced,
    group_means,
    standardised,
)
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.layout import facts
from knowledge.layout.names import TIMES


def orders(draft: Draft) -> Iterator[Fact]:
    """For each column that might tell the time, the likeliest first, and for a given clock."""
    cells, counters = draft.cells, draft.those(facts.Counts)
    head = np.arange(min(draft.rows, T.SAMPLE)) if cells.order is None else cells.order[: T.SAMPLE]
    inside = np.diff(cells.at(head)) == 0
    columns = [*draft.varying(), *draft.profiled("clock")]
    numeric = [profile for profile in columns if not profile.text]
    ids = [p for name in draft.having("entity") if not (p := draft.profiles[name]).text]
    found = []
    for profile in numeric:
        values, counts = profile.column.values[head], profile.name in counters
        with np.errstate(invalid="ignore", over="ignore"):  # from one infinity to the next
            moves = np.diff(values)[inside]
        moves = moves[np.isfinite(moves) & (moves != 0)]
        timelike = profile.named in TIMES or profile.column.dated
        rising = float(np.mean(moves > 0) if len(moves) else timelike or draft.rows > T.SAMPLE)
        if not (timelike or counts) and _falls_often(profile.column.values[: T.SAMPLE]):
            continue  # results may rise with the setting under a run's number, but not row by row
        if not (timelike or counts or rising > T.MOSTLY_RISING):
            continue
        others = [other for other in (*numeric, *ids) if other is not profile]
        yield from _sweep(draft, profile, others)
        found.append(
            facts.Order(
                name=profile.name,
                named=profile.named,
                measured=profile.measured and "time" not in profile.name.lower(),
                dated=profile.column.dated,
                rising=rising,
                moving=len(moves) / max(1, int(inside.sum())),
                moves=len(moves),
                steps="unit" if counts else _steps(profile, moves[moves > 0]),
                levels=profile.levels,
                first=profile.column is draft.table.columns[0],
                restarts=fresh_starts(values, inside) is not None,
                rows_each=float(cells.sizes.max()),
                in_step=cells.count if cells.is_balanced else 0,
                coverage=_coverage(profile) if timelike else FAR,
                stride=_stride(values),
                rival_order=max(map(_orderliness, others), default=0.0) if timelike else 0.0,
                memory=_memory(values, cells.at(head)) if timelike else 0.0,
                through_runs=_rises_through_runs(draft, profile),
            )
        )
    # A counter that never repeats is only a row's id, and no rival to a clock.
    rivals = [f["levels"] for f in found if f["steps"] != "unit" or 2 * f["levels"] <= draft.rows]
    for fact in found:
        fact["fineness"] = fact["levels"] / max(rivals, default=1)

    def rank(fact: Fact) -> tuple[bool, int, bool]:
        counts = fact["steps"] == "unit"
        repeated = counts and 2 * fact["levels"] <= draft.rows
        return counts, -fact["levels"] * repeated, fact["fineness"] < T.HALF

    yield from sorted(found, key=rank)


def _falls_often(values: Array) -> bool:
    rises, falls = np.sum(values[1:] > values[:-1]), np.sum(values[1:] < values[:-1])
    return bool(rises < T.MOSTLY_RISING * (rises + falls))


def _steps(profile: Profile, rises: Array) -> str:
    # A count of events may move by one too, but at uneven intervals.
    if len(rises) and not (profile.is_range and np.all(rises == 1)):
        usual = evenly_spaced(np.quantile(rises, [T.HALF, T.IN_ORDER]))
        if usual and (profile.evenly_spaced or evenly_spaced(rises)):
            return "even"
    return "whole" if profile.whole else "fraction"


def _coverage(profile: Profile) -> float:
    """Its distance from an even spread, less what chance gives."""
    count = len(profile.sample)
    if count < T.FEWEST_UNNAMED_TICKS:
        return FAR
    return distance_from_uniform(profile.sample) - 1 / math.sqrt(count)


def _stride(values: Array) -> float:
    """The median step over the range."""
    finite = values[np.isfinite(values)] / 2
    span = np.ptp(finite) if len(finite) > 1 else 0
    return float(np.median(np.abs(np.diff(finite))) / span) if span else 1.0


def _orderliness(profile: Profile) -> float:
    """The lag-one correlation of its signs about the median."""
    head = profile.column.values[: T.SAMPLE]
    head = head[np.isfinite(head)] / 2
    signs = np.sign(head - np.median(head)) if len(head) > 1 else np.zeros(1)
    return float(np.mean(signs[1:] * signs[:-1])) if np.ptp(signs) == 2 else 0.0


def _memory(values: Array, cells: Indices) -> float:
    usable = np.isfinite(values)
    scores = standardised(values[usable], dense(cells[usable])) if usable.any() else np.zeros(0)
    return float(np.mean(scores[1:] * scores[:-1])) if len(scores) >= T.FEWEST_VALUES else 0.0


def _rises_through_runs(draft: Draft, profile: Profile) -> bool:
    """Or through the settings, each of which would start a model's own calendar again."""
    if not (profile.column.dated or profile.is_wall_clock):
        return False
    runs, settings = draft.by(draft.run_labels()), draft.settings
    parted = runs.count > 1 and len(runs.starts) < draft.rows
    parted |= settings.count > 1 and settings.order is None and not settings.is_key
    values = profile.column.values
    return parted and not np.any(values[1:] < values[:-1])


def _sweep(draft: Draft, profile: Profile, others: list[Profile]) -> Iterator[facts.Sweep]:
    """A column that goes through its values again and again, as a clock or as a factor does."""
    if (
        not profile.repeats
        or profile.column.dated
        or profile.named not in ("", "tick", "numbering", "parameter")
    ):
        return
    rows = early_rows(profile)
    steps = profile.column.take(rows).codes()
    crossed = [p for p in others if p.repeats and p.levels <= T.MOST_SETTINGS and p.evenness == 1]
    lines = dense(draft.by([*draft.having(*LABELS), *(p.name for p in crossed)]).at(rows))
    starts = np.flatnonzero(np.diff(steps, prepend=-1))
    sizes = np.diff(starts, append=len(rows))
    size = int(np.median(sizes))
    outer = size > 1 and np.mean(sizes == size) >= T.FULL_GRID and len(starts) >= T.FEWEST_TICKS
    if outer and dense(lines, steps).max() + 1 < T.FULL_GRID * len(rows):
        lines = dense(lines, np.arange(len(rows)) - np.repeat(starts, sizes))  # by place in a block
    if dense(lines, steps).max() + 1 < T.FULL_GRID * len(rows) or not lines.any():
        return
    order = np.lexsort((steps, lines))
    outputs = [p for p in others if p not in crossed][: T.MOST_OUTPUTS_TRIED]
    memory, chance = 0.0, 1.0
    for output in outputs:
        scores = standardised(np.nan_to_num(output.column.values[rows], posinf=0, neginf=0), lines)
        chance = min(chance, between_groups(scores, steps, 0 * steps).p_value * len(outputs))
        rest = (scores - group_means(scores, steps)[steps])[order]
        products = (rest[1:] * rest[:-1])[np.diff(lines[order]) == 0]
        if (total := float(rest @ rest)) > T.ROUNDING_ERROR:
            memory = max(memory, float(products.sum()) * math.sqrt(len(rest)) / total)
    yield facts.Sweep(
        name=profile.name,
        named=profile.named,
        levels=profile.levels,
        block=size if outer else 1,
        runs=bool(draft.run_labels()),
        start=float(profile.distinct[0] / np.diff(profile.distinct).max(initial=T.ROUNDING_ERROR)),
        memory=memory,
        chance=chance,
    )


def panels(draft: Draft) -> Iterator[facts.Panel]:
    clock = draft.first("clock", "counter")
    if clock is None or not clock.repeats:
        return
    for name in draft.having("entity"):
        rows = early_rows(clock)
        cells = dense(draft.cells.at(rows))
        times, entities = (
            dense(cells, draft.table[each].take(rows).codes()) for each in (clock.name, name)
        )
        pairs = int(dense(times, entities).max()) + 1
        time_count, entity_count = int(times.max()) + 1, int(entities.max()) + 1
        yield facts.Panel(
            name=name,
            named=draft.profiles[name].named,
            at_each_time=pairs / time_count,
            times_each=pairs / entity_count,
            fill=pairs * (int(cells.max()) + 1) / (time_count * entity_count),
        )


def early_rows(ruler: Profile) -> Indices:
    """In a long table, every row up to some value of the ruler, which keeps the design whole."""
    column = ruler.column
    if len(column) <= T.LARGE_TABLE or ruler.text or not len(ruler.sample):
        return np.arange(min(len(column), T.LARGE_TABLE))
    limit = np.quantile(ruler.sample, T.LARGE_TABLE / len(column))
    return np.flatnonzero(column.values <= max(limit, ruler.distinct[: T.SHORTEST_RUN][-1]))


def clock_of(draft: Draft) -> Profile | None:
    """The column that gives the times. A counter that is named like an id gives only the order."""
    clock = draft.first("clock", "counter")
    if clock is None or draft.having("clock", "agent"):
        return clock
    return None if draft.is_closed("clock") or clock.named in ("counter", "numbering") else clock


def pace(draft: Draft) -> str:
    """ "even", or else "arrival" or "named" if the clock is named so, "uneven", or "" for none."""
    clock = clock_of(draft)
    if clock is None:
        return ""
    times = clock.column.values[next(iter(draft.cells))][: T.SAMPLE]
    steps = np.diff(np.sort(times[np.isfinite(times)]) / 2)
    if evenly_spaced(steps) and steps.min() > 0:
        return "even"
    named = draft.profiles[draft.consultation.last(facts.Continued, "clock", clock.name)].named
    if named == "arrival":
        return "arrival"
    return "named" if named in ("clock", "tick", "calendar") else "uneven"
