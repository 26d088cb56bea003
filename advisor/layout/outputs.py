"""Measures the columns that neither order nor part the rows."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from advisor.errors import listed
from advisor.layout.draft import LABELS, SETTINGS, Draft
from advisor.layout.profile import Profile
from advisor.layout.restarts import ever_falls
from advisor.layout.stays import is_shadow
from estimators.diagnostics.drawn import dependence, evenness
from estimators.diagnostics.groups import between_groups, evenly_spaced, group_means, standardised
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.compat import Fact
from knowledge.layout import facts
from knowledge.layout.names import marker, names_an_event
from knowledge.vocabulary import names_an_average, suggested_kind, words

_CODES = ("id", "numbering", "run", "seed", "member")


def spares(draft: Draft) -> Iterator[Fact]:
    free, counters = draft.free(), draft.those(facts.Counts)
    numeric = [profile for profile in free if not profile.text]
    outputs = [*numeric, *draft.profiled("output", "spare")]
    yield from _summaries(draft)
    yield from _searches(draft, numeric)
    yield from _lines(draft)
    yield from _markers(draft, numeric)
    for profile in free:
        named = profile.named in _CODES or words(profile.name).split()[-1:] == ["id"]
        coded = profile.column.dated or profile.is_wall_clock or (profile.whole and named)
        if profile.text or profile.name in counters or coded or profile.word_share:
            yield facts.Spare(
                name=profile.name,
                text=profile.text,
                coded=coded or profile.name in counters,
                word_share=0.0 if profile.measured else profile.word_share,
                unique=1 < profile.levels == draft.rows <= T.MOST_SETTINGS,
                worded=profile.text and not profile.numbered and profile.named != "happening",
                results=draft.is_keyed,
            )
    for profile in (profile for profile in numeric if profile.named in ("weight", "duration")):
        others = [other for other in outputs if other is not profile][: T.MOST_OUTPUTS_TRIED]
        if others and not draft.is_keyed:
            yield from _weights(profile, others)


def _markers(draft: Draft, numeric: list[Profile]) -> Iterator[facts.Marker]:
    marks = {p: marker(p.name, draft.profiles) for p in numeric if p.titled}
    clock, counters = draft.first("clock"), draft.those(facts.Counts)
    entities = bool(draft.having("entity", "agent")) or bool(clock and clock.named == "arrival")
    plain = [p for p in numeric if not marks.get(p) and p.named not in _CODES]
    others = len(draft.having("output")) + sum(p.name not in counters for p in plain)
    for profile in (profile for profile, own in marks.items() if own):
        yield facts.Marker(
            name=profile.name,
            marks=marks[profile],
            whole=profile.whole,
            yes_or_no=profile.distinct.tolist() == [0, 1],  # an outcome, as in to_hospital
            entities=entities and not draft.has_results,
            others=others,
        )


def _lines(draft: Draft) -> Iterator[facts.Lines]:
    files = draft.files
    if draft.table.headerless and files.count > 1 and files.is_balanced:
        own = [c for c in draft.table.columns if c.name not in draft.added]
        widths = np.sum([~column.blanks() for column in own], axis=0)
        widths = files.arranged(widths).reshape(files.count, -1)
        if np.all(widths == widths[0]):
            yield facts.Lines(files=files.count, lines=widths.shape[1], widths=len(set(widths[0])))


def _summaries(draft: Draft) -> Iterator[facts.Summary]:
    """A mean and its spread, with nothing but names to tell one row from the next."""
    numeric = [p for p in draft.profiles.values() if not p.text]
    spread = next((p for p in numeric if p.named == "spread"), None)
    mean = next((p for p in numeric if {"mean", "average", "avg"} & {*words(p.name).split()}), None)
    labels = [name for name in draft.having(*LABELS) if name not in draft.added]
    numbered = any(draft.sign(name) != "setting" for name in draft.having("label"))
    if not spread or not mean or numbered or draft.having("clock", "counter", "entity"):
        return
    names = labels + [p.name for p in draft.free() if p.text and not p.numbered]
    if (names or draft.rows == 1) and draft.by(names).determines(mean.partition):
        yield facts.Summary(mean=mean.name, spread=spread.name)


def _searches(draft: Draft, numeric: list[Profile]) -> Iterator[facts.Search]:
    counter = draft.first("counter")
    objective = next((p for p in draft.profiles.values() if p.named == "objective"), None)
    varied = any(profile is not objective for profile in numeric)
    if counter and counter.named == "iteration" and not counter.repeats and objective and varied:
        yield facts.Search(counter=counter.name, objective=objective.name)


def _weights(profile: Profile, others: list[Profile]) -> Iterator[facts.Weights]:
    """The shift is Σ(w − w̄)z/√Σ(w − w̄)² for z-scores z: standard normal if they are unrelated."""
    weights = profile.column.values[: T.SAMPLE]
    if profile.sample.min(initial=0) < 0 or (profile.named == "weight" and profile.column.unit):
        return
    shifts, beside_level = [0.0], False
    for other in others:
        values = other.column.values[: T.SAMPLE]
        usable = np.isfinite(weights) & np.isfinite(values)
        if usable.sum() > 1:
            one = np.zeros(usable.sum(), np.intp)
            agreement = standardised(weights[usable], one) @ standardised(values[usable], one)
            shifts.append(abs(float(agreement)) / math.sqrt(len(one)))
            steps = np.abs(np.diff(values[usable] / 2)) * 2
            beside_level |= other.whole and bool(np.mean(steps == 1) >= T.IN_ORDER)
    yield facts.Weights(
        name=profile.name, named=profile.named, shift=max(shifts), beside_level=beside_level
    )


def rest(draft: Draft) -> facts.Rest:
    names = tuple(profile.name for profile in draft.free() if not profile.text)
    spare = [
        name
        for role in ("index", "entity", "counter", "parameter", "clock", "time", "running")
        for name in draft.having(role)
        if not draft.profiles[name].text
    ]
    fallback = spare[-1] if spare and not names else ""
    times = draft.having("clock") + draft.having("time")
    if clock := draft.first("clock"):
        times += [n for n in draft.having("running") if is_shadow(draft.profiles[n], clock)]
    spans = dict.fromkeys([*pairwise(times), *zip(times[:1], times[2:][-1:], strict=False)])
    durations = () if names else tuple(f"{end}-{start}" for start, end in spans)
    durations += (times[-1],) if len(durations) == 1 else ()
    return facts.Rest(durations=durations, names=names, shown=listed(names), fallback=fallback)


def repeats(draft: Draft) -> Iterator[facts.Repeats]:
    """The outputs that have one value in each of several runs of many rows."""
    labels = draft.having(*SETTINGS, "run")
    if draft.by(labels).count > draft.settings.count and not draft.has_results:
        for profile in draft.profiled("output"):
            if (
                profile.repeats
                and draft.fix(labels, profile)
                and not draft.fix(draft.having(*SETTINGS), profile)
            ):
                yield facts.Repeats(
                    name=profile.name, rows_each=draft.rows / draft.by(labels).count
                )


def risings(draft: Draft) -> Iterator[facts.Rising]:
    for profile in draft.profiled("running"):
        if not profile.text and not draft.has_results:
            values, runs = profile.column.values, draft.cells
            steps = np.diff(values[next(iter(runs))][: T.SAMPLE] / 2)
            yield facts.Rising(
                name=profile.name,
                named=profile.named,
                averaged=names_an_average(profile.name),
                falls=ever_falls(values, runs),
                even=bool(np.isfinite(steps).all() and steps.any() and evenly_spaced(steps)),
                runs=runs.count,
            )


def drawn(draft: Draft) -> Iterator[facts.Sampled]:
    """Inputs are drawn independently of the settings and of each other, and are written first."""
    may_be_runs = draft.has_results or not draft.having("clock", "counter", "entity", "run")
    names = draft.having("output") if may_be_runs and not draft.is_closed("input") else []
    columns = {name: draft.table[name].values[: T.SAMPLE] for name in names[: T.MOST_SETTINGS]}
    columns = {name: own for name, own in columns.items() if np.isfinite(own).all()}
    cells = draft.settings.at(np.arange(min(draft.rows, T.SAMPLE)))
    even = [
        name
        for name in list(columns)[:-1]
        if _is_flat(draft.profiles[name], columns[name], len(columns) - 1)
        and between_groups(columns[name], cells, 0 * cells).p_value > T.DRAWN_LEVEL
    ]
    if not even or draft.rows <= 4 * len(even):
        return
    scores = np.array([standardised(columns[name], 0 * cells) for name in even])
    related = np.abs(scores @ scores.T) / math.sqrt(len(cells)) > T.DRAWN_APART
    even = [name for name, own in zip(even, related, strict=True) if own.sum() == 1]
    later = [name for name in names[names.index(even[0]) :] if name not in even] if even else []
    later = [name for name in later if name in columns]
    if len(even) == 1 and draft.profiles[even[0]].named != "parameter":  # it may only be rescaled
        later = [name for name in later if not _is_flat(draft.profiles[name], columns[name], 1)]
    if later:
        inputs = np.column_stack([columns[name] for name in even])
        chance, output = min((dependence(inputs, columns[name]), name) for name in later)
        yield facts.Sampled(
            names=tuple(even), shown=listed(even), output=output, chance=chance * len(later)
        )


def _is_flat(profile: Profile, values: Array, tries: int) -> bool:
    """One that is named like a parameter needs less evidence. Coarse values are flat by their
    ties."""
    if not profile.titled or profile.levels < T.FEWEST_VALUES:
        return False
    kurtosis = float(np.mean(standardised(values, np.zeros(len(values), np.intp)) ** 4))
    is_named = profile.named == "parameter" and kurtosis < T.FLAT_KURTOSIS
    return is_named or evenness(values) >= T.DRAWN_EVENLY + math.log(tries)


def blanks(draft: Draft) -> Iterator[facts.Blanks]:
    """A run that has no output at all may have crashed."""
    names = draft.having("output", "spare") if draft.has_results else []
    lacking = {name: draft.table[name].blanks() for name in names}
    empty = int(np.all(list(lacking.values()), axis=0).sum()) if len(names) > 1 else 0
    for name in (name for name in draft.having("output") if np.any(lacking.get(name))):
        count = int(lacking[name].sum())
        yield facts.Blanks(name=name, event=names_an_event(name), count=count, empty=empty)


def measures(draft: Draft, *, compared: bool) -> Iterator[facts.Measures]:
    """For each setting of text, the one whose means differ most coming first."""
    outputs, settings = draft.having("output"), draft.having(*SETTINGS)
    if len(outputs) != 1:
        return
    output, found = draft.profiles[outputs[0]], []
    for profile in (draft.profiles[name] for name in settings):
        added = draft.added.get(profile.name)
        labels = profile.labels
        if added and added.part and draft.table.headerless and len(settings) > 1:
            labels = [] if added.part.numbers else list(profile.column.words)
        if not labels:
            continue
        rows = np.flatnonzero(np.isfinite(output.column.values[: T.LARGE_TABLE]))
        sizes = np.abs(output.column.values[rows]) / max(1, len(rows))
        means = group_means(sizes, profile.partition.at(rows))
        means = means[means > 0]
        found.append(
            facts.Measures(
                name=profile.name,
                named=profile.named,
                output=output.name,
                output_named="value" if draft.table.headerless else output.named,
                output_measured=output.measured,
                measured_share=float(np.mean([bool(suggested_kind(w)) for w in labels])),
                span=min(float(means.max()) / float(means.min()), 1e6) if len(means) else 1.0,
                others=len(settings) - 1,
                by_title=bool(added) or profile.column.once,
                compared=compared,
            )
        )
    yield from sorted(found, key=lambda fact: -fact["span"])
