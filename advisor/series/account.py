"""What became of each result's rows: used, or left out by a rule, with the mean if kept."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from advisor.errors import InputError
from advisor.layout.judge import Doubt, Judge
from advisor.readers.aside import Aside
from advisor.series.output import Output
from estimators.diagnostics.groups import evenly_spaced
from estimators.results import Array
from reports.record.layout import RowsLeftOut
from reports.record.options import ReadOptions


def notes(asides: Sequence[Aside]) -> list[str]:
    """A line for each reason, but for the rows that the user chose to leave out."""
    reasons: dict[str, list[Aside]] = {}
    for aside in (aside for aside in asides if aside.only or not aside.by_user):
        reasons.setdefault(aside.reason, []).append(aside)
    return [
        f"Left out {reason}: {sum(aside.count for aside in own):,}{own[0].where}."
        for reason, own in reasons.items()
    ]


def plain_mean(runs: Sequence[Array]) -> float:
    count = sum(map(len, runs))
    return sum(float((run / count).sum()) for run in runs)


def entry(aside: Aside, count: int, total: float, used: int, mean: float | None) -> RowsLeftOut:
    kept = None if mean is None else mean * (used / (used + count)) + total / (used + count)
    kept = kept if kept is not None and np.isfinite(kept) else None
    return RowsLeftOut(aside.rule, aside.reason, count, aside.guessed, mean, kept, aside.missing)


def without_marks(outputs: Sequence[Output], options: ReadOptions) -> list[Output]:
    """For series that came in no table. A measure is judged under all its settings at once."""
    measures: dict[str, list[Output]] = {}
    for output in (o for o in outputs if not o.derived and o.denominators is None):
        measures.setdefault(output.measure, []).append(output)
    mended: dict[Output, Output] = {}
    for own in measures.values():
        mended |= dict(zip(own, _judged(own, Judge(options)), strict=True))
    kept = [found for output in outputs if (found := mended.get(output, output)).runs]
    if not kept:
        raise InputError("Every value is one of those given as missing. Check --missing.")
    return kept


def _judged(own: list[Output], judge: Judge) -> list[Output]:
    runs, first = [run for output in own for run in output.runs], own[0]
    values = runs[0] if len(runs) == 1 else np.concatenate(runs)
    name, level = first.hint or first.measure, first.kind == "level"
    for value, aside in judge.marks(name, values, first.measure, (), level):
        (aside,) = judge.with_rules([replace(aside, count=int(np.sum(values == value)))])
        own = [_without(output, value, replace(aside, only=name)) for output in own]
    return [in_doubt(output, judge.doubts) for output in own]


def in_doubt(output: Output, doubts: Sequence[Doubt]) -> Output:
    """With these doubts about its column, but for those about a value that it does not hold."""
    own = [
        firing
        for _, value, firing in doubts
        if value is None or any(np.any(run == value) for run in output.runs)
    ]
    return replace(output, doubts=(*output.doubts, *own)) if own else output


def _without(output: Output, value: float, aside: Aside) -> Output:
    """They count as empty cells do, so that the unfinished among them are still noticed."""
    keeps = [run != value for run in output.runs]
    stayed = keeps[0] if output.kind == "replications" else np.array([k.any() for k in keeps])
    origin, lost = output.origin, sum(int(np.count_nonzero(~keep)) for keep in keeps)

    def kept(runs: tuple[Array, ...] | None) -> tuple[Array, ...] | None:
        return runs and tuple(r[keep] for r, keep in zip(runs, keeps, strict=True) if keep.any())

    def labels(given: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(compress(given, stayed)) if len(given) == len(stayed) else ()

    runs = kept(output.runs) or ()
    used = sum(map(len, runs))
    lost_rows = [entry(aside, lost, value * lost, used, plain_mean(runs))] if lost and runs else []
    gaps = [((np.flatnonzero(~keep) + 0.5) / len(keep)).tolist() for keep in keeps]
    snapshots = output.times is not None and evenly_spaced(np.diff(output.times[0]))
    return replace(
        output,
        runs=runs,
        times=kept(output.times),
        kind=output.kind or ("observations" if snapshots else None),
        seeds=labels(output.seeds),
        run_names=labels(output.run_names),
        inputs={
            name: own[stayed] for name, own in output.inputs.items() if len(own) == len(stayed)
        },
        gaps=(
            *output.gaps,
            *(gap for own in gaps for gap in own if output.times and not snapshots),
        ),
        origin=replace(
            origin,
            skipped=origin.skipped + lost,
            notes=(*origin.notes, *notes([aside])),
            rows_used=used,
            left_out=(*origin.left_out, *lost_rows),
        ),
    )
