"""Measures the words and codes that lie among the rows in no pattern."""

from collections.abc import Iterator

import numpy as np

from advisor.layout.draft import Draft
from advisor.layout.key import repeating_labels
from advisor.layout.order import pace
from advisor.layout.profile import Profile
from estimators.diagnostics import groups
from estimators.results import Indices
from knowledge import thresholds as T
from knowledge.layout import facts
from knowledge.layout.names import names_a_place


def mixtures(draft: Draft) -> Iterator[facts.Mixture]:
    """Words, codes and columns named like labels, which lie among the rows in no pattern."""
    rows = np.arange(min(draft.rows, T.SAMPLE))
    cells, counter, clock = draft.cells.at(rows), draft.first("counter"), draft.first("clock")
    numeric = [p for p in draft.varying() if not p.text]
    numeric += draft.profiled("output", "spare")
    keyed = (draft.rows > 1 and draft.by(repeating_labels(draft)).is_key) or pace(draft) == "even"
    # Entities that are numbered in turn through its values are those of one run.
    counted = any(draft.profiles[name].stepping > T.IN_ORDER for name in draft.having("entity"))
    for profile in draft.varying():
        named = profile.named in ("run", "seed", "setting", "subject", "measure", "id", "numbering")
        coded = profile.whole and clock is not None and profile.levels <= T.MOST_WORDS
        if not (profile.text or coded or (named and (profile.whole or profile.repeats))):
            continue
        codes = profile.names.take(rows).codes()
        others = [other for other in numeric if other is not profile][: T.MOST_OUTPUTS_TRIED]
        counts = [o for o in others if o.whole and clock] if profile.levels <= T.MOST_WORDS else []
        apart = groups.dense(cells, codes)
        level = max(counts, key=lambda other: _unit_share(other, apart), default=None)
        tested = others if profile.repeats and (profile.text or named) else []
        yield facts.Mixture(
            name=profile.name,
            named=profile.named,
            measured=profile.measured,
            text=profile.text,
            place=names_a_place(profile.name),
            levels=profile.levels,
            rows=draft.rows,
            results=draft.is_keyed,
            keyed=keyed,
            runs=counted
            or bool(draft.run_labels())
            or "count" in map(draft.sign, draft.having("label")),
            entities=bool(draft.having("entity", "agent"))
            or bool(counter and counter.named == "counter")
            or bool(clock and clock.named in ("arrival", "moment") and profile.named == "id"),
            chance=_explains(tested, codes, draft.settings.at(rows)),
            unit_overall=_unit_share(level, cells) if level else 1.0,
            unit_within=_unit_share(level, apart) if level else 0.0,
        )


def _explains(outputs: list[Profile], codes: Indices, strata: Indices) -> float:
    chance = 1.0
    for values in (output.column.values[: len(codes)] for output in outputs):
        if (usable := np.isfinite(values)).any():
            found = groups.between_groups(values[usable], codes[usable], strata[usable])
            chance = min(chance, found.p_value * len(outputs))
    return chance


def _unit_share(count: Profile, parts: Indices) -> float:
    """Of rows at which a count moves by exactly one, within these parts."""
    order = np.argsort(parts, kind="stable")
    steps = np.diff(count.column.values[order] / 2)[np.diff(parts[order]) == 0]
    return float(np.mean(np.abs(steps) == 0.5)) if len(steps) >= T.FEWEST_VALUES else 0.0
