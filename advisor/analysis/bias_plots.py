"""Goldsman's aids to seeing a start-up bias. Each is of the runs' average, before any cut."""

import math

import numpy as np

from advisor.analysis.measure import late_variance
from advisor.analysis.workbench import Workbench
from estimators.batching import condense
from estimators.diagnostics.normality import skewness
from estimators.results import Obstacle, require
from knowledge.thresholds import SKEWED
from reports.record.evidence import Curve

_POINTS = 120
_BRIDGE_LIMIT = 1.358  # a Brownian bridge stays within this 95% of the time (Kolmogorov)


def cusum(bench: Workbench) -> Curve:
    """k(X̄ₙ − X̄ₖ)/(σ√n), with σ from the second half (Schruben 1982)."""
    series = bench.rows(0).mean(axis=0)
    variance, _ = late_variance(series)
    require(variance > 0, Obstacle.NO_VARIATION)
    sums = np.append(0, np.cumsum(series.mean() - series)) / math.sqrt(variance * len(series))
    places = np.unique(np.linspace(0, len(series), _POINTS).astype(np.intp))
    x = places / len(series) * bench.series.length * bench.stride
    band = (_BRIDGE_LIMIT,) * len(places)
    return Curve(tuple(x.tolist()), tuple(sums[places].tolist()), tuple(-b for b in band), band)


def rescaled(bench: Workbench, *, logarithmic: bool) -> Curve:
    """Short stretches' means of log₁₀ x, or of √x if there are zeros. Only lopsided values gain."""
    block = bench.series.block
    least, sample = float(block.min()), block[:, :: max(1, block.shape[1] // _POINTS**2)]
    is_suited = least >= 0 and (least > 0) == logarithmic and skewness(sample.ravel()) > SKEWED
    require(is_suited, Obstacle.NO_VARIATION)
    changed = (
        np.log10(block) + math.log10(bench.scale)
        if logarithmic
        else np.sqrt(block) * math.sqrt(bench.scale)
    )
    means, size = condense(changed.mean(axis=0), _POINTS)
    x = (np.arange(len(means)) + 0.5) * size * bench.stride
    return Curve(tuple(x.tolist()), tuple(means.tolist()))
