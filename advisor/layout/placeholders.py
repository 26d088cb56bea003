"""Finds the numbers that stand for "no data", and does with them what the rules say."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from advisor.errors import InputError
from advisor.layout.output import Output
from advisor.records.options import NONE
from estimators.batching import thinned
from estimators.diagnostics.groups import evenly_spaced
from estimators.results import Array
from knowledge import thresholds as T
from knowledge.values import VALUES, Extreme, Mend
from knowledge.vocabulary import is_never_negative

_NINES = (99, 999, 9999, 99999, 999999, 9999999, 999.9, 9999.9, 99.99, 999.99, 999.25)
_USUAL = {-1, -9, 2**16 - 1, 2**31 - 1, -(2**31), 2**32 - 1, *_NINES[1:], *(-n for n in _NINES)}
_FEWEST_OTHERS = 3  # distinct values; with fewer, the output is a code such as -1, 0, 1
_SAMPLE = 10_000
_MOST_CODES = 3
_CODED_SHARE = 0.8  # of the negative values; the rest may be rounding errors
_FRACTIONS = 0.25  # of all values, so that a whole one does not recur by chance


def without_placeholders(outputs: Sequence[Output], missing: Sequence[str]) -> list[Output]:
    """A measure is judged under all its settings at once. `missing` is what the user said."""
    if NONE in missing:
        return list(outputs)
    measures: dict[tuple[str, str], list[Output]] = {}
    for output in outputs:
        measures.setdefault((output.measure, output.quantity), []).append(output)
    mended: dict[Output, Output] = {}
    for own in measures.values():
        found = _as_given(own, missing) if missing else _as_judged(own)
        mended |= dict(zip(own, found, strict=True))
    kept = [mended[output] for output in outputs if mended[output].runs]
    if not kept:
        raise InputError("Every value is one of those given as missing. Check --missing.")
    return kept


def _count(runs: Sequence[Array], value: float) -> int:
    return sum(int(np.count_nonzero(run == value)) for run in runs)


def _as_given(own: list[Output], missing: Sequence[str]) -> list[Output]:
    for value in map(float, missing):
        if count := sum(_count(output.runs, value) for output in own):
            note = f"Left out values of {value:g}, for {own[0].measure}: {count:,}."
            own = [_without(output, value, note) for output in own]
    return own


def _as_judged(own: list[Output]) -> list[Output]:
    """Leaving one number out may lay bare another."""
    judged: set[float] = set()
    while fact := next((f for f in _extremes(own) if f["value"] not in judged), None):
        judged.add(fact["value"])
        consultation = VALUES.consult([fact])
        how, firings = consultation.last(Mend, "how"), tuple(consultation.trace)
        if how == "leave-out":
            own = [_without(output, fact["value"], str(firings[0])) for output in own]
        elif how == "doubt":
            own = [
                replace(o, doubts=o.doubts + firings) if _count(o.runs, fact["value"]) else o
                for o in own
            ]
    return own


def _extremes(own: list[Output]) -> Iterator[Extreme]:
    runs, first = [run for output in own for run in output.runs], own[0]
    if first.derived or first.denominators is not None or not runs:
        return
    name = first.quantity or first.hint or first.measure
    ends = min(float(run.min()) for run in runs), max(float(run.max()) for run in runs)
    usual = [end for end in ends if end in _USUAL or abs(end) >= T.HUGE_PLACEHOLDER]
    codes = _negative_codes(runs) if ends[0] < 0 else []
    for value in dict.fromkeys([*codes, *usual]):
        rest = np.concatenate([run[run >= 0 if value in codes else run != value] for run in runs])
        if len(np.unique(thinned(rest, _SAMPLE))) >= _FEWEST_OTHERS:
            least, most = float(rest.min()) / 2, float(rest.max()) / 2
            yield Extreme(
                name=name,
                value=value,
                count=_count(runs, value),
                gap=min(1e6, max(least - value / 2, value / 2 - most) / (most - least)),
                signed=value < 0 <= least,
                whole=not np.any(thinned(rest, _SAMPLE) % 1),
                never_negative=is_never_negative(name),
                level=first.kind == "level",
            )


def _negative_codes(runs: list[Array]) -> list[float]:
    """A few whole numbers that make up nearly all the negative values, among fractions."""
    sample = np.concatenate([thinned(run, max(1, _SAMPLE // len(runs))) for run in runs])
    values, counts = np.unique(sample[sample < 0], return_counts=True)
    coded = (counts > 1) & (values % 1 == 0)
    if coded.sum() > _MOST_CODES or counts[coded].sum() < _CODED_SHARE * counts.sum():
        return []
    return values[coded].tolist() if np.mean(sample % 1 != 0) > _FRACTIONS else []


def _without(output: Output, value: float, note: str) -> Output:
    """They count as empty cells do, so that the unfinished among them are still noticed."""
    keeps = [run != value for run in output.runs]
    origin, lost = output.origin, _count(output.runs, value)
    origin = replace(origin, skipped=origin.skipped + lost, notes=(*origin.notes, note))

    def kept(runs: tuple[Array, ...] | None) -> tuple[Array, ...] | None:
        return runs and tuple(r[keep] for r, keep in zip(runs, keeps, strict=True) if keep.any())

    def labels(given: tuple[str, ...]) -> tuple[str, ...]:
        flags = keeps[0] if output.kind == "replications" else [keep.any() for keep in keeps]
        aligned = len(given) == len(flags)
        return tuple(label for label, flag in zip(given, flags, strict=False) if flag and aligned)

    gaps = [((np.flatnonzero(~keep) + 0.5) / len(keep)).tolist() for keep in keeps]
    snapshots = output.times is not None and evenly_spaced(np.diff(output.times[0]))
    return replace(
        output,
        runs=kept(output.runs) or (),
        times=kept(output.times),
        denominators=kept(output.denominators),
        kind=output.kind or ("observations" if snapshots else None),
        seeds=labels(output.seeds),
        run_names=labels(output.run_names),
        gaps=(
            *output.gaps,
            *(gap for own in gaps for gap in own if output.times and not snapshots),
        ),
        origin=origin,
    )
