"""Measures whether the results differ between the parts of a divider.

The basis of the test depends on what each part holds. With several runs it is the spread between
"runs". With one series it is the "noise" within it. With one result under each setting, it is
whether the part stands alike "across" the settings. Chances allow for the outputs tried.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from advisor.layout.draft import Draft
from advisor.layout.partition import Partition
from estimators.diagnostics import groups
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import names_a_summary


def batches(values: Array, cells: Partition, count: int) -> Array:
    """A row of `count` batch means for each cell; NaN where a batch holds no number."""
    placed = np.argsort(cells.offsets)
    edges = cells.offsets[placed, None] + cells.sizes[placed, None] * np.arange(count) // count
    arranged = cells.arranged(values)
    sizes = np.diff(edges.ravel(), append=cells.rows)
    with np.errstate(all="ignore"):
        sums = np.add.reduceat(arranged, edges.ravel())
        if not np.isfinite(sums).all():
            usable = np.isfinite(arranged)
            sums = np.add.reduceat(np.where(usable, arranged, 0), edges.ravel())
            sizes = np.where(sizes > 0, np.add.reduceat(usable, edges.ravel(), dtype=np.intp), 0)
        means = np.empty((cells.count, count))
        means[placed] = (sums / sizes).reshape(-1, count)
    return means


def contrast(
    draft: Draft,
    name: str,
    strata: Partition,
    several: bool = False,
    rivals: int = 0,
    *,
    asked: bool = False,
) -> facts.Contrast:
    """From the output that differs most; if only those `asked` for count, from one of them."""
    cells = Partition.of_rows(draft.rows) if draft.given_as_results else draft.cells
    basis = "runs" if several else "across" if cells.is_key else "noise"
    parts, layers = (each.at(cells.firsts) for each in (draft.profiles[name].partition, strata))
    if (added := draft.added.get(name)) and added.part and added.part.numbers:
        numbers = dict(zip(added.part.labels, added.part.numbers, strict=True))
        parts = np.argsort(np.argsort([numbers[word] for word in draft.table[name].words]))[parts]
    outputs = draft.tested("output") if asked else draft.tested()
    count = T.NOISE_BATCHES if np.median(cells.sizes) >= T.NOISE_BATCHES else T.SHORTEST_RUN
    best, trend = groups.Difference(), 1.0
    for values in outputs.values():
        means = batches(values, cells, count if basis == "noise" else 1)
        usable = np.isfinite(means).all(axis=1)
        if usable.sum() < 2:
            continue
        means, own, layer = means[usable], parts[usable], layers[usable]
        if basis == "noise":
            found = groups.beyond_noise(means, layer)
        else:
            test = groups.between_groups if basis == "runs" else groups.across_strata
            found = test(means[:, 0], own, layer)
        if (found.p_value, -found.ratio) < (best.p_value, -best.ratio):
            best, trend = found, _trend_chance(means / (np.abs(means).max() or 1), own, layer)
    chance = min(1.0, best.p_value * max(1, len(outputs)))
    return facts.Contrast(
        name=name, basis=basis, chance=chance, ratio=best.ratio, trend_chance=trend, rivals=rivals
    )


def _trend_chance(means: Array, parts: Indices, strata: Indices) -> float:
    """That the parts' means, their sizes or their spreads follow their numbers so smoothly."""
    figures = [means.mean(axis=1)]
    figures += [np.abs(figures[0]), means.std(axis=1)] if means.shape[1] > 1 else []
    chances = []
    for scores in (groups.standardised(figure, strata) for figure in figures):
        throughout = means.shape[1] > 1 and np.bincount(parts).max() == 1
        along = groups.group_means(scores, groups.dense(parts))
        along = scores[np.lexsort((parts, strata))] if throughout else along
        chances += [serial_chance(along), *([_rank_chance(along)] if len(figures) > 1 else [])]
    return min(1.0, min(chances) * len(chances))


def _rank_chance(values: Array) -> float:
    """Spearman's r with their order, two-sided, with variance 1/(n − 1)."""
    if len(values) < T.SHORTEST_RUN or not np.ptp(values):
        return 1.0
    correlation = np.corrcoef(np.argsort(np.argsort(values)), np.arange(len(values)))[0, 1]
    return float(2 * special.ndtr(-abs(correlation) * math.sqrt(len(values) - 1)))


def serial_chance(values: Array) -> float:
    return von_neumann(values).p_value if len(values) >= T.SHORTEST_RUN else 1.0


def lockstep(draft: Draft, name: str, strata: Partition) -> Iterator[facts.Lockstep]:
    """For the first stratum, if each part in it has a value at each of the same times."""
    clock = draft.first("clock", "counter")
    if clock is None or not clock.repeats or draft.is_keyed:
        return
    rows = np.arange(draft.rows)[next(iter(strata))]
    parts, times = draft.profiles[name].partition.at(rows), clock.column.values[rows]
    early = times <= np.unique(times[: T.LARGE_TABLE])[: T.STEPS_COMPARED][-1]
    if not early.any():
        return
    rows, parts = rows[early], groups.dense(parts[early])
    steps = np.unique(times[early], return_inverse=True)[1]
    shape = (parts.max() + 1, steps.max() + 1)
    if shape[0] < 2 or shape[1] < T.FEWEST_VALUES or shape[0] * shape[1] != len(rows):
        return
    found = []
    for values in draft.tested().values():
        series = np.full(shape, np.nan)
        series[parts, steps] = values[rows]
        if np.isfinite(series).all():
            found.append(groups.lockstep(series))
    if found:
        best = min(found, key=lambda each: each.p_value)
        yield facts.Lockstep(
            name=name,
            ratio=best.ratio,
            chance=min(1.0, best.p_value * len(found)),
            interleaved=bool(np.mean(parts[1:] != parts[:-1]) > T.HALF),
        )


def interleaving(draft: Draft, name: str, runs: Partition) -> Iterator[facts.Interleaving]:
    """Put in order of arrival, whether the rows under its values are one stream of entities."""
    clock, own = draft.first("clock"), draft.profiles[name].partition
    if clock is None or clock.named not in ("arrival", "moment") or own.count > T.MOST_WORDS:
        return
    rows = np.arange(draft.rows) if runs.order is None else runs.order
    rows = rows[: T.LARGE_TABLE]
    rows = rows[np.lexsort((clock.column.values[rows], runs.at(rows)))]
    cells, codes, times = runs.at(rows), own.at(rows), clock.column.values[rows]
    inside = np.diff(cells) == 0
    across, within = inside & (np.diff(codes) != 0), inside & (np.diff(codes) == 0)
    if min(across.sum(), within.sum()) < T.FEWEST_VALUES:
        return
    jumps = []
    for values in draft.tested().values():
        scores = groups.standardised(np.nan_to_num(values[rows], posinf=0, neginf=0), cells)
        if (steps := np.diff(scores) ** 2)[within].any():
            jumps.append((float(steps[within].mean()) / 2, float(steps[across].mean()) / 2))
    ids = draft.having("entity")
    usual, crossing = min(jumps, default=(1.0, 1.0), key=lambda pair: pair[1])
    yield facts.Interleaving(
        name=name,
        named=draft.profiles[name].named,
        ties=float(np.mean((times[1:] == times[:-1])[across])),
        evenness=draft.profiles[name].evenness,
        jump=crossing,
        jump_ratio=crossing / usual,
        visits=min(
            (_visits(draft.table[n].take(rows).codes(), cells, codes) for n in ids), default=1
        ),
    )


def _visits(entities: Indices, cells: Indices, codes: Indices) -> float:
    own = groups.dense(cells, entities)
    return float(groups.dense(own, codes).max() + 1) / float(own.max() + 1)


def tallies(draft: Draft) -> Iterator[facts.Tally]:
    """Where no column numbers the runs, whether one row of a setting follows from the last."""
    counter, settings = draft.first("counter"), draft.settings
    clock = draft.first("clock")
    stamped = clock and (clock.column.dated or clock.is_wall_clock) and settings.count > 1
    if clock and not (stamped and np.all(np.diff(clock.column.values) >= 0)):
        return
    named = [name for name in draft.having("entity") if draft.profiles[name].named != "numbering"]
    if named or settings.count < draft.cells.count or settings.sizes.max() > T.SAMPLE:
        return
    if counter and not (settings * counter.partition).is_key:
        return
    strata, outputs = settings.at(np.arange(draft.rows)), draft.tested()
    order = np.lexsort((counter.column.values if counter else np.arange(draft.rows), strata))
    chances = []
    for values in outputs.values():
        rows = order[np.isfinite(values[order])]
        chances.append(serial_chance(groups.standardised(values[rows], strata[rows])))
    serial, names = counter or draft.first("entity"), draft.having("output", "spare")
    yield facts.Tally(
        name=counter.name if counter else "",
        named=serial.named if serial else "",
        settings=settings.count,
        longest=int(settings.sizes.max()),
        evenness=settings.evenness,
        outputs=len(names),
        summaries=sum(map(names_a_summary, names)) / max(1, len(names)),
        melted=any(added.what == "title" for added in draft.added.values()),
        chance=min(1.0, min(chances, default=0.0) * len(chances)),
    )
