"""Measures whether the results differ between the parts of a divider.

The basis of the test depends on what each part holds. With several runs it is the spread between
"runs". With one series it is the "noise" within it. With one result under each setting, it is
whether the part stands alike "across" the settings. Chances allow for the outputs tried.
"""

from collections.abc import Iterator

import numpy as np

from advisor.layout.draft import Draft
from advisor.layout.partition import Partition
from advisor.layout.profile import MOST_OUTPUTS_TRIED, SAMPLE
from estimators.diagnostics import groups
from estimators.diagnostics.autocorrelation import von_neumann
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.layout import facts

_BATCHES = 8  # in a run: few enough to outlast most memories, and enough to show one that remains
_STEPS_COMPARED = 2000


def tested_outputs(draft: Draft) -> dict[str, Array]:
    names = [name for name in draft.having("output") if draft.profiles[name].levels > 1]
    chosen = names[:: len(names) // MOST_OUTPUTS_TRIED + 1]
    return {name: draft.profiles[name].column.values for name in chosen}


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
    draft: Draft, name: str, strata: Partition, *, several: bool, rivals: int = 0
) -> facts.Contrast:
    """From the output that differs most."""
    cells = draft.cells
    basis = "runs" if several else "across" if draft.has_results else "noise"
    parts, layers = (each.at(cells.firsts) for each in (draft.profiles[name].partition, strata))
    outputs = tested_outputs(draft)
    count = _BATCHES if np.median(cells.sizes) >= _BATCHES else T.SHORTEST_RUN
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
            scores = groups.standardised((means / means.shape[1]).sum(axis=1), layer)
            best, trend = found, serial_chance(_along(scores, own, layer, basis))
    chance = min(1.0, best.p_value * max(1, len(outputs)))
    return facts.Contrast(
        name=name, basis=basis, chance=chance, ratio=best.ratio, trend_chance=trend, rivals=rivals
    )


def _along(scores: Array, parts: Indices, strata: Indices, basis: str) -> Array:
    """The scores in the order of the parts' numbers."""
    if basis == "noise" and np.bincount(parts).max() == 1:  # numbered throughout
        return scores[np.lexsort((parts, strata))]
    return groups.group_means(scores, groups.dense(parts))


def serial_chance(values: Array) -> float:
    return von_neumann(values).p_value if len(values) >= T.SHORTEST_RUN else 1.0


def lockstep(draft: Draft, name: str, strata: Partition) -> Iterator[facts.Lockstep]:
    """For the first stratum, if each part in it has a value at each of the same times."""
    clock = draft.first("clock", "counter")
    if clock is None or not clock.repeats or draft.has_results:
        return
    rows = np.arange(draft.rows)[next(iter(strata))]
    parts, times = draft.profiles[name].partition.at(rows), clock.column.values[rows]
    early = times <= np.unique(times[: 10 * SAMPLE])[:_STEPS_COMPARED][-1]
    if not early.any():
        return
    rows, parts = rows[early], groups.dense(parts[early])
    steps = np.unique(times[early], return_inverse=True)[1]
    shape = (parts.max() + 1, steps.max() + 1)
    if shape[0] < 2 or shape[1] < T.FEWEST_VALUES or shape[0] * shape[1] != len(rows):
        return
    found = []
    for values in tested_outputs(draft).values():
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


def tallies(draft: Draft) -> Iterator[facts.Tally]:
    counter, settings = draft.first("counter"), draft.settings
    if counter is None or not 1 < settings.count == draft.cells.count:
        return
    if settings.sizes.max() > SAMPLE or not (settings * counter.partition).is_key:
        return
    strata = settings.at(np.arange(draft.rows))
    order = np.lexsort((counter.column.values, strata))
    chances = []
    for values in tested_outputs(draft).values():
        rows = order[np.isfinite(values[order])]
        chances.append(serial_chance(groups.standardised(values[rows], strata[rows])))
    yield facts.Tally(
        name=counter.name,
        longest=int(settings.sizes.max()),
        chance=min(1.0, min(chances, default=1.0) * len(chances)),
    )
