"""What one more run may give."""

import numpy as np

from advisor.analysis.series import as_results
from advisor.analysis.workbench import Workbench
from estimators.run_results import prediction_interval, standard_deviation
from reports.record.figures import Spread

_MOST_KEPT = 100  # of the results, which is as many dots as a chart can show


def spread_of(bench: Workbench) -> Spread | None:
    """It stops at 0, and at the 1 or 100 of a share, if no result lies beyond."""
    prepared = bench.prepared
    if not prepared.results or not bench.outcome or bench.like is not bench.output:
        return None
    results = np.sort(as_results(prepared.trimmed, prepared.kind, bench.scale).pooled) * bench.scale
    return spread(results, bench.options.confidence)


def spread(ordered: np.ndarray, confidence: float) -> Spread:
    found = prediction_interval(ordered, confidence)
    low, high, least, most = found.low, found.high, ordered[0], ordered[-1]
    if least >= 0:
        low = max(low, 0.0)
        high = min(high, 1.0) if most <= 1 else min(high, 100.0) if most == 100 else high
    elif most <= 0:
        high = min(high, 0.0)
    kept = ordered
    if len(ordered) > _MOST_KEPT:
        kept = ordered[np.linspace(0, len(ordered) - 1, _MOST_KEPT).round().astype(np.intp)]
    return Spread(standard_deviation(ordered), low, high, tuple(kept.tolist()))
