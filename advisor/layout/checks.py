"""Measures what could show a finished layout to be wrong."""

from collections.abc import Iterator

import numpy as np

from advisor.layout.contrasts import batches, tested_outputs
from advisor.layout.draft import SETTINGS, Draft
from advisor.layout.partition import Partition
from advisor.layout.profile import SAMPLE
from estimators.diagnostics.groups import (
    between_groups,
    chance_of_balance,
    dense,
    owners,
    standardised,
)
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.layout import facts
from knowledge.layout.names import hint

_FEWEST_IN_GROUP = 3  # runs
_MOST_GROUPS = 12
_MOST_SUSPECTS = 20  # columns
_FEWEST_DISTINCT = 5  # results that cannot all repeat alike by chance


def checks(draft: Draft, *, results: bool) -> Iterator[Fact]:
    """`results` is whether each row is a run's result, by the labels or by the user's word."""
    if draft.rows <= SAMPLE and results:
        yield from _logged_parameters(draft)
    if draft.rows <= SAMPLE and (results or not draft.having("clock", "entity", "run")):
        yield from _drawn(draft)
    runs = draft.by(draft.having(*SETTINGS) + run_order(draft))
    if results and not runs.is_key:
        every = np.arange(draft.rows)
        runs = Partition(every, dense(runs.at(every), every), draft.rows)
    if runs.count > draft.settings.count:
        settings = draft.settings.at(runs.firsts)
        means = [batches(values, runs, 1)[:, 0] for values in tested_outputs(draft).values()]
        if runs.count <= 10 * SAMPLE:
            yield from _stretches(means, settings)
        copies = _copies(draft, runs, means, settings) if results and means else 0
        yield facts.Copies(copies=copies, runs=runs.count)


def run_order(draft: Draft) -> list[str]:
    """The columns that tell runs apart: files, then blocks, then run numbers, then seeds."""

    def place(name: str) -> tuple[int, bool]:
        if added := draft.added.get(name):
            return int(added.what == "block"), not added.grouping
        return 2, draft.profiles[name].named == "seed" or draft.profiles[name].like_seeds

    return sorted(draft.having("run"), key=place)


def unused(draft: Draft, *, results: bool) -> Iterator[facts.Unused]:
    """Columns of a few values, where each row is a result or nothing says that it is not."""
    ordered = draft.having("clock", "entity", "agent") or draft.cells.count > draft.settings.count
    if draft.rows > 10 * SAMPLE or (ordered and not results):
        return
    outputs, names = tested_outputs(draft), list(draft.profiles)
    most = min(T.MOST_WORDS, draft.rows / _FEWEST_IN_GROUP)
    suspects = [
        profile
        for name in draft.having("output", "ignored")
        if name not in draft.added and 2 <= (profile := draft.profiles[name]).levels <= most
    ][:_MOST_SUSPECTS]
    strata = draft.settings.at(np.arange(draft.rows))
    for profile in suspects:
        own = profile.partition
        tests = {}
        for name, values in outputs.items():
            rows = np.flatnonzero(np.isfinite(values))
            if name != profile.name and len(rows):
                tests[name] = between_groups(values[rows], own.at(rows), strata[rows])
        if tests:
            explained = min(tests, key=lambda name: tests[name].p_value)
            yield facts.Unused(
                name=profile.name,
                named=profile.named,
                text=profile.text,
                results=results,
                outcome_like=profile.measured or profile.distinct.tolist() == [0, 1],
                analysed=draft.roles[profile.name] == "output",
                open=not draft.is_closed("setting"),
                leading=results and names.index(profile.name) < names.index(explained),
                rows_each=draft.rows / own.count,
                evenness=float(own.sizes.min() / own.sizes.max()),
                even_chance=chance_of_balance(own.sizes),
                chance=min(1.0, tests[explained].p_value * len(tests) * len(suspects)),
                share=tests[explained].share,
            )


def _drawn(draft: Draft) -> Iterator[facts.Drawn]:
    """Each candidate is cut at its quartiles, to be tested as a label would be."""
    outputs = tested_outputs(draft)
    strata = draft.settings.at(np.arange(draft.rows))
    for place, (name, values) in enumerate(outputs.items()):
        profile = draft.profiles[name]
        if profile.named != "parameter" or not T.FEWEST_VALUES <= profile.levels == draft.rows:
            continue
        quarters = np.argsort(np.argsort(values)) * 4 // len(values)
        later = [other for other in list(outputs.values())[place + 1 :] if np.isfinite(other).all()]
        if tests := [between_groups(other, quarters, strata) for other in later]:
            best = min(tests, key=lambda test: test.p_value)
            kurtosis = float(np.mean(standardised(values, strata) ** 4))
            chance = min(1.0, best.p_value * len(tests))
            yield facts.Drawn(name=name, kurtosis=kurtosis, chance=chance, share=best.share)


def _logged_parameters(draft: Draft) -> Iterator[facts.LoggedParameter]:
    """In a long table whose runs each have every measure, and no other setting."""
    settings, outputs = draft.having(*SETTINGS), list(tested_outputs(draft).values())
    if len(settings) != 1 or len(outputs) != 1 or not draft.profiles[settings[0]].text:
        return
    measures, runs = draft.settings, draft.by(draft.having("run"))
    if measures.count * runs.count != draft.rows or not np.isfinite(outputs[0]).all():
        return
    every, table = np.arange(draft.rows), np.zeros((measures.count, runs.count))
    table[measures.at(every), runs.at(every)] = outputs[0]
    for place, values in enumerate(table[:_MOST_SUSPECTS]):
        codes = np.unique(values, return_inverse=True)[1]
        counts, one = np.bincount(codes), np.zeros(runs.count, np.intp)
        name = draft.table[settings[0]].label(int(measures.firsts[place]))
        if 2 <= len(counts) <= runs.count / _FEWEST_IN_GROUP and set(values) != {0, 1}:
            others = np.delete(table[:_MOST_SUSPECTS], place, axis=0)
            p_values = [between_groups(other, codes, one).p_value for other in others]
            yield facts.LoggedParameter(
                name=name,
                named=hint(name),
                evenness=float(counts.min() / counts.max()),
                chance=min(1.0, min(p_values, default=1.0) * len(others) ** 2),
            )


def _stretches(means: list[Array], settings: Indices) -> Iterator[facts.Stretches]:
    """Tries every way to deal each setting's runs, in order, into a few equal groups."""
    sizes = np.bincount(settings)
    size, place = sizes[settings], np.arange(len(settings)) - (np.cumsum(sizes) - sizes)[settings]
    found = []
    for count in range(2, _MOST_GROUPS + 1):
        divisible = (size % count == 0) & (size >= count * _FEWEST_IN_GROUP)
        ways = {"in blocks": place * count // size, "by turns": place % count}
        for values in means:
            if (rows := divisible & np.isfinite(values)).any():
                found += [
                    (between_groups(values[rows], dealt[rows], settings[rows]).p_value, count, way)
                    for way, dealt in ways.items()
                ]
    if found:
        p_value, count, way = min(found)
        yield facts.Stretches(count=count, way=way, chance=min(1.0, p_value * len(found)))


def _copies(draft: Draft, runs: Partition, means: list[Array], settings: Indices) -> int:
    """Results that repeat under the same run number, or that all repeat equally often."""
    results = dense(settings, *(np.unique(values, return_inverse=True)[1] for values in means))
    times, owner = np.bincount(results), owners(results, settings)
    distinct, total = np.bincount(owner), np.bincount(settings)
    alike = np.bincount(owner, times**2) * distinct == total**2
    copies = int((total - distinct)[alike & (distinct >= _FEWEST_DISTINCT)].sum())
    for name in draft.having("run"):
        if name not in draft.added:
            numbers = dense(settings, draft.profiles[name].partition.at(runs.firsts))
            repeats = runs.count - int(numbers.max()) - 1
            same = runs.count - int(dense(numbers, results).max()) - 1
            varied = results.max() > T.HALF * numbers.max()
            if varied and same >= T.IN_ORDER * repeats:
                copies = max(copies, same)
    return copies
