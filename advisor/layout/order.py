"""Measures how columns move down the rows: clocks, counters, and where they start again."""

import math
from collections.abc import Iterator

import numpy as np

from advisor.layout.draft import LABELS, SETTINGS, Draft
from advisor.layout.partition import Partition
from advisor.layout.profile import EVEN_STEPS, MOST_OUTPUTS_TRIED, SAMPLE, Profile
from advisor.readers.table import Column
from estimators.diagnostics.groups import between_groups, dense, distance_from_uniform, group_means
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.layout import facts

TIMES = ("clock", "tick", "calendar", "arrival", "moment")  # hints
_ORDERLY = 0.3  # a lag-one correlation of signs that shuffled rows do not have
_UNEVEN_ARRIVALS = 0.06  # distance from uniform that a daily swing in the rate gives
_MEMORY = 3  # standard errors of a lag-one correlation
_ROUNDING = 1e-24  # a mean square, of values scaled to at most one
_SMALL_STEP = 0.1  # of the range


def orders(draft: Draft) -> list[facts.Order]:
    """For each free column that might tell the time, and for the clock if it is given."""
    cells = draft.cells
    head = np.arange(min(draft.rows, SAMPLE)) if cells.order is None else cells.order[:SAMPLE]
    inside = np.diff(cells.at(head)) == 0
    columns = [*draft.free(), *(draft.profiles[name] for name in draft.having("clock"))]
    numeric = [profile for profile in columns if not profile.text]
    ids = [p for name in draft.having("entity") if not (p := draft.profiles[name]).text]
    found = []
    for profile in numeric:
        values = profile.column.values[head]
        with np.errstate(invalid="ignore", over="ignore"):  # from one infinity to the next
            moves = np.diff(values)[inside]
        moves = moves[np.isfinite(moves) & (moves != 0)]
        rising = float(np.mean(moves > 0)) if len(moves) else float(draft.rows > SAMPLE)
        timelike = profile.named in TIMES or profile.column.dated
        if not (timelike or profile.counts or rising > T.MOSTLY_RISING):
            continue
        others = [other for other in (*numeric, *ids) if other is not profile]
        found.append(
            facts.Order(
                name=profile.name,
                named=profile.named,
                measured=profile.measured and "time" not in profile.name.lower(),
                dated=profile.column.dated,
                rising=rising if len(moves) or not timelike else 1.0,
                moving=len(moves) / max(1, int(inside.sum())),
                moves=len(moves),
                steps=_steps(profile, moves[moves > 0]),
                levels=profile.levels,
                counts=profile.counts,
                jumbled=timelike and (profile.counts or _jumbled(profile, values, others)),
                first=profile.column is draft.table.columns[0],
                restarts=_clean_restarts(values, inside) is not None,
                rows_each=float(cells.sizes.max()),
                memoryless=not timelike and _is_memoryless(draft, profile, others, head, inside),
                late=bool(len(moves) and np.nanmin(values) > np.abs(moves).max()),
            )
        )
    # The finest is the likeliest clock. A counter that never repeats is just a row's id.
    finest = max(
        (f["levels"] for f in found if _counter_rank(f, draft.rows) or not f["counts"]), default=0
    )
    for fact in found:
        fact["finest"] = 2 * fact["levels"] >= finest
    return sorted(
        found,
        key=lambda f: (
            f["counts"],
            _counter_rank(f, draft.rows) if f["counts"] else 0,
            not f["finest"],
        ),
    )


def _within_one(values: Array) -> Array:
    """Scaled so that no square overflows, with zero for what is not finite."""
    finite = np.nan_to_num(values / 2, posinf=0, neginf=0)
    return finite / float(np.abs(finite).max() or 1)


def _has_memory(residuals: Array, products: Array) -> bool:
    """Whether their lag-one correlation, from these `products` of neighbours, is beyond chance."""
    return bool(products.sum() * math.sqrt(residuals.size) > _MEMORY * np.sum(residuals**2))


def _is_memoryless(
    draft: Draft, profile: Profile, others: list[Profile], head: Indices, inside: np.ndarray
) -> bool:
    """Once the mean at each of its values and that of each run are taken out."""
    if not draft.run_labels() or not 2 * profile.levels <= draft.rows:
        return False
    if profile.levels > T.MOST_SETTINGS or draft.cells.sizes.max() > profile.levels:
        return False
    groups = dense(profile.partition.at(head)), dense(draft.cells.at(head))
    for other in others[:MOST_OUTPUTS_TRIED]:
        rest = _within_one(other.column.values[head])
        for group in groups:
            rest = rest - group_means(rest, group)[group]
        if _has_memory(rest, rest[1:][inside] * rest[:-1][inside]):
            return False
    return True


def loops(draft: Draft) -> Iterator[facts.Loop]:
    """For the clock, if each of its values has a block of rows, and most blocks have one size."""
    clock = draft.first("clock", "counter")
    if clock is None or clock.column.dated:
        return
    values = clock.column.values[:SAMPLE]
    starts = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
    sizes = np.diff(starts, append=len(values))
    size = int(np.median(sizes))
    starts = starts[sizes == size]
    if size < 2 or len(starts) < max(T.FEWEST_TICKS, T.FULL_GRID * len(sizes)):
        return
    rows, blocks = starts[:, None] + np.arange(size), np.repeat(np.arange(len(starts)), size)
    columns = [p.column for p in draft.free() if not p.text][:MOST_OUTPUTS_TRIED]
    chance, carries = 1.0, False
    for column in columns:
        grid = _within_one(column.values[rows])
        # What a row's place in its block explains is an inner loop's doing, or a run's.
        grid = grid - grid.mean(axis=0)
        found = between_groups(grid.ravel(), blocks, np.zeros_like(blocks))
        chance = min(chance, found.p_value * len(columns))
        rest = grid - grid.mean(axis=1, keepdims=True)
        if np.mean(rest**2) > _ROUNDING:  # a label leaves nothing
            carries = carries or _has_memory(rest, rest[1:] * rest[:-1])
    yield facts.Loop(
        name=clock.name,
        named=clock.named,
        levels=clock.levels,
        rows_each=size,
        chance=chance,
        carries=carries,
    )


def _counter_rank(fact: facts.Order, rows: int) -> int:
    return -int(fact["levels"]) if 2 * fact["levels"] <= rows else 0


def _steps(profile: Profile, rises: Array) -> str:
    if profile.counts or (profile.whole and len(rises) and np.all(rises == 1) and profile.is_range):
        # A count of events moves by one too, but at uneven intervals.
        return "unit" if profile.counts else "whole"
    if (
        len(rises)
        and np.median(rises) * 1.01 >= np.quantile(rises, T.IN_ORDER)
        and (profile.evenly_spaced or np.ptp(rises) <= 0.01 * rises.max())
    ):
        return "even"
    return "whole" if profile.whole else "fraction"


def _jumbled(profile: Profile, head: Array, others: list[Profile]) -> bool:
    """Readings of a clock cover the run evenly, which durations do not.

    Arrivals logged on departure still move in small steps. If they are wholly shuffled, the rows
    must have no order of their own, since sorting by a mere duration would hide drift.
    """
    count = len(profile.sample)
    if count < T.FEWEST_UNNAMED_TICKS:
        return False
    if distance_from_uniform(profile.sample) >= _UNEVEN_ARRIVALS + 1 / math.sqrt(count):
        return False
    finite = head[np.isfinite(head)] / 2
    if len(finite) > 1 and np.median(np.abs(np.diff(finite))) < _SMALL_STEP * np.ptp(finite):
        return True
    return not any(map(_is_orderly, others))


def _is_orderly(profile: Profile) -> bool:
    head = profile.column.values[:SAMPLE]
    head = head[np.isfinite(head)] / 2
    signs = np.sign(head - np.median(head)) if len(head) > 1 else np.zeros(1)
    return bool(np.ptp(signs) == 2 and np.mean(signs[1:] * signs[:-1]) > _ORDERLY)


def falls_far(values: Array) -> Indices:
    """The rows at which the values fall more than half way back to the least of them."""
    falls = np.flatnonzero(values[1:] < values[:-1]) + 1
    if not len(falls):
        return falls
    least = np.nanmin(values) / 2
    return falls[values[falls] / 2 - least <= (values[falls - 1] / 2 - least) / 2]


def _clean_restarts(values: Array, inside: np.ndarray) -> Indices | None:
    """The rows at which it starts again, if it only ever falls in order to start again."""
    falls = np.flatnonzero((values[1:] < values[:-1]) & inside) + 1
    if not 0 < len(falls) <= len(values) / T.SHORTEST_RUN:
        return None
    edges = np.union1d(np.append(falls, [0, len(values)]), np.flatnonzero(~inside) + 1)
    at = np.searchsorted(edges, falls)
    above = values / 2 - np.nanmin(values) / 2
    before, after = above[falls - 1], above[edges[at + 1] - 1]
    began = above[edges[at - 1]]
    if np.any(above[falls] > np.minimum(before, after) / 2) or np.any(began > before / 2):
        return None
    return falls


def blocks(values: Array, cells: Partition) -> Array | None:
    """For each row, how many times the values have started within its cell."""
    inside = np.ones(cells.rows, dtype=bool)
    inside[cells.offsets] = False
    falls = _clean_restarts(cells.arranged(values), inside[1:])
    if falls is None:
        return None
    passed = np.searchsorted(falls, np.arange(cells.rows), side="right")
    numbers = (passed - np.maximum.accumulate(np.where(inside, 0, passed)) + 1).astype(np.float64)
    if cells.order is not None:
        numbers[cells.order] = numbers.copy()
    return numbers


def ever_falls(values: Array, cells: Partition) -> bool:
    arranged = cells.arranged(values)
    falls = np.flatnonzero(arranged[1:] < arranged[:-1]) + 1
    return len(falls) > cells.count or not np.isin(falls, cells.offsets).all()


def restarts(draft: Draft) -> tuple[str, str, Array] | None:
    """The column that starts again within the cells, its role, and the blocks that it makes."""
    cells = draft.by(draft.having(*LABELS, "agent"))
    clock = draft.first("clock", "counter")
    if draft.has_results:
        return _restarts_of_runs(draft)
    if clock and not ever_falls(clock.column.values, cells):
        return None
    roles = ("clock", "counter", *(["time"] if clock else []), "entity", "index")
    for role in roles:
        for profile in (draft.profiles[name] for name in draft.having(role)):
            if not profile.text and (found := blocks(profile.column.values, cells)) is not None:
                return profile.name, role, found
    return None if clock else _restarts_of_runs(draft)


def _restarts_of_runs(draft: Draft) -> tuple[str, str, Array] | None:
    """Run numbers that start again, with no label to say why."""
    runs = draft.run_labels()
    rest = [name for name in draft.having(*SETTINGS, "label") if name not in runs]
    for profile in (draft.profiles[name] for name in runs):
        found = None if profile.text else blocks(profile.column.values, draft.by(rest))
        numbers = draft.by([*rest, profile.name])
        # Seeds may fall without ever repeating.
        if found is not None and not numbers.determines(Partition.of(Column("", found))):
            return profile.name, "run", found
    return None


def panels(draft: Draft) -> Iterator[facts.Panel]:
    clock = draft.first("clock", "counter")
    if clock is None or not clock.repeats:
        return
    for name in draft.having("entity"):
        rows = early_rows(clock)
        cells = dense(draft.cells.at(rows))
        times, entities = (
            dense(cells, draft.profiles[each].column.take(rows).codes())
            for each in (clock.name, name)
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
    if len(column) <= 10 * SAMPLE or ruler.text or not len(ruler.sample):
        return np.arange(min(len(column), 10 * SAMPLE))
    limit = np.quantile(ruler.sample, 10 * SAMPLE / len(column))
    return np.flatnonzero(column.values <= max(limit, ruler.distinct[: T.SHORTEST_RUN][-1]))


def clock_of(draft: Draft) -> Profile | None:
    """The column that gives the times. A counter that is named like an id gives only the order."""
    clock = draft.first("clock", "counter")
    if clock is None or draft.having("clock", "agent"):
        return clock
    return None if draft.is_closed("clock") or clock.named == "counter" else clock


def pace(draft: Draft) -> str:
    clock = clock_of(draft)
    if clock is None:
        return ""
    times = clock.column.values[next(iter(draft.cells))][:SAMPLE]
    steps = np.diff(np.sort(times[np.isfinite(times)]) / 2)
    if len(steps) and 0 < steps.min() >= (1 - EVEN_STEPS) * steps.max():
        return "even"
    named = draft.profiles[draft.consultation.last(facts.Continued, "clock", clock.name)].named
    if named == "arrival":
        return "arrival"
    return "named" if named in ("clock", "tick", "calendar") else "uneven"
