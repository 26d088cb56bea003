"""Measures what could show a finished layout to be wrong."""

from collections.abc import Iterator

import numpy as np

from advisor.layout.contrasts import batches
from advisor.layout.draft import LABELS, SETTINGS, Draft
from advisor.layout.key import numbering_of, repeating_labels
from advisor.layout.partition import Partition
from estimators.diagnostics.groups import (
    between_groups,
    chance_of_balance,
    dense,
    owners,
)
from estimators.results import Array, Indices
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.layout import facts
from knowledge.layout.names import hint, names_a_computer


def checks(draft: Draft) -> Iterator[Fact]:
    results = draft.has_results
    if draft.rows <= T.SAMPLE and results:
        yield from _logged_parameters(draft)
    runs = draft.by(draft.having(*SETTINGS) + run_order(draft))
    if results and not runs.is_key:
        every = np.arange(draft.rows)
        runs = Partition(every, dense(runs.at(every), every), draft.rows)
    if runs.count > draft.settings.count:
        settings = draft.settings.at(runs.firsts)
        means = [batches(values, runs, 1)[:, 0] for values in draft.tested("output").values()]
        if runs.count <= T.LARGE_TABLE:
            yield from _stretches(means, settings)
        copies = _copies(draft, runs, means, settings) if results and means else 0
        yield facts.Copies(copies=copies, runs=runs.count)


def run_order(draft: Draft) -> list[str]:
    """The columns that tell runs apart: files, then blocks, then run numbers, then seeds."""

    def place(name: str) -> tuple[int, bool]:
        if added := draft.added.get(name):
            return int(added.what == "block"), False
        return 2, holds_seeds(draft, name)

    return sorted(draft.having("run"), key=place)


def holds_seeds(draft: Draft, name: str) -> bool:
    profile, added = draft.profiles[name], draft.added.get(name)
    if added:
        return added.part is not None and hint(added.part.word) == "seed"
    return profile.named == "seed" or (
        draft.roles[name] == "run" and profile.size >= T.SMALLEST_SEED
    )


def unused(draft: Draft) -> Iterator[facts.Unused]:
    """Columns of a few values, where each row is a result or nothing says that it is not.

    If the settings were given, a log is tried too, on the means of its runs.
    """
    results, outputs, names = draft.has_results, draft.tested(), list(draft.profiles)
    ordered = draft.having("clock", "entity", "agent") or draft.cells.count > draft.settings.count
    unused = [
        name for name in draft.having("output", "spare", "ignored") if name not in draft.added
    ]
    if ordered and not results:
        runs, labels = draft.cells, draft.having(*LABELS)
        if not draft.is_closed("setting") or runs.count == draft.settings.count:
            return
        few = [n for n in unused if draft.roles[n] != "output" and draft.profiles[n].repeats]
        unused, results = [name for name in few if draft.fix(labels, draft.profiles[name])], True
        outputs = {
            name: batches(values, runs, 1)[:, 0] for name, values in outputs.items() if unused
        }
        draft = draft.at(runs.firsts, [*labels, *unused])
    if draft.rows > T.LARGE_TABLE:
        return
    most = min(T.MOST_WORDS, draft.rows / T.FEWEST_IN_GROUP)
    suspects = [
        profile
        for profile in (draft.profiles[name] for name in unused)
        if 2 <= profile.levels <= most and not draft.fix(draft.having(*SETTINGS), profile)
    ][: T.MOST_SUSPECTS]
    strata = draft.settings.at(np.arange(draft.rows))
    keyed = draft.rows > 1 and draft.by(repeating_labels(draft)).is_key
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
                keyed=keyed
                and (names_a_computer(profile.name) or not numbering_of(draft, profile)),
                outcome_like=profile.measured or profile.distinct.tolist() == [0, 1],
                analysed=draft.roles[profile.name] == "output",
                open=not draft.is_closed("setting"),
                leading=results and names.index(profile.name) < names.index(explained),
                rows_each=draft.rows / own.count,
                evenness=profile.evenness,
                even_chance=chance_of_balance(own.sizes),
                chance=min(1.0, tests[explained].p_value * len(tests) * len(suspects)),
                share=tests[explained].share,
            )


def _logged_parameters(draft: Draft) -> Iterator[facts.LoggedParameter]:
    """In a long table whose runs each have every measure, and no other setting."""
    settings, outputs = draft.having(*SETTINGS), list(draft.tested("output").values())
    if len(settings) != 1 or len(outputs) != 1 or not draft.profiles[settings[0]].text:
        return
    measures, runs = draft.settings, draft.by(draft.having("run"))
    if measures.count * runs.count != draft.rows or not np.isfinite(outputs[0]).all():
        return
    every, table = np.arange(draft.rows), np.zeros((measures.count, runs.count))
    table[measures.at(every), runs.at(every)] = outputs[0]
    for place, values in enumerate(table[: T.MOST_SUSPECTS]):
        codes = np.unique(values, return_inverse=True)[1]
        counts, one = np.bincount(codes), np.zeros(runs.count, np.intp)
        name = draft.table[settings[0]].label(int(measures.firsts[place]))
        if 2 <= len(counts) <= runs.count / T.FEWEST_IN_GROUP and set(values) != {0, 1}:
            others = np.delete(table[: T.MOST_SUSPECTS], place, axis=0)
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
    for count in range(2, T.MOST_GROUPS + 1):
        divisible = (size % count == 0) & (size >= count * T.FEWEST_IN_GROUP)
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
    copies = int((total - distinct)[alike & (distinct >= T.FEWEST_DISTINCT)].sum())
    for name in draft.having("run"):
        if name not in draft.added:
            numbers = dense(settings, draft.profiles[name].partition.at(runs.firsts))
            repeats = runs.count - int(numbers.max()) - 1
            same = runs.count - int(dense(numbers, results).max()) - 1
            varied = results.max() > T.HALF * numbers.max()
            if varied and same >= T.IN_ORDER * repeats:
                copies = max(copies, same)
    return copies
