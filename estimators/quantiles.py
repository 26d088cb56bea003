"""Quantiles and their intervals."""

import numpy as np
from scipy import special

from estimators import Interval
from estimators.results import Array, require


def quantile(values: Array, probability: float, weights: Array | None = None) -> float:
    """The least value at or below which that share of the weight lies."""
    return float(np.quantile(values, probability, weights=weights, method="inverted_cdf"))


def inverted_interval(
    values: Array,
    probability: float,
    beyond: float,
    interval: Interval,
    weights: Array | None = None,
    widening: float = 1.0,
) -> Interval:
    """Woodruff's (1952) interval, from an interval for the share of values beyond the quantile.

    If the true share may be some multiple of the measured share `beyond`, then the true quantile
    may lie where the measured share is smaller by that multiple. Odds keep this inside (0, 1).
    """
    edge = 0.5 / len(values)
    ends = special.logit(np.clip([interval.low, interval.high], edge, 1 - edge))
    low, high = special.expit(
        special.logit(probability) + widening * (ends - special.logit(beyond))
    )
    return Interval(quantile(values, low, weights), quantile(values, high, weights))


def order_statistic_interval(values: Array, probability: float, confidence: float) -> Interval:
    """The exact interval for independent values: the count below a quantile is binomial."""
    n, tail = len(values), (1 - confidence) / 2
    at_most = special.bdtr(np.arange(n + 1), n, probability)
    low = int(np.searchsorted(at_most, tail, side="right")) - 1
    high = int(np.searchsorted(at_most, 1 - tail))
    require(low >= 0 and high < n)
    ordered = np.sort(values)
    return Interval(float(ordered[low]), float(ordered[high]))
