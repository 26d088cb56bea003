"""What a report shows beyond the answer. It is computed afterwards, and changes nothing."""

import hashlib
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from advisor.analysis import bias_plots
from advisor.analysis.measure import late_variance
from advisor.analysis.series import overall_mean
from advisor.analysis.workbench import Workbench
from advisor.series.output import Output
from estimators import Interval, Significance
from estimators.batching import batch_means, condense, thinned
from estimators.curves import run_average
from estimators.diagnostics.autocorrelation import autocorrelation, autocovariances, von_neumann
from estimators.diagnostics.bias_tests import schruben_maximum, schruben_singh_tierney
from estimators.diagnostics.memory import slowest_memory
from estimators.diagnostics.normality import normality
from estimators.diagnostics.regeneration import commonest_value, split_cycles
from estimators.intervals import t_interval, t_multiplier
from estimators.methods import METHODS
from estimators.methods.batch_means import BATCHES, from_batches
from estimators.methods.labatch import reviews
from estimators.methods.uncorrelated import uncorrelated_sampling
from estimators.results import Array, Estimate, NotApplicable, Obstacle, require
from estimators.truncation import TRUNCATION_RULES
from estimators.truncation.welch import moving_average
from knowledge.thresholds import FREQUENT_STATE
from reports.record.evidence import Curve, Evidence, OtherCut, OtherInterval, Review
from reports.subject import Depth

_BUCKETS = 360  # about one for each pixel
_CLOCK_POINTS = 100
_LAGS = 48
_FEWEST_PLOTTED = 5
_MOST_MEANS = 1000
_MOST_RUNS_POOLED = 64  # beyond this, single-run methods see the runs joined end to end
_MOST_AVERAGED = 200  # runs
_ZOOM = 5  # times the warm-up


def gather(bench: Workbench, warmup: int, depth: Depth) -> Evidence:
    if depth is Depth.FULL:
        return _in_full(bench, warmup)
    curves = dict(_series(bench, warmup)) if depth is Depth.SERIES else {}
    for name in ("start", "average-start", *(["series"] if "average" in curves else [])):
        curves.pop(name, None)
    return Evidence(curves, data_sha256=fingerprint(bench.output))


def _in_full(bench: Workbench, warmup: int) -> Evidence:
    means, means_of = _means(bench)
    makers: dict[str, Callable[[], Curve]] = {
        "normal": partial(_against_normal, means, bench.scale)
    }
    if not bench.prepared.results:
        makers |= {
            "welch": partial(_welch, bench),
            "autocorrelation": partial(_autocorrelation, bench),
            "batch-size": partial(_batch_sizes, bench),
            "cycles": partial(_cycle_lengths, bench),
            "cusum": partial(bias_plots.cusum, bench),
            "logarithm": partial(bias_plots.rescaled, bench, logarithmic=True),
            "root": partial(bias_plots.rescaled, bench, logarithmic=False),
        }
    makers["precision"] = partial(_precision, bench)
    curves = dict(_series(bench, warmup))
    for name, make in makers.items():
        with suppress(NotApplicable):
            curves[name] = make()
    error = (
        float(means.std(ddof=1)) / math.sqrt(len(means)) * bench.scale if len(means) > 1 else None
    )
    return Evidence(
        curves=curves,
        tests=_tests(bench, means),
        cuts=() if bench.prepared.results else tuple(_cuts(bench)),
        intervals=tuple(_intervals(bench)),
        means=tuple((means * bench.scale).tolist()),
        means_of=means_of,
        means_error=error,
        means_average=float(means.mean()) * bench.scale if len(means) else None,
        data_sha256=fingerprint(bench.output),
        spreadsheet=_spreadsheet(bench),
        reviews=tuple(_reviews(bench)),
    )


def fingerprint(output: Output) -> str:
    """SHA-256 of the values and times as little-endian doubles, whatever file they came from."""
    digest = hashlib.sha256()
    for array in (*output.runs, *(output.times or ())):
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return digest.hexdigest()


def _curve(*arrays: ArrayLike) -> Curve:
    return Curve(*(tuple(np.asarray(array, dtype=float).tolist()) for array in arrays))


def _envelope(x: Callable[[Array], Array], values: Array, scale: float) -> Curve:
    """Each bucket's mean, least and greatest value, so that no spike is lost in thinning."""
    starts = np.unique(np.linspace(0, len(values), _BUCKETS, endpoint=False).astype(np.intp))
    sizes = np.diff(starts, append=len(values))
    return _curve(
        x(starts + (sizes - 1) / 2),
        np.add.reduceat(values, starts) / sizes * scale,
        np.minimum.reduceat(values, starts) * scale,
        np.maximum.reduceat(values, starts) * scale,
    )


def _series(bench: Workbench, warmup: int) -> Iterator[tuple[str, Curve]]:
    """All that was read, warm-up included. Of several runs, the longest and their average."""
    if bench.prepared.results:
        yield "series", _envelope(lambda at: at + 1, bench.series.pooled, bench.scale)
        return
    runs, times = bench.output.runs, bench.output.times
    longest = max(range(len(runs)), key=lambda index: len(runs[index]))

    def position(at: Array) -> Array:
        if bench.prepared.kind == "level" and times:
            return times[longest][at.astype(np.intp)]
        return at * bench.stride + 1

    values = runs[longest]
    yield "series", _envelope(position, values, bench.scale)
    clock = None
    if times and bench.prepared.kind != "level":
        rows = np.unique(np.linspace(0, len(values) - 1, _CLOCK_POINTS).astype(np.intp))
        yield "clock", (clock := _curve(position(rows.astype(float)), times[longest][rows]))
    ends = {"average": len(values)}
    if 0 < (start := _ZOOM * warmup // bench.stride) < len(values) / 2:
        ends["average-start"] = min(max(start, _LAGS), len(values))
        yield "start", _envelope(position, values[: ends["average-start"]], bench.scale)
    for name, end in ends.items() if len(runs) > 1 else ():
        axes = times or [position(np.arange(len(run), dtype=float)) for run in runs]
        last = float(axes[longest][end - 1])
        is_level = bench.prepared.kind == "level" and bool(times)
        x, y = run_average(runs[:_MOST_AVERAGED], axes[:_MOST_AVERAGED], last, levels=is_level)
        if len(x) > 1:
            yield name, _curve(np.interp(x, clock.y, clock.x) if clock else x, y * bench.scale)


def _spreadsheet(bench: Workbench) -> Interval | None:
    """Student's interval on the runs' own means, with nothing cut."""
    output, kind = bench.output, bench.prepared.kind
    means = bench.series.pooled
    if not bench.prepared.results:
        times = [output.times and output.times[i : i + 1] for i in range(len(output.runs))]
        runs = (
            replace(output, runs=(r,), times=t) for r, t in zip(output.runs, times, strict=True)
        )
        means = np.array([overall_mean(run, kind) for run in runs])
    if len(means) < 2 or not np.ptp(means) or output.denominators is not None:
        return None
    found = uncorrelated_sampling(means, spacing=1)
    return bench.unscaled(t_interval(found, bench.options.confidence))


def _reviews(bench: Workbench) -> Iterator[Review]:
    """Of one run: by LBATCH if that is the method, and otherwise by ABATCH."""
    if bench.prepared.results or len(bench.kept.runs) > 1:
        return
    values, name = bench.kept.pooled, "lbatch" if bench.method == "lbatch" else "abatch"
    given = {key: own for key, own in bench.settings.of(name).items() if key != "leftover"}
    with suppress(NotApplicable):
        for length, size in reviews(values, **given, keep_testing=name == "abatch"):
            means = batch_means(values[:length], size)
            found = from_batches(means, 1)
            yield Review(
                length * bench.stride,
                len(means),
                size * bench.stride,
                found.mean * bench.scale,
                bench.unscaled(t_interval(found, bench.options.confidence)),
                math.sqrt(size * bench.stride * len(means) * found.variance) * bench.scale,
                von_neumann(means).p_value,
            )


def _welch(bench: Workbench) -> Curve:
    require(len(bench.series.runs) > 1)
    means, size = condense(bench.series.average, _BUCKETS)
    smooth = moving_average(means, len(means) // _LAGS)
    return _curve((np.arange(len(smooth)) + 0.5) * size, smooth * bench.scale)


def _means(bench: Workbench) -> tuple[Array, str]:
    kept = bench.kept
    if bench.prepared.results or len(kept.runs) > 1:
        means = (
            kept.pooled if bench.prepared.results else np.array([run.mean() for run in kept.runs])
        )
        grouped, size = condense(means, _MOST_MEANS)
        return grouped, "replications" if size == 1 else f"groups of {size} replications"
    size_used = bench.estimate.settings.get("batch_size") if bench.estimate else None
    batches = bench.estimate.settings.get("batches", math.inf) if bench.estimate else math.inf
    in_points = bench.known_estimate is None or bench.stride == 1
    own = in_points and isinstance(size_used, int | float) and float(batches) <= _MOST_MEANS
    length = (
        float(size_used or 1)
        if own
        else bench.period * max(1, kept.length // bench.period // BATCHES)
    )
    return batch_means(kept.pooled, length), f"batches of {length * bench.stride:,.0f}"


def _against_normal(means: Array, scale: float) -> Curve:
    require(len(means) >= _FEWEST_PLOTTED and np.ptp(means) > 0)
    scores = thinned(special.ndtri((np.arange(len(means)) + 0.625) / (len(means) + 0.25)), _BUCKETS)
    line = means.mean() + means.std(ddof=1) * scores
    require(float(np.abs(line).max()) * scale < math.inf, Obstacle.SETTINGS_TOO_LARGE)
    return _curve(scores, thinned(np.sort(means), _BUCKETS) * scale, line * scale, line * scale)


def _autocorrelation(bench: Workbench) -> Curve:
    values = max(bench.kept.runs, key=len)
    reach = max(2 * autocorrelation(values).integrated_time, 2 * bench.period)
    size = max(1, int(min(reach, len(values) / 4) / _LAGS))
    means = batch_means(values[-size * 2**15 :], size)
    covariances = autocovariances(means)[: min(_LAGS, len(means) // 2) + 1]
    require(covariances[0] > 0, Obstacle.NO_VARIATION)
    band = np.full(len(covariances), 1.96 / math.sqrt(len(means)))
    return _curve(
        np.arange(len(band)) * size * bench.stride, covariances / covariances[0], -band, band
    )


def _batch_sizes(bench: Workbench) -> Curve:
    """Each batch size's variance of the mean over the naive one, with its 95% χ² limits."""
    means = bench.kept.pooled
    require(len(means) >= 32)
    naive = uncorrelated_sampling(means, spacing=1).variance
    require(naive > 0, Obstacle.NO_VARIATION)
    points, size = [(1, 1.0, len(means) - 1.0)], 1
    while len(means) >= 32:
        step = 8 if len(means) > 2**17 else 2
        means, size = batch_means(means, step), size * step
        points.append((size, from_batches(means, 1).variance / naive, len(means) - 1))
    sizes, ratios, freedom = np.array(points).T
    limits = (ratios * freedom / special.chdtri(freedom, tail) for tail in (0.025, 0.975))
    return _curve(sizes * bench.stride, ratios, *limits)


def _cycle_lengths(bench: Workbench) -> Curve:
    values = bench.kept.pooled[-(2**20) :]
    state, share = commonest_value(values)
    require(FREQUENT_STATE <= share < 1, Obstacle.NO_REGENERATION)
    lengths = np.sort(split_cycles(values, state).lengths)
    at = np.unique(np.geomspace(1, lengths[-1], _LAGS).astype(np.intp))
    return _curve(at * bench.stride, 1 - np.searchsorted(lengths, at) / len(lengths))


def _precision(bench: Workbench) -> Curve:
    """The half-width that shorter stretches would have given, and the 1/√n law through the last."""
    if bench.outcome is None:
        raise NotApplicable(Obstacle.TOO_FEW_VALUES)
    series = bench.series.pooled[None, :] if bench.prepared.results else bench.rows(bench.cut)
    total, shortest = series.shape[1], 3 if bench.prepared.results else 24
    require(total > shortest)
    lengths, widths = (
        np.unique(np.geomspace(max(shortest, total / 32), total, 12).astype(int))[:-1],
        [],
    )
    for length in lengths:
        part = series[:, :length]
        found = (
            uncorrelated_sampling(part[0], spacing=1)
            if bench.prepared.results
            else slowest_memory(part)
        )
        multiplier = t_multiplier(bench.options.confidence, found.degrees_of_freedom)
        widths.append(multiplier * math.sqrt(found.variance) * bench.scale)
    shares = np.append(lengths / total, 1)
    law = bench.outcome.interval.half_width / np.sqrt(shares)
    require(min(widths, default=0) > 0 and law[-1] > 0, Obstacle.NO_VARIATION)
    return _curve(shares * bench.kept.length * bench.stride, np.append(widths, law[-1]), law, law)


def _tests(bench: Workbench, means: Array) -> dict[str, Significance]:
    tests = {}
    for name, values in (("values", bench.kept.pooled), ("means", means)):
        with suppress(NotApplicable):
            tests[f"Shapiro-Wilk on the {name}"] = normality(values).shapiro_wilk
    if bench.prepared.results:
        return tests
    with suppress(NotApplicable):
        series = bench.rows(0).mean(axis=0)
        scale = late_variance(series)
        weighted = partial(schruben_singh_tierney, series, *scale)
        name = "Schruben-Singh-Tierney before any cut"
        tests[f"{name}, two-sided"] = weighted()
        tests[f"{name}, low start"] = weighted(bias="negative")
        tests[f"{name}, high start"] = weighted(bias="positive")
        tests[f"{name}, exponential weights"] = weighted(relaxation_time=len(series) / 20)
        tests["Schruben's maximum test before any cut"] = schruben_maximum(series, *scale)
    return tests


def _cuts(bench: Workbench) -> Iterator[OtherCut]:
    for name, rule in TRUNCATION_RULES.items():
        try:
            found = bench.cuts.get(name) or rule(bench.series.average)
            yield OtherCut(name, found.point * bench.stride)
        except NotApplicable as refusal:
            yield OtherCut(name, None, refusal.obstacle.value)


def _intervals(bench: Workbench) -> Iterator[OtherInterval]:
    def estimate(name: str) -> Estimate:
        if name == "naive":
            whole = (
                bench.series.pooled
                if bench.prepared.kind == "level"
                else np.concatenate(bench.output.runs)
            )
            return uncorrelated_sampling(whole, spacing=1)
        if name == bench.method and bench.estimate:
            return bench.estimate
        if name != "replications" and len(bench.kept.runs) > _MOST_RUNS_POOLED:
            return METHODS[name](bench.kept.pooled)
        return bench.run_method(name)

    for name in ("replications",) if bench.prepared.results else ("naive", *METHODS):
        try:
            found = estimate(name)
            interval = bench.unscaled(t_interval(found, bench.options.confidence))
            yield OtherInterval(name, found.mean * bench.scale, interval)
        except NotApplicable as refusal:
            yield OtherInterval(name, None, None, refusal.obstacle.value)
