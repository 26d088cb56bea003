"""Lining up the runs of settings that share their random numbers."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from advisor.analysis.api import Analysed
from advisor.analysis.textbook import run_means
from advisor.errors import InputError, listed
from advisor.series.output import Output
from estimators.levels import time_integral
from estimators.ratios import of_totals, totals_between
from estimators.results import Array
from knowledge.thresholds import FEWEST_BATCHES, HALF

Keys = Sequence[Sequence[object]]


def share_seeds(outputs: Sequence[Output]) -> bool:
    """Whether every system has the same several, distinct seeds, as far as its runs go."""
    seeds = sorted(({*output.seeds} for output in outputs), key=len)
    distinct = all(len({*output.seeds}) == len(output.seeds) > 1 for output in outputs)
    return distinct and all(fewer <= more for fewer, more in pairwise(seeds))


def run_values(result: Analysed) -> Array:
    """A value for each run that was kept. Their plain mean is the estimate."""
    bench = result.bench
    if bench.prepared.results or bench.options.textbook:
        return run_means(bench) * bench.scale
    kept = bench.kept_output
    if bench.prepared.kind == "level" and kept.times:
        totals = np.array(list(map(time_integral, kept.runs, kept.times)))
        weights = np.array([times[-1] - times[0] for times in kept.times])
    else:
        totals = np.array([run.sum() for run in kept.runs])
        weights = np.array([len(run) for run in kept.runs], dtype=np.float64)
    values = of_totals(totals, weights) * bench.scale if weights.any() else totals
    estimate = result.advice.estimate
    return values if estimate is None else values + (estimate - float(values.mean()))


def _keys(results: Sequence[Analysed], counts: Sequence[int]) -> Keys | None:
    """What the runs go by: seeds, or else numbers, if most are common; or else their places."""
    if any(count != result.advice.runs for count, result in zip(counts, results, strict=True)):
        return None
    outputs = [result.output for result in results]
    for labels in ([o.seeds for o in outputs], [o.run_names for o in outputs]):
        distinct = [len(set(own)) for own in labels] == [*map(len, labels)] == list(counts)
        if distinct and len(set(labels[0]).intersection(*labels)) > HALF * min(counts):
            return labels
    return [range(count) for count in counts] if len(set(counts)) == 1 else None


def matched_runs(results: Sequence[Analysed]) -> Array | None:
    """A row for each result and a column for each run, or None if they cannot be lined up.

    A run that one lacks stands at its mean, and its other runs count for that much more.
    """
    values = [run_values(result) for result in results]
    keys = _keys(results, [len(row) for row in values])
    if keys is None or min(map(len, values)) < 2:
        return None
    places = {key: place for place, key in enumerate(dict.fromkeys(k for o in keys for k in o))}
    rows = np.repeat([[row.mean()] for row in values], len(places), axis=1)
    for row, own, labels in zip(rows, values, keys, strict=True):
        row[[places[key] for key in labels]] += (own - own.mean()) * len(places) / len(own)
    return rows


def paired_rows(results: Sequence[Analysed], *, within: bool = False) -> Array:
    """`matched_runs`, or batch means if each has one run. `within`: they are parts of that run."""
    counts = [result.advice.runs for result in results]
    if max(counts) == 1:
        return _batches(results, within)
    if (rows := matched_runs(results)) is not None:
        return rows
    if len(set(counts)) > 1:
        raise InputError(f"Paired systems need the same number of runs, but have {listed(counts)}.")
    raise InputError(
        "Some runs end within the warm-up, so they cannot be paired. Give paired=False."
    )


def _batches(results: Sequence[Analysed], within: bool) -> Array:
    """Few, long batches over the same stretch of every run, after the longest warm-up."""
    benches = [result.bench for result in results]
    timed = all(bench.output.times for bench in benches)
    lengths = [bench.series.length for bench in benches]
    if not timed and not within and len(set(lengths)) > 1:
        shown = listed(f"{length:,}" for length in lengths)
        raise InputError(f"Paired runs need the same length, but have {shown} observations.")
    runs = [bench.kept_output.runs[0] for bench in benches]
    stamps = [
        times[0]
        if timed and (times := bench.kept_output.times)
        else (bench.cut + np.arange(len(run)) + 0.5) / length
        for bench, run, length in zip(benches, runs, lengths, strict=True)
    ]
    start, end = max(times[0] for times in stamps), min(times[-1] for times in stamps)
    edges = np.linspace(start, np.nextafter(end, np.inf), FEWEST_BATCHES + 1)
    parts = [
        totals_between(run, times, edges, level=bench.prepared.kind == "level")
        for bench, run, times in zip(benches, runs, stamps, strict=True)
    ]
    if start >= end or min(map(len, runs)) < FEWEST_BATCHES or not all(w.any() for _, w in parts):
        raise InputError(
            "The runs are too short to pair in batches. Run longer, or give paired=False."
        )
    return np.array([of_totals(*part) * b.scale for part, b in zip(parts, benches, strict=True)])
