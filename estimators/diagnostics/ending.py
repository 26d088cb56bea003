"""The end of a run: a model that drains, or a log that lacks the stays still going on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimators.batching import thinned
from estimators.diagnostics.transient import initial_transient
from estimators.results import Array, require

_SEARCHED = 0.6  # of a run, from its end; the rest may hold the warm-up
_RUNS_FOR_SPREAD = 5
_MOST_STAYS = 1 << 16
_TAIL, _FEWEST_IN_TAIL, _MOST_IN_TAIL = 0.1, 10, 2000
_SHAPES = np.arange(-0.275, 0.7, 0.05)  # of the tail; the grid steps over 0, where 1/ξ has no value
_SCALES = np.geomspace(0.4, 3, 80)  # over the mean excess


@dataclass(frozen=True)
class Ending:
    evidence: float  # the largest gap between a tail and what precedes it, in standard errors
    length: int  # in points
    towards_zero: bool
    deepening: float  # the gap over the tail's last quarter, over that of the whole tail


def final_transient(rows: Array) -> Ending:
    """The search for a warm-up, run backwards. The rows are aligned at their ends."""
    backwards = rows[:, ::-1][:, : math.ceil(_SEARCHED * rows.shape[1])]
    found = initial_transient(backwards)
    series = backwards.mean(axis=0)
    level = float(series[found.length :].mean())
    whole, last = (
        series[:count].mean() - level for count in (found.length, math.ceil(found.length / 4))
    )
    deepening = float(last / whole) if whole else 0.0
    return Ending(found.evidence, found.length, found.direction * level < 0, deepening)


@dataclass(frozen=True)
class Censoring:
    finishing: float  # the rate of completions just before the last, over the usual rate
    bias: float  # of the mean, in standard errors of independent values
    span: float  # of time to drop from each end, for the bias to fall to `tolerance`


def censoring(stays: Sequence[Array], arrivals: Sequence[Array], tolerance: float) -> Censoring:
    """Takes the values as durations from their times, in a log of finished entities only.

    A complete log's completions thin out at its end; a log that was cut off has them at the full
    rate to the last. Of the stays of length x, a share (x − c)⁺/(T − c) is lost once the last c
    of a run of length T is dropped, so the mean is low by Cov(x, (x − c)⁺)/(T − c).
    """
    sample = thinned(np.concatenate([thinned(run, _MOST_STAYS) for run in stays]), _MOST_STAYS)
    count = sum(map(len, stays))
    duration = float(np.median([times[-1] - times[0] for times in arrivals]))
    require(sample.min() >= 0 and 0 < sample.mean() < duration and sample.std() > 0)
    window, finished = float(sample.mean()), 0
    for run, times in zip(stays, arrivals, strict=True):
        late = slice(int(np.searchsorted(times, times[-1] - sample.max())), None)
        ends = times[late] + run[late]
        finished += int(np.count_nonzero(ends > ends.max() - window)) - 1
    # With the stays sorted, each sum over x > c is a sum over a tail.
    ordered = np.sort(sample)[::-1]
    scores = (ordered - window) / ordered.std() * math.sqrt(count) / len(ordered)
    spans = np.minimum(ordered, duration / 2)
    biases = (np.cumsum(scores * ordered) - spans * np.cumsum(scores)) / (duration - spans)
    enough = max(0, int(np.argmax(np.append(biases, np.inf) > tolerance)) - 1)
    bias = float(scores @ ordered) / duration
    return Censoring(finished / (count * window / duration), bias, float(spans[enough]))


def raggedness(stays: Sequence[Array], arrivals: Sequence[Array]) -> float:
    """How much the runs' last completions vary, over how much their last arrivals do.

    Runs that are cut off at one time have under 1; runs that close their doors and drain have more.
    """
    if len(stays) < _RUNS_FOR_SPREAD:
        return 0.0
    pairs = zip(stays, arrivals, strict=True)
    ends = np.array([[(run + times).max(), times[-1]] for run, times in pairs])
    finishing, arriving = ends.std(axis=0)
    return float(finishing / arriving) if arriving else 0.0


def overshoot(stays: Sequence[Array], arrivals: Sequence[Array]) -> float:
    """The share of stays that are shorter than the time from the last arrival to the last end.

    It is near 0 for runs that are cut off, and near 1 for runs that close their doors and drain.
    """
    ends = np.array([[(run + t).max(), t[-1]] for run, t in zip(stays, arrivals, strict=True)])
    last_end, last_arrival = ends.max(axis=0)
    return float(np.mean(np.concatenate(stays) < last_end - last_arrival))


def late_length(stays: Sequence[Array], arrivals: Sequence[Array]) -> float:
    """The mean of the last stays that no end of a run can have cut short, over the mean of all.

    They arrive from 2q to q before their run's last arrival, where q is the 95th percentile.
    """
    every = np.concatenate(stays)
    left, longest = np.concatenate([t[-1] - t for t in arrivals]), np.quantile(every, 0.95)
    late = every[(left >= longest) & (left < 2 * longest)]
    return float(late.mean() / every.mean()) if len(late) and every.mean() > 0 else 1.0


def remaining_bias(stays: Array, duration: float, margin: float) -> float:
    """How far the mean is still too low, if only those that came `margin` before the end count.

    `stays` finished within a run of length T = `duration`. One of length x had the chance
    (T − x)/T to do so, so each stands for T/(T − x) (Horvitz and Thompson, 1952). The longest tenth
    is replaced by a generalised Pareto tail (Pickands, 1975), fitted with the same weight, which
    reaches to stays that no run could log.
    """
    ordered = np.sort(thinned(stays, _MOST_STAYS))
    threshold = float(np.quantile(ordered, 1 - _TAIL))
    body, excess = ordered[ordered <= threshold], ordered[ordered > threshold] - threshold
    require(len(excess) >= _FEWEST_IN_TAIL and max(threshold, margin) < duration)
    shape, scale, logged = _cut_off_tail(thinned(excess, _MOST_IN_TAIL), duration - threshold)
    edges = np.geomspace(1, 1e-12, 600)
    tail = threshold + scale / shape * (np.sqrt(edges[1:] * edges[:-1]) ** -shape - 1)
    values = np.append(body, tail)
    weights = np.append(1 / (duration - body), -np.diff(edges) * len(excess) / logged)
    kept = weights * np.clip((duration - values) / (duration - margin), 0, 1)
    return float(np.average(values, weights=weights) - np.average(values, weights=kept))


def _cut_off_tail(excess: Array, room: float) -> tuple[float, float, float]:
    """The likeliest ξ and σ for the density g(y)(room − y)/Z, and its Z = ∫ G(y) dy up to room."""
    fits: list[tuple[float, float, float, float]] = []
    scales = _SCALES * excess.mean()
    for shape in _SHAPES:
        possible = scales[scales > -shape * excess.max()]
        beyond = np.maximum(1 + shape * room / possible, 0) ** (1 - 1 / shape)
        logged = room - possible / (1 - shape) * (1 - beyond)
        logs = np.log1p(shape * excess / possible[:, None]).mean(axis=1)
        costs = np.log(possible * logged) + (1 + 1 / shape) * logs
        fits += zip(costs, [shape] * len(costs), possible, logged, strict=True)
    _, shape, scale, total = min(fits)
    return float(shape), float(scale), float(total)
