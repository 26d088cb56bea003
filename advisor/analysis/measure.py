"""Turns the diagnostics' results into facts. It measures and reports; it decides nothing."""

import math
import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from advisor.analysis.interval import ratio
from advisor.analysis.series import Series, overall_mean
from advisor.errors import Choice, listed
from advisor.series.output import Output
from estimators.batching import thinned
from estimators.diagnostics.autocorrelation import Autocorrelation, autocorrelation
from estimators.diagnostics.bias_tests import schruben_singh_tierney
from estimators.diagnostics.drift import drift, drift_between_runs
from estimators.diagnostics.groups import evenly_spaced
from estimators.diagnostics.memory import Memory, low_spectrum, slowest_memory
from estimators.diagnostics.normality import (
    skewness,
    skewness_error,
    skewness_of_law,
    skewness_of_mean,
)
from estimators.diagnostics.regeneration import commonest_value
from estimators.diagnostics.relaxation import leftover_bias
from estimators.diagnostics.shape import shape, unevenness
from estimators.diagnostics.summary import Summary
from estimators.diagnostics.tails import tails
from estimators.diagnostics.transient import RUNS_FOR_DIRECT_ERRORS, initial_transient
from estimators.results import Array, Estimate, NotApplicable
from knowledge import thresholds as T
from knowledge.analysis import facts
from knowledge.compat import Fact
from knowledge.vocabulary import suggested_kind

_RUNS_INSPECTED = 16  # for signs that show alike in every run
_CLUE_LENGTH = 10_000


def clues(output: Output, horizon: str) -> facts.Clues:
    longest = max(range(len(output.runs)), key=lambda index: len(output.runs[index]))
    values = output.runs[longest][:_CLUE_LENGTH]
    steps = np.abs(np.diff(values))
    moves = steps[steps > 0]
    counts = output.times is not None and steps.any() and np.all(values == np.rint(values))
    gaps = np.diff(output.times[longest]) if output.times else np.zeros(0)
    return facts.Clues(
        marked=output.kind,
        named=suggested_kind(output.hint or output.measure),
        timed=output.times is not None,
        evenly_spaced=evenly_spaced(gaps),
        rows_per_stamp=(len(gaps) + 1) / (int(np.count_nonzero(gaps)) + 1),
        typical_step=float(np.median(moves) / moves.min()) if counts else 0.0,
        repeat_share=1 - len(moves) / max(1, len(steps)),
        single_valued=len(output.runs) > 1 and len(values) == 1,
        horizon=horizon,
        marked_warmup=bool(output.warmup or output.warmup_time),
    )


def misreadings(output: Output) -> list[Fact]:
    """The checks of the table's layout, and of the output's own values, that failed."""
    layout = output.origin.layout
    return [
        kind(found=doubt.finding, shown=doubt.evidence, remedy=doubt.consequence)
        for kind, own in (
            (facts.Misread, layout.doubts if layout else ()),
            (facts.Suspect, output.doubts),
        )
        for doubt in own
    ]


def guesses(output: Output, half_width: float) -> Iterator[facts.Guessed]:
    for own in output.origin.left_out:
        if own.guessed and own.mean is not None and own.mean_if_kept is not None:
            yield facts.Guessed(
                reason=own.reason,
                rows=own.rows,
                mean_if_kept=own.mean_if_kept,
                shift=ratio(abs(own.mean_if_kept - own.mean), half_width),
                flags=Choice("", {"missing": own.missing}).flags,
            )


def weighting(output: Output, half_width: float) -> facts.Weighting:
    weighted, plain = (overall_mean(output, kind) for kind in ("level", "observations"))
    return facts.Weighting(gap=ratio(abs(weighted - plain), half_width))


def shape_of(series: Series, raw: tuple[Array, ...], *, results: bool) -> facts.Shape:
    shapes = [shape(run) for run in series.runs[:_RUNS_INSPECTED]]
    pooled = series.pooled
    alone = len(series.runs) == 1
    changes = shapes[0].changes if alone else int(np.count_nonzero(pooled[1:] != pooled[:-1]))
    state, share = commonest_value(pooled)
    return facts.Shape(
        changes=changes,
        events=int(np.count_nonzero(pooled != state)) if results else (changes + 1) // 2,
        one_way=all(found.one_way for found in shapes) and any(s.changes > 1 for s in shapes),
        commonest_share=share if share * len(pooled) > 1 else 0.0,
        frozen_share=statistics.median(found.frozen_share for found in shapes),
        frozen_ratio=statistics.median(found.frozen_ratio for found in shapes),
        settling=statistics.median(found.settling for found in shapes),
        repeated_runs=_repeats(raw),
    )


def climb_of(results: Array, names: Sequence[str], changes: int) -> facts.Climb:
    numbers = [list(map(int, re.findall(r"\d{1,18}", name))) for name in names]
    numbered = len(names) == len(results) and all(a < b for a, b in pairwise(numbers))
    return facts.Climb(changes=changes, numbered=numbered, unevenness=unevenness(results))


def _repeats(runs: tuple[Array, ...]) -> int:
    """Runs that begin exactly as an earlier one did, as they do when a seed is reused."""
    if len(runs) == 1:
        return 0
    common = min(map(len, runs))
    samples = (thinned(run[:common], _CLUE_LENGTH) for run in runs)
    lively = (
        own for own in samples if np.count_nonzero(own[1:] != own[:-1]) >= T.DISTINCTIVE_CHANGES
    )
    hashes = [hash(own.tobytes()) for own in lively]  # so as not to hold a copy of every run
    return len(hashes) - len(set(hashes))


def transient_of(rows: Array, resolution: float, *, weighed: bool) -> facts.Transient:
    found, shift = initial_transient(rows), 0.0
    if weighed:
        rest = rows[:, found.length :]
        shift = ratio(
            abs(float(rows.mean() - rest.mean())), math.sqrt(slowest_memory(rest).variance)
        )
    return facts.Transient(
        evidence=found.evidence,
        extent=round(found.length * resolution),
        share=found.length / rows.shape[1],
        resolution=max(1, round(resolution)),
        direction="high" if found.direction > 0 else "low",
        size=found.size,
        late_skewness=found.late_skewness,
        uncut_spans=slowest_memory(rows).spans,
        shift=shift,
        direct=len(rows) >= RUNS_FOR_DIRECT_ERRORS,
        tailward=found.direction * found.late_skewness,
    )


def late_variance(series: Array) -> tuple[float, float]:
    """σ² and its degrees of freedom from the second half, as the bias tests ask."""
    late = series[len(series) // 2 :]
    memory = slowest_memory(late)
    return memory.variance * len(late), memory.degrees_of_freedom


def stationarity_p_value(rows: Array) -> float:
    """One when there is too little to test; the checks on length then decide."""
    series = rows.mean(axis=0)
    try:
        return schruben_singh_tierney(series, *late_variance(series)).p_value
    except NotApplicable:
        return 1.0


def drift_of(rows: Array) -> facts.Drift:
    shared = drift_between_runs(rows) if len(rows) >= RUNS_FOR_DIRECT_ERRORS else 0.0
    return facts.Drift(**vars(drift(rows.mean(axis=0))), shared_trend=shared)


def distribution_of(values: Array, rows: Array) -> facts.Distribution:
    """`rows` has each run's condensed series."""
    points, batches = rows.ravel(), max(T.SKEWNESS_BATCHES, len(rows))
    return _distribution(points, skewness(values), skewness_of_mean(points, batches))


def _distribution(
    points: Array, of_values: float, of_mean: float, factors: tuple[Array, ...] = ()
) -> facts.Distribution:
    """By Hölder's inequality, a product's tail shape is at most the sum of its `factors`'."""
    extremes = tails(points)
    bound = sum(max(0.0, tails(own).shape) for own in factors) if factors else math.inf
    return facts.Distribution(
        skewness=of_values,
        mean_skewness=of_mean,
        tail_shape=min(extremes.shape, bound),
        largest_share=extremes.largest_share,
        farthest=math.sqrt(extremes.largest_share * len(points)),
    )


@dataclass(frozen=True)
class Dependence:
    correlation: Autocorrelation
    memory: Memory
    second_opinion: Estimate
    effective: float

    def as_facts(self, stride: int) -> Iterator[Fact]:
        yield facts.Correlation(
            integrated_time=self.correlation.integrated_time * stride,
            p_value=self.correlation.von_neumann.p_value,
        )
        yield facts.Memory(
            spans=self.memory.spans,
            likely_spans=self.memory.likely_spans,
            effective=self.effective,
            seen_share=self.memory.seen_share,
        )


def dependence(
    kept: Series,
    rows: Array,
    size: float,
    period: float,
    cycle: float,
    confidence: float,
    *,
    as_seen: bool = False,
) -> Dependence:
    """`rows` are the kept runs as means of `size` points."""
    correlation = autocorrelation(kept.pooled)
    # A cycle's swing is not noise, so cyclic output is judged by its means over whole cycles.
    spread = float(rows.var()) if period > 1 else correlation.variance
    if period == 1 and (lag := round(cycle)) > 1:  # too few cycles to average over
        spread = float(np.var(kept.pooled[lag:] - kept.pooled[:-lag])) / 2
    spectrum = low_spectrum(rows)
    raw = math.sqrt(spread * spectrum.variance)
    memory = slowest_memory(spectrum)
    mixture = slowest_memory(spectrum, confidence, raw, as_seen=as_seen)
    share = rows.size * size / len(kept.pooled)
    second_opinion = Estimate(0.0, mixture.variance * share, mixture.degrees_of_freedom)
    return Dependence(
        correlation, mixture, second_opinion, max(1.0, spread / (memory.variance * share))
    )


def leftover_of(rows: Array, share: float, second_opinion: Estimate) -> facts.Leftover:
    """`rows` are the runs before a cut, which drops this share of them."""
    series = rows.mean(axis=0)
    bias = leftover_bias(series, min(round(share * len(series)), len(series) - 1))
    return facts.Leftover(share=share, bias=ratio(abs(bias), second_opinion.standard_error))


def agreement_of(between: Estimate, within: Estimate, kept: Series) -> facts.Agreement:
    freedoms = between.degrees_of_freedom, within.degrees_of_freedom
    times = ratio(between.variance, within.variance)
    means = np.sort([run.mean() for run in kept.runs])
    return facts.Agreement(
        ratio=times,
        p_value=float(special.fdtrc(*freedoms, times)),
        means=listed(f"{mean * kept.scale:.4g}" for mean in means),
        skewness=skewness(means) if means[0] < means[-1] else 0.0,
    )


def results_of(series: Series, found: Summary) -> Iterator[Fact]:
    count, shown = series.length, found.skewness
    of_law, its_error = skewness_of_law(shown, count) if count > 2 else (0.0, 0.0)
    if count > 2:
        yield facts.Succession(p_value=found.succession)
    yield facts.ResultsShape(
        skewness=shown,
        error=skewness_error(count),
        of_law=of_law,
        its_error=its_error,
        variation=found.variation,
    )
    yield _distribution(series.pooled, shown, shown / math.sqrt(count), series.factors)
