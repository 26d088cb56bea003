"""Lining up the replications of systems that share their random numbers."""

from collections.abc import Sequence

import numpy as np

from advisor.analysis.series import as_results
from advisor.analysis.trimming import without_warmup
from advisor.analysis.workbench import Workbench
from advisor.errors import InputError, listed
from advisor.layout.output import Output
from advisor.records.advice import Advice
from advisor.records.options import Options
from estimators.batching import batch_means
from estimators.results import Array
from knowledge.thresholds import FEWEST_BATCHES


def share_seeds(outputs: Sequence[Output]) -> bool:
    """Whether every system has the same several, distinct seeds."""
    seeds = sorted(outputs[0].seeds)
    return len(seeds) == len(set(seeds)) > 1 and all(sorted(o.seeds) == seeds for o in outputs)


def paired_rows(analysed: Sequence[tuple[Advice, Workbench]]) -> Array:
    """A row for each system: its replications' means, or the batch means of its one run."""
    counts = [advice.runs for advice, _ in analysed]
    if len(set(counts)) > 1:
        raise InputError(f"Paired systems need the same number of runs, but have {listed(counts)}.")
    if counts[0] == 1:
        return _batches(analysed)
    rows = [_run_means(advice, bench) for advice, bench in analysed]
    if any(len(row) != counts[0] for row in rows):
        raise InputError(
            "Some runs end within the warm-up, so they cannot be paired. Give paired=False."
        )
    outputs = [bench.output for _, bench in analysed]
    if share_seeds(outputs):
        rows = [row[np.argsort(output.seeds)] for row, output in zip(rows, outputs, strict=True)]
    return np.array(rows)


def _run_means(advice: Advice, bench: Workbench) -> Array:
    level = bench.prepared.kind == "level"
    cut = Options(
        bench.prepared.kind,
        warmup=None if level else bench.cut * bench.stride,
        warmup_time=advice.warmup_time if level and advice.warmup else None,
    )
    kept = without_warmup(bench.prepared.trimmed, cut)
    return as_results(kept, bench.prepared.kind, bench.scale).pooled * bench.scale


def _batches(analysed: Sequence[tuple[Advice, Workbench]]) -> Array:
    """Few, long batches over the same stretch of every run, after the longest warm-up."""
    series = [bench.series for _, bench in analysed]
    if not series[0].slice_width and len({s.length for s in series}) > 1:
        lengths = listed(f"{s.length:,}" for s in series)
        raise InputError(f"Paired runs need the same length, but have {lengths} observations.")
    share = max(bench.cut / bench.series.length for _, bench in analysed)
    kept = [s.pooled[round(share * s.length) :] * s.scale for s in series]
    if min(map(len, kept)) < FEWEST_BATCHES:
        raise InputError(
            "The runs are too short to pair in batches. Run longer, or give paired=False."
        )
    return np.array([batch_means(run, len(run) / FEWEST_BATCHES) for run in kept])
